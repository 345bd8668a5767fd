//! A long list in a saved state, which is never in memory beside a copy of itself.

use std::cell::RefCell;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::engine::pieces::Pieces;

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
        Ok(Self::new(Pieces::deserialize(deserializer)?.into_iter()))
    }
}
