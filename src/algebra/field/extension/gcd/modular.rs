//! Greatest common divisors modulo a prime.

use super::interpolation::{Points, dense};
use crate::algebra::Field;
use crate::algebra::field::PrimeField;
use crate::algebra::field::extension::exponents::{exponent, powers};
use crate::algebra::field::extension::sparse::{Multivariate, Sparse, Split, degrees, is_constant};
use crate::algebra::field::extension::univariate::Univariate;

/// How often new points are tried. Only a small field runs out of good ones.
const ATTEMPTS: u64 = 6;

type Ring<'a> = Multivariate<'a, PrimeField>;
type Polynomial = Sparse<u64>;

/// The split of two polynomials that are not constant.
pub fn modulo_prime(field: &PrimeField, f: &Polynomial, g: &Polynomial) -> Split<u64> {
    let ring = Multivariate(field);
    let guessed =
        (0..ATTEMPTS).find_map(|attempt| ring.guessed(f, g, &mut Points::new(field, attempt)));
    guessed.unwrap_or_else(|| {
        let split = ring.try_split(f, g, ring.by_remainders(f, g));
        split.expect("a gcd divides")
    })
}

/// The first symbol that `f` has.
fn main_symbol(f: &Polynomial) -> usize {
    f[0].0.iter().position(|&e| e > 0).unwrap_or(usize::MAX)
}

/// The coefficients of `f` in a symbol before which it has none, descending, each with its exponent.
fn coefficients(f: &Polynomial, symbol: usize) -> impl Iterator<Item = (u32, Polynomial)> {
    let runs = f.chunk_by(move |a, b| exponent(&a.0, symbol) == exponent(&b.0, symbol));
    runs.map(move |run| {
        let without = |own: &[u32]| powers(own.len(), |at| if at == symbol { 0 } else { own[at] });
        let terms = run.iter().map(|(own, c)| (without(own), *c));
        (exponent(&run[0].0, symbol), terms.collect())
    })
}

fn leading(f: &Polynomial, symbol: usize) -> (u32, Polynomial) {
    coefficients(f, symbol).next().unwrap_or_default()
}

impl Ring<'_> {
    /// The gcd of the coefficients in `symbol` of all these.
    fn content(&self, polynomials: &[&Polynomial], symbol: usize) -> Polynomial {
        let all = polynomials.iter().flat_map(|f| coefficients(f, symbol));
        let mut all: Vec<_> = all.map(|(_, c)| c).collect();
        all.sort_by_key(|c| c.len());
        let common = |common: Polynomial, c: Polynomial| match is_constant(&common) {
            true => common,
            false if self.try_quotient(&c, &common).is_some() => common,
            false => self.split(&common, &c).0,
        };
        all.into_iter().reduce(common).unwrap_or_else(|| self.one())
    }

    fn primitive(&self, f: &Polynomial, symbol: usize) -> Polynomial {
        self.quotient(f, &self.content(&[f], symbol))
    }

    /// `None` if the points were bad ones.
    fn guessed(&self, f: &Polynomial, g: &Polynomial, points: &mut Points) -> Option<Split<u64>> {
        let (own, other) = (degrees(f), degrees(g));
        let point: Vec<u64> = (0..own.len().max(other.len()))
            .map(|_| points.next())
            .collect();
        // On a line along one symbol on which `f` keeps its degree, the gcd keeps its own.
        let bound = |symbol: usize| {
            if exponent(&own, symbol).min(exponent(&other, symbol)) == 0 {
                return Some(0);
            }
            let [a, b] = [f, g].map(|f| {
                let on_line = self.substituted(f, |at| (at != symbol).then(|| point[at]));
                dense(self.0, &on_line, symbol)
            });
            let keeps_degree = a.len() == own[symbol] as usize + 1;
            keeps_degree.then(|| Univariate(self.0).euclid(&a, &b).len() - 1)
        };
        let bounds: Vec<usize> = (0..point.len()).map(bound).collect::<Option<_>>()?;
        let Some(main) = bounds.iter().position(|&bound| bound > 0) else {
            return Some((self.one(), [f.clone(), g.clone()]));
        };
        for (f, g, own, is_swapped) in [(f, g, &own, false), (g, f, &other, true)] {
            if (0..point.len()).all(|at| bounds[at] == exponent(own, at) as usize)
                && let Some(quotient) = self.try_quotient(g, f)
            {
                let mut quotients = [self.one(), quotient];
                quotients.rotate_left(is_swapped.into());
                return Some((f.clone(), quotients));
            }
        }
        // A symbol that the gcd lacks can be given a value. The gcd then divides that of the images.
        let is_idle =
            |at: usize| bounds[at] == 0 && exponent(&own, at).max(exponent(&other, at)) > 0;
        if (0..point.len()).any(is_idle) {
            let [a, b] = [f, g].map(|f| self.substituted(f, |at| is_idle(at).then(|| point[at])));
            let divisor = (!a.is_empty() && !b.is_empty()).then(|| self.split(&a, &b).0)?;
            return self.try_split(f, g, divisor);
        }
        let lead = self.split(&leading(f, main).1, &leading(g, main).1).0;
        let others: Vec<usize> = (main + 1..point.len())
            .filter(|&at| bounds[at] > 0)
            .collect();
        let multiple = points.interpolate([f, g, &lead], (main, bounds[main]), &others)?;
        let (primitive, [a, b]) = self.try_split(f, g, self.primitive(&multiple, main))?;
        let content = self.content(&[&a, &b], main);
        let quotients = [a, b].map(|f| self.quotient(&f, &content));
        Some((self.mul(&primitive, &content), quotients))
    }

    /// Euclid's algorithm in the first symbol, on primitive pseudo-remainders.
    fn by_remainders(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        let main = main_symbol(f).min(main_symbol(g));
        let content = self.content(&[f, g], main);
        let (mut f, mut g) = (self.primitive(f, main), self.primitive(g, main));
        while !g.is_empty() {
            let (degree, lead) = leading(&g, main);
            while let (own, c) = leading(&f, main)
                && !f.is_empty()
                && own >= degree
            {
                let power = powers(main + 1, |at| if at == main { own - degree } else { 0 });
                let times = self.mul(&self.neg(&c), &self.monomial(power));
                f = self.add(self.mul(&f, &lead), self.mul(&g, &times));
            }
            (f, g) = (g, self.primitive(&f, main));
        }
        self.mul(&f, &content)
    }

    /// `f` with the values that `value` has for some symbols.
    pub(super) fn substituted(
        &self,
        f: &Polynomial,
        value: impl Fn(usize) -> Option<u64>,
    ) -> Polynomial {
        let field = self.0;
        // The low powers of each value, which are most of those that occur.
        let table = |(at, &degree): (usize, &u32)| {
            let value = value(at)?;
            let powers = std::iter::successors(Some(1), |power| Some(field.mul(power, &value)));
            Some(
                powers
                    .take(degree.clamp(1, 255) as usize + 1)
                    .collect::<Vec<_>>(),
            )
        };
        let tables: Vec<_> = degrees(f).iter().enumerate().map(table).collect();
        self.collected(f.iter().map(|(own, c)| {
            let mut c = *c;
            let rest = powers(own.len(), |at| {
                let Some(table) = &tables[at] else {
                    return own[at];
                };
                let power = table.get(own[at] as usize).copied();
                c = field.mul(
                    &c,
                    &power.unwrap_or_else(|| field.pow(&table[1], own[at].into())),
                );
                0
            });
            (rest, c)
        }))
    }
}
