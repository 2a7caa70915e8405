//! A remedy for each likely mistake.

use super::{Parser, RELATIONS};
use crate::FormulaError;
use crate::formula::names::{self, Meaning, NAMES, Reduction};
use crate::formula::token::Kind;

pub(super) const DECIMAL_COMMA: &str = "write decimals with a point, as in `0.5`";

impl Parser<'_> {
    pub(super) fn coordinates(&self) -> String {
        match self.dim {
            0 => "there are no coordinates".to_owned(),
            1 => "the only coordinate is `x1`".to_owned(),
            dim => format!("the coordinates are `x1` to `x{dim}`"),
        }
    }

    /// Whether the next token, a comma, stands right between a whole number and a digit.
    pub(super) fn at_decimal_comma(&self) -> bool {
        let (before, comma) = (&self.tokens[self.next - 1].span, &self.tokens[self.next].span);
        is_digits(self.source(self.next - 1))
            && before.end == comma.start
            && self.text[comma.end..].starts_with(|c: char| c.is_ascii_digit())
    }

    /// Explains a token that stands where a value should start.
    pub(super) fn not_a_value(&self, token: usize) -> FormulaError {
        let message = match self.tokens[token].kind {
            Kind::End if token == 0 => {
                "the formula is empty: write one such as `(x1-3)^2 + x2^2`".to_owned()
            }
            Kind::Symbol(symbol) if !"*/^),".contains(symbol) && !RELATIONS.contains(&symbol) => {
                foreign(symbol)
            }
            Kind::Symbol('/') if token > 0 && self.source(token - 1) == "/" => {
                "write `floor(a/b)` for `a//b`".to_owned()
            }
            _ => "a value is missing here: add a number, a coordinate or a function".to_owned(),
        };
        self.error(token, message)
    }

    /// Explains the next token, which follows a complete value but does not continue it.
    pub(super) fn not_an_operator(&self) -> FormulaError {
        let (before, found) = (self.shown(self.next - 1), self.shown(self.next));
        let message = match self.peek() {
            Kind::Symbol(',') if self.at_decimal_comma() => {
                format!("a comma inside a number: {DECIMAL_COMMA}")
            }
            Kind::Symbol(',') => "a comma only separates the arguments of a function".to_owned(),
            Kind::Symbol(')') => {
                "this bracket was never opened: remove it, or add a `(`".to_owned()
            }
            Kind::Symbol('^') | Kind::Raised(_) => {
                "a power of a power is ambiguous: write `(a^b)^c` or `a^(b^c)`".to_owned()
            }
            Kind::Symbol(symbol) if symbol != '(' => foreign(symbol),
            _ if self.at_fortran_exponent() => {
                let sign_and_digits = if found.len() == 1 { 2 } else { 0 };
                let rest = (1..=sign_and_digits).map(|ahead| self.shown(self.next + ahead));
                let exponent = found[1..].to_owned() + &String::from_iter(rest);
                let mut message =
                    format!("write the exponent with `e`, as in `{before}e{exponent}`");
                if found == "d" {
                    message += ", or put `*` before `d` if it is the dimension";
                }
                message
            }
            _ => match found.as_str() {
                _ if found.starts_with('_') => "write a number without `_`".to_owned(),
                "if" => "write a choice as `where(condition, a, b)`".to_owned(),
                "and" | "or" => LOGIC.to_owned(),
                "for" => "leave out the loop: in `sum(x^2)`, `x` is each coordinate".to_owned(),
                _ => format!("an operator is missing: for a product, write `{before}*{found}`"),
            },
        };
        self.error(self.next, message)
    }

    /// Whether the next token continues a number as in `1.0d-3` or `2D5`.
    fn at_fortran_exponent(&self) -> bool {
        let number = &self.tokens[self.next - 1];
        let exponent = self.text[number.span.end..].strip_prefix(['d', 'D']);
        let digits = exponent.map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        matches!(number.kind, Kind::Number(_))
            && digits.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
    }

    pub(super) fn no_brackets(&self, function: usize) -> FormulaError {
        let name = self.shown(function);
        let message = match self.peek() {
            Kind::Raised(_) | Kind::Symbol('^') => {
                format!("`{name}` is a function: put the power after it, as in `{name}(…)^2`")
            }
            _ => format!("`{name}` is a function: follow it with brackets, as in `{name}(…)`"),
        };
        self.error(function, message)
    }

    pub(super) fn takes(&self, function: usize, count: usize) -> String {
        let count = ["one argument", "two arguments", "three arguments"][count - 1];
        format!("`{}` takes {count}", self.shown(function))
    }

    /// Explains the next token, a comma after the last argument. A `doubtful` one may be to blame.
    pub(super) fn too_many_arguments(
        &self,
        function: usize,
        count: usize,
        doubtful: Option<usize>,
    ) -> FormulaError {
        let name = self.source(function);
        let mut remedy = match (name.rsplit('.').next(), names::meaning(name)) {
            (Some("log" | "ln"), _) => {
                "`log(a, b)` has the base b in Python and a in Julia, \
                 so write `log(a)/log(b)` or `log(b)/log(a)`, or use `log10` or `log2`"
            }
            (Some("atan" | "arctan"), _) => "for the angle of a point, write `atan2(y, x)`",
            (_, Some(Meaning::Reduction(Reduction::Min | Reduction::Max))) => {
                "NumPy reads a second one as an axis, so write `min(a, b)` or `max(a, b)`"
            }
            (_, Some(Meaning::Reduction(Reduction::Norm))) => {
                "write other norms out, as in `sum(abs(x))` or `hypot(x1, x2)`"
            }
            _ => "remove the others",
        }
        .to_owned();
        if doubtful.is_some() {
            remedy += &format!("; if the comma is inside a number, {DECIMAL_COMMA}");
        }
        let message = format!("{}: {remedy}", self.takes(function, count));
        self.error(doubtful.unwrap_or(self.next), message)
    }

    /// Explains `x[…]`, whose brackets start with the tokens `index` and `after`.
    pub(super) fn bad_index(&self, x: usize, index: usize, after: usize) -> FormulaError {
        let number = self.source(index).parse::<u32>().map(u64::from);
        let message = match (number, self.tokens[after].kind) {
            (Ok(0), Kind::Symbol(']')) => {
                format!("write `x1` for Python's `x[0]`: {}", self.coordinates())
            }
            (Ok(k), Kind::Symbol(']')) => format!(
                "`x[{k}]` is ambiguous: write `x{}` if it counts from 0, as in Python, \
                 or `x{k}` if it counts from 1, as in Julia",
                k + 1
            ),
            _ => "an index is `x[d]` for the last coordinate, or inside `sum(…)` it is `x[i]` \
                  with a whole offset, as in `sum((x[i+1] - x[i])^2)`"
                .to_owned(),
        };
        self.error(x, message)
    }

    /// Explains `x(…)`.
    pub(super) fn round_index(&self, x: usize) -> FormulaError {
        let message = "`x(…)` is ambiguous: write `x1` or `x[i]` for a coordinate, \
                       or `x*(…)` for a product";
        self.error(x, message)
    }

    pub(super) fn outside(&self, token: usize, name: &str) -> FormulaError {
        let message = format!(
            "`{name}` has a meaning only inside `sum`, `prod`, `mean` or `norm`, \
             as in `sum(i*x[i]^2)`"
        );
        self.error(token, message)
    }

    pub(super) fn unknown(&self, token: usize) -> FormulaError {
        let name = self.shown(token);
        let message = match suggestion(&name) {
            Some(meant) => format!("unknown name `{name}`: did you mean `{meant}`?"),
            None if self.peek() != Kind::Symbol('(') => {
                format!("unknown name `{name}`: {}", self.coordinates())
            }
            None => {
                let functions =
                    NAMES.iter().filter(|entry| !matches!(entry.1, Meaning::Constant(_)));
                let names: Vec<&str> = functions.map(|entry| entry.0[0]).collect();
                format!("unknown function `{name}`: use one of {}", names.join(", "))
            }
        };
        self.error(token, message)
    }
}

