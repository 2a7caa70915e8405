//! The comparisons of a constraint.

use super::{Parsed, Parser};
use crate::formula::graph::Term;
use crate::formula::operation::Operation;
use crate::formula::token::Kind;

#[derive(Clone, Copy, PartialEq)]
enum Sense {
    AtMost,
    AtLeast,
    Equal,
}

impl Parser<'_> {
    /// The term g, and whether it must be 0 rather than at most 0.
    pub(super) fn condition(&mut self) -> Parsed<(Term, bool)> {
        let mut left = self.sum()?;
        let Some(sense) = self.sense()? else {
            let message = "a constraint needs `<=`, `>=` or `==`, as in `x1 + x2 <= 1`";
            self.end()?;
            return Err(self.error(self.next, message));
        };
        let mut excesses = Vec::new();
        loop {
            let right = self.sum()?;
            let sides = if sense == Sense::AtLeast { [right, left] } else { [left, right] };
            excesses.push(self.graph.apply(Operation::Subtract, &sides));
            let token = self.next;
            match self.sense()? {
                None => break,
                Some(next) if next == sense && sense != Sense::Equal => left = right,
                Some(_) => {
                    let message = "only `<=` or only `>=` can be chained: \
                                   give each comparison as a constraint of its own";
                    return Err(self.error(token, message));
                }
            }
        }
        if let Kind::Symbol(',' | '&') = self.peek() {
            return Err(self.error(self.next, "give each comparison as a constraint of its own"));
        }
        self.check_lone_x()?;
        let largest = |a, &b| self.graph.apply(Operation::Max, &[a, b]);
        Ok((excesses[1..].iter().fold(excesses[0], largest), sense == Sense::Equal))
    }

    /// Takes the next token, if it compares.
    fn sense(&mut self) -> Parsed<Option<Sense>> {
        let sense = match self.peek() {
            Kind::Symbol('≤' | '<') => Sense::AtMost,
            Kind::Symbol('≥' | '>') => Sense::AtLeast,
            Kind::Symbol('≡' | '=') => Sense::Equal,
            Kind::Symbol('≠') => {
                let message = "almost every point meets this: keep a distance, as in \
                               `abs(x1 - x2) >= 0.1`";
                return Err(self.error(self.next, message));
            }
            _ => return Ok(None),
        };
        self.next += 1;
        Ok(Some(sense))
    }

    /// Papers write `x >= 0` for every coordinate.
    fn check_lone_x(&self) -> Parsed<()> {
        let has_others = (0..self.tokens.len()).any(|at| matches!(self.source(at), "y" | "z"));
        match self.letter {
            Some(letter) if self.dim > 1 && !has_others => {
                let message = "this `x` is ambiguous: write `x1` for the first coordinate, \
                               or `min(x) >= a` and `max(x) <= b` for all of them";
                Err(self.error(letter, message))
            }
            _ => Ok(()),
        }
    }
}
