//! Splitting a formula into numbers, names and symbols.

use std::ops::Range;

use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, opt, preceded, repeat, separated};
use winnow::token::{any, one_of, take_while};
use winnow::{LocatingSlice, Parser, Result};

/// The hyphen, and the minus sign and dashes that come with text pasted from a paper.
const MINUS_SIGNS: [char; 4] = ['-', '−', '–', '‐'];
const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    /// A whole exponent, as in `x1²` or `x1⁻¹`.
    Raised(f64),
    /// It may have parts, as in `np.sin`.
    Name,
    /// Any other character. Each operator has one: `+ - * / ^ < > ≤ ≥ ≡ ≠`.
    Symbol(char),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Range<usize>,
}

type Input<'a> = LocatingSlice<&'a str>;

fn number(input: &mut Input) -> Result<f64> {
    let digits = alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void()));
    let exponent = (one_of(['e', 'E']), opt(one_of(('+', MINUS_SIGNS))), digit1);
    (digits, opt(exponent))
        .take()
        .verify_map(|text: &str| text.replace(MINUS_SIGNS, "-").parse().ok())
        .parse_next(input)
}

fn raised(input: &mut Input) -> Result<f64> {
    let digit = any.verify_map(|c| RAISED_DIGITS.iter().position(|&digit| digit == c));
    let number = repeat(1.., digit).fold(|| 0.0, |number, digit| 10.0 * number + digit as f64);
    (opt('⁻'), number).map(|(minus, size)| minus.map_or(size, |_| -size)).parse_next(input)
}

fn word(input: &mut Input) -> Result<()> {
    let letter = |c: char| c.is_alphabetic() || c == '_';
    let rest = take_while(0.., move |c: char| letter(c) || c.is_ascii_digit());
    (one_of(letter), rest).void().parse_next(input)
}

fn symbol(input: &mut Input) -> Result<char> {
    let operator = alt((
        "**".value('^'),
        one_of(MINUS_SIGNS).value('-'),
        one_of(['×', '·', '⋅', '∗']).value('*'),
        '÷'.value('/'),
        "<=".value('≤'),
        ">=".value('≥'),
        "==".value('≡'),
        alt(("!=", "~=")).value('≠'),
        one_of(['+', '*', '/', '^', '<', '>', '(']),
    ));
    // MATLAB and Julia put a point before what acts on each element, as everything does here.
    alt((preceded(opt('.'), operator), any)).parse_next(input)
}

fn kind(input: &mut Input) -> Result<Kind> {
    let name = separated(1.., word, '.').map(|()| Kind::Name);
    alt((number.map(Kind::Number), raised.map(Kind::Raised), name, symbol.map(Kind::Symbol)))
        .parse_next(input)
}

/// The tokens of `text`, then [`Kind::End`].
pub(super) fn split(text: &str) -> Vec<Token> {
    let space = take_while(0.., |c: char| c.is_whitespace() || c == '\u{feff}');
    let token = preceded(space, kind.with_span()).map(|(kind, span)| Token { kind, span });
    // Every character starts some token, so only the end of the text stops this.
    let mut tokens: Vec<Token> =
        repeat(0.., token).parse_next(&mut Input::new(text)).unwrap_or_default();
    let end = tokens.last().map_or(0, |token| token.span.end);
    tokens.push(Token { kind: Kind::End, span: end..end });
    tokens
}
