//! A large integer modulo a machine word.

use num_bigint::{BigInt, Sign};

/// The image of an integer modulo a positive number.
pub fn residue(n: &BigInt, modulus: u64) -> u64 {
    match remainder(n.iter_u64_digits(), modulus) {
        rest if rest != 0 && n.sign() == Sign::Minus => modulus - rest,
        rest => rest,
    }
}

/// The remainder of the number with these words, the least significant first.
pub(super) fn remainder(words: impl DoubleEndedIterator<Item = u64>, modulus: u64) -> u64 {
    words.rfold(0, |rest, word| {
        ((u128::from(rest) << 64 | u128::from(word)) % u128::from(modulus)) as u64
    })
}
