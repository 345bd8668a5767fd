//! The variables that share a name, and which of them exist.

use super::{Index, Variable};

/// The largest degree of a block. It keeps the degree of every monomial far inside 64 bits.
pub const MAX_BLOCK_DEGREE: u32 = 65_535;

/// The variables that differ only in their indices.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Block {
    pub symbol: String,
    /// Finite subscripts, which stand before the indices and which nothing shifts. The blocks of one
    /// symbol are adjacent, and have all the tuples, descending.
    pub subscripts: Vec<Index>,
    /// How many indices each variable carries.
    pub arity: usize,
    pub shape: Shape,
    /// The weight of each variable. It steers the work, and is part of `DegLex` and `DegRevLex`.
    pub degree: u32,
}

impl Block {
    pub fn new(symbol: impl Into<String>, arity: usize, degree: u32) -> Self {
        Self {
            symbol: symbol.into(),
            arity,
            degree,
            ..Self::default()
        }
    }
}

/// Which tuples of indices are variables. Shifts keep each shape, so only a permutation, a map or a text
/// can lead to a tuple that is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Shape {
    #[default]
    Full,
    /// No index stands twice.
    Distinct,
    /// The order of the indices does not matter. A variable has them descending.
    Symmetric,
    /// Both of these.
    OffDiagonal,
    /// To exchange two indices changes the sign, and a repeated one gives zero.
    Skew,
}

impl Shape {
    pub fn is_sorted(self) -> bool {
        !matches!(self, Self::Full | Self::Distinct)
    }

    pub fn allows_repeats(self) -> bool {
        matches!(self, Self::Full | Self::Symmetric)
    }

    pub fn has(self, variable: Variable) -> bool {
        (self.allows_repeats() || !variable.repeats_an_index())
            && (!self.is_sorted() || variable.indices().is_sorted_by(|a, b| a >= b))
    }

    /// The variable that a tuple stands for, and whether for its negative; `None` for zero.
    pub fn normal(self, variable: Variable) -> Option<(Variable, bool)> {
        if !self.is_sorted() {
            return Some((variable, false));
        }
        let indices: Vec<Index> = variable.indices().collect();
        let ascents = |at: usize| {
            indices[..at]
                .iter()
                .filter(|&&index| index < indices[at])
                .count()
        };
        let is_odd = (0..indices.len()).map(ascents).sum::<usize>() % 2 == 1;
        let mut sorted = indices.clone();
        sorted.sort_unstable_by(|a, b| b.cmp(a));
        let is_skew = self == Self::Skew;
        (!(is_skew && variable.repeats_an_index()))
            .then(|| (variable.with_indices(&sorted), is_skew && is_odd))
    }
}

/// The tuples whose entries lie below these sizes, descending.
pub fn tuples_below(sizes: &[usize]) -> impl Iterator<Item = Vec<Index>> + use<> {
    let sizes = sizes.to_vec();
    (0..sizes.iter().product())
        .rev()
        .map(move |mut number: usize| {
            let mut tuple = vec![0; sizes.len()];
            for (entry, size) in tuple.iter_mut().zip(&sizes).rev() {
                (*entry, number) = ((number % size) as Index, number / size);
            }
            tuple
        })
}
