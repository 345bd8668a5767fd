//! Monomials in the parameters of a field.

use smallvec::SmallVec;

use crate::algebra::interrupt;
use crate::error::Error;

/// The exponent of each parameter, with no zeros at the end. These compare lexicographically.
pub type Powers = SmallVec<[u32; 4]>;

pub(super) fn exponent(powers: &[u32], symbol: usize) -> u32 {
    powers.get(symbol).copied().unwrap_or(0)
}

/// The powers with the exponents that `each` gives for the first `count` symbols.
pub(super) fn powers(count: usize, each: impl FnMut(usize) -> u32) -> Powers {
    let mut powers: Powers = (0..count).map(each).collect();
    while powers.last() == Some(&0) {
        powers.pop();
    }
    powers
}

pub(super) fn product(a: &[u32], b: &[u32]) -> Powers {
    powers(a.len().max(b.len()), |at| {
        let sum = exponent(a, at).checked_add(exponent(b, at));
        sum.unwrap_or_else(|| too_large(u32::MAX))
    })
}

/// `a / b`, if `b` divides `a`.
pub(super) fn quotient(a: &[u32], b: &[u32]) -> Option<Powers> {
    let divides = b.len() <= a.len() && b.iter().zip(a).all(|(b, a)| b <= a);
    divides.then(|| powers(a.len(), |at| a[at] - exponent(b, at)))
}

pub(super) fn too_large(most: u32) -> ! {
    let cause = format!("too large: the computation needs a parameter to a power above {most}");
    interrupt::abandon(Error::Input(cause))
}
