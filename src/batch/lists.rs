//! Lists of polynomials as text: one a line, or a Macaulay2 list, with comments.

use super::text::{Text, blank};
use crate::api::{Error, Result};

const OPERATORS: &str = "+-*/^\u{2212}";

/// Each polynomial with the offset at which it starts.
///
/// Commas and semicolons part them anywhere. Outside a list so does the end of a line, unless the
/// line ends in an operator or inside parentheses.
pub fn split_polynomials(text: &Text) -> Result<Vec<(usize, String)>> {
    let refuse = |offset, cause: &str| Error::input(format!("{cause}\n{}", text.point_at(offset)));
    if text.contents.trim().is_empty() {
        // More often the trace of a command that failed than a wish for no polynomials.
        return Err(refuse(
            0,
            "there is nothing here: write {} for an empty list",
        ));
    }
    let mut plain = without_comments(&text.contents).map_err(|(at, cause)| refuse(at, cause))?;
    let is_list = unwrap_list(&mut plain)
        .map_err(|at| refuse(at, "this list is not closed at the end of the text"))?;

    let mut entries = Vec::new();
    let (mut start, mut depth) = (0, 0usize);
    for (at, c) in plain.char_indices().chain([(plain.len(), '\0')]) {
        let is_end = at == plain.len();
        match c {
            '(' | '{' | '[' => depth += 1,
            ')' | '}' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if !is_end && (depth > 0 || !",;\n".contains(c)) {
            continue;
        }
        let entry = plain[start..at].trim();
        if c == '\n' && !entry.is_empty() {
            let next = plain[at..].trim_start();
            let next_at = plain.len() - next.len();
            if entry.ends_with(|c| OPERATORS.contains(c)) {
                continue;
            } else if is_list && next.starts_with(|c: char| c.is_alphanumeric() || c == '(') {
                return Err(refuse(
                    next_at,
                    "write a comma before this polynomial, or * if it is a factor",
                ));
            } else if is_list {
                continue;
            } else if next.starts_with(['+', '*', '/', '^']) {
                return Err(refuse(
                    next_at,
                    "to go on with a polynomial, end the line before with the operator",
                ));
            }
        }
        if !entry.is_empty() {
            entries.push((at - plain[start..at].trim_start().len(), entry.to_owned()));
        }
        start = at + 1;
    }
    Ok(entries)
}

/// Comments run from `--`, `#` or `//` to the end of the line, or from `-*` to `*-`.
fn without_comments(text: &str) -> std::result::Result<String, (usize, &'static str)> {
    let mut plain = text.to_owned();
    let mut from = 0;
    while let Some(found) = text[from..].find(['-', '#', '/']) {
        let (before, rest) = text.split_at(from + found);
        let length = if rest.starts_with("-*") {
            2 + rest
                .find("*-")
                .ok_or((before.len(), "this comment is not closed with *-"))?
        } else if ["--", "#", "//"].iter().any(|mark| rest.starts_with(mark)) {
            let touches = |c: char| !c.is_whitespace() && !",;{".contains(c);
            if !rest.starts_with('#') && before.ends_with(touches) && rest[2..].starts_with(touches)
            {
                return Err((
                    before.len(),
                    "this may be a comment or an operator: put a space before a comment",
                ));
            }
            rest.find('\n').unwrap_or(rest.len())
        } else {
            from = before.len() + 1;
            continue;
        };
        from = before.len() + length;
        blank(&mut plain, before.len()..from);
    }
    Ok(plain)
}

/// Blanks the frame of `{…}`, `[…]` or `ideal(…)`, which may follow `name =`, and tells whether
/// there is one. The error is where an unclosed one opens.
fn unwrap_list(text: &mut String) -> std::result::Result<bool, usize> {
    let named = text.split_once('=').filter(|(name, _)| {
        name.trim_end_matches(':')
            .trim()
            .chars()
            .all(char::is_alphanumeric)
    });
    let body = named.map_or(&text[..], |(_, body)| body).trim_start();
    let after_ideal = body
        .strip_prefix("ideal")
        .map(str::trim_start)
        .filter(|rest| rest.starts_with(['(', '{']));
    let body = after_ideal.unwrap_or(body);
    let closer = match body.chars().next() {
        Some('{') => '}',
        Some('[') => ']',
        Some('(') if after_ideal.is_some() => ')',
        _ => return Ok(false),
    };
    let open = text.len() - body.len();
    let inside = text
        .trim_end_matches(|c: char| c.is_whitespace() || c == ';')
        .strip_suffix(closer)
        .ok_or(open)?;
    text.truncate(inside.len());
    blank(text, 0..open + 1);
    Ok(true)
}
