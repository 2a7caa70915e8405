//! From a tape to a graph.

use std::collections::HashMap;

use super::Step;
use super::loops::{Column, Loop};
use crate::formula::graph::{Graph, Node, Term};

/// The terms of the last step. A tape has all squares before their sum, but the graph gets each
/// term just before its first use, so that few registers are needed.
pub(super) fn lower(steps: &[Step], loops: &HashMap<usize, Loop>) -> (Graph, Term) {
    let (mut graph, mut terms) = (Graph::default(), vec![None; steps.len()]);
    let mut waiting = vec![(steps.len() - 1, false)];
    while let Some((place, is_ready)) = waiting.pop() {
        if terms[place].is_some() {
            continue;
        }
        let term = |step: usize| terms[step].expect("its inputs came first");
        terms[place] = Some(match (steps[place], loops.get(&place)) {
            (Step::Coordinate, _) => graph.add(Node::Coordinate(place)),
            (Step::Number(number), _) => graph.number(number),
            (Step::Call(_, operation, operands), None) if is_ready => {
                graph.apply(operation, &operands.map(term))
            }
            (_, Some(found)) if is_ready => reduce(&mut graph, found, term),
            (Step::Call(_, _, operands), found) => {
                let inputs = found.map_or(operands.to_vec(), |found| found.inputs().collect());
                waiting.push((place, true));
                waiting.extend(inputs.into_iter().rev().map(|input| (input, false)));
                continue;
            }
        });
    }
    (graph, terms[steps.len() - 1].expect("it was the first to wait"))
}

fn reduce(graph: &mut Graph, found: &Loop, term: impl Fn(usize) -> Term) -> Term {
    let mut terms: Vec<Term> = Vec::new();
    for column in &found.columns {
        terms.push(match *column {
            Column::Same(step) => term(step),
            Column::Numbers(ref numbers) => graph.table(numbers),
            Column::Coordinates(first) => graph.add(Node::Neighbour(first as isize)),
            Column::Call(operation, operands) => {
                graph.apply(operation, &operands.map(|column| terms[column]))
            }
        });
    }
    let (operation, start, body) = (found.operation, term(found.start), terms[terms.len() - 1]);
    graph.add(Node::Reduce { operation, start, body, range: 0..found.rounds })
}
