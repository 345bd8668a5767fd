//! Which variables of a map's source are mapped.

use serde::{Deserialize, Serialize};

use crate::algebra::{Index, MAX_ARITY, Ring, Variable};

/// Which variables of the source are mapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    All,
    /// Those with no index twice.
    Distinct,
    /// Those whose indices decrease.
    Decreasing,
}

impl Domain {
    pub(super) fn has(self, variable: Variable) -> bool {
        match self {
            Self::All => true,
            Self::Distinct => !Orbit::of(variable).repeats_an_index(),
            Self::Decreasing => variable.indices().is_sorted_by(|a, b| a > b),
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

    fn repeats_an_index(self) -> bool {
        (0..).zip(self.pattern).any(|(place, first)| place != first)
    }
}
