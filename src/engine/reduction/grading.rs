//! Gradings finer than the degree, which split one large matrix into many small ones.

use crate::algebra::{Factor, Field, Polynomial, scramble};

/// The gradings in which every generator is homogeneous.
///
/// A grade is only a hash of the multidegree. It decides which rows share a matrix, and equal
/// monomials have equal grades, so a collision costs nothing but time.
#[derive(Clone, Copy)]
pub(super) struct Grading {
    /// By how often each index occurs.
    pub by_index: bool,
    /// By the degree in each block.
    by_block: bool,
}

impl Grading {
    pub const FINEST: Self = Self {
        by_index: true,
        by_block: true,
    };

    pub fn of<'a, F: Field>(polynomials: impl Iterator<Item = &'a Polynomial<F>> + Clone) -> Self {
        let holds = |by_index, by_block| {
            let grading = Self { by_index, by_block };
            polynomials.clone().all(|f| {
                f.terms()
                    .is_sorted_by(|a, b| grading.grade(&a.monomial) == grading.grade(&b.monomial))
            })
        };
        Self {
            by_index: holds(true, false),
            by_block: holds(false, true),
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            by_index: self.by_index && other.by_index,
            by_block: self.by_block && other.by_block,
        }
    }

    pub fn grade(self, monomial: &[Factor]) -> u64 {
        monomial.iter().fold(0, |grade: u64, factor| {
            let variable = factor.variable();
            let indices = variable.indices().filter(|_| self.by_index).map(u64::from);
            let block = self.by_block.then_some((variable.block() as u64 + 1) << 16);
            let unit = indices
                .chain(block)
                .map(scramble)
                .fold(0, u64::wrapping_add);
            grade.wrapping_add(unit.wrapping_mul(factor.exponent().into()))
        })
    }
}
