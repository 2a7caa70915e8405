//! Recursive descent over the tokens.
//!
//! ```text
//! formula  = {name "=" relation ";"} relation
//! relation = sum [("<" | ">" | "<=" | ">=" | "==" | "!=") sum]
//! sum      = product {("+" | "-") product}
//! product  = factor {("*" | "/") factor}
//! factor   = ("+" | "-") factor | atom ["^" factor | raised number]
//! atom     = number | variable | name "(" relation {"," relation} ")" | "(" relation ")"
//! ```

mod calls;
mod conditions;
mod hints;
mod parts;
mod variables;

use std::collections::HashMap;

use super::error::shortened;
use super::graph::{Graph, Term};
use super::operation::{Long, Operation};
use super::token::{self, Kind, Token};
use super::{FormulaError, MAX_DEPTH, MAX_LENGTH, names};
use parts::Part;
use variables::{Scope, is_coordinate};

type Parsed<T = Term> = Result<T, FormulaError>;

const RELATIONS: [char; 6] = ['<', '>', '≤', '≥', '≡', '≠'];
const POWER: Operation = Operation::Long(Long::Power);

/// The terms of `text`, and the one that is its value.
pub(super) fn parse(text: &str, dim: usize) -> Parsed<(Graph, Term)> {
    Parser::new(text, dim)?.whole(Parser::relation)
}

/// The terms of a constraint, the one that is its g, and whether it is an equality.
pub(super) fn parse_constraint(text: &str, dim: usize) -> Parsed<(Graph, Term, bool)> {
    let (graph, (root, is_equality)) = Parser::new(text, dim)?.whole(Parser::condition)?;
    Ok((graph, root, is_equality))
}

/// As [`parse`], for a formula that must not depend on the point.
pub(super) fn parse_constant(text: &str, dim: Option<usize>) -> Parsed<(Graph, Term)> {
    let parser = Parser::new(text, dim.unwrap_or(0))?;
    if let Some(token) = (0..parser.tokens.len()).find(|&at| is_coordinate(parser.source(at))) {
        return Err(parser.error(token, "a number is needed here, so leave out the coordinates"));
    }
    if let (None, Some(token)) = (dim, parser.use_of_dimension()) {
        let message = format!("`{}` needs the dimension: give it too", parser.shown(token));
        return Err(parser.error(token, message));
    }
    parser.whole(Parser::relation)
}

pub(super) fn needs_dimension(text: &str) -> bool {
    Parser::new(text, 0).is_ok_and(|parser| parser.use_of_dimension().is_some())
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
    parts: HashMap<&'a str, Part>,
    /// The length of the parts that run over the coordinates, and its total over the reductions.
    running_tokens: usize,
    repeated_tokens: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, dim: usize) -> Parsed<Self> {
        if let Some((start, _)) = text.char_indices().nth(MAX_LENGTH) {
            let message = format!(
                "the formula is longer than {MAX_LENGTH} characters: \
                 shorten it with `sum`, or write the objective as a program"
            );
            return Err(FormulaError::new(text, start..start, message));
        }
        Ok(Self {
            text,
            dim,
            tokens: token::split(text),
            next: 0,
            depth: 0,
            graph: Graph::new(dim),
            scope: None,
            letter: None,
            reduction: None,
            parts: HashMap::new(),
            running_tokens: 0,
            repeated_tokens: 0,
        })
    }

    /// The named parts, and then what `last` reads, up to the end of the text.
    fn whole<T>(mut self, last: fn(&mut Self) -> Parsed<T>) -> Parsed<(Graph, T)> {
        self.definitions()?;
        let found = last(&mut self)?;
        self.end()?;
        Ok((self.graph, found))
    }

    fn end(&mut self) -> Parsed<()> {
        self.eat(';');
        if self.peek() == Kind::End { Ok(()) } else { Err(self.not_an_operator()) }
    }

    /// The first token whose meaning depends on the dimension.
    fn use_of_dimension(&self) -> Option<usize> {
        (0..self.tokens.len()).find(|&token| self.source(token) == "d" || self.is_reduction(token))
    }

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
                None => match self.parts.get(self.source(token)) {
                    Some(&part) => self.part(token, part),
                    None => self.variable(token),
                },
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
