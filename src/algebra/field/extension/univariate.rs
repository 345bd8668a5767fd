//! Dense polynomials in one symbol over a field.

use smallvec::{SmallVec, smallvec};

use crate::algebra::{Field, interrupt};

/// Coefficients from the constant upwards. The last is not zero.
pub type Dense<E> = SmallVec<[E; 2]>;

/// The ring of polynomials in one symbol over `B`.
pub(super) struct Univariate<'a, B>(pub &'a B);

impl<E: Clone + PartialEq, B: Field<Element = E>> Univariate<'_, B> {
    pub fn trimmed(&self, coefficients: impl IntoIterator<Item = E>) -> Dense<E> {
        let mut f: Dense<E> = coefficients.into_iter().collect();
        while f.last().is_some_and(|c| self.0.is_zero(c)) {
            f.pop();
        }
        f
    }

    pub fn one(&self) -> Dense<E> {
        smallvec![self.0.one()]
    }

    pub fn symbol(&self) -> Dense<E> {
        smallvec![self.0.zero(), self.0.one()]
    }

    pub fn add(&self, f: &[E], g: &[E]) -> Dense<E> {
        let (short, long) = if f.len() < g.len() { (f, g) } else { (g, f) };
        let common = short.iter().zip(long).map(|(a, b)| self.0.add(a, b));
        self.trimmed(common.chain(long[short.len()..].iter().cloned()))
    }

    pub fn sub(&self, f: &[E], g: &[E]) -> Dense<E> {
        self.add(f, &g.iter().map(|c| self.0.neg(c)).collect::<Dense<E>>())
    }

    pub fn scaled(&self, f: &[E], by: &E) -> Dense<E> {
        self.count(by, f);
        self.trimmed(f.iter().map(|c| self.0.mul(c, by)))
    }

    pub fn monic(&self, f: &[E]) -> Dense<E> {
        f.last()
            .map_or_else(Dense::new, |lead| self.scaled(f, &self.0.inv(lead)))
    }

    /// Reports the work of multiplying `g` by `c`.
    fn count(&self, c: &E, g: &[E]) {
        interrupt::count(g.len() * (1 + self.0.size(c) as usize / 8));
    }

    /// Adds `f * g` to the polynomial whose coefficients are `sums`.
    pub fn add_product(&self, sums: &mut Vec<B::Sum>, f: &[E], g: &[E]) {
        let length = (f.len() + g.len()).saturating_sub(1);
        sums.resize_with(sums.len().max(length), B::Sum::default);
        for (at, a) in f.iter().enumerate().filter(|(_, a)| !self.0.is_zero(a)) {
            self.count(a, g);
            for (sum, b) in sums[at..].iter_mut().zip(g) {
                self.0.add_product(sum, a, b);
            }
        }
    }

    /// The value of `sums`, which are left at zero.
    pub fn take(&self, sums: &mut [B::Sum]) -> Dense<E> {
        self.trimmed(sums.iter_mut().map(|sum| self.0.take_sum(sum)))
    }

    pub fn mul(&self, f: &[E], g: &[E]) -> Dense<E> {
        let mut sums = Vec::new();
        self.add_product(&mut sums, f, g);
        self.take(&mut sums)
    }

    /// The quotient and remainder of `sums` by `g`, which is not zero. `sums` are left at zero.
    pub fn take_divided(&self, sums: &mut [B::Sum], g: &[E]) -> (Dense<E>, Dense<E>) {
        let (lead, tail) = g.split_last().expect("a divisor is not zero");
        let is_monic = *lead == self.0.one();
        let inverse = (!is_monic).then(|| self.0.inv(lead));
        let mut quotient = Dense::new();
        for top in (tail.len()..sums.len()).rev() {
            let mut c = self.0.take_sum(&mut sums[top]);
            if !self.0.is_zero(&c) {
                c = inverse.iter().fold(c, |c, by| self.0.mul(&c, by));
                self.count(&c, tail);
                let minus = self.0.neg(&c);
                for (sum, b) in sums[top - tail.len()..].iter_mut().zip(tail) {
                    self.0.add_product(sum, &minus, b);
                }
            }
            quotient.push(c);
        }
        let rest = tail.len().min(sums.len());
        let remainder = self.take(&mut sums[..rest]);
        (self.trimmed(quotient.into_iter().rev()), remainder)
    }

    /// The quotient and the remainder.
    pub fn divided(&self, f: &[E], g: &[E]) -> (Dense<E>, Dense<E>) {
        let mut sums = Vec::new();
        self.add_product(&mut sums, &self.one(), f);
        self.take_divided(&mut sums, g)
    }

    pub fn mul_modulo(&self, f: &[E], g: &[E], modulus: &[E]) -> Dense<E> {
        let mut sums = Vec::new();
        self.add_product(&mut sums, f, g);
        self.take_divided(&mut sums, modulus).1
    }

    pub fn pow_modulo(&self, f: &[E], exponent: u64, modulus: &[E]) -> Dense<E> {
        let mut power = self.one();
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.mul_modulo(&power, &power, modulus);
            if exponent >> bit & 1 == 1 {
                power = self.mul_modulo(f, &power, modulus);
            }
        }
        power
    }

    /// The monic greatest common divisor, by Euclid's algorithm.
    pub fn euclid(&self, f: &[E], g: &[E]) -> Dense<E> {
        let (mut f, mut g) = (Dense::from(f), Dense::from(g));
        while !g.is_empty() {
            let remainder = self.divided(&f, &g).1;
            (f, g) = (g, remainder);
        }
        self.monic(&f)
    }

    /// The inverse of `f` modulo `modulus`, to which it is coprime.
    pub fn inverse_modulo(&self, f: &[E], modulus: &[E]) -> Dense<E> {
        // Each pair is a remainder, and the multiple of f that it is congruent to.
        let mut last = (Dense::from(modulus), Dense::new());
        let mut next = (Dense::from(f), self.one());
        while let Some(lead) = next.0.last() {
            // Monic remainders keep rational coefficients small.
            let inverse = self.0.inv(lead);
            let monic = (
                self.scaled(&next.0, &inverse),
                self.scaled(&next.1, &inverse),
            );
            let (quotient, remainder) = self.divided(&last.0, &monic.0);
            next = (remainder, self.sub(&last.1, &self.mul(&quotient, &monic.1)));
            last = monic;
        }
        last.1
    }

    pub fn value(&self, f: &[E], point: &E) -> E {
        let step = |value, c| self.0.add(&self.0.mul(&value, point), c);
        f.iter().rfold(self.0.zero(), step)
    }

    pub fn derivative(&self, f: &[E]) -> Dense<E> {
        let term = |(power, c): (usize, &E)| self.0.mul(&self.0.integer(&power.into()), c);
        self.trimmed(f.iter().enumerate().skip(1).map(term))
    }
}
