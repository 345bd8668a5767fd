//! An equivariant map between two rings.

use super::domain::{Domain, Tuples};
use crate::algebra::{Factor, Field, Order, Polynomial, Ring, Shape, Term, Variable};
use crate::algorithms::frozen::Frozen;
use crate::error::{Error, Result};
use crate::syntax::print_variable;

/// A map that commutes with shifts.
#[derive(Clone)]
pub struct Map<F: Field> {
    /// With no shapes: the domain stands for them.
    pub(super) source: Ring,
    /// With degrees that make the images homogeneous, where such were found.
    pub(super) target: Ring,
    /// For each block of the source, the image of its variable with the indices (0, 1, …).
    pub(super) images: Vec<Polynomial<F>>,
    pub(super) domain: Domain,
    /// Whether any generators of the kernel will do, such as its basis in another order.
    pub(super) is_order_free: bool,
}

impl<F: Field> Map<F> {
    pub fn new(
        source: &Ring,
        target: &Ring,
        images: Vec<Polynomial<F>>,
        tuples: Tuples,
        field: &F,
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
                    "the image of {} has the index {}, but its indices must be below {}, since {0} has {}",
                    block.symbol,
                    image.width() - 1 + usize::from(target.first_index()),
                    block.arity + usize::from(target.first_index()),
                    block.arity,
                )));
            }
        }
        let degrees = target_degrees(target, &images);
        let map = Self {
            source: source.clone().reshaped(|_| Shape::Full),
            target: target
                .clone()
                .relabelled(|block| (String::new(), degrees[block])),
            images,
            domain: Domain::new(source, tuples),
            is_order_free: false,
        };
        map.check_shapes(source, target, field).map(|()| map)
    }

    /// The ring in which the kernel is computed.
    pub fn source(&self) -> &Ring {
        &self.source
    }

    /// The map on some variables alone, in rings with no indices. Any order will do for its kernel.
    pub(super) fn on(&self, source: &Frozen, field: &F) -> Result<Self> {
        let lex = &self.target.reordered(Order::Lex);
        let images = source
            .variables()
            .iter()
            .map(|&variable| self.image(variable, lex, 0, field));
        let images: Vec<_> = images.collect::<Result<_>>()?;
        let target = Frozen::new(lex, &images)?;
        let images = images.iter().filter_map(|f| target.freeze(f)).collect();
        let map = Self::new(&source.ring, &target.ring, images, Tuples::ALL, field)?;
        Ok(Self {
            is_order_free: true,
            ..map
        })
    }

    fn check_shapes(&self, source: &Ring, target: &Ring, field: &F) -> Result<()> {
        for (at, block) in source.blocks().iter().enumerate() {
            let word = if block.shape == Shape::Skew {
                "alternating"
            } else {
                "symmetric"
            };
            if block.shape.is_sorted()
                && !self.is_symmetric(at, block.shape == Shape::Skew, field)?
            {
                let symbol = &block.symbol;
                return Err(Error::Input(format!(
                    "the image of {symbol} is not {word} in its indices, as the shape of {symbol} is"
                )));
            }
        }
        for variable in self.domain.packed_variables(&self.source) {
            let image = self.image(variable, &self.target, 0, field)?;
            let mut used = image
                .terms()
                .iter()
                .flat_map(|term| term.monomial.iter())
                .map(|f| f.variable());
            if let Some(lacking) = used.find(|&v| !target.blocks()[v.block()].shape.has(v)) {
                return Err(Error::Input(format!(
                    "the image of {} needs {}, which the shape of the target leaves out",
                    print_variable(source, variable),
                    print_variable(target, lacking)
                )));
            }
        }
        Ok(())
    }

    /// Whether an exchange of two indices keeps the image of a block, or if it `alternates` negates it.
    pub(super) fn is_symmetric(&self, block: usize, alternates: bool, field: &F) -> Result<bool> {
        let image = &self.images[block];
        let expected = if alternates {
            image.clone().negated(field)
        } else {
            image.clone()
        };
        for high in 1..self.source.blocks()[block].arity as u16 {
            if image.mapped(&self.target, field, |v| v.swapped(high - 1))? != expected {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What the variables of a block of the source weigh in the work: as much as their images, so
    /// that the graph of a homogeneous map is homogeneous.
    pub(super) fn degree(&self, block: usize) -> u64 {
        self.images[block].degree(&self.target).max(1)
    }

    /// The source in its own order, with those degrees and no names.
    pub(super) fn weighted_source(&self) -> Ring {
        let source = self.source.clone();
        source.relabelled(|block| (String::new(), self.degree(block)))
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
        domain: &Domain,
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
        domain
            .packed_variables(&self.source)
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
