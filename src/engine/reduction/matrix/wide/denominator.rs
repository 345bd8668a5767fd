//! The common denominator of many integers, which grows as it must.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use crate::algebra::integers::{Limbs, gcd};

/// When it grows, the integers are not scaled at once. Each remembers the *age* at which it was last
/// used, and catches up when it is next used.
pub(super) struct Denominator {
    pub value: BigInt,
    factors: Vec<BigInt>,
    /// The products of the last factor, of the last two, and so on, as far as they have been needed.
    products: Vec<(BigInt, Limbs)>,
}

impl Denominator {
    pub fn new(value: BigInt) -> Self {
        Self {
            value,
            factors: Vec::new(),
            products: Vec::new(),
        }
    }

    pub fn age(&self) -> usize {
        self.factors.len()
    }

    /// What it has grown by since an earlier age.
    pub fn growth(&mut self, age: usize) -> &Limbs {
        while self.products.len() < self.age() - age {
            let factor = &self.factors[self.age() - 1 - self.products.len()];
            let product = (self.products.last()).map_or(factor.clone(), |last| &last.0 * factor);
            let limbs = Limbs::new(&product);
            self.products.push((product, limbs));
        }
        &self.products[self.age() - age - 1].1
    }

    /// Divides an integer of the present age, and grows by what that takes.
    pub fn divide(&mut self, integer: &BigInt, divisor: &BigInt) -> BigInt {
        let (quotient, rest) = integer.div_rem(divisor);
        if rest.is_zero() {
            return quotient;
        }
        let common = gcd(&rest, divisor);
        let factor = divisor / &common;
        let quotient = quotient * &factor + rest / common;
        self.value *= &factor;
        self.factors.push(factor);
        self.products.clear();
        quotient
    }
}
