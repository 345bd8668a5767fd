//! A polynomial that is being summed up, for products and quotients of sparse ones.

use std::collections::BTreeMap;

use super::exponents::{Powers, powers, product};
use crate::algebra::{Field, interrupt};

/// The most cells of a box, in all and for each product that is expected.
const MOST_CELLS: usize = 1 << 22;
const CELLS_FOR_A_PRODUCT: usize = 16;

pub(super) struct Table<'a, B: Field> {
    field: &'a B,
    cells: Cells<B::Sum>,
}

enum Cells<S> {
    /// A cell for each monomial within the degrees, ascending, and how far apart the powers of each
    /// symbol lie. Cells that have been taken are gone.
    Box {
        sums: Vec<Option<S>>,
        strides: Vec<usize>,
    },
    Tree(BTreeMap<Powers, S>),
}

/// Terms, each with its cell if the table is a box.
pub(super) struct Prepared<'a, E> {
    terms: &'a [(Powers, E)],
    cells: Vec<usize>,
    words: usize,
}

fn cell(strides: &[usize], powers: &[u32]) -> usize {
    let steps = strides.iter().zip(powers);
    steps.map(|(stride, &power)| stride * power as usize).sum()
}

impl<'a, B: Field> Table<'a, B> {
    /// Zero, with room for monomials within `degrees`, and for about so many products.
    pub fn new(field: &'a B, degrees: &[u32], products: usize) -> Self {
        let mut strides = vec![0; degrees.len()];
        let mut count = 1usize;
        for (stride, &degree) in strides.iter_mut().zip(degrees).rev() {
            *stride = count;
            count = count.saturating_mul(degree as usize + 1);
        }
        let cells = if count <= MOST_CELLS.min(products.saturating_mul(CELLS_FOR_A_PRODUCT)) {
            let sums = (0..count).map(|_| None).collect();
            Cells::Box { sums, strides }
        } else {
            Cells::Tree(BTreeMap::new())
        };
        Self { field, cells }
    }

    pub fn prepared<'b>(&self, terms: &'b [(Powers, B::Element)]) -> Prepared<'b, B::Element> {
        let cells = match &self.cells {
            Cells::Box { strides, .. } => terms.iter().map(|t| cell(strides, &t.0)).collect(),
            Cells::Tree(_) => Vec::new(),
        };
        let sizes = terms.iter().map(|(_, c)| self.field.size(c) as usize / 64);
        Prepared {
            words: terms.len() + sizes.sum::<usize>(),
            terms,
            cells,
        }
    }

    /// Adds a term times `f`. The product must lie below every term that has been taken.
    pub fn add_multiple(&mut self, powers: &[u32], c: &B::Element, f: &Prepared<B::Element>) {
        let field = self.field;
        interrupt::count(f.words * (4 + field.size(c) as usize / 64));
        match &mut self.cells {
            Cells::Box { sums, strides } => {
                let sums = &mut sums[cell(strides, powers)..];
                for (&at, (_, own)) in f.cells.iter().zip(f.terms) {
                    field.add_product(sums[at].get_or_insert_default(), c, own);
                }
            }
            Cells::Tree(sums) => {
                for (others, own) in f.terms {
                    field.add_product(sums.entry(product(powers, others)).or_default(), c, own);
                }
            }
        }
    }

    /// Takes the largest term.
    pub fn pop(&mut self) -> Option<(Powers, B::Element)> {
        loop {
            let (powers, mut sum) = match &mut self.cells {
                Cells::Tree(sums) => sums.pop_last()?,
                Cells::Box { sums, strides } => {
                    let Some(sum) = sums.pop()? else {
                        continue;
                    };
                    let mut rest = sums.len();
                    let digit = |at: usize| {
                        let digit = rest / strides[at];
                        rest %= strides[at];
                        digit as u32
                    };
                    (powers(strides.len(), digit), sum)
                }
            };
            let c = self.field.take_sum(&mut sum);
            if !self.field.is_zero(&c) {
                return Some((powers, c));
            }
        }
    }
}
