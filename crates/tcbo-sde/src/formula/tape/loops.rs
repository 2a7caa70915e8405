//! Finds the loops in a tape: long sums and their kin whose terms differ only in their numbers, or in
//! consecutive coordinates. As a loop, a fit to thousands of data is a few instructions and tables.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::Step;
use crate::formula::operation::Operation;

/// Fewer terms are not worth a loop.
const LONG_LOOP: usize = 32;
/// A loop computes its terms anew. This many loops may do so for one step, which bounds the waste.
const MOST_REPEATS: u8 = 4;
/// Bounds the recursion, so that it fits a thread's 2 MiB of stack in a debug build too.
const DEEPEST: usize = 1000;

/// The step `start`, combined in turn with the last of `columns` in each round.
pub(super) struct Loop {
    pub(super) operation: Operation,
    pub(super) start: usize,
    pub(super) rounds: usize,
    pub(super) columns: Vec<Column>,
}

/// A value for each round.
pub(super) enum Column {
    /// This step in every round.
    Same(usize),
    Numbers(Vec<f64>),
    /// The coordinates from this one on.
    Coordinates(usize),
    /// A function of earlier columns.
    Call(Operation, [usize; 3]),
}

impl Loop {
    /// The steps that must be computed before it.
    pub(super) fn inputs(&self) -> impl DoubleEndedIterator<Item = usize> {
        let same = self.columns.iter().filter_map(|column| match *column {
            Column::Same(step) => Some(step),
            _ => None,
        });
        [self.start].into_iter().chain(same)
    }
}

/// The loops that the last step needs, each under the step whose value it gives.
pub(super) fn find(steps: &[Step], uses: &[u32]) -> HashMap<usize, Loop> {
    let mut finder = Finder {
        steps,
        uses,
        shapes: shapes(steps),
        is_tried: vec![false; steps.len()],
        repeats: vec![0; steps.len()],
        columns: Vec::new(),
        known: HashMap::new(),
    };
    let (mut loops, mut is_needed) = (HashMap::new(), vec![false; steps.len()]);
    is_needed[steps.len() - 1] = true;
    // Going backward, an outer sum comes before those inside it.
    for (place, step) in steps.iter().enumerate().rev() {
        let (&Step::Call(_, operation, operands), true) = (step, is_needed[place]) else {
            continue;
        };
        if let Some(found) = finder.ending_at(place, operation, operands[1]) {
            found.inputs().for_each(|input| is_needed[input] = true);
            loops.insert(place, found);
        } else {
            operands.iter().for_each(|&operand| is_needed[operand] = true);
        }
    }
    loops
}

/// For each step, a hash of how it is computed, whatever the numbers and coordinates.
fn shapes(steps: &[Step]) -> Vec<u64> {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    let mut shapes: Vec<u64> = Vec::with_capacity(steps.len());
    for step in steps {
        shapes.push(match *step {
            Step::Coordinate => 0,
            Step::Number(_) => 1,
            Step::Call(name, _, operands) => hasher.hash_one((name, operands.map(|at| shapes[at]))),
        });
    }
    shapes
}

struct Finder<'a> {
    steps: &'a [Step],
    uses: &'a [u32],
    shapes: Vec<u64>,
    is_tried: Vec<bool>,
    repeats: Vec<u8>,
    /// Those of the loop at hand, and the steps that each stands for.
    columns: Vec<Column>,
    known: HashMap<Vec<usize>, usize>,
}

impl Finder<'_> {
    fn ending_at(&mut self, last: usize, operation: Operation, last_term: usize) -> Option<Loop> {
        use Operation::{Add, Max, Min, Multiply};
        let (mut start, mut terms) = (last, Vec::new());
        while let Step::Call(_, link @ (Add | Multiply | Min | Max), [total, term, _]) =
            self.steps[start]
            && link == operation
            && self.shapes[term] == self.shapes[last_term]
            && (start == last || self.uses[start] == 1)
            && !std::mem::replace(&mut self.is_tried[start], true)
        {
            terms.push(term);
            start = total;
        }
        let rounds = Some(terms.len()).filter(|&rounds| rounds >= LONG_LOOP)?;
        terms.reverse();
        (self.columns, self.known) = Default::default();
        self.column(terms, 0)?;
        Some(Loop { operation, start, rounds, columns: std::mem::take(&mut self.columns) })
    }

    /// The column whose values are those of the steps `places`, if they are alike.
    fn column(&mut self, places: Vec<usize>, depth: usize) -> Option<usize> {
        if let Some(&column) = self.known.get(&places) {
            return Some(column);
        }
        let column = match self.steps[places[0]] {
            _ if places.iter().all(|&place| place == places[0]) => Column::Same(places[0]),
            Step::Coordinate => self.coordinates(&places)?,
            Step::Number(_) => self.numbers(&places)?,
            Step::Call(..) if depth == DEEPEST => return None,
            Step::Call(_, operation, _) => {
                let mut columns = [0; 3];
                for (column, operands) in columns.iter_mut().zip(self.operands(operation, &places)?)
                {
                    *column = self.column(operands, depth + 1)?;
                }
                Column::Call(operation, columns)
            }
        };
        self.columns.push(column);
        self.known.insert(places, self.columns.len() - 1);
        Some(self.columns.len() - 1)
    }

    fn coordinates(&self, places: &[usize]) -> Option<Column> {
        let is_next = |(&place, k)| place == k && matches!(self.steps[place], Step::Coordinate);
        places.iter().zip(places[0]..).all(is_next).then_some(Column::Coordinates(places[0]))
    }

    fn numbers(&self, places: &[usize]) -> Option<Column> {
        let number = |&place: &usize| match self.steps[place] {
            Step::Number(number) => Some(number),
            _ => None,
        };
        let numbers: Vec<f64> = places.iter().map(number).collect::<Option<_>>()?;
        let is_one = numbers.iter().all(|number| number.to_bits() == numbers[0].to_bits());
        Some(if is_one { Column::Same(places[0]) } else { Column::Numbers(numbers) })
    }

    /// The first, second and third operands of steps that all call `operation`.
    fn operands(&mut self, operation: Operation, places: &[usize]) -> Option<[Vec<usize>; 3]> {
        let mut lists: [Vec<usize>; 3] = Default::default();
        for &place in places {
            let Step::Call(_, found, operands) = self.steps[place] else { return None };
            if found != operation || self.repeats[place] == MOST_REPEATS {
                return None;
            }
            self.repeats[place] += 1;
            lists.iter_mut().zip(operands).for_each(|(list, operand)| list.push(operand));
        }
        Some(lists)
    }
}
