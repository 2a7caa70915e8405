//! Splitting a formula into numbers, names and symbols.

use std::ops::Range;

use winnow::ascii::{digit0, digit1};
use winnow::combinator::{alt, opt, preceded, repeat};
use winnow::token::{any, one_of, take_while};
use winnow::{LocatingSlice, Parser, Result};

/// The hyphen, and the minus sign and dashes that come with text pasted from a paper.
const MINUS_SIGNS: [char; 4] = ['-', '−', '–', '‐'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    Name,
    /// Any other character, an operator in its ASCII form.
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

fn kind(input: &mut Input) -> Result<Kind> {
    let letter = |c: char| c.is_alphabetic() || c == '_';
    let name = (one_of(letter), take_while(0.., move |c: char| letter(c) || c.is_ascii_digit()));
    let symbol = alt((
        "**".value('^'),
        one_of(MINUS_SIGNS).value('-'),
        one_of(['×', '·', '⋅', '∗']).value('*'),
        '÷'.value('/'),
        any,
    ));
    alt((number.map(Kind::Number), name.value(Kind::Name), symbol.map(Kind::Symbol)))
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
