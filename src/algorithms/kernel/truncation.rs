//! The part of a kernel up to a degree, which counts in the source's own `degrees`.

use num_integer::Integer;

use super::Map;
use super::toric::relations;
use crate::algebra::{Factor, Field, MAX_BLOCK_DEGREE, Polynomial, Term};
use crate::engine::{Context, Homogenizer, Reducers};
use crate::error::{Error, Result};

/// A request for the elements up to a degree.
#[derive(Clone, Copy)]
pub(super) struct Truncation {
    degree: u64,
    /// The same bound in the degrees of the images. It is `None` where the map does not show that its
    /// kernel is homogeneous, or its degrees would be too large. The whole kernel is then computed.
    pub ceiling: Option<u64>,
}

impl Truncation {
    /// The truncation, and a map with the same kernel to compute it from.
    ///
    /// If the kernel is homogeneous, it stays the same when one more variable of the target brings
    /// each image up to the same multiple of its variable's degree. The two gradings then agree.
    pub fn new<F: Field>(cx: Context<F>, mut map: Map<F>, degree: u64) -> Result<(Self, Map<F>)> {
        let mut truncation = Self {
            degree,
            ceiling: None,
        };
        if !is_graded(cx, &map)? {
            return Ok((truncation, map));
        }
        let own: Vec<u64> = cx.ring.blocks().iter().map(|b| b.degree.into()).collect();
        let unit = own.iter().fold(0, |gcd, degree| degree.gcd(&gcd)).max(1);
        let multiples = (0..own.len()).map(|block| map.degree(block).div_ceil(own[block] / unit));
        let multiple = multiples.max().unwrap_or(1);
        let degrees = own.iter().map(|own| multiple.saturating_mul(own / unit));
        if degrees
            .clone()
            .any(|degree| degree > MAX_BLOCK_DEGREE.into())
        {
            return Ok((truncation, map));
        }
        let homogenizer = Homogenizer::new(&map.target)?;
        for (image, degree) in map.images.iter_mut().zip(degrees) {
            *image = homogenizer.homogenized(image.clone(), degree)?;
        }
        map.target = homogenizer.ring;
        truncation.ceiling = Some(multiple.saturating_mul(degree / unit));
        Ok((truncation, map))
    }

    /// The wanted part of a reduced basis that is whole through the ceiling.
    pub fn cut<F: Field>(
        self,
        cx: Context<F>,
        mut basis: Vec<Polynomial<F>>,
    ) -> Result<Vec<Polynomial<F>>> {
        if !basis.iter().all(|f| f.is_homogeneous(cx.ring)) {
            return Err(inhomogeneous());
        }
        basis.retain(|f| f.degree(cx.ring) <= self.degree);
        Ok(basis)
    }
}

fn inhomogeneous() -> Error {
    Error::Input("throughDegree: the kernel is not homogeneous in the source's degrees".into())
}

/// Whether some rational weights on the blocks of the target give each term of each image the degree
/// of its variable. They exist exactly if those degrees obey every linear relation among the terms.
fn is_graded<F: Field>(cx: Context<F>, map: &Map<F>) -> Result<bool> {
    let mut terms = Vec::new();
    for (image, block) in map.images.iter().zip(cx.ring.blocks()) {
        for Term { monomial, .. } in image.terms() {
            let block_of = |f: &Factor| f.variable().block();
            let parts = monomial.chunk_by(|a, b| block_of(a) == block_of(b));
            let sum = |part: &[Factor]| part.iter().map(|f| i64::from(f.exponent())).sum();
            let column: Vec<_> = parts.map(|part| (block_of(&part[0]), sum(part))).collect();
            terms.push((column, i128::from(block.degree)));
        }
    }
    terms.sort_unstable();
    terms.dedup();
    let (columns, degrees): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
    let is_obeyed = |relation: &Vec<(usize, i64)>| {
        let summands = relation.iter().map(|&(at, c)| degrees[at] * i128::from(c));
        summands.sum::<i128>() == 0
    };
    match relations(columns, cx.control) {
        Ok(relations) => Ok(relations.iter().all(is_obeyed)),
        Err(Error::Input(_)) => Ok(false),
        Err(stopped) => Err(stopped),
    }
}

/// Fails if one of these members of the kernel has a top form that is not a member.
pub(super) fn check_homogeneous<F: Field>(
    cx: Context<F>,
    map: &Map<F>,
    members: &[Polynomial<F>],
) -> Result<()> {
    // With the source above the target, reducing by the graph substitutes the images.
    let ring = &cx.ring.eliminated_before(&map.target)?;
    let graph = map.graph(&map.domain, ring, [map.images.len(), 0], cx.field)?;
    let both = Context { ring, ..cx };
    let graph = Reducers::new(both, &graph)?;
    for f in members.iter().filter(|f| !f.is_homogeneous(cx.ring)) {
        if !graph.reduce(both, &f.top_form(cx.ring), false)?.is_zero() {
            return Err(inhomogeneous());
        }
    }
    Ok(())
}
