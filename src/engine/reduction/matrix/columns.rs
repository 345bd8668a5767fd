//! The monomials of one matrix, each stored once.

use super::packing::Packed;

#[inline(always)]
fn hash<const W: usize>(monomial: &Packed<W>) -> u64 {
    let mixed = (0..W).map(|at| {
        let odd = 0x9e37_79b9_7f4a_7c15u64
            .wrapping_mul(2 * at as u64 + 1)
            .rotate_left(7 * at as u32)
            | 1;
        let wide = u128::from(monomial[at]) * u128::from(odd);
        (wide >> 64) as u64 ^ wide as u64
    });
    mixed
        .fold(0, u64::wrapping_add)
        .wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// Numbers monomials in the order of their coming.
pub(super) struct Columns<const W: usize> {
    pub monomials: Vec<Packed<W>>,
    /// An open-addressed table, at most a quarter full so that the first slot is nearly always the
    /// right one. A slot holds a number plus one, or 0.
    slots: Vec<u32>,
}

impl<const W: usize> Columns<W> {
    pub fn new() -> Self {
        Self {
            monomials: Vec::new(),
            slots: vec![0; 256],
        }
    }

    /// The slot that has the monomial, or the empty one where it belongs.
    #[inline(always)]
    fn slot(&self, monomial: &Packed<W>) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = (hash(monomial) >> 32) as usize & mask;
        while let Some(number) = self.slots[at].checked_sub(1) {
            let other = &self.monomials[number as usize];
            if (0..W).fold(0, |differs, at| differs | other[at] ^ monomial[at]) == 0 {
                break;
            }
            at = (at + 1) & mask;
        }
        at
    }

    #[inline(always)]
    pub fn number(&mut self, monomial: Packed<W>) -> u32 {
        let slot = self.slot(&monomial);
        match self.slots[slot].checked_sub(1) {
            Some(number) => number,
            None => self.insert(slot, monomial),
        }
    }

    #[inline(never)]
    fn insert(&mut self, slot: usize, monomial: Packed<W>) -> u32 {
        self.monomials.push(monomial);
        let count = self.monomials.len();
        self.slots[slot] = count as u32;
        if 4 * count > self.slots.len() {
            self.slots = vec![0; 4 * self.slots.len()];
            for number in 0..count {
                let slot = self.slot(&self.monomials[number]);
                self.slots[slot] = number as u32 + 1;
            }
        }
        count as u32 - 1
    }
}
