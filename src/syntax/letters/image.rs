//! Writing out the right side of a map, with numbers for its letters.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::subscripts::{Subscript, letter, subscripts};
use crate::algebra::MAX_BLOCKS;
use crate::error::{Error, Result};
use crate::syntax::ParseError;
use crate::syntax::cursor::Cursor;
use crate::syntax::symbols::continues_symbol;

/// The most characters in all the images together.
const MAX_LENGTH: usize = 1 << 23;
/// The most sums around one place.
const MAX_DEPTH: usize = 16;
const HOW_TO_SUM: &str = "write a sum as sum(r, …), where r is a letter with a range";
/// As parameters, these would only multiply what follows them.
const FUNCTIONS: [&str; 20] = [
    "abs", "binom", "binomial", "conj", "cos", "cosh", "det", "exp", "ln", "log", "logit", "max",
    "min", "perm", "prod", "sin", "sinh", "sqrt", "tan", "tr",
];

/// What the letters of a map mean, apart from those that are indices.
pub struct Notation<'a> {
    /// The number of values of each finite letter.
    pub ranges: &'a BTreeMap<String, usize>,
    pub first_index: usize,
    /// The symbols of the field.
    pub constants: &'a [String],
}

impl Notation<'_> {
    pub fn check(&self) -> Result<()> {
        for (name, size) in self.ranges {
            if letter(&mut Cursor::new(name)) != Some(name) {
                return Err(Error::Input(format!("{name} is not one letter")));
            } else if !(1..=MAX_BLOCKS).contains(size) {
                return Err(Error::Input(format!(
                    "{name} has {size} values, which is not between 1 and {MAX_BLOCKS}"
                )));
            }
        }
        Ok(())
    }

    /// A finite subscript that was written as a number, counted from 0.
    pub(super) fn value(&self, at: Cursor, number: usize) -> Result<usize, ParseError> {
        let value = number
            .checked_sub(self.first_index)
            .filter(|&value| value < MAX_BLOCKS);
        value.ok_or_else(|| {
            at.error(format!(
                "a subscript is from {} to {}",
                self.first_index,
                MAX_BLOCKS - 1
            ))
        })
    }
}

/// The variables with one symbol.
pub struct Family {
    pub symbol: String,
    pub ranges: Vec<usize>,
    pub arity: usize,
    /// For each subscript as it is written, whether it is finite.
    pattern: Vec<bool>,
}

impl Family {
    /// Notes a variable among `families`, and returns the place of its own. `values` has each finite
    /// subscript, and `None` for each index.
    pub(super) fn note(
        families: &mut Vec<Self>,
        at: Cursor,
        symbol: &str,
        values: &[Option<usize>],
    ) -> Result<usize, ParseError> {
        let pattern: Vec<_> = values.iter().map(Option::is_some).collect();
        let place = families
            .iter()
            .position(|family| family.symbol == symbol)
            .unwrap_or_else(|| {
                let finite = values.iter().flatten().count();
                families.push(Self {
                    symbol: symbol.into(),
                    ranges: vec![0; finite],
                    arity: values.len() - finite,
                    pattern: pattern.clone(),
                });
                families.len() - 1
            });
        let family = &mut families[place];
        if family.pattern != pattern {
            let kinds = |pattern: &[bool]| {
                pattern
                    .iter()
                    .map(|&is_finite| if is_finite { "finite" } else { "index" })
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            return Err(at.error(format!(
                "{symbol} has the subscripts ({}) here, but ({}) before: give one of the two another name",
                kinds(&pattern),
                kinds(&family.pattern)
            )));
        }
        (family.ranges.iter_mut().zip(values.iter().flatten()))
            .for_each(|(size, value)| *size = (value + 1).max(*size));
        Ok(place)
    }
}

/// The image of one block, as a polynomial in the target.
pub struct Image {
    pub text: String,
    /// Which map it comes from, that map, and for each character of the text its byte there.
    pub map: usize,
    source: Arc<str>,
    offsets: Vec<usize>,
}

impl Image {
    /// A fault at a position of the text, as one of the map.
    pub fn fault(&self, position: usize, cause: &str) -> ParseError {
        let offset = self
            .offsets
            .get(position - 1)
            .copied()
            .unwrap_or(self.source.len());
        ParseError::Syntax {
            position: self.source[..offset].chars().count() + 1,
            message: cause.into(),
        }
    }
}

/// What a letter stands for.
#[derive(Clone, Copy)]
pub(super) enum Binding {
    /// The index at this place of the source's variable.
    Index(usize),
    Finite(usize),
}

pub(super) struct Writer<'a> {
    pub notation: &'a Notation<'a>,
    pub target: Vec<Family>,
    /// How many characters have been written for all images.
    pub length: usize,
}

