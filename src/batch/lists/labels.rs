//! The names that other systems print before a value, and the types that they print after it.

use std::ops::Range;

use super::sheet::{Sheet, is_number};
use crate::api::Result;

/// Removes them, and returns whether there was a name. A value with a name may go on for several lines.
pub(super) fn remove(sheet: &mut Sheet) -> Result<bool> {
    remove_macaulay2s(sheet)?;
    if let Some(start) = sheet
        .plain
        .find(") of ")
        .filter(|&at| sheet.plain[..at].contains("Ideal ("))
    {
        // Sage names the ring after an ideal.
        sheet.blank(start + 1..sheet.plain.len());
    }
    let ends = sheet
        .outermost(0..sheet.plain.len())
        .into_iter()
        .filter(|(_, c)| ",;\n".contains(*c));
    let starts: Vec<usize> = [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect();
    let pieces = starts
        .iter()
        .zip(starts[1..].iter().copied().chain([sheet.plain.len()]));
    let labels: Vec<_> = pieces
        .filter_map(|(&start, end)| label(sheet, start..end))
        .collect();
    for label in &labels {
        sheet.put(label.clone(), ';');
    }
    Ok(!labels.is_empty())
}

/// The beginning of a piece, if it is such as `I =`, `G :=`, `_[1]=`, `f_1 =` or `ideal I =`. With a
/// variable before it, `=` is an equation.
fn label(sheet: &Sheet, piece: Range<usize>) -> Option<Range<usize>> {
    let (name, value) = sheet.plain[piece].split_once('=')?;
    let (name, end) = (name.trim_start(), sheet.range_of(value).start);
    let is_name = |c: char| c.is_alphanumeric() || "_[]{}(): ".contains(c);
    let mut words = name.split(|c: char| !c.is_alphabetic() && !c.is_ascii_digit());
    let is_list = ["{", "[", "ideal"]
        .iter()
        .any(|opener| value.trim_start().starts_with(opener));
    let is_label = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(is_name)
        && (is_list || name.ends_with(':') || !words.any(|word| sheet.is_symbol(word)));
    is_label.then(|| sheet.range_of(name).start..end)
}

/// In a copy of a session, the lines `i3 : …` and `o3 : …`, and the rules by which a long value is wrapped.
fn remove_macaulay2s(sheet: &mut Sheet) -> Result<()> {
    let has_prompt = |line: &str, letter: char, sign: &str| {
        let number = line
            .trim_start()
            .strip_prefix(letter)
            .and_then(|rest| rest.split_once(sign));
        number.is_some_and(|(number, _)| is_number(number))
    };
    if !sheet.plain.lines().any(|line| has_prompt(line, 'o', " =")) {
        return Ok(());
    }
    let (lines, mut is_value) = (sheet.lines(), false);
    for (at, line) in lines.iter().enumerate() {
        let text = &sheet.plain[line.clone()];
        if has_prompt(text, 'i', " :") || has_prompt(text, 'o', " :") {
            // The exponents of a type such as `Matrix R^1 <-- R^2` stand on the line above.
            let above = at.checked_sub(1).map(|at| lines[at].clone());
            let is_raised = |above: &Range<usize>| {
                above.end + 1 == line.start
                    && sheet.plain[above.clone()].split_whitespace().all(is_number)
            };
            sheet.blank(
                above
                    .filter(is_raised)
                    .map_or(line.start, |above| above.start)..line.end,
            );
            is_value = false;
        } else if has_prompt(text, 'o', " =") {
            is_value = true;
        } else if is_value && sheet.original()[lines[at - 1].end..line.start].contains("----") {
            let before = sheet.plain[..line.start].trim_end();
            let is_word = |c: char| c.is_alphanumeric() || c == '_';
            if before.ends_with(is_word) && text.trim_start().starts_with(is_word) {
                let cause = "Macaulay2 has wrapped this value in a name or a number, or between two: print it with `print toString`";
                return Err(sheet.refusal(sheet.trimmed(line.clone()).start, cause));
            }
        }
    }
    Ok(())
}
