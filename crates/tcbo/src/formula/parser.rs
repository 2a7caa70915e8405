//! Recursive descent over the tokens, with a remedy for each likely mistake.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = factor {("*" | "/") factor}
//! factor  = ("+" | "-") factor | atom ["^" factor]
//! atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
//! ```

use super::error::shortened;
use super::expression::{Expression, Meaning, NAMES, Operator};
use super::token::{self, Kind, Token};
use super::{FormulaError, MAX_DEPTH, MAX_LENGTH};

type Parsed<T = Expression> = Result<T, FormulaError>;

const DECIMAL_COMMA: &str = "write decimals with a point, as in `0.5`";

pub(super) fn parse(text: &str, dim: usize) -> Parsed {
    if let Some((start, _)) = text.char_indices().nth(MAX_LENGTH) {
        let message = format!(
            "the formula is longer than {MAX_LENGTH} characters: write the objective as a program"
        );
        return Err(FormulaError::new(text, start..start, message));
    }
    let mut parser = Parser { text, dim, tokens: token::split(text), next: 0, depth: 0 };
    let root = parser.sum()?;
    match parser.peek() {
        Kind::End => Ok(root),
        _ => Err(parser.not_an_operator()),
    }
}

struct Parser<'a> {
    text: &'a str,
    dim: usize,
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
}

