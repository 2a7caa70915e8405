//! From a graph of terms to a flat program.

use std::collections::BTreeSet;

use super::graph::{Graph, Node, Term};
use super::operation::Operation;
use super::program::{Factor, Instruction, Operand, Program, Stage, Weight};

/// The program that computes `root`. Its length does not depend on the dimension.
pub(super) fn compile(graph: Graph, root: Term) -> Program {
    let mut stages = schedule(&graph);
    stages.iter_mut().for_each(chain);
    let mut registers = Registers::new(graph.nodes.len());
    let mut result = operand(&graph, root);
    registers.read(&mut result);
    stages.iter_mut().rev().for_each(|stage| registers.assign(stage, &graph.varies));
    stages.iter_mut().for_each(gather_products);
    Program::new(stages, result, graph.tables, registers.count)
}

/// The instructions in order, each with its term as its register. A term that does not depend on i
/// is computed once, before any loop that reads it.
fn schedule(graph: &Graph) -> Vec<Stage> {
    let instruction = |operation, term, operands: [Term; 3]| {
        Instruction::new(operation, term, operands.map(|term| operand(graph, term)))
    };
    let (mut stages, mut straight) = (Vec::new(), Vec::new());
    for (term, node) in graph.nodes.iter().enumerate() {
        match *node {
            Node::Apply(operation, operands) if !graph.varies[term] => {
                straight.push(instruction(operation, term, operands));
            }
            Node::Reduce { operation, start, body, ref range } => {
                straight.push(instruction(Operation::Copy, term, [start; 3]));
                stages.push(Stage { range: 0..1, instructions: std::mem::take(&mut straight) });
                let mut instructions = Vec::new();
                for part in varying_parts(graph, body) {
                    if let Node::Apply(operation, operands) = graph.nodes[part] {
                        instructions.push(instruction(operation, part, operands));
                    }
                }
                instructions.push(instruction(operation, term, [term, body, body]));
                stages.push(Stage { range: range.clone(), instructions });
            }
            _ => {}
        }
    }
    stages.push(Stage { range: 0..1, instructions: straight });
    stages
}

/// Lets each instruction take the result of the one before directly, and not from memory.
fn chain(stage: &mut Stage) {
    let mut latest = None;
    for instruction in &mut stage.instructions {
        for operand in &mut instruction.operands {
            if matches!(*operand, Operand::Register(term) if Some(term) == latest) {
                *operand = Operand::Latest;
            }
        }
        latest = instruction.target;
    }
}

/// Hands each product of a matrix's row to the instruction before it.
fn gather_products(stage: &mut Stage) {
    stage.instructions.dedup_by(|next, kept| {
        let (Operation::MulAdd, [weight, factor, Operand::Latest], None) =
            (next.operation, next.operands, kept.target)
        else {
            return false;
        };
        let weight = match weight {
            Operand::Number(number) => Weight::Number(number),
            Operand::Table(first) => Weight::Table(first),
            _ => return false,
        };
        let factor = match factor {
            Operand::Coordinate(k) => Factor::Coordinate(k),
            Operand::Register(register) => Factor::Register(register),
            _ => return false,
        };
        kept.products.push((weight, factor));
        kept.target = next.target;
        true
    });
}

/// The terms within `body` that depend on i.
fn varying_parts(graph: &Graph, body: Term) -> BTreeSet<Term> {
    let (mut parts, mut waiting) = (BTreeSet::new(), vec![body]);
    while let Some(term) = waiting.pop() {
        if graph.varies[term]
            && parts.insert(term)
            && let Node::Apply(_, operands) = graph.nodes[term]
        {
            waiting.extend(operands);
        }
    }
    parts
}

fn operand(graph: &Graph, term: Term) -> Operand {
    match graph.nodes[term] {
        Node::Number(bits) => Operand::Number(f64::from_bits(bits)),
        Node::Coordinate(k) => Operand::Coordinate(k),
        Node::Neighbour(offset) => Operand::Neighbour(offset),
        Node::Index => Operand::Index,
        Node::Table(first) => Operand::Table(first),
        Node::Apply(..) | Node::Reduce { .. } => Operand::Register(term),
    }
}

/// Packs terms into few registers. Going backward, a term takes one where it is last read, and
/// gives it up where it is computed.
struct Registers {
    of_term: Vec<Option<usize>>,
    free: Vec<usize>,
    count: usize,
}

impl Registers {
    fn new(terms: usize) -> Self {
        Self { of_term: vec![None; terms], free: Vec::new(), count: 0 }
    }

    fn assign(&mut self, stage: &mut Stage, varies: &[bool]) {
        // What a loop reads from outside, its running total too, must last through every round.
        let lasts = |term: Term| stage.range.len() > 1 && !varies[term];
        for operand in stage.instructions.iter().flat_map(|instruction| instruction.operands) {
            if let Operand::Register(term) = operand
                && lasts(term)
            {
                self.take(term);
            }
        }
        for instruction in stage.instructions.iter_mut().rev() {
            let term = instruction.target.expect("it is scheduled with its term");
            instruction.target = self.of_term[term];
            if !lasts(term) {
                self.free.extend(self.of_term[term].take());
            }
            instruction.operands.iter_mut().for_each(|operand| self.read(operand));
        }
    }

    fn read(&mut self, operand: &mut Operand) {
        if let Operand::Register(term) = operand {
            *term = self.take(*term);
        }
    }

    fn take(&mut self, term: Term) -> usize {
        *self.of_term[term].get_or_insert_with(|| {
            self.free.pop().unwrap_or_else(|| {
                self.count += 1;
                self.count - 1
            })
        })
    }
}
