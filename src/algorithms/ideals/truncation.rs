//! The members of an ideal below a width, as an ordinary ideal.

use crate::algebra::{Field, Order, Polynomial};
use crate::algorithms::Outcome;
use crate::algorithms::buchberger::basis;
use crate::algorithms::frozen::Frozen;
use crate::algorithms::orbit::orbit;
use crate::engine::Context;

/// Generators of the same ideal whose shifts below any width n generate I ∩ R_n.
pub(super) fn for_each_width<F: Field>(
    cx: Context<F>,
    generators: Vec<Polynomial<F>>,
) -> Outcome<F> {
    // If all terms of a generator are equally wide, to put 0 for the variables outside R_n sends each of
    // its shifts to itself or to 0.
    let is_level = |f: &Polynomial<F>| {
        f.terms()
            .is_sorted_by(|a, b| a.monomial.width() == b.monomial.width())
    };
    if generators.iter().all(is_level) {
        return Ok(generators);
    }
    let ring = &cx.ring.reordered(Order::Width);
    let inward = cx.control.map(&generators, |f| f.moved(ring, cx.field))?;
    let outward = |f: &Polynomial<F>| f.moved(cx.ring, cx.field);
    let basis = basis(Context { ring, ..cx }, inward)
        .map_err(|stopped| stopped.filtered(|f| outward(f).ok()))?;
    Ok(cx.control.map(&basis, outward)?)
}

/// The ordinary reduced basis of I ∩ R_n.
pub fn truncation<F: Field>(
    cx: Context<F>,
    generators: Vec<Polynomial<F>>,
    width: usize,
) -> Outcome<F> {
    let fits = |f: &Polynomial<F>| (f.width() <= width).then(|| f.clone());
    let generators = for_each_width(cx, generators).map_err(|stopped| stopped.filtered(fits))?;
    shifts_that_fit(cx, &generators, width, false)
}

/// The ordinary reduced basis of the ideal of the shifts, or the permutations, that lie in R_n.
pub fn shifts_that_fit<F: Field>(
    cx: Context<F>,
    generators: &[Polynomial<F>],
    width: usize,
    symmetrize: bool,
) -> Outcome<F> {
    let images = orbit(cx, generators, width, symmetrize)?;
    let frozen = Frozen::new(cx.ring, &images)?;
    let images = images.iter().filter_map(|f| frozen.freeze(f)).collect();
    let basis = basis(frozen.context(cx), images)
        .map_err(|stopped| stopped.filtered(|f| Some(frozen.thaw(f))))?;
    Ok(basis.iter().map(|f| frozen.thaw(f)).collect())
}
