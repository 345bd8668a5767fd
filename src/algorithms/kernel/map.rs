//! An equivariant map between two rings.

use super::Domain;
use crate::algebra::{Factor, Field, Polynomial, Ring, Term, Variable};
use crate::error::{Error, Result};

/// A map that commutes with shifts.
#[derive(Clone)]
pub struct Map<F: Field> {
    pub(super) source: Ring,
    /// With degrees that make the images homogeneous, where such were found.
    pub(super) target: Ring,
    /// For each block of the source, the image of its variable with the indices (0, 1, …).
    pub(super) images: Vec<Polynomial<F>>,
    pub(super) domain: Domain,
}

impl<F: Field> Map<F> {
    pub fn new(
        source: &Ring,
        target: &Ring,
        images: Vec<Polynomial<F>>,
        domain: Domain,
    ) -> Result<Self> {
        if images.len() != source.blocks().len() {
            return Err(Error::Input(format!(
                "there are {} images for the {} symbols of the source",
                images.len(),
                source.blocks().len()
            )));
        }
        for (block, image) in source.blocks().iter().zip(&images) {
            if image.width() > block.arity {
                return Err(Error::Input(format!(
                    "the image of {} has the index {}, but its indices must be below {}, the number that {0} has",
                    block.symbol,
                    image.width() - 1,
                    block.arity
                )));
            }
        }
        let degrees = target_degrees(target, &images);
        Ok(Self {
            source: source.clone(),
            target: target
                .clone()
                .relabelled(|block| (String::new(), degrees[block])),
            images,
            domain,
        })
    }

    /// What the variables of a block of the source weigh in the work: as much as their images, so
    /// that the graph of a homogeneous map is homogeneous.
    pub(super) fn degree(&self, block: usize) -> u64 {
        self.images[block].degree(&self.target).max(1)
    }

    /// The image of a variable of the source, in a ring that has the target's blocks from `first` on.
    pub(super) fn image(
        &self,
        variable: Variable,
        ring: &Ring,
        first: usize,
        field: &F,
    ) -> Result<Polynomial<F>> {
        self.images[variable.block()].mapped(ring, field, |v| {
            let placed = v.renamed(|place| variable.index(place.into()));
            ring.variable_like(first + v.block(), placed)
        })
    }

    /// Generators of the ideal of the graph over `domain`: each image less its variable. The blocks
    /// of the target and of the source start in `ring` at `firsts`.
    pub(super) fn graph(
        &self,
        domain: Domain,
        ring: &Ring,
        firsts: [usize; 2],
        field: &F,
    ) -> Result<Vec<Polynomial<F>>> {
        let generator = |variable: Variable| {
            let mut terms = self.image(variable, ring, firsts[0], field)?.into_terms();
            let own = ring.variable_like(firsts[1] + variable.block(), variable);
            terms.push(Term {
                coefficient: field.neg(&field.one()),
                monomial: own.into(),
            });
            Ok(Polynomial::new(ring, field, terms))
        };
        (0..self.images.len())
            .flat_map(|block| domain.packed_variables(&self.source, block))
            .map(generator)
            .collect()
    }
}

/// Degrees for the blocks of `target` in which every image is homogeneous: its own if they do, else
/// the smallest that a short search finds, else its own after all. They only steer the work.
fn target_degrees<F: Field>(target: &Ring, images: &[Polynomial<F>]) -> Vec<u64> {
    const MOST_TRIED: u64 = 1 << 12;
    let own: Vec<u64> = target.blocks().iter().map(|b| b.degree.into()).collect();
    let suits = |degrees: &Vec<u64>| {
        let weight = |f: &Factor| degrees[f.variable().block()] * u64::from(f.exponent());
        let degree = |term: &Term<F>| {
            term.monomial
                .iter()
                .map(weight)
                .fold(0, u64::saturating_add)
        };
        images
            .iter()
            .all(|image| image.terms().is_sorted_by(|a, b| degree(a) == degree(b)))
    };
    let blocks = own.len() as u32;
    let others = (1..=64u64)
        .map_while(|most| Some((most, most.checked_pow(blocks).filter(|&n| n <= MOST_TRIED)?)))
        .flat_map(|(most, count)| {
            (0..count).map(move |n| (0..blocks).map(|at| 1 + n / most.pow(at) % most).collect())
        });
    std::iter::once(own.clone())
        .chain(others)
        .find(suits)
        .unwrap_or(own)
}
