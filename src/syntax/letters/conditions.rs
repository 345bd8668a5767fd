//! Conditions on the indices of a map, such as `i>j>k`.

use std::collections::BTreeMap;

use super::subscripts::letter;
use crate::syntax::ParseError;
use crate::syntax::cursor::Cursor;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Unequal,
    Greater,
    Less,
    AtLeast,
    AtMost,
}

/// A sign stands before any that it begins with.
const SIGNS: [(&str, Relation); 15] = [
    ("!=", Relation::Unequal),
    ("<>", Relation::Unequal),
    ("≠", Relation::Unequal),
    (">=", Relation::AtLeast),
    ("≥", Relation::AtLeast),
    ("<=", Relation::AtMost),
    ("≤", Relation::AtMost),
    ("\\neq", Relation::Unequal),
    ("\\ne", Relation::Unequal),
    ("\\geq", Relation::AtLeast),
    ("\\ge", Relation::AtLeast),
    ("\\leq", Relation::AtMost),
    ("\\le", Relation::AtMost),
    (">", Relation::Greater),
    ("<", Relation::Less),
];

impl Relation {
    fn reversed(self) -> Self {
        match self {
            Self::Unequal => Self::Unequal,
            Self::Greater => Self::Less,
            Self::Less => Self::Greater,
            Self::AtLeast => Self::AtMost,
            Self::AtMost => Self::AtLeast,
        }
    }
}

/// The relation of each two letters that has been stated.
#[derive(Default)]
pub(super) struct Conditions<'a>(BTreeMap<[&'a str; 2], Relation>);

impl<'a> Conditions<'a> {
    /// Takes in chains with commas between. `i!=j!=k` says that all three differ.
    pub fn read(&mut self, text: &'a str, indices: &[Vec<String>]) -> Result<(), ParseError> {
        let mut at = Cursor::new(text);
        let index = |at: &mut Cursor<'a>| {
            let start = *at;
            let name = letter(at).ok_or_else(|| start.expected("a letter"))?;
            match indices.iter().flatten().any(|index| index == name) {
                true => Ok(name),
                false => Err(start.error(format!(
                    "{name} is not an index of a map: a condition compares indices, and a symmetric parameter has a shape"
                ))),
            }
        };
        loop {
            let (mut chain, mut last) = (vec![index(&mut at)?], None);
            while let Some(&(_, relation)) = SIGNS.iter().find(|(sign, _)| at.take_word(sign)) {
                let (start, next) = (at, index(&mut at)?);
                if last.replace(relation) != Some(relation) {
                    chain.drain(..chain.len() - 1);
                }
                for &earlier in &chain {
                    let stated = [
                        ([earlier, next], relation),
                        ([next, earlier], relation.reversed()),
                    ];
                    if earlier == next
                        || stated
                            .iter()
                            .any(|&(pair, own)| *self.0.entry(pair).or_insert(own) != own)
                    {
                        return Err(start.error(format!("{earlier} and {next} can have only one condition, and must be two letters")));
                    }
                }
                chain.push(next);
            }
            match at.peek() {
                _ if last.is_none() => return Err(at.expected("one of > < >= <= !=")),
                None => return Ok(()),
                _ if [",", "and", "&&"].iter().any(|word| at.take_word(word)) => {}
                _ => return Err(at.expected("a comma, or one of > < >= <= !=")),
            }
        }
    }

    /// The relation of each of some letters to each later one. An order carries over from neighbours.
    pub fn of_pairs(&self, letters: &[String]) -> Vec<Option<Relation>> {
        let stated = |a: usize, b: usize| self.0.get(&[&*letters[a], &*letters[b]]).copied();
        let pairs = (0..letters.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        let implied = |a| stated(a, a + 1).filter(|&relation| relation != Relation::Unequal);
        pairs.map(|(a, b)| stated(a, b).or(implied(a))).collect()
    }
}
