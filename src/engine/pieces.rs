//! A list that may be most of the memory. It grows without being copied, and shrinks as it is used up.

use std::fmt;
use std::iter::Flatten;

use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// So many pairs fill a block that the allocator returns to the system as soon as it is freed.
pub(super) const PIECE: usize = 1 << 16;

/// It is stored as one plain list. No piece is empty.
#[derive(Clone, Debug)]
pub(super) struct Pieces<T>(Vec<Vec<T>>);

impl<T> Default for Pieces<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Pieces<T> {
    pub fn push(&mut self, item: T) {
        match self.0.last_mut() {
            Some(piece) if piece.len() < PIECE => piece.push(item),
            _ => self.0.push(vec![item]),
        }
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        self.0.iter().flatten()
    }

    pub fn retain_mut(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        self.0.retain_mut(|piece| {
            piece.retain_mut(&mut keep);
            piece.shrink_to_fit();
            !piece.is_empty()
        });
    }

    pub fn append(&mut self, other: Self) {
        match self.is_empty() {
            true => *self = other,
            false => other.into_iter().for_each(|item| self.push(item)),
        }
    }

    /// Gives up the room that is kept for more items.
    pub fn shrink_to_fit(&mut self) {
        self.0.iter_mut().for_each(Vec::shrink_to_fit);
    }
}

impl<T> IntoIterator for Pieces<T> {
    type Item = T;
    type IntoIter = Flatten<std::vec::IntoIter<Vec<T>>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter().flatten()
    }
}

impl<T> FromIterator<T> for Pieces<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut pieces = Self::default();
        items.into_iter().for_each(|item| pieces.push(item));
        pieces
    }
}

impl<T: Serialize> Serialize for Pieces<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Pieces<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Pieces<T> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(item) = items.next_element()? {
            self.push(item);
        }
        self.shrink_to_fit();
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_keep_their_order_across_pieces() {
        let mut list: Pieces<_> = (0..PIECE + 5).collect();
        list.append((PIECE + 5..3 * PIECE + 1).collect());
        let is_kept = |item: &usize| item.is_multiple_of(3) && item / PIECE != 1;
        list.retain_mut(|item| is_kept(item));
        list.push(7);
        let expected: Vec<_> = (0..3 * PIECE + 1).filter(is_kept).chain([7]).collect();
        assert_eq!(list.len(), expected.len());
        assert!(list.iter().eq(&expected));
        assert!(list.clone().into_iter().eq(expected));
        list.retain_mut(|_| false);
        assert!(list.is_empty());
    }
}
