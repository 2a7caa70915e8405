//! Functions and their arguments.

use super::hints::DECIMAL_COMMA;
use super::variables::Scope;
use super::{Parsed, Parser};
use crate::formula::graph::{Node, Term};
use crate::formula::names::{self, Meaning, Reduction};
use crate::formula::operation::Operation;
use crate::formula::token::Kind;

impl Parser<'_> {
    /// A constant, or a function with its brackets.
    pub(super) fn named(&mut self, name: usize, meaning: Meaning) -> Parsed {
        match meaning {
            Meaning::Constant(number) => Ok(self.graph.number(number)),
            Meaning::Function(operation, count) => {
                let arguments = self.exactly(name, count)?;
                Ok(self.graph.apply(operation, &arguments))
            }
            Meaning::Sign => {
                let (x, zero) = (self.exactly(name, 1)?[0], self.graph.number(0.0));
                let sides = [[zero, x], [x, zero]].map(|ab| self.graph.apply(Operation::Less, &ab));
                Ok(self.graph.apply(Operation::Subtract, &sides))
            }
            Meaning::Extreme(operation) if self.comma_follows(name) => {
                self.extreme(name, operation)
            }
            Meaning::Extreme(Operation::Min) => self.reduce(name, Reduction::Min),
            Meaning::Extreme(_) => self.reduce(name, Reduction::Max),
            Meaning::Reduction(reduction) => self.reduce(name, reduction),
        }
    }

    /// Whether a token calls `sum` or its kin.
    pub(super) fn is_reduction(&self, token: usize) -> bool {
        match names::meaning(self.source(token)) {
            Some(Meaning::Extreme(_)) => !self.comma_follows(token),
            meaning => matches!(meaning, Some(Meaning::Reduction(_))),
        }
    }

    /// Whether the brackets after `name` hold more than one argument.
    fn comma_follows(&self, name: usize) -> bool {
        let mut depth = 0;
        for token in &self.tokens[name + 1..] {
            match token.kind {
                Kind::Symbol('(') => depth += 1,
                Kind::Symbol(')') => depth -= 1,
                Kind::Symbol(',') if depth == 1 => return true,
                _ => {}
            }
            if depth <= 0 {
                break;
            }
        }
        false
    }

    /// Up to `most` arguments, and the first comma between them that might be a decimal one.
    fn arguments(&mut self, name: usize, most: usize) -> Parsed<(Vec<Term>, Option<usize>)> {
        if !self.eat('(') {
            return Err(self.no_brackets(name));
        }
        let (mut arguments, mut doubtful) = (vec![self.relation()?], None);
        while self.peek() == Kind::Symbol(',') {
            doubtful = doubtful.or(self.at_decimal_comma().then_some(self.next));
            if arguments.len() == most {
                return Err(self.too_many_arguments(name, most, doubtful));
            }
            self.next += 1;
            arguments.push(self.relation()?);
        }
        self.close(name + 1)?;
        Ok((arguments, doubtful))
    }

    fn exactly(&mut self, name: usize, count: usize) -> Parsed<Vec<Term>> {
        let (arguments, _) = self.arguments(name, count)?;
        if arguments.len() < count {
            return Err(self.error(name, self.takes(name, count) + ", with commas between"));
        }
        Ok(arguments)
    }

    fn extreme(&mut self, name: usize, operation: Operation) -> Parsed {
        let (arguments, doubtful) = self.arguments(name, usize::MAX)?;
        // `max(0,1-x1)` has one reading, but `max(x1, 0,5)` has two.
        if let (3.., Some(comma)) = (arguments.len(), doubtful) {
            let message =
                format!("this comma is ambiguous: put a space after it, or {DECIMAL_COMMA}");
            return Err(self.error(comma, message));
        }
        let combine = |left, &right| self.graph.apply(operation, &[left, right]);
        Ok(arguments[1..].iter().fold(arguments[0], combine))
    }

    fn reduce(&mut self, name: usize, reduction: Reduction) -> Parsed {
        self.note_fixed();
        let outer = self.scope.replace(Scope::default());
        let mut body = self.exactly(name, 1)?[0];
        let scope = std::mem::replace(&mut self.scope, outer).unwrap_or_default();
        let range = self.range(name, reduction, &scope)?;
        self.reduction = Some(name);
        self.check_letters()?;
        self.count_repeats(name)?;

        let (operation, start) = match reduction {
            Reduction::Sum | Reduction::Mean | Reduction::Norm => (Operation::Add, -0.0),
            Reduction::Product => (Operation::Multiply, 1.0),
            Reduction::Min => (Operation::Min, f64::INFINITY),
            Reduction::Max => (Operation::Max, f64::NEG_INFINITY),
        };
        let graph = &mut self.graph;
        if reduction == Reduction::Norm {
            body = graph.apply(Operation::Multiply, &[body, body]);
        }
        let (start, count) = (graph.number(start), graph.number(range.len() as f64));
        let total = graph.add(Node::Reduce { operation, start, body, range });
        Ok(match reduction {
            Reduction::Mean => graph.apply(Operation::Divide, &[total, count]),
            Reduction::Norm => graph.apply(Operation::Sqrt, &[total]),
            _ => total,
        })
    }
}
