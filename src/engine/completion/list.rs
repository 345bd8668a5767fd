//! A long list in a saved state, which is never in memory beside a copy of itself.

use std::cell::RefCell;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A list that has been read is kept in pieces so long, and each is freed once it is used.
const PIECE: usize = 1 << 16;

/// Items that are made as they are written, or freed as they are used. Either can happen once.
pub(super) struct List<'a, T>(RefCell<Box<dyn Iterator<Item = T> + 'a>>);

impl<'a, T> List<'a, T> {
    pub fn new(items: impl Iterator<Item = T> + 'a) -> Self {
        Self(RefCell::new(Box::new(items)))
    }

    pub fn items(self) -> impl Iterator<Item = T> {
        self.0.into_inner()
    }
}

impl<T: Serialize> Serialize for List<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}

impl<'de, 'a, T: Deserialize<'de> + 'a> Deserialize<'de> for List<'a, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let pieces = deserializer.deserialize_seq(Pieces(PhantomData))?;
        Ok(Self::new(pieces.into_iter().flatten()))
    }
}

struct Pieces<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Pieces<T> {
    type Value = Vec<Vec<T>>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        let mut pieces: Self::Value = Vec::new();
        while let Some(item) = items.next_element()? {
            match pieces.last_mut() {
                Some(piece) if piece.len() < PIECE => piece.push(item),
                _ => pieces.push(vec![item]),
            }
        }
        Ok(pieces)
    }
}
