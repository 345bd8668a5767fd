//! A text on its way to a list.

use std::borrow::Cow;
use std::ops::Range;

use crate::api::Error;
use crate::batch::text::Text;

const OPERATORS: &str = "+-*/^\u{2212}\u{2013}·×";
pub(super) const MINUS_SIGNS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];

pub(super) fn is_operator(c: char) -> bool {
    OPERATORS.contains(c)
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) struct Sheet<'a> {
    text: &'a Text,
    /// Those of the ring and of its field.
    symbols: &'a [String],
    /// The text as the passes so far have left it.
    pub plain: String,
    pub warnings: Vec<String>,
}

impl<'a> Sheet<'a> {
    pub fn new(text: &'a Text, symbols: &'a [String]) -> Self {
        Self {
            text,
            symbols,
            plain: text.contents.clone(),
            warnings: Vec::new(),
        }
    }

    /// What was written in a range, which may begin inside a character that has been replaced.
    pub fn original(&self, range: Range<usize>) -> Cow<'a, str> {
        String::from_utf8_lossy(&self.text.contents.as_bytes()[range])
    }

    pub fn refusal(&self, at: usize, cause: &str) -> Error {
        Error::input(format!("{cause}\n{}", self.text.point_at(at)))
    }

    /// A few warnings show the kind of trouble as well as many would.
    pub fn warn(&mut self, at: usize, cause: &str) {
        if self.warnings.len() < 5 {
            self.warnings
                .push(format!("warning: {cause}\n{}", self.text.point_at(at)));
        }
    }

    /// Whether a word is a symbol, perhaps with digits after it.
    pub fn is_symbol(&self, word: &str) -> bool {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        self.symbols
            .iter()
            .any(|symbol| symbol == word || symbol == stem)
    }

    /// Puts spaces in place of all but the line breaks.
    pub fn blank(&mut self, range: Range<usize>) {
        let spaces: String = self.plain[range.clone()]
            .bytes()
            .map(|byte| if byte == b'\n' { '\n' } else { ' ' })
            .collect();
        self.plain.replace_range(range, &spaces);
    }

    /// Puts a plain character in place of a range, with spaces after it.
    pub fn put(&mut self, range: Range<usize>, c: char) {
        self.plain.replace_range(
            range.clone(),
            &format!("{c}{}", " ".repeat(range.len() - 1)),
        );
    }

    /// The range of each line that is not blank.
    pub fn lines(&self) -> Vec<Range<usize>> {
        let lines = self.plain.split('\n').map(|line| self.range_of(line));
        lines
            .filter(|line| !self.plain[line.clone()].trim().is_empty())
            .collect()
    }

    /// The place of a part of `plain`.
    pub fn range_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.plain.as_ptr().addr();
        start..start + part.len()
    }

    pub fn trimmed(&self, range: Range<usize>) -> Range<usize> {
        self.range_of(self.plain[range].trim())
    }

    /// The separators and the brackets of a range that stand inside no brackets.
    pub fn outermost(&self, range: Range<usize>) -> Vec<(usize, char)> {
        let (mut depth, mut found) = (0usize, Vec::new());
        for (at, c) in self.plain[range.clone()].char_indices() {
            depth = depth.saturating_sub(usize::from(")}]>⟩".contains(c)));
            if depth == 0 && ",;\n({[<⟨)}]>⟩".contains(c) {
                found.push((range.start + at, c));
            }
            depth += usize::from("({[<⟨".contains(c));
        }
        found
    }
}
