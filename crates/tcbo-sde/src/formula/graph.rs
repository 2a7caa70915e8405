//! A formula's terms, each stored once, with all that does not depend on the point worked out.

use std::collections::HashMap;
use std::ops::Range;

use super::operation::{Long, Operation};
use super::program::Program;

/// Whole powers up to this one are products: `x^2` has the bits of `x*x`, and its cost.
const LARGEST_PRODUCT: u32 = 32;
/// The most numbers in all tables. Past it, terms in i alone are computed with the others.
const TABLE_SPACE: usize = 1 << 18;

/// A term's place in its [`Graph`]. Its operands come before it.
pub(super) type Term = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// The bits of a number.
    Number(u64),
    /// Counted from 0.
    Coordinate(usize),
    /// `x[i + offset]`.
    Neighbour(isize),
    /// i.
    Index,
    /// A term in i alone, whose values lie in [`Graph::tables`] from this place on.
    Table(usize),
    /// An operation with fewer than three operands repeats the last.
    Apply(Operation, [Term; 3]),
    /// `start`, combined in turn with `body` for each i − 1 in `range`.
    Reduce { operation: Operation, start: Term, body: Term, range: Range<usize> },
}

#[derive(Debug, Default)]
pub(super) struct Graph {
    /// The length of the tables that folding makes. At 0 it makes none.
    dim: usize,
    pub(super) nodes: Vec<Node>,
    /// Whether each term depends on i.
    pub(super) varies: Vec<bool>,
    pub(super) tables: Vec<f64>,
    known: HashMap<Node, Term>,
}

impl Graph {
    pub(super) fn new(dim: usize) -> Self {
        Self { dim, ..Self::default() }
    }

    pub(super) fn number(&mut self, number: f64) -> Term {
        self.add(Node::Number(number.to_bits()))
    }

    /// A term that is one of `numbers` for each i.
    pub(super) fn table(&mut self, numbers: &[f64]) -> Term {
        self.tables.extend(numbers);
        self.add(Node::Table(self.tables.len() - numbers.len()))
    }

    /// The term for `node`: an equal one from before, or else a new one.
    pub(super) fn add(&mut self, node: Node) -> Term {
        if let Some(&term) = self.known.get(&node) {
            return term;
        }
        let term = self.folded(&node).unwrap_or_else(|| {
            self.varies.push(match node {
                Node::Neighbour(_) | Node::Index | Node::Table(_) => true,
                Node::Apply(_, operands) => operands.iter().any(|&operand| self.varies[operand]),
                _ => false,
            });
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        });
        self.known.insert(node, term);
        term
    }

    /// `operation` of one, two or three operands.
    pub(super) fn apply(&mut self, operation: Operation, operands: &[Term]) -> Term {
        let [a, b, c] = std::array::from_fn(|k| operands[k.min(operands.len() - 1)]);
        match (operation, self.small_whole_number(b)) {
            (Operation::Long(Long::Power), Some(exponent)) => self.product_of(a, exponent),
            (Operation::Add | Operation::Multiply, _) if a > b => self.apply(operation, &[b, a]),
            _ => self.add(Node::Apply(operation, [a, b, c])),
        }
    }

    fn small_whole_number(&self, term: Term) -> Option<u32> {
        let Node::Number(bits) = self.nodes[term] else { return None };
        let whole = f64::from_bits(bits) as u32;
        ((1..=LARGEST_PRODUCT).contains(&whole) && f64::from(whole).to_bits() == bits)
            .then_some(whole)
    }

    /// A power by repeated squaring.
    fn product_of(&mut self, base: Term, exponent: u32) -> Term {
        if exponent == 1 {
            return base;
        }
        let root = self.product_of(base, exponent / 2);
        let square = self.apply(Operation::Multiply, &[root, root]);
        if exponent % 2 == 1 { self.apply(Operation::Multiply, &[square, base]) } else { square }
    }

    /// `node` as a number or a table, if it does not depend on the point. The arithmetic is that
    /// of the program, so folding changes no bit.
    fn folded(&mut self, node: &Node) -> Option<Term> {
        let &Node::Apply(operation, operands) = node else { return None };
        let at = |graph: &Self, index: usize| {
            let [a, b, c] = operands.map(|operand| match graph.nodes[operand] {
                Node::Number(bits) => Some(f64::from_bits(bits)),
                Node::Index => Some((index + 1) as f64),
                Node::Table(first) => Some(graph.tables[first + index]),
                _ => None,
            });
            Some([a?, b?, c?])
        };
        let first = at(self, 0)?;
        let program = Program::of_operation(operation);
        if !operands.iter().any(|&operand| self.varies[operand]) {
            return Some(self.number(program.value(&first)));
        }
        let start = self.tables.len();
        if !(1..=TABLE_SPACE.saturating_sub(start)).contains(&self.dim) {
            return None;
        }
        for index in 0..self.dim {
            self.tables.push(program.value(&at(self, index)?));
        }
        Some(self.add(Node::Table(start)))
    }
}
