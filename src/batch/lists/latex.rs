//! What LaTeX puts around and between formulas. The parser reads the formulas themselves.

use super::sheet::{MINUS_SIGNS, Sheet, is_operator};

/// What may stand at the start of a row before its formula.
const INDENTS: [&str; 4] = ["&", "{}", "\\qquad", "\\quad"];

/// What Macaulay2 writes before the generators.
const IDEAL: &str = "\\texttt{ideal}{}";

pub(super) fn remove(sheet: &mut Sheet) {
    if !sheet.plain.contains(['$', '\\']) {
        return;
    }
    // In a formula the end of a line is a space. The end of a formula or of a row parts two polynomials.
    let (text, mut at, mut is_inside) = (sheet.plain.clone(), 0, false);
    while let Some(found) = text[at..].find(['$', '\\', '&', '\n', '.']) {
        let (start, rest) = (at + found, &text[at + found..]);
        let letters = rest[1..]
            .find(|c: char| !c.is_ascii_alphabetic())
            .unwrap_or(rest.len() - 1);
        let mut length = match rest.as_bytes() {
            [b'\\', ..] if letters > 0 => 1 + letters,
            [b'\\', next, ..] if next.is_ascii() => 2,
            [b'$', b'$', ..] => 2,
            _ => 1,
        };
        if rest.starts_with(IDEAL) {
            length = IDEAL.len();
        }
        let token = &rest[..length];
        if ["\\begin", "\\end", "\\label", "\\tag"].contains(&token) {
            length = rest.find('}').map_or(length, |end| end + 1);
        }
        let put = match token {
            "$" | "$$" | "\\[" | "\\]" | "\\(" | "\\)" | "\\begin" | "\\end" => {
                is_inside = if token.starts_with('$') {
                    !is_inside
                } else {
                    ["\\[", "\\(", "\\begin"].contains(&token)
                };
                Some(if is_inside { ' ' } else { ';' })
            }
            "\\\\" => Some(end_of_row(sheet, &text, start)),
            "\n" if is_inside => Some(' '),
            "." if is_inside && !rest[1..].starts_with(|c: char| c.is_ascii_digit()) => Some(' '),
            "\\{" | "\\langle" => Some('{'),
            "\\}" | "\\rangle" => Some('}'),
            IDEAL | "&" | "\\label" | "\\tag" | "\\nonumber" | "\\notag" | "\\emptyset"
            | "\\left" | "\\right" | "\\quad" | "\\qquad" | "\\," | "\\;" | "\\ " => Some(' '),
            _ => None,
        };
        at = start + length;
        put.into_iter().for_each(|c| sheet.put(start..at, c));
    }
}

/// What the `\\` at this place stands for: a space if the next row goes on with the same polynomial.
fn end_of_row(sheet: &mut Sheet, text: &str, at: usize) -> char {
    let (mut next, mut is_indented) = (text[at + 2..].trim_start(), false);
    while let Some(indent) = INDENTS.into_iter().find(|indent| next.starts_with(indent)) {
        (next, is_indented) = (
            next[indent.len()..].trim_start(),
            is_indented || indent != "&",
        );
    }
    let has_sign = next.starts_with(MINUS_SIGNS);
    if text[..at].trim_end().ends_with(is_operator)
        || next.starts_with('+')
        || has_sign && is_indented
    {
        return ' ';
    }
    if has_sign {
        sheet.warn(text.len() - next.len(), "this row was read as a new polynomial; begin it with \\quad if it goes on with the row before");
    }
    ';'
}
