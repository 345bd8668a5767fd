//! Eliminating blocks of variables, and intersections by way of that.

use crate::algebra::{Block, Field, Order, Polynomial, Ring};
use crate::algorithms::Outcome;
use crate::algorithms::buchberger::basis;
use crate::engine::Context;

/// The basis of the part of an ideal that is free of the blocks that `goes` names.
pub fn eliminated<F: Field>(
    cx: Context<F>,
    generators: &[Polynomial<F>],
    goes: impl Fn(&Block) -> bool,
) -> Outcome<F> {
    let blocks = cx.ring.blocks();
    let (going, kept): (Vec<_>, Vec<_>) = (0..blocks.len()).partition(|&at| goes(&blocks[at]));
    let ring = &cx
        .ring
        .part(&going)?
        .eliminated_before(&cx.ring.part(&kept)?)?;
    let place = |block| {
        going
            .binary_search(&block)
            .unwrap_or_else(|before| going.len() + block - before)
    };
    let generators = cx.control.map(generators, |f| {
        f.mapped(ring, cx.field, |v| ring.variable_like(place(v.block()), v))
    })?;
    kept_part(cx, ring, generators, &kept)
}

/// The elements of a basis in `ring` that lie in its last blocks, which are the blocks `kept` of `cx`.
fn kept_part<F: Field>(
    cx: Context<F>,
    ring: &Ring,
    generators: Vec<Polynomial<F>>,
    kept: &[usize],
) -> Outcome<F> {
    let first = ring.blocks().len() - kept.len();
    let outward = |f: &Polynomial<F>| {
        f.renamed(|v| {
            Some(
                cx.ring
                    .variable_like(kept[v.block().checked_sub(first)?], v),
            )
        })
    };
    let basis =
        basis(Context { ring, ..cx }, generators).map_err(|stopped| stopped.filtered(outward))?;
    Ok(basis.iter().filter_map(outward).collect())
}

/// The basis of the intersection of some ideals. That of I and J is the part of tI + (1 - t)J that is
/// free of t, where t has no index, so that no shift moves it.
pub fn intersection<F: Field>(cx: Context<F>, mut ideals: Vec<Vec<Polynomial<F>>>) -> Outcome<F> {
    let Context { field, control, .. } = cx;
    let ring = &Ring::new(vec![Block::new("", 0, 1)], Order::Lex)?.eliminated_before(cx.ring)?;
    let t = Polynomial::variable(field, ring.variable(0, &[]));
    let one = Polynomial::constant(field, field.one());
    let times = |factor: &Polynomial<F>, ideal: &[Polynomial<F>]| {
        control.map(ideal, |f| {
            let inward = f.mapped(ring, field, |v| ring.variable_like(v.block() + 1, v))?;
            inward.times(factor, ring, field, || control.check())
        })
    };
    let kept: Vec<_> = (0..cx.ring.blocks().len()).collect();
    let mut common = ideals.pop().unwrap_or_else(|| vec![one.clone()]);
    if ideals.is_empty() {
        return basis(cx, common);
    }
    while let Some(next) = ideals.pop() {
        let generators = [
            times(&t, &next)?,
            times(&one.minus(t.clone(), ring, field), &common)?,
        ];
        common = kept_part(cx, ring, generators.concat(), &kept)
            .map_err(|stopped| stopped.filtered(|f| ideals.is_empty().then(|| f.clone())))?;
    }
    Ok(common)
}
