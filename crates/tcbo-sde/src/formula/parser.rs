//! Recursive descent over the tokens.
//!
//! ```text
//! relation = sum [("<" | ">" | "<=" | ">=" | "==" | "!=") sum]
//! sum      = product {("+" | "-") product}
//! product  = factor {("*" | "/") factor}
//! factor   = ("+" | "-") factor | atom ["^" factor | raised number]
//! atom     = number | variable | name "(" relation {"," relation} ")" | "(" relation ")"
//! ```

mod calls;
mod hints;
mod variables;

use super::error::shortened;
use super::graph::{Graph, Term};
use super::operation::{Long, Operation};
use super::token::{self, Kind, Token};
use super::{FormulaError, MAX_DEPTH, MAX_LENGTH, names};
use variables::Scope;

type Parsed<T = Term> = Result<T, FormulaError>;

const RELATIONS: [char; 6] = ['<', '>', '≤', '≥', '≡', '≠'];
const POWER: Operation = Operation::Long(Long::Power);

/// The terms of `text`, and the one that is its value.
pub(super) fn parse(text: &str, dim: usize) -> Parsed<(Graph, Term)> {
    if let Some((start, _)) = text.char_indices().nth(MAX_LENGTH) {
        let message = format!(
            "the formula is longer than {MAX_LENGTH} characters: \
             shorten it with `sum`, or write the objective as a program"
        );
        return Err(FormulaError::new(text, start..start, message));
    }
    let mut parser = Parser {
        text,
        dim,
        tokens: token::split(text),
        next: 0,
        depth: 0,
        graph: Graph::new(dim),
        scope: None,
        letter: None,
        reduction: None,
    };
    let root = parser.relation()?;
    match parser.peek() {
        Kind::End => Ok((parser.graph, root)),
        _ => Err(parser.not_an_operator()),
    }
}

struct Parser<'a> {
    text: &'a str,
    dim: usize,
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    graph: Graph,
    /// The innermost open `sum` or its kin.
    scope: Option<Scope>,
    /// A token `x`, `y` or `z` that stands for one coordinate. It rules out a `reduction`.
    letter: Option<usize>,
    /// A token that names `sum` or its kin.
    reduction: Option<usize>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Kind {
        self.tokens[self.next].kind
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek() == Kind::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn source(&self, token: usize) -> &'a str {
        &self.text[self.tokens[token].span.clone()]
    }

    /// A token's text, fit for a message.
    fn shown(&self, token: usize) -> String {
        shortened(self.source(token).chars())
    }

    fn error(&self, token: usize, message: impl Into<String>) -> FormulaError {
        FormulaError::new(self.text, self.tokens[token].span.clone(), message)
    }

    fn relation(&mut self) -> Parsed {
        let left = self.sum()?;
        let Some(symbol) = RELATIONS.into_iter().find(|&symbol| self.eat(symbol)) else {
            return Ok(left);
        };
        let right = self.sum()?;
        if RELATIONS.map(Kind::Symbol).contains(&self.peek()) {
            let message = "a chain of comparisons is ambiguous: write `(a < b)*(b < c)` for \
                           Python's and Julia's reading, or `(a < b) < c` for MATLAB's and C's";
            return Err(self.error(self.next, message));
        }
        let holds = match symbol {
            '<' | '≥' => self.graph.apply(Operation::Less, &[left, right]),
            '>' | '≤' => self.graph.apply(Operation::Less, &[right, left]),
            _ => self.graph.apply(Operation::Equal, &[left, right]),
        };
        if matches!(symbol, '<' | '>' | '≡') {
            return Ok(holds);
        }
        let one = self.graph.number(1.0);
        Ok(self.graph.apply(Operation::Subtract, &[one, holds]))
    }

    fn sum(&mut self) -> Parsed {
        self.chain([('+', Operation::Add), ('-', Operation::Subtract)], Self::product)
    }

    fn product(&mut self) -> Parsed {
        self.chain([('*', Operation::Multiply), ('/', Operation::Divide)], Self::factor)
    }

    fn chain(
        &mut self,
        operators: [(char, Operation); 2],
        operand: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let mut left = operand(self)?;
        while let Some((_, operation)) = operators.into_iter().find(|&(symbol, _)| self.eat(symbol))
        {
            let right = operand(self)?;
            left = self.graph.apply(operation, &[left, right]);
        }
        Ok(left)
    }

    /// Every cycle of the grammar passes through here, so this is where depth is counted.
    fn factor(&mut self) -> Parsed {
        if self.depth > MAX_DEPTH {
            let message = format!(
                "brackets, signs and powers nest more than {MAX_DEPTH} deep: flatten the formula"
            );
            return Err(self.error(self.next, message));
        }
        self.depth += 1;
        let factor = if self.eat('-') {
            let operands = [self.factor()?, self.graph.number(-1.0)];
            self.graph.apply(Operation::Multiply, &operands)
        } else if self.eat('+') {
            self.factor()?
        } else {
            let base = self.atom()?;
            self.exponent()?.map_or(base, |exponent| self.graph.apply(POWER, &[base, exponent]))
        };
        self.depth -= 1;
        Ok(factor)
    }

    fn exponent(&mut self) -> Parsed<Option<Term>> {
        let Kind::Raised(exponent) = self.peek() else {
            return self.eat('^').then(|| self.factor()).transpose();
        };
        self.next += 1;
        self.number(self.next - 1, exponent).map(Some)
    }

    fn number(&mut self, token: usize, number: f64) -> Parsed {
        match number.is_finite() {
            true => Ok(self.graph.number(number)),
            false => Err(self.error(token, "this number is too large: stay below 1.8e308")),
        }
    }

    fn atom(&mut self) -> Parsed {
        let (token, kind) = (self.next, self.peek());
        self.next += 1;
        match kind {
            Kind::Number(number) => self.number(token, number),
            Kind::Name => match names::meaning(self.source(token)) {
                Some(meaning) => self.named(token, meaning),
                None => self.variable(token),
            },
            Kind::Symbol('(') => {
                let inner = self.relation()?;
                self.close(token)?;
                Ok(inner)
            }
            _ => Err(self.not_a_value(token)),
        }
    }

    fn close(&mut self, opening: usize) -> Parsed<()> {
        match self.peek() {
            Kind::End => Err(self.error(opening, "this bracket is never closed: add a `)`")),
            _ if self.eat(')') => Ok(()),
            _ => Err(self.not_an_operator()),
        }
    }
}
