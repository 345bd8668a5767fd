//! The integers modulo a prime below 2^63.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Field, Words, Written};
use crate::error::{Error, Result};

/// The field ZZ/p. Its elements are the numbers below p.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimeField {
    p: u64,
}

impl PrimeField {
    pub fn new(p: u64) -> Result<Self> {
        if p >= 1 << 63 {
            return Err(Error::Input(format!(
                "the characteristic {p} is not below 2^63"
            )));
        }
        Self::if_prime(p)
            .ok_or_else(|| Error::Input(format!("ZZ/{p} is not a field: {p} is not prime")))
    }

    pub(super) fn if_prime(p: u64) -> Option<Self> {
        Some(Self { p }).filter(Self::is_prime)
    }

    pub fn order(&self) -> u64 {
        self.p
    }

    /// Miller and Rabin's test, which these twelve bases make exact below 2^64.
    fn is_prime(&self) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        let p = self.p;
        if p < 2 || BASES.iter().any(|&base| p.is_multiple_of(base)) {
            return BASES.contains(&p);
        }
        let twos = (p - 1).trailing_zeros();
        BASES.iter().all(|base| {
            let start = self.pow(base, (p - 1) >> twos);
            let squares = std::iter::successors(Some(start), |x| Some(self.mul(x, x)));
            start == 1 || squares.take(twos as usize).any(|x| x == p - 1)
        })
    }

    #[inline]
    fn reduced(&self, n: u128) -> u64 {
        u64::try_from(n).map_or_else(|_| (n % u128::from(self.p)) as u64, |n| n % self.p)
    }
}

impl Field for PrimeField {
    type Element = u64;
    /// Stays below 2^127, so that one more product fits.
    type Sum = u128;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn integer(&self, n: &BigInt) -> u64 {
        n.mod_floor(&self.p.into())
            .to_u64()
            .expect("a residue is below p")
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b) % self.p
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        if *a == 0 { 0 } else { self.p - a }
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.reduced(u128::from(*a) * u128::from(*b))
    }

    fn inv(&self, a: &u64) -> u64 {
        self.pow(a, self.p - 2)
    }

    #[inline]
    fn add_product(&self, sum: &mut u128, a: &u64, b: &u64) {
        *sum += u128::from(*a) * u128::from(*b);
        if *sum >> 127 != 0 {
            *sum %= u128::from(self.p);
        }
    }

    #[inline]
    fn take_sum(&self, sum: &mut u128) -> u64 {
        self.reduced(std::mem::take(sum))
    }

    fn size(&self, _: &u64) -> u64 {
        0
    }

    fn words(&self) -> Option<Words> {
        i32::try_from(self.p).ok().map(|p| Words::Modulo(p.into()))
    }

    #[inline]
    fn to_words(&self, a: &u64) -> Option<[i32; 2]> {
        Some([i32::try_from(*a).ok()?, 1])
    }

    #[inline]
    fn fraction(&self, numerator: i64, denominator: i64) -> u64 {
        let residue = |word: i64| word.rem_euclid(self.p as i64) as u64;
        match denominator {
            1 => residue(numerator),
            _ => self.mul(&residue(numerator), &self.inv(&residue(denominator))),
        }
    }

    fn written(&self, a: &u64) -> Written {
        let negative = *a > self.p / 2;
        Written {
            negative,
            magnitude: if negative { self.p - a } else { *a }.to_string(),
        }
    }
}
