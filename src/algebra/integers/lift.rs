//! Guessing fractions from their images modulo primes.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, Zero};

use super::division::remainder;
use super::{Accumulator, Limbs};
use crate::algebra::field::PrimeField;
use crate::algebra::{Field, interrupt};

/// A guess must leave so many bits of the modulus unused, so that few wrong ones are made.
const SPARE_BITS: u64 = 24;

/// Takes many large integers modulo one prime, with no division for each word.
pub struct Residues {
    field: PrimeField,
    /// The images of the powers of 2^64.
    powers: Vec<u64>,
}

impl Residues {
    pub fn new(field: &PrimeField) -> Self {
        let word = remainder([0, 1].into_iter(), field.order());
        Self {
            field: *field,
            powers: vec![1, word, field.mul(&word, &word)],
        }
    }

    pub fn of(&mut self, n: &BigInt) -> u64 {
        let Self { field, powers } = self;
        while powers.len() < n.iter_u64_digits().len() {
            powers.push(field.mul(&powers[powers.len() - 1], &powers[1]));
        }
        interrupt::count(4 + n.iter_u64_digits().len());
        let (mut sum, mut carries) = (0u128, 0);
        for (word, &power) in n.iter_u64_digits().zip(&*powers) {
            let overflowed;
            (sum, overflowed) = sum.overflowing_add(u128::from(word) * u128::from(power));
            carries += u64::from(overflowed);
        }
        let mut sum = u128::from(field.take_sum(&mut sum));
        field.add_product(&mut sum, &carries, &powers[2]);
        match n.sign() {
            Sign::Minus => field.neg(&field.take_sum(&mut sum)),
            _ => field.take_sum(&mut sum),
        }
    }
}

/// Rows of numbers that are known modulo some primes.
#[derive(Default)]
pub struct Lift {
    images: Vec<(PrimeField, Vec<Vec<u64>>)>,
    /// The row at which the last guess failed. The next tries that first.
    hardest: usize,
}

impl Lift {
    pub fn primes(&self) -> impl ExactSizeIterator<Item = &PrimeField> {
        self.images.iter().map(|(field, _)| field)
    }

    /// Takes in the images modulo one more prime, which have the lengths of the others.
    pub fn add(&mut self, field: &PrimeField, rows: Vec<Vec<u64>>) {
        self.images.push((*field, rows));
    }

    /// For each row, small numerators and one denominator that have its images, if each row has such.
    pub fn guess(&mut self) -> Option<Vec<(Vec<BigInt>, BigInt)>> {
        let count = self.images.first()?.1.len();
        let system = System::new(self.primes());
        let mut rows = Vec::new();
        for at in (self.hardest..count).chain(0..self.hardest) {
            let length = self.images[0].1[at].len();
            let values = (0..length)
                .map(|entry| system.value(self.images.iter().map(|(_, rows)| rows[at][entry])));
            let Some(row) = system.guess(values) else {
                self.hardest = at;
                return None;
            };
            rows.push(row);
        }
        rows.rotate_right(self.hardest);
        Some(rows)
    }
}

/// The Chinese remainder theorem for some primes.
struct System {
    modulus: BigInt,
    /// For each prime, the number that is 1 modulo it and 0 modulo the others.
    units: Vec<Limbs>,
}

impl System {
    fn new<'a>(primes: impl Iterator<Item = &'a PrimeField>) -> Self {
        let primes: Vec<_> = primes.collect();
        let modulus: BigInt = primes.iter().map(|field| field.order()).product();
        let unit = |field: &&PrimeField| {
            interrupt::count(32 * primes.len());
            let others = &modulus / field.order();
            Limbs::new(&(field.inv(&field.integer(&others)) * others))
        };
        Self {
            units: primes.iter().map(unit).collect(),
            modulus,
        }
    }

    /// A number that has these images.
    fn value(&self, images: impl Iterator<Item = u64>) -> BigInt {
        let mut sum = Accumulator::default();
        for (unit, image) in self.units.iter().zip(images) {
            interrupt::count(4 * unit.len());
            sum.add_multiple(unit, image);
        }
        sum.take()
    }

    fn guess(
        &self,
        values: impl DoubleEndedIterator<Item = BigInt>,
    ) -> Option<(Vec<BigInt>, BigInt)> {
        let most = self.modulus.bits().checked_sub(SPARE_BITS)? / 2;
        let (mut numerators, mut denominator) = (Vec::<BigInt>::new(), BigInt::one());
        // The last entries tend to have the largest denominators, which then serve for the others.
        for value in values.rev() {
            let (numerator, more) = self.fraction(value * &denominator % &self.modulus, most)?;
            if !more.is_one() {
                denominator *= &more;
                numerators.iter_mut().for_each(|earlier| *earlier *= &more);
            }
            numerators.push(numerator);
            if denominator.bits() > most {
                return None;
            }
        }
        numerators.reverse();
        Some((numerators, denominator))
    }

    /// The fraction with this image whose two parts have at most so many bits, by Euclid's algorithm.
    fn fraction(&self, image: BigInt, most: u64) -> Option<(BigInt, BigInt)> {
        // Each pair is a remainder, and the multiple of the image that it is congruent to.
        let mut last = (self.modulus.clone(), BigInt::zero());
        let mut next = (image, BigInt::one());
        while next.0.bits() > most {
            interrupt::count(64 + self.modulus.bits() as usize / 16);
            let quotient = &last.0 / &next.0;
            last = (last.0 - &quotient * &next.0, last.1 - quotient * &next.1);
            std::mem::swap(&mut last, &mut next);
        }
        let (numerator, denominator) = next;
        (denominator.bits() <= most).then(|| (numerator * denominator.signum(), denominator.abs()))
    }
}
