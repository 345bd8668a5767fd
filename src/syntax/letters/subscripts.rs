//! The subscripts of a variable, where letters may stand for numbers.

use crate::syntax::ParseError;
use crate::syntax::cursor::Cursor;

#[derive(Clone, Copy)]
pub(super) enum Subscript<'a> {
    Letter(&'a str),
    Number(usize),
}

/// Steps over one letter, with the digits and primes that are part of its name.
pub(super) fn letter<'a>(at: &mut Cursor<'a>) -> Option<&'a str> {
    let first = at.rest().chars().next().filter(|c| c.is_alphabetic())?;
    let after =
        at.rest()[first.len_utf8()..].trim_start_matches(|c: char| c.is_ascii_digit() || c == '\'');
    let name = &at.rest()[..at.rest().len() - after.len()];
    at.skip(name.len());
    Some(name)
}

/// Those after a symbol, each with its place: `_i`, `_ij`, `_(i,j)`, `_{ij}`, `_{i,0}` or `[i,j]`.
pub(super) fn subscripts<'a>(
    at: &mut Cursor<'a>,
) -> Result<Vec<(Cursor<'a>, Subscript<'a>)>, ParseError> {
    let mut list = Vec::new();
    if at.take("_").is_none() && at.peek() != Some('[') {
        return Ok(list);
    }
    let closer = at.take_opener("({[");
    loop {
        let start = *at;
        let subscript = match letter(at) {
            Some(name) => Subscript::Letter(name),
            None => Subscript::Number(
                at.digits()
                    .parse()
                    .map_err(|_| start.expected("a letter or a small number as a subscript"))?,
            ),
        };
        list.push((start, subscript));
        let goes_on = match (closer, subscript) {
            (Some(closer), _) if at.peek().is_none_or(|c| !c.is_alphanumeric() && c != ',') => {
                return at
                    .take(closer)
                    .map(|_| list)
                    .ok_or_else(|| at.expected(&format!("'{closer}'")));
            }
            (Some(_), _) => {
                at.take(",");
                true
            }
            // In `s_is_j` the second s begins another variable.
            (None, Subscript::Letter(name)) => {
                let mut ahead = *at;
                at.offset() == start.offset() + name.len()
                    && letter(&mut ahead).is_some()
                    && ahead.peek() != Some('_')
            }
            (None, Subscript::Number(_)) => false,
        };
        if !goes_on {
            return Ok(list);
        }
    }
}
