//! Rational functions of the parameters.

use super::base::Base;
use super::sparse::{Multivariate, Sparse, is_constant};

/// A fraction in lowest terms, scaled as [`Base::normaliser`] says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction<E> {
    pub(super) numerator: Sparse<E>,
    pub(super) denominator: Sparse<E>,
}

/// Fractions with distinct denominators, not in lowest terms. A reduction meets few denominators, so
/// most summands take no gcd.
pub type Fractions<E> = Vec<Fraction<E>>;

/// With more denominators than this, a sum is brought over one.
const MOST_DENOMINATORS: usize = 16;

impl<E: Clone + PartialEq, B: Base<Element = E>> Multivariate<'_, B> {
    /// The fraction of two coprime polynomials.
    pub fn fraction(&self, numerator: Sparse<E>, mut denominator: Sparse<E>) -> Fraction<E> {
        if numerator.is_empty() {
            denominator = self.one();
        }
        let scale = (self.0).normaliser(denominator.iter().chain(&numerator).map(|(_, c)| c));
        Fraction {
            numerator: self.scaled(numerator, &scale),
            denominator: self.scaled(denominator, &scale),
        }
    }

    pub fn product(&self, a: &Fraction<E>, b: &Fraction<E>) -> Fraction<E> {
        if a.numerator.is_empty() || b.numerator.is_empty() {
            return self.fraction(Sparse::new(), Sparse::new());
        }
        let (_, [a_above, b_below]) = self.split(&a.numerator, &b.denominator);
        let (_, [b_above, a_below]) = self.split(&b.numerator, &a.denominator);
        self.fraction(self.mul(&a_above, &b_above), self.mul(&a_below, &b_below))
    }

    pub fn add_product(&self, sum: &mut Fractions<E>, a: &Fraction<E>, b: &Fraction<E>) {
        let numerator = self.mul(&a.numerator, &b.numerator);
        if numerator.is_empty() {
            return;
        }
        let denominator = self.mul(&a.denominator, &b.denominator);
        if let Some(same) = sum.iter_mut().find(|own| own.denominator == denominator) {
            same.numerator = self.add(std::mem::take(&mut same.numerator), numerator);
            return;
        }
        if sum.len() >= MOST_DENOMINATORS {
            let all = self.take_sum(sum);
            sum.push(all);
        }
        sum.push(Fraction {
            numerator,
            denominator,
        });
    }

    pub fn take_sum(&self, sum: &mut Fractions<E>) -> Fraction<E> {
        sum.sort_by_key(|summand| summand.denominator.len());
        let (mut above, mut below) = (Sparse::new(), self.one());
        for summand in sum.drain(..).filter(|own| !own.numerator.is_empty()) {
            if above.is_empty() {
                (above, below) = (summand.numerator, summand.denominator);
                continue;
            }
            let (_, [own, other]) = self.split(&below, &summand.denominator);
            above = self.add(self.mul(&above, &other), self.mul(&summand.numerator, &own));
            below = self.mul(&summand.denominator, &own);
        }
        if !is_constant(&above) {
            [above, below] = self.split(&above, &below).1;
        }
        self.fraction(above, below)
    }
}
