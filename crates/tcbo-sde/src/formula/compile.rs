//! From a graph of terms to a flat program.

use std::collections::BTreeSet;

use super::graph::{Graph, Node, Term};
use super::operation::Operation;
use super::program::{Factor, Instruction, Operand, Program, Stage, Weight};

/// The program that computes `root`. Its length does not depend on the dimension.
pub(super) fn compile(graph: Graph, root: Term) -> Program {
    let mut stages = schedule(&graph);
    let mut result = operand(&graph, root);
    let reads = reads(&stages, result, graph.nodes.len());
    for stage in &mut stages {
        stage.instructions.dedup_by(|next, kept| reads[kept.target] == 1 && fuse(kept, next));
    }
    let mut registers = Registers::new(graph.nodes.len());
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
                stages.push(Stage { rounds: None, instructions: std::mem::take(&mut straight) });
                let mut instructions = Vec::new();
                for part in varying_parts(graph, body) {
                    if let Node::Apply(operation, operands) = graph.nodes[part] {
                        instructions.push(instruction(operation, part, operands));
                    }
                }
                instructions.push(instruction(operation, term, [term, body, body]));
                stages.push(Stage { rounds: Some(range.clone()), instructions });
            }
            _ => {}
        }
    }
    stages.push(Stage { rounds: None, instructions: straight });
    stages
}

/// How many instructions read each term. The result counts as one.
fn reads(stages: &[Stage], result: Operand, terms: usize) -> Vec<u32> {
    let mut reads = vec![0; terms];
    let instructions = stages.iter().flat_map(|stage| &stage.instructions);
    for operands in instructions.map(|instruction| instruction.operands).chain([[result; 3]]) {
        for (k, operand) in operands.iter().enumerate() {
            if let Operand::Register(term) = *operand {
                reads[term] += u32::from(!operands[..k].contains(operand));
            }
        }
    }
    reads
}

/// Makes `kept` do the work of `next` too, if one operation can with the same roundings.
fn fuse(kept: &mut Instruction, next: &Instruction) -> bool {
    let term = Operand::Register(kept.target);
    let added = match (next.operation, next.operands) {
        (Operation::Add, [left, right, _]) if (left == term) != (right == term) => {
            Some(if left == term { right } else { left })
        }
        _ => None,
    };
    (kept.operation, kept.operands[2]) = match (kept.operation, next.operation, added) {
        (Operation::Multiply, _, Some(other)) => (Operation::AddProduct, other),
        (Operation::Long(_), _, Some(other)) if kept.operands[2].is_nothing() => {
            (kept.operation, other)
        }
        (Operation::Multiply, Operation::Long(long), _)
            if long.is_unary() && next.operands[0] == term =>
        {
            (next.operation, Operand::NOTHING)
        }
        _ => return false,
    };
    kept.target = next.target;
    true
}

/// Hands each product of a matrix's row to the instruction before it.
fn gather_products(stage: &mut Stage) {
    stage.instructions.dedup_by(|next, kept| {
        let ([weight, factor, term], sum) = (next.operands, Operand::Register(kept.target));
        let is_in_place = term == sum && next.target == kept.target && factor != sum;
        if next.operation != Operation::MulAdd || !is_in_place {
            return false;
        }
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
        let lasts = |term: Term| stage.rounds.is_some() && !varies[term];
        for operand in stage.instructions.iter().flat_map(|instruction| instruction.operands) {
            if let Operand::Register(term) = operand
                && lasts(term)
            {
                self.take(term);
            }
        }
        for mut instruction in std::mem::take(&mut stage.instructions).into_iter().rev() {
            let term = instruction.target;
            // A term without a register is never read.
            let Some(target) = self.of_term[term] else { continue };
            instruction.target = target;
            if !lasts(term) {
                self.free.extend(self.of_term[term].take());
            }
            // In this order, a sum of products stays in one register.
            instruction.operands.iter_mut().rev().for_each(|operand| self.read(operand));
            stage.instructions.push(instruction);
        }
        stage.instructions.reverse();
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
