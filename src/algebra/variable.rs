//! A variable, packed into one word.

/// An index of a variable.
pub type Index = u16;

const INDEX_BITS: usize = 12;
/// The most indices that one variable carries.
pub const MAX_ARITY: usize = 4;
/// The largest index, in the input and in everything computed from it.
pub const MAX_INDEX: Index = (1 << INDEX_BITS) - 1;
/// The most blocks in a ring.
pub const MAX_BLOCKS: usize = 1 << 12;

const LIFTED_BIT: usize = MAX_ARITY * INDEX_BITS;
const ARITY_BIT: usize = LIFTED_BIT + 1;
const BLOCK_BIT: usize = ARITY_BIT + 3;

/// A variable such as `y_(1,0)`, made by [`Ring::variable`](super::Ring::variable).
///
/// From the top, the word holds the block (complemented, so that the first is largest), the number
/// of indices, whether `Diagonal` lifts the variable, and the indices. Words therefore compare as
/// the variables do under a block order, and a shift keeps that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u64);

const fn index_bit(place: usize) -> usize {
    (MAX_ARITY - 1 - place) * INDEX_BITS
}

impl Variable {
    pub(super) fn new(block: usize, lifted: bool, indices: &[Index]) -> Self {
        debug_assert!(block < MAX_BLOCKS && indices.len() <= MAX_ARITY);
        let head = ((MAX_BLOCKS - 1 - block) as u64) << BLOCK_BIT
            | (indices.len() as u64) << ARITY_BIT
            | u64::from(lifted) << LIFTED_BIT;
        debug_assert!(indices.iter().all(|&index| index <= MAX_INDEX));
        let placed = (0..)
            .zip(indices)
            .map(|(place, &i)| u64::from(i) << index_bit(place));
        Self(placed.fold(head, |word, index| word | index))
    }

    #[inline]
    pub fn block(self) -> usize {
        MAX_BLOCKS - 1 - (self.0 >> BLOCK_BIT) as usize
    }

    /// How many indices it carries.
    #[inline]
    pub fn arity(self) -> usize {
        ((self.0 >> ARITY_BIT) as usize & 7).min(MAX_ARITY)
    }

    /// The index at a place of the tuple; 0 for the places past the arity.
    #[inline]
    pub fn index(self, place: usize) -> Index {
        (self.0 >> index_bit(place)) as Index & MAX_INDEX
    }

    #[inline]
    pub fn indices(self) -> impl Iterator<Item = Index> + Clone {
        (0..self.arity()).map(move |place| self.index(place))
    }

    /// One more than the largest index; 0 where there is none.
    #[inline]
    pub fn width(self) -> usize {
        self.indices().max().map_or(0, |i| usize::from(i) + 1)
    }

    /// The variable with its indices renamed by an injective map into `0..=MAX_INDEX`.
    #[inline(always)]
    pub fn renamed(self, rename: impl Fn(Index) -> Index) -> Self {
        let at = |place| u64::from(rename(self.index(place))) << index_bit(place);
        let indices = match self.arity() {
            0 => 0,
            1 => at(0),
            2 => at(0) | at(1),
            3 => at(0) | at(1) | at(2),
            _ => at(0) | at(1) | at(2) | at(3),
        };
        Self(self.0 >> LIFTED_BIT << LIFTED_BIT | indices)
    }

    /// The variable with its indices in another order.
    pub fn with_indices(self, indices: &[Index]) -> Self {
        Self::new(self.block(), self.0 >> LIFTED_BIT & 1 == 1, indices)
    }

    pub fn repeats_an_index(self) -> bool {
        (1..self.arity()).any(|place| {
            self.indices()
                .take(place)
                .any(|index| index == self.index(place))
        })
    }

    /// The variable with the indices `low` and `low + 1` exchanged.
    pub fn swapped(self, low: Index) -> Self {
        self.renamed(|index| index + Index::from(index == low) - Index::from(index == low + 1))
    }

    /// What no shift changes, in 24 bits: the block, and how the indices compare with each other.
    #[inline]
    pub fn kind(self) -> u32 {
        let mut shape = 0;
        if self.arity() > 1 {
            for index in self.indices() {
                shape = shape << 2 | self.indices().filter(|&i| i < index).count() as u32;
            }
        }
        ((self.0 >> LIFTED_BIT) as u32) << 8 | shape
    }

    /// The packed word, for hashing.
    #[inline]
    pub fn word(self) -> u64 {
        self.0
    }
}
