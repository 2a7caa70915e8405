//! The coordinates in their several notations, the index `i` and the dimension `d`.

use std::ops::Range;

use super::hints::is_digits;
use super::{Parsed, Parser};
use crate::formula::graph::Node;
use crate::formula::names::Reduction;
use crate::formula::token::Kind;

/// What the argument of a `sum` or its kin has mentioned so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    /// `x`, `x[i + offset]` or `i`.
    pub(super) runs: bool,
    /// One particular coordinate, or an inner `sum`.
    fixed: bool,
    /// The furthest offsets from i.
    behind: usize,
    ahead: usize,
}

impl Scope {
    pub(super) fn include(&mut self, other: Self) {
        self.runs |= other.runs;
        self.fixed |= other.fixed;
        self.behind = self.behind.max(other.behind);
        self.ahead = self.ahead.max(other.ahead);
    }
}

pub(super) fn is_coordinate(name: &str) -> bool {
    matches!(name, "x" | "y" | "z") || name.strip_prefix('x').is_some_and(is_digits)
}

impl Parser<'_> {
    /// A name that is neither a constant nor a function.
    pub(super) fn variable(&mut self, token: usize) -> Parsed {
        match (self.source(token), self.peek(), &mut self.scope) {
            ("d", ..) => Ok(self.graph.number(self.dim as f64)),
            ("x", Kind::Symbol('['), _) => self.indexed(token),
            ("x", Kind::Symbol('('), _) => Err(self.round_index(token)),
            ("x", _, Some(_)) => self.neighbour(token, 0),
            ("i", _, Some(scope)) => {
                scope.runs = true;
                Ok(self.graph.add(Node::Index))
            }
            ("i", _, None) => Err(self.outside(token, "i")),
            (letter @ ("x" | "y" | "z"), ..) => {
                self.letter = self.letter.or(Some(token));
                self.check_letters()?;
                self.coordinate(token, "xyz".find(letter).map(|k| k + 1))
            }
            (name, ..) => match name.strip_prefix('x').filter(|rest| is_digits(rest)) {
                Some(digits) => self.coordinate(token, digits.parse().ok()),
                None => Err(self.unknown(token)),
            },
        }
    }

    /// The coordinate with this number, from 1. `None` is a number too large to hold.
    fn coordinate(&mut self, token: usize, number: Option<usize>) -> Parsed {
        let fault = match number {
            Some(0) => "does not exist: counting starts at 1, and".to_owned(),
            Some(number) if number <= self.dim => {
                self.note_fixed();
                return Ok(self.graph.add(Node::Coordinate(number - 1)));
            }
            _ => format!("is beyond the dimension, {}:", self.dim),
        };
        Err(self.error(token, format!("`{}` {fault} {}", self.shown(token), self.coordinates())))
    }

    /// `x[i]`, `x[i + 2]`, `x[i - 1]` or `x[d]`.
    fn indexed(&mut self, token: usize) -> Parsed {
        // The last token is `End`, which matches nothing here.
        let last = self.tokens.len() - 1;
        let [index, sign, size, end] = [2, 3, 4, 5].map(|ahead| last.min(token + ahead));
        let offset = || self.source(size).parse::<u32>().ok().and_then(|k| isize::try_from(k).ok());
        let (end, offset) = match (self.source(index), self.tokens[sign].kind) {
            ("d", Kind::Symbol(']')) => {
                self.next = sign + 1;
                return self.coordinate(token, Some(self.dim));
            }
            ("i", Kind::Symbol(']')) => (sign, Some(0)),
            ("i", Kind::Symbol('+')) => (end, offset()),
            ("i", Kind::Symbol('-')) => (end, offset().map(|size| -size)),
            _ => (end, None),
        };
        match (offset, self.tokens[end].kind) {
            (Some(offset), Kind::Symbol(']')) => {
                self.next = end + 1;
                self.neighbour(token, offset)
            }
            _ => Err(self.bad_index(token, index, sign)),
        }
    }

    fn neighbour(&mut self, token: usize, offset: isize) -> Parsed {
        let Some(scope) = &mut self.scope else { return Err(self.outside(token, "x[i]")) };
        scope.runs = true;
        let furthest = if offset < 0 { &mut scope.behind } else { &mut scope.ahead };
        *furthest = offset.unsigned_abs().max(*furthest);
        Ok(self.graph.add(Node::Neighbour(offset)))
    }

    pub(super) fn note_fixed(&mut self) {
        if let Some(scope) = &mut self.scope {
            scope.fixed = true;
        }
    }

    /// Refuses a formula in which `x` would be both one coordinate and all of them.
    pub(super) fn check_letters(&self) -> Parsed<()> {
        let (Some(letter), Some(reduction)) = (self.letter, self.reduction) else { return Ok(()) };
        let (name, reduction) = (self.source(letter), self.shown(reduction));
        let message = match name {
            "x" => format!(
                "this `x` is ambiguous: write `x1` for the first coordinate, \
                 or move it inside `{reduction}(…)` for each in turn"
            ),
            _ => format!(
                "`{name}` is no coordinate in a formula with `{reduction}(…)`: write `x{}`",
                if name == "y" { 2 } else { 3 }
            ),
        };
        Err(self.error(letter, message))
    }

    /// The values of i − 1 for which every coordinate that `scope` has mentioned exists.
    pub(super) fn range(
        &self,
        name: usize,
        reduction: Reduction,
        scope: &Scope,
    ) -> Parsed<Range<usize>> {
        let range = scope.behind..self.dim.saturating_sub(scope.ahead);
        let shown = self.shown(name);
        let message = if !scope.runs && matches!(reduction, Reduction::Min | Reduction::Max) {
            format!("`{shown}` needs two or more arguments, or one with `x` for each coordinate")
        } else if !scope.runs && scope.fixed {
            format!(
                "`{shown}` of a term without `x` or `i` is ambiguous, as it may count once or d \
                 times: write `x` for each coordinate in turn, or leave out `{shown}`"
            )
        } else if range.is_empty() {
            let least = scope.behind as u64 + scope.ahead as u64 + 1;
            format!("`{shown}` has no terms in dimension {}: it needs at least {least}", self.dim)
        } else {
            return Ok(range);
        };
        Err(self.error(name, message))
    }
}
