//! Parts with a name, as in `r = norm(x); r - cos(r)`.

use super::variables::{Scope, is_coordinate};
use super::{Parsed, Parser};
use crate::formula::graph::Term;
use crate::formula::token::Kind;
use crate::formula::{MAX_LENGTH, names};

#[derive(Clone, Copy)]
pub(super) struct Part {
    term: Term,
    /// What it mentions. A part that runs over the coordinates belongs inside a `sum`.
    scope: Scope,
}

impl Parser<'_> {
    /// Reads each `name = relation;` that has something after it.
    pub(super) fn definitions(&mut self) -> Parsed<()> {
        let inner = &self.tokens[..self.tokens.len().saturating_sub(2)];
        let Some(last) = inner.iter().rposition(|token| token.kind == Kind::Symbol(';')) else {
            return Ok(());
        };
        let has_reduction = (0..self.tokens.len()).any(|token| self.is_reduction(token));
        while self.next <= last {
            let name = self.next;
            self.check_new_name(name, has_reduction)?;
            self.next += 2;
            self.scope = has_reduction.then(Scope::default);
            let term = self.relation()?;
            if !self.eat(';') {
                return Err(self.not_an_operator());
            }
            let scope = self.scope.take().unwrap_or_default();
            if scope.runs {
                self.running_tokens += self.next - name;
            }
            self.parts.insert(self.source(name), Part { term, scope });
        }
        Ok(())
    }

    fn check_new_name(&self, token: usize, has_reduction: bool) -> Parsed<()> {
        if self.peek() != Kind::Name || self.tokens[token + 1].kind != Kind::Symbol('=') {
            let message = "what ends in `;` must name a part, as in `r = norm(x); r - cos(r)`";
            return Err(self.error(token, message));
        }
        let name = self.source(token);
        let is_taken = match name {
            "d" | "i" => true,
            "y" | "z" if has_reduction => false,
            _ => is_coordinate(name) || names::meaning(name).is_some(),
        };
        if is_taken || self.parts.contains_key(name) {
            let name = self.shown(token);
            return Err(self.error(token, format!("`{name}` has a meaning: choose another name")));
        }
        Ok(())
    }

    /// A use of a part.
    pub(super) fn part(&mut self, token: usize, Part { term, scope }: Part) -> Parsed {
        match &mut self.scope {
            Some(outer) => outer.include(scope),
            None if scope.runs => {
                let name = self.shown(token);
                let message = format!(
                    "`{name}` has a value for each coordinate: use it as in `sum({name}^2)`, \
                     or write `x1` in it for the first coordinate"
                );
                return Err(self.error(token, message));
            }
            None => {}
        }
        Ok(term)
    }

    /// Each `sum` computes its running parts anew, which must not make the program quadratic.
    pub(super) fn count_repeats(&mut self, reduction: usize) -> Parsed<()> {
        self.repeated_tokens += self.running_tokens;
        if self.repeated_tokens > 10 * MAX_LENGTH {
            let message = "too many sums repeat long parts: write the objective as a program";
            return Err(self.error(reduction, message));
        }
        Ok(())
    }
}
