//! Several maps together, with the two rings that follow from them.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::conditions::{Conditions, Relation};
use super::image::{Binding, Family, Image, Notation, Writer};
use super::subscripts::{Subscript, subscripts};
use crate::algebra::{MAX_ARITY, MAX_BLOCKS, tuples_below};
use crate::syntax::ParseError;
use crate::syntax::cursor::Cursor;
use crate::syntax::symbols::continues_symbol;

const ARROWS: [&str; 8] = ["|->", "->", "↦", "→", "\\mapsto", "\\to", "=>", "="];

/// A fault, after the number of the text that has it.
type Located<T> = Result<T, (usize, ParseError)>;

pub struct Model {
    pub source: Vec<Family>,
    pub target: Vec<Family>,
    /// One for each block of the source.
    pub images: Vec<Image>,
    /// For each map, the letters that are its indices.
    indices: Vec<Vec<String>>,
}

/// What stands before the arrow.
struct Left<'a> {
    start: Cursor<'a>,
    symbol: &'a str,
    /// The finite subscripts, each with its place.
    finite: Vec<(Cursor<'a>, Subscript<'a>)>,
    indices: Vec<&'a str>,
}

impl<'a> Left<'a> {
    /// Reads up to the image.
    fn read(at: &mut Cursor<'a>, notation: &Notation) -> Result<Self, ParseError> {
        at.take("\\");
        let start = *at;
        if !start.peek().is_some_and(char::is_alphabetic) {
            return Err(start.expected("a variable such as y_(i,j)"));
        }
        let mut left = Self {
            start,
            symbol: at.run(continues_symbol),
            finite: Vec::new(),
            indices: Vec::new(),
        };
        let mut seen = Vec::new();
        for (place, subscript) in subscripts(at)? {
            match subscript {
                Subscript::Letter(name) if seen.contains(&name) => {
                    return Err(place.error(format!("{name} stands twice; give such variables a symbol of their own, as in d_{name}")));
                }
                Subscript::Letter(name) if !notation.ranges.contains_key(name) => {
                    left.indices.push(name)
                }
                _ if left.indices.is_empty() => left.finite.push((place, subscript)),
                _ => {
                    return Err(
                        place.error("on the left, write the finite subscripts before the indices")
                    );
                }
            }
            if let Subscript::Letter(name) = subscript {
                seen.push(name);
            }
            if left.indices.len() > MAX_ARITY {
                return Err(place.error(format!(
                    "a variable has at most {MAX_ARITY} indices; a letter with a range is none"
                )));
            }
        }
        if !ARROWS.iter().any(|arrow| at.take_word(arrow)) {
            return Err(at.expected("an arrow, ->"));
        }
        Ok(left)
    }

    /// Each tuple of finite subscripts that it stands for.
    fn tuples(&self, notation: &Notation) -> Result<Vec<Vec<usize>>, ParseError> {
        let values = |&(place, subscript): &(Cursor, Subscript)| match subscript {
            Subscript::Letter(name) => Ok((0, notation.ranges[name])),
            Subscript::Number(number) => Ok((notation.value(place, number)?, 1)),
        };
        let (firsts, sizes): (Vec<usize>, Vec<usize>) = self
            .finite
            .iter()
            .map(values)
            .collect::<Result<_, ParseError>>()?;
        if sizes.iter().copied().fold(1, usize::saturating_mul) > MAX_BLOCKS {
            return Err(self.start.error(format!(
                "too large: the finite subscripts have more than {MAX_BLOCKS} values"
            )));
        }
        let moved = |tuple: Vec<u16>| {
            tuple
                .into_iter()
                .zip(&firsts)
                .map(|(step, first)| first + usize::from(step))
                .collect()
        };
        Ok(tuples_below(&sizes).map(moved).collect())
    }
}

impl Model {
    pub fn read(maps: &[String], notation: &Notation) -> Located<Self> {
        let mut writer = Writer {
            notation,
            target: Vec::new(),
            length: 0,
        };
        let (mut source, mut indices) = (Vec::new(), Vec::new());
        let mut images = BTreeMap::new();
        for (map, text) in maps.iter().enumerate() {
            let mut read =
                || {
                    let (mut at, shared) = (Cursor::new(text), Arc::from(text.as_str()));
                    let left = Left::read(&mut at, notation)?;
                    for tuple in left.tuples(notation)? {
                        let values: Vec<_> = tuple
                            .iter()
                            .copied()
                            .map(Some)
                            .chain(left.indices.iter().map(|_| None))
                            .collect();
                        let family = Family::note(&mut source, left.start, left.symbol, &values)?;
                        let finite = left.finite.iter().zip(&tuple).filter_map(
                            |(&(_, subscript), &value)| match subscript {
                                Subscript::Letter(name) => Some((name, Binding::Finite(value))),
                                Subscript::Number(_) => None,
                            },
                        );
                        let letters = (left.indices.iter().copied().zip((0..).map(Binding::Index)))
                            .chain(finite);
                        let image = writer.image(map, &shared, at, letters.collect())?;
                        if images
                            .insert((family, std::cmp::Reverse(tuple)), image)
                            .is_some()
                        {
                            return Err(left.start.error(format!(
                                "{} has an image already: give these variables another name",
                                left.symbol
                            )));
                        }
                    }
                    Ok(left.indices.iter().map(|&name| name.to_owned()).collect())
                };
            indices.push(read().map_err(|error| (map, error))?);
        }
        for (place, family) in source.iter().enumerate() {
            let own: Vec<_> = images
                .iter()
                .filter(|((own, _), _)| *own == place)
                .map(|(_, image)| image.map)
                .collect();
            if own.len() < family.ranges.iter().copied().fold(1, usize::saturating_mul) {
                let cause = format!(
                    "{} has no image for some of its subscripts, which count from {}",
                    family.symbol, notation.first_index
                );
                return Err((own[0], Cursor::new(&maps[own[0]]).error(cause)));
            }
        }
        Ok(Self {
            source,
            target: writer.target,
            images: images.into_values().collect(),
            indices,
        })
    }

    /// How each index of a variable stands to those after it, under these conditions.
    pub fn relation(&self, conditions: &[String]) -> Located<Option<Relation>> {
        let mut known = Conditions::default();
        for (number, text) in conditions.iter().enumerate() {
            known
                .read(text, &self.indices)
                .map_err(|error| (number, error))?;
        }
        let several = self.indices.iter().filter(|letters| letters.len() > 1);
        let mut relations = several.flat_map(|letters| known.of_pairs(letters));
        let first = relations.next().flatten();
        if relations.any(|other| other != first) || first.is_none() && !conditions.is_empty() {
            let cause = "the conditions must relate all the indices of each variable alike, as in i>j>k or i!=j!=k";
            return Err((0, Cursor::new(&conditions[0]).error(cause)));
        }
        Ok(first)
    }
}
