//! The passes over a list, in their order.

use std::ops::Range;

use super::sheet::{Sheet, is_number, is_operator};
use super::split::{Layout, polynomials};
use super::{comments, doubts, labels, latex, sessions};
use crate::api::Result;
use crate::batch::text::Text;

pub struct List {
    /// Each polynomial, with the offset at which it starts.
    pub entries: Vec<(usize, String)>,
    /// Where the reading is probably not what was meant.
    pub warnings: Vec<String>,
}

impl List {
    /// `symbols` are those of the ring and of its field. Among the generators of an `ideal` a number is
    /// worth a warning.
    pub fn read(text: &Text, symbols: &[String], is_ideal: bool) -> Result<Self> {
        let mut sheet = Sheet::new(text, symbols);
        if text.contents.trim().is_empty() {
            // More often the trace of a command that failed than a wish for no polynomials.
            return Err(sheet.refusal(0, "there is nothing here: write {} for an empty list"));
        }
        sessions::remove_prompts(&mut sheet);
        comments::remove(&mut sheet)?;
        sessions::check_wrapping(&sheet)?;
        latex::remove(&mut sheet);
        let layout = if labels::remove(&mut sheet) {
            Layout::Named
        } else {
            Layout::Lines
        };
        doubts::check(&sheet)?;
        let found = polynomials(&mut sheet, 0..text.contents.len(), layout)?;
        let is_unit = |entry: &&Range<usize>| {
            is_number(sheet.plain[(*entry).clone()].trim_start_matches(['-', '0']))
        };
        if let Some(number) = found
            .iter()
            .find(is_unit)
            .filter(|_| is_ideal && found.len() > 1)
        {
            sheet.warn(number.start, "this number was read as a polynomial of its own, and may make the ideal the whole ring");
        }
        Ok(Self {
            entries: texts(&sheet, found),
            warnings: sheet.warnings,
        })
    }
}

fn texts(sheet: &Sheet, entries: Vec<Range<usize>>) -> Vec<(usize, String)> {
    entries
        .into_iter()
        .map(|entry| (entry.start, sheet.plain[entry].to_owned()))
        .collect()
}

/// Each map of a text, with the offset at which it starts. A line goes on after or before an operator.
pub fn split_maps(text: &Text) -> Result<Vec<(usize, String)>> {
    let mut sheet = Sheet::new(text, &[]);
    comments::remove(&mut sheet)?;
    let (mut found, mut start) = (Vec::new(), 0);
    let ends = sheet
        .outermost(0..sheet.plain.len())
        .into_iter()
        .filter(|(_, c)| ",;\n".contains(*c));
    for (at, c) in ends.chain([(sheet.plain.len(), ';')]) {
        let entry = sheet.trimmed(start..at);
        let is_open =
            || sheet.plain[entry.clone()].ends_with(|c| is_operator(c) || ">↦→=".contains(c));
        if c != '\n' || !is_open() && !sheet.plain[at..].trim_start().starts_with(is_operator) {
            found.extend((!entry.is_empty()).then_some(entry));
            start = at + 1;
        }
    }
    if found.is_empty() {
        return Err(sheet.refusal(0, "there is no map here"));
    }
    Ok(texts(&sheet, found))
}
