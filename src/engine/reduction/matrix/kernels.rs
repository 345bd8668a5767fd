//! The innermost loop of reduction, with AVX2 where the processor has it, and a portable twin.
//!
//! Sixteen rows are reduced side by side, so each entry of a reducer is one multiply-add on a whole
//! vector and nothing is gathered. The loop is written once and left to the compiler to vectorise. On
//! 64-bit Arm, which always has NEON, the portable twin is that vector code.

/// How many rows are reduced side by side.
pub(super) const LANES: usize = 16;

/// The entries of one column in those rows.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
#[repr(align(64))]
pub(super) struct Sums(pub [i64; LANES]);

/// The rows, as sums that are not yet reduced.
#[derive(Default)]
pub(super) struct Block {
    pub sums: Vec<Sums>,
    /// Whether a column may have a sum other than zero.
    pub touched: Vec<bool>,
}

/// Adds `values` times each of `numerators` to the sums of its column. With `fold`, a sum that
/// reaches 2^63 has that taken from it: a multiple of the prime between 2^62 and 2^63. Without, the
/// caller sees to it that none overflows.
#[inline]
pub(super) fn add_multiple(
    block: &mut Block,
    columns: &[u32],
    numerators: &[i32],
    values: &[i32; LANES],
    fold: Option<i64>,
) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, which is all that the function asks.
        return unsafe { avx2(block, columns, numerators, values, fold) };
    }
    portable(block, columns, numerators, values, fold);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn avx2(
    block: &mut Block,
    columns: &[u32],
    numerators: &[i32],
    values: &[i32; LANES],
    fold: Option<i64>,
) {
    portable(block, columns, numerators, values, fold);
}

#[inline(always)]
fn portable(
    block: &mut Block,
    columns: &[u32],
    numerators: &[i32],
    values: &[i32; LANES],
    fold: Option<i64>,
) {
    match fold {
        None => add(block, columns, numerators, values, |sum| sum),
        Some(fold) => add(block, columns, numerators, values, |sum| {
            sum.wrapping_sub(fold & sum >> 63)
        }),
    }
}

#[inline(always)]
fn add(
    block: &mut Block,
    columns: &[u32],
    numerators: &[i32],
    values: &[i32; LANES],
    folded: impl Fn(i64) -> i64,
) {
    let (all, values) = (&mut block.sums[..], *values);
    let touched = &mut block.touched[..all.len()];
    for (&column, &numerator) in columns.iter().zip(numerators) {
        let Sums(sums) = &mut all[column as usize];
        for lane in 0..LANES {
            let product = i64::from(values[lane]).wrapping_mul(numerator.into());
            sums[lane] = folded(sums[lane].wrapping_add(product));
        }
        touched[column as usize] = true;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_kernels_agree_with_wide_arithmetic() {
        const P: i64 = i32::MAX as i64;
        let rng = &mut fastrand::Rng::with_seed(2);
        for fold in [None, Some(i64::MAX / P * P)] {
            let range = if fold.is_some() {
                0..i32::MAX
            } else {
                -1 << 24..1 << 24
            };
            let mut blocks = [(); 2].map(|()| Block {
                sums: vec![Sums::default(); 5],
                touched: vec![false; 5],
            });
            let mut exact = [[0i128; LANES]; 5];
            for _ in 0..300 {
                let columns = [rng.u32(..4), rng.u32(..4)];
                let numerators = columns.map(|_| rng.i32(range.clone()));
                let values = [(); LANES].map(|()| rng.i32(range.clone()));
                add_multiple(&mut blocks[0], &columns, &numerators, &values, fold);
                portable(&mut blocks[1], &columns, &numerators, &values, fold);
                for (column, numerator) in columns.into_iter().zip(numerators) {
                    for (sum, value) in exact[column as usize].iter_mut().zip(values) {
                        *sum += i128::from(value) * i128::from(numerator);
                    }
                }
            }
            assert_eq!(blocks[0].sums, blocks[1].sums);
            assert_eq!(blocks[0].touched, [true, true, true, true, false]);
            let reduced = |sum: i128| fold.map_or(sum, |_| sum % i128::from(P));
            for (Sums(sums), exact) in blocks[0].sums.iter().zip(exact) {
                assert_eq!(sums.map(|sum| reduced(sum.into())), exact.map(reduced));
            }
        }
    }
}
