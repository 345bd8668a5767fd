//! What exact work over QQ needs of large integers, beyond num-bigint.

mod division;
mod gcd;
mod lift;
mod limbs;

pub use self::division::residue;
pub use self::gcd::{gcd, lcm};
pub use self::lift::{Lift, Residues};
pub use self::limbs::{Accumulator, Limbs};

use num_bigint::BigInt;
use num_traits::One;

use super::Field;

/// Fractions of QQ as integers over their least common denominator.
pub fn cleared<'a, F: Field>(
    field: &F,
    values: impl Iterator<Item = &'a F::Element>,
) -> (Vec<BigInt>, BigInt) {
    let parts = values.map(|value| field.to_integers(value).expect("the field is QQ"));
    let parts: Vec<_> = parts.collect();
    let common = (parts.iter()).rfold(BigInt::one(), |common, [_, own]| {
        match own.is_one() || **own == common {
            true => common,
            false => lcm(common, own),
        }
    });
    let integers = parts.into_iter().map(|[n, own]| match *own == common {
        true => n.into_owned(),
        false => &common / &*own * &*n,
    });
    (integers.collect(), common)
}
