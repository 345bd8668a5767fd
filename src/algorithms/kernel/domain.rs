//! Which variables of a map's source are mapped.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::algebra::{Index, MAX_ARITY, Ring, Shape, Variable};

/// A condition on the indices of a variable, which shifts keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuples {
    /// Whether no index stands twice.
    pub is_distinct: bool,
    pub direction: Option<Direction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Down,
    Up,
}

/// Which variables of each block of the source are mapped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Domain(Arc<[Tuples]>);

impl Domain {
    /// The variables of `ring` that its shapes allow and that meet a condition. Where the order of
    /// the indices does not matter, neither does the direction of the condition.
    pub fn new(ring: &Ring, wanted: Tuples) -> Self {
        Self::of(ring, |block| {
            let shape: Shape = ring.blocks()[block].shape;
            Tuples {
                is_distinct: wanted.is_distinct || !shape.allows_repeats(),
                direction: shape
                    .is_sorted()
                    .then_some(Direction::Down)
                    .or(wanted.direction),
            }
        })
    }

    pub fn of(ring: &Ring, tuples: impl Fn(usize) -> Tuples) -> Self {
        let blocks = ring.blocks().iter().enumerate();
        Self(
            blocks
                .map(|(at, block)| {
                    if block.arity > 1 {
                        tuples(at)
                    } else {
                        Tuples::ALL
                    }
                })
                .collect(),
        )
    }

    pub fn tuples(&self, block: usize) -> Tuples {
        self.0[block]
    }

    pub fn has(&self, variable: Variable) -> bool {
        self.0[variable.block()].has(variable)
    }

    pub fn is_everything(&self) -> bool {
        self.0.iter().all(|&tuples| tuples == Tuples::ALL)
    }

    /// One variable for each orbit under shifts.
    pub fn packed_variables(&self, ring: &Ring) -> impl Iterator<Item = Variable> {
        (0..self.0.len()).flat_map(|block| self.0[block].packed_variables(ring, block))
    }

    /// The variables with all indices below `width`, block by block.
    pub fn variables(&self, ring: &Ring, width: usize) -> impl Iterator<Item = Variable> {
        (0..self.0.len()).flat_map(move |block| self.0[block].variables(ring, block, width))
    }
}

impl Tuples {
    pub const ALL: Self = Self {
        is_distinct: false,
        direction: None,
    };
    pub const DISTINCT: Self = Self {
        is_distinct: true,
        direction: None,
    };

    pub(super) fn has(self, variable: Variable) -> bool {
        !(self.is_distinct && variable.repeats_an_index())
            && match self.direction {
                None => true,
                Some(Direction::Down) => variable.indices().is_sorted_by(|a, b| a >= b),
                Some(Direction::Up) => variable.indices().is_sorted(),
            }
    }

    /// The variables of a block with all indices below `width`.
    pub(super) fn variables(
        self,
        ring: &Ring,
        block: usize,
        width: usize,
    ) -> impl Iterator<Item = Variable> {
        let arity = ring.blocks()[block].arity;
        let variable = move |number: usize| {
            let digit = |place| (number / width.max(1).pow(place as u32) % width.max(1)) as Index;
            let indices: [Index; MAX_ARITY] = std::array::from_fn(digit);
            ring.variable(block, &indices[..arity])
        };
        (0..width.pow(arity as u32))
            .map(variable)
            .filter(move |&variable| self.has(variable))
    }

    /// One variable of a block for each orbit under shifts: those that use just the indices `0..k`.
    pub(super) fn packed_variables(
        self,
        ring: &Ring,
        block: usize,
    ) -> impl Iterator<Item = Variable> {
        self.variables(ring, block, ring.blocks()[block].arity)
            .filter(|v| (0..v.width() as Index).all(|index| v.indices().any(|i| i == index)))
    }
}

/// An orbit of variables under permutations: a block, and which of the indices are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Orbit {
    pub block: usize,
    /// For each place of the tuple, the first place with the same index.
    pattern: [u8; MAX_ARITY],
}

impl Orbit {
    pub fn of(variable: Variable) -> Self {
        let first = |place: usize| {
            let is_same = |index| place < variable.arity() && index == variable.index(place);
            variable.indices().position(is_same).unwrap_or(place) as u8
        };
        Self {
            block: variable.block(),
            pattern: std::array::from_fn(first),
        }
    }
}