const LOGIC: &str = "a comparison is 1 or 0, so write `(a < b)*(c < e)` for both, \
                     and `max(a < b, c < e)` for either";

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The message for a character that has no place in a formula.
fn foreign(symbol: char) -> String {
    let remedy = match symbol {
        '[' | ']' | '{' | '}' => "use round brackets",
        '|' => "write `abs(x1)` for an absolute value, or `max(a < b, c < e)` for either condition",
        '&' => LOGIC,
        '?' => "write a choice as `where(condition, a, b)`",
        '%' => "write `a - b*floor(a/b)` for a remainder",
        '√' => "write `sqrt(x1)` for a root",
        '∑' | '∏' => "write `sum(…)` or `prod(…)`",
        '⁰'..='⁾' => "write a power as in `x1^2`",
        '₀'..='₉' => "write a coordinate as in `x1`",
        '=' => "give only the right-hand side, end a named part with `;`, or compare with `==`",
        _ => "the operators are + - * / ^",
    };
    format!("unexpected character {symbol:?}: {remedy}")
}

/// What an unknown name most likely stands for.
fn suggestion(name: &str) -> Option<String> {
    let name = name.rsplit('.').next()?.to_lowercase().replace('_', "");
    let is_coordinate = |name: &str| name.strip_prefix('x').is_some_and(is_digits);
    match name.as_str() {
        "n" | "d" | "dim" | "len" | "length" | "numel" | "size" => return Some("d".to_owned()),
        "xi" => return Some("x[i]".to_owned()),
        "σ" | "dot" => return Some("sum(…)".to_owned()),
        "x" | "y" | "z" => return Some(name),
        _ if is_coordinate(&name) => return Some(name),
        _ => {}
    }
    if let Some((left, right)) = name.rfind('x').map(|at| name.split_at(at))
        && (right == "x" || is_coordinate(right))
        && let Some(meaning) = names::meaning(left)
    {
        return Some(match meaning {
            Meaning::Constant(_) => format!("{left}*{right}"),
            _ => format!("{left}({right})"),
        });
    }
    // A short name is one slip away from too many others.
    let allowed = usize::from(name.chars().count() >= 3);
    let known = NAMES.iter().flat_map(|entry| entry.0);
    let distances = known.map(|known| (strsim::osa_distance(&name, known), *known));
    let (distance, nearest) = distances.min_by_key(|candidate| candidate.0)?;
    (distance <= allowed).then(|| nearest.to_owned())
}