impl Writer<'_> {
    /// The image that map number `map` has from `at` on.
    pub fn image<'t>(
        &mut self,
        map: usize,
        source: &Arc<str>,
        mut at: Cursor<'t>,
        mut letters: Vec<(&'t str, Binding)>,
    ) -> Result<Image, ParseError> {
        let mut image = Image {
            text: String::new(),
            map,
            source: Arc::clone(source),
            offsets: Vec::new(),
        };
        self.write(&mut image, &mut at, &mut letters, 0)
            .map(|()| image)
    }

    fn push(&mut self, image: &mut Image, at: Cursor, text: &str) -> Result<(), ParseError> {
        self.length += text.len();
        if self.length > MAX_LENGTH {
            return Err(at.error(format!(
                "too large: written out, the images have more than {MAX_LENGTH} characters"
            )));
        }
        image.text += text;
        image.offsets.extend(text.chars().map(|_| at.offset()));
        Ok(())
    }

    /// Writes up to the end of the text, or inside so many sums up to the parenthesis that ends the last.
    fn write<'t>(
        &mut self,
        image: &mut Image,
        at: &mut Cursor<'t>,
        letters: &mut Vec<(&'t str, Binding)>,
        sums: usize,
    ) -> Result<(), ParseError> {
        let mut depth = 0;
        while let Some(next) = at
            .peek()
            .filter(|&next| next != ')' || depth > 0 || sums == 0)
        {
            let start = *at;
            // Two words that stood apart must not become one.
            if next.is_alphanumeric() && image.text.ends_with(continues_symbol) {
                self.push(image, start, " ")?;
            }
            if let Some(command) = ["\\frac", "\\dfrac", "\\tfrac"]
                .into_iter()
                .find(|command| at.take_word(command))
            {
                self.push(image, start, command)?;
            } else if next.is_alphabetic() {
                match at.run(continues_symbol) {
                    "sum" if at.take("(").is_some() => self.write_sum(image, at, letters, sums)?,
                    "sum" => return Err(start.error(HOW_TO_SUM)),
                    name if FUNCTIONS.contains(&name) => {
                        return Err(start.error(format!(
                            "an image is a polynomial, so {name} cannot stand in it: write it out, or take its value for a parameter, as x_i for exp(a_i)"
                        )));
                    }
                    symbol => self.write_variable(image, start, symbol, at, letters)?,
                }
            } else if next.is_ascii_digit() {
                self.push(image, start, at.digits())?;
            } else {
                depth += i32::from(next == '(') - i32::from(next == ')');
                at.take_any();
                self.push(image, start, next.encode_utf8(&mut [0; 4]))?;
            }
        }
        Ok(())
    }

    /// After `sum(`.
    fn write_sum<'t>(
        &mut self,
        image: &mut Image,
        at: &mut Cursor<'t>,
        letters: &mut Vec<(&'t str, Binding)>,
        sums: usize,
    ) -> Result<(), ParseError> {
        let start = *at;
        let name = letter(at).filter(|_| at.take(",").is_some());
        let name = name.ok_or_else(|| start.error(HOW_TO_SUM))?;
        let Some(&size) = self.notation.ranges.get(name) else {
            return Err(start.error(format!("a sum is finite, so {name} needs a range")));
        };
        if sums == MAX_DEPTH || letters.iter().any(|(other, _)| *other == name) {
            return Err(start.error(format!(
                "{name} is in use here already, or there are too many sums"
            )));
        }
        let summand = *at;
        for value in 0..size {
            self.push(image, start, if value == 0 { "((" } else { ")+(" })?;
            *at = summand;
            letters.push((name, Binding::Finite(value)));
            self.write(image, at, letters, sums + 1)?;
            letters.pop();
        }
        self.push(image, *at, "))")?;
        at.take(")").map(drop).ok_or_else(|| at.expected("')'"))
    }

    fn write_variable<'t>(
        &mut self,
        image: &mut Image,
        start: Cursor,
        symbol: &str,
        at: &mut Cursor<'t>,
        letters: &[(&str, Binding)],
    ) -> Result<(), ParseError> {
        let first = self.notation.first_index;
        let binding = |name: &str| {
            letters
                .iter()
                .find(|(own, _)| *own == name)
                .map(|&(_, binding)| binding)
        };
        let written = subscripts(at)?;
        match binding(symbol).filter(|_| written.is_empty()) {
            Some(Binding::Finite(value)) => {
                return self.push(image, start, &format!("({})", value + first));
            }
            Some(Binding::Index(_)) => {
                return Err(
                    start.error(format!("{symbol} is an index, and can only be a subscript"))
                );
            }
            None if written.is_empty()
                && self.notation.constants.iter().any(|name| name == symbol) =>
            {
                return self.push(image, start, symbol);
            }
            None => {}
        }
        let (mut values, mut indices) = (Vec::new(), Vec::new());
        for (place, subscript) in written {
            let bound = match subscript {
                Subscript::Number(number) => Binding::Finite(self.notation.value(place, number)?),
                Subscript::Letter(name) => binding(name).ok_or_else(|| {
                    place.error(format!("the letter {name} is not on the left of the arrow; to sum over it, write sum({name}, …) and give it a range"))
                })?,
            };
            match bound {
                Binding::Finite(value) => values.push(Some(value)),
                Binding::Index(index) => {
                    values.push(None);
                    indices.push(index);
                }
            }
        }
        Family::note(&mut self.target, start, symbol, &values)?;
        let numbers: Vec<_> = values
            .into_iter()
            .flatten()
            .chain(indices)
            .map(|number| (number + first).to_string())
            .collect();
        let subscripts = match &numbers[..] {
            [] => String::new(),
            [number] => format!("_{number}"),
            _ => format!("_({})", numbers.join(",")),
        };
        self.push(image, start, &format!("{symbol}{subscripts}"))
    }
}