impl Parser<'_> {
    fn peek(&self) -> Kind {
        self.tokens[self.next].kind
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek() == Kind::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn source(&self, token: usize) -> &str {
        &self.text[self.tokens[token].span.clone()]
    }

    /// A token's text, fit for a message.
    fn shown(&self, token: usize) -> String {
        shortened(self.source(token).chars())
    }

    fn error(&self, token: usize, message: impl Into<String>) -> FormulaError {
        FormulaError::new(self.text, self.tokens[token].span.clone(), message)
    }

    fn sum(&mut self) -> Parsed {
        self.chain([('+', Operator::Add), ('-', Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Parsed {
        self.chain([('*', Operator::Multiply), ('/', Operator::Divide)], Self::factor)
    }

    fn chain(
        &mut self,
        operators: [(char, Operator); 2],
        operand: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some((_, operator)) = operators.into_iter().find(|&(symbol, _)| self.eat(symbol))
        {
            rest.push((operator, operand(self)?));
        }
        Ok(Expression::chain(first, rest))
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
            Expression::Call(|x| -x, Box::new(self.factor()?))
        } else if self.eat('+') {
            self.factor()?
        } else {
            let base = self.atom()?;
            match self.eat('^') {
                true => Expression::chain(base, vec![(Operator::Power, self.factor()?)]),
                false => base,
            }
        };
        self.depth -= 1;
        Ok(factor)
    }

    fn atom(&mut self) -> Parsed {
        let (token, kind) = (self.next, self.peek());
        self.next += 1;
        match kind {
            Kind::Number(number) if number.is_finite() => Ok(Expression::Number(number)),
            Kind::Number(_) => {
                Err(self.error(token, "this number is too large: stay below 1.8e308"))
            }
            Kind::Name => self.name(token),
            Kind::Symbol('(') => {
                let inner = self.sum()?;
                self.close(token)?;
                Ok(inner)
            }
            Kind::End if token == 0 => {
                Err(self.error(token, "the formula is empty: write one such as `(x1-3)^2 + x2^2`"))
            }
            Kind::End | Kind::Symbol('*' | '/' | '^' | ')' | ',') => Err(self
                .error(token, "a value is missing here: add a number, a coordinate or a function")),
            Kind::Symbol(symbol) => Err(self.error(token, foreign(symbol))),
        }
    }

    fn close(&mut self, opening: usize) -> Parsed<()> {
        match self.peek() {
            Kind::End => Err(self.error(opening, "this bracket is never closed: add a `)`")),
            _ if self.eat(')') => Ok(()),
            _ => Err(self.not_an_operator()),
        }
    }

    fn name(&mut self, token: usize) -> Parsed {
        match NAMES.iter().find(|(name, _)| *name == self.source(token)).map(|entry| entry.1) {
            Some(Meaning::Constant(number)) => Ok(Expression::Number(number)),
            Some(Meaning::Function(function)) => {
                let argument = self.first_argument(token)?;
                if self.peek() == Kind::Symbol(',') && !self.at_decimal_comma() {
                    let message =
                        format!("`{}` takes one argument: remove the others", self.shown(token));
                    return Err(self.error(self.next, message));
                }
                self.close(token + 1)?;
                Ok(Expression::Call(function, Box::new(argument)))
            }
            Some(Meaning::Fold(operator)) => self.fold(token, operator),
            None => self.coordinate(token),
        }
    }

    fn first_argument(&mut self, function: usize) -> Parsed {
        if !self.eat('(') {
            let name = self.shown(function);
            return Err(self.error(
                function,
                format!("`{name}` is a function: follow it with brackets, as in `{name}(…)`"),
            ));
        }
        self.sum()
    }

    fn fold(&mut self, function: usize, operator: Operator) -> Parsed {
        let first = self.first_argument(function)?;
        let mut rest = Vec::new();
        let mut doubtful_comma = None;
        while self.peek() == Kind::Symbol(',') {
            doubtful_comma = doubtful_comma.or(self.at_decimal_comma().then_some(self.next));
            self.next += 1;
            rest.push((operator, self.sum()?));
        }
        self.close(function + 1)?;
        match (rest.len(), doubtful_comma) {
            (0, _) => Err(self.error(
                function,
                format!(
                    "`{}` takes two or more arguments, with commas between",
                    self.shown(function)
                ),
            )),
            // `max(0,1-x1)` has one reading, but `max(x1, 0,5)` has two.
            (2.., Some(comma)) => Err(self.error(
                comma,
                format!("this comma is ambiguous: put a space after it, or {DECIMAL_COMMA}"),
            )),
            _ => Ok(Expression::chain(first, rest)),
        }
    }

    fn coordinate(&self, token: usize) -> Parsed {
        let (name, dim) = (self.shown(token), self.dim);
        let range = match dim {
            0 => "there are no coordinates".to_owned(),
            1 => "the only coordinate is `x1`".to_owned(),
            _ => format!("the coordinates are `x1` to `x{dim}`"),
        };
        let digits = self.source(token).strip_prefix('x').filter(|rest| is_digits(rest));
        let message = match digits.map(str::parse::<usize>) {
            Some(Ok(0)) => format!("`{name}` does not exist: counting starts at 1, and {range}"),
            Some(Ok(number)) if number <= dim => return Ok(Expression::Coordinate(number - 1)),
            Some(_) => format!("`{name}` is beyond the dimension, {dim}: {range}"),
            None => match suggestion(&name) {
                Some(meant) => format!("unknown name `{name}`: did you mean `{meant}`?"),
                None if name.eq_ignore_ascii_case("x") || self.peek() != Kind::Symbol('(') => {
                    format!("unknown name `{name}`: {range}")
                }
                None => {
                    let functions =
                        NAMES.iter().filter(|entry| !matches!(entry.1, Meaning::Constant(_)));
                    let names: Vec<&str> = functions.map(|entry| entry.0).collect();
                    format!("unknown function `{name}`: use one of {}", names.join(", "))
                }
            },
        };
        Err(self.error(token, message))
    }

    /// Whether the next token, a comma, stands right between a whole number and a digit.
    fn at_decimal_comma(&self) -> bool {
        let (before, comma) = (&self.tokens[self.next - 1].span, &self.tokens[self.next].span);
        is_digits(self.source(self.next - 1))
            && before.end == comma.start
            && self.text[comma.end..].starts_with(|c: char| c.is_ascii_digit())
    }

    /// Explains the next token, which follows a complete value but does not continue it.
    fn not_an_operator(&self) -> FormulaError {
        let (before, found) = (self.shown(self.next - 1), self.shown(self.next));
        let message = match self.peek() {
            Kind::Symbol(',') if self.at_decimal_comma() => {
                format!("a comma inside a number: {DECIMAL_COMMA}")
            }
            Kind::Symbol(',') => {
                "a comma only separates the arguments of `min` or `max`".to_owned()
            }
            Kind::Symbol(')') => {
                "this bracket was never opened: remove it, or add a `(`".to_owned()
            }
            Kind::Symbol(symbol) if symbol != '(' => foreign(symbol),
            _ => format!("an operator is missing: for a product, write `{before}*{found}`"),
        };
        self.error(self.next, message)
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The message for a character that has no place in a formula.
fn foreign(symbol: char) -> String {
    let remedy = match symbol {
        '[' | ']' | '{' | '}' => "use round brackets",
        '|' => "write `abs(x1)` for an absolute value",
        '√' => "write `sqrt(x1)` for a root",
        '¹' | '²' | '³' | '⁰'..='⁻' => "write a power as in `x1^2`",
        '=' => "give only the right-hand side",
        _ => "the operators are + - * / ^",
    };
    format!("unexpected character {symbol:?}: {remedy}")
}

/// The known name or coordinate that `name` most likely stands for.
fn suggestion(name: &str) -> Option<String> {
    let name = name.to_lowercase().replace('_', "").replace("arc", "a");
    if name.strip_prefix('x').is_some_and(is_digits) {
        return Some(name);
    }
    if let Some((left, right)) = name.rsplit_once('x')
        && is_digits(right)
        && let Some(entry) = NAMES.iter().find(|entry| entry.0 == left)
    {
        return Some(match entry.1 {
            Meaning::Constant(_) => format!("{left}*x{right}"),
            _ => format!("{left}(x{right})"),
        });
    }
    // A short name is one slip away from too many others.
    let allowed = usize::from(name.chars().count() >= 3);
    let distances = NAMES.iter().map(|entry| (strsim::osa_distance(&name, entry.0), entry.0));
    let (distance, nearest) = distances.min_by_key(|candidate| candidate.0)?;
    (distance <= allowed).then(|| nearest.to_owned())
}
