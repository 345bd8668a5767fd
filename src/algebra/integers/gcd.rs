//! Lehmer's greatest common divisor, which is most of the cost of large fractions.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::limbs::from_words;
use crate::algebra::interrupt;

pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = (a.magnitude(), b.magnitude());
    let (larger, smaller) = (a.max(b), a.min(b));
    if smaller.is_zero() {
        return larger.clone().into();
    }
    let (mut a, mut b) = (smaller.to_u64_digits(), (larger % smaller).to_u64_digits());
    while b.len() > 1 {
        interrupt::count(64 + 4 * a.len());
        b.resize(a.len(), 0);
        match cofactors(&a, &b) {
            Some(matrix) => combine(&mut a, &mut b, matrix),
            None => {
                let rest = from_words(&a) % from_words(&b);
                a = std::mem::replace(&mut b, rest.to_u64_digits());
            }
        }
        for words in [&mut a, &mut b] {
            while words.pop_if(|word| *word == 0).is_some() {}
        }
    }
    match b[..] {
        [word] => word
            .gcd(&super::division::remainder(a.into_iter(), word))
            .into(),
        _ => from_words(&a).into(),
    }
}

/// The least common multiple of two positive numbers.
pub fn lcm(a: BigInt, b: &BigInt) -> BigInt {
    debug_assert!(a.is_positive() && b.is_positive());
    b / gcd(&a, b) * a
}

/// Runs Euclid on the top 62 bits of two numbers of one length, for as long as the quotients are
/// certainly the true ones. Returns the matrix of those steps, if there was one.
fn cofactors(a: &[u64], b: &[u64]) -> Option<[i64; 4]> {
    let last = a.len() - 1;
    let top = |n: &[u64]| {
        let both = u128::from(n[last]) << 64 | u128::from(n[last - 1]);
        (both << a[last].leading_zeros() >> 66) as i64
    };
    let (mut x, mut y) = (top(a), top(b));
    let (mut p, mut q, mut r, mut s) = (1, 0, 0, 1);
    while y + r > 0 && y + s > 0 && (x + p) / (y + r) == (x + q) / (y + s) {
        let quotient = (x + p) / (y + r);
        (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then_some([p, q, r, s])
}

/// Takes the steps of a matrix on the whole numbers. Both come out as remainders, so not negative.
fn combine(a: &mut [u64], b: &mut [u64], matrix: [i64; 4]) {
    let [p, q, r, s] = matrix.map(i128::from);
    let (mut first, mut second) = (0, 0);
    for (a, b) in a.iter_mut().zip(b) {
        let (x, y) = (i128::from(*a), i128::from(*b));
        (first, second) = (first + p * x + q * y, second + r * x + s * y);
        (*a, *b) = (first as u64, second as u64);
        (first, second) = (first >> 64, second >> 64);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_binary_algorithm() {
        let mut rng = fastrand::Rng::with_seed(7);
        let mut random = || {
            let bytes: Vec<u8> = (0..rng.usize(..40)).map(|_| rng.u8(..)).collect();
            BigInt::from_signed_bytes_le(&bytes)
        };
        for _ in 0..2000 {
            let common = random();
            let (a, b) = (random() * &common, random() * &common);
            assert_eq!(gcd(&a, &b), a.gcd(&b));
        }
    }
}
