//! `intersect` and `product`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algebra::{Field, Polynomial};
use crate::algorithms::{intersection, product};
use crate::api::basis::BasisReply;
use crate::api::job::ideal;
use crate::api::ring::in_ring;
use crate::api::{Job, Operation, Presentation, Result, RingSpec};
use crate::engine::Context;

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Ideals {
    ring: RingSpec,
    /// The generators of each ideal. With no ideal, the answer is the whole ring.
    ideals: Vec<Vec<String>>,
    /// Whether each ideal is closed under all permutations of the indices, not only under shifts.
    #[serde(default)]
    symmetrize: bool,
}

impl Ideals {
    fn read<F: Field>(&self, cx: Context<F>) -> Result<Vec<Vec<Polynomial<F>>>> {
        let one = |(at, texts): (usize, &Vec<String>)| {
            ideal(cx, texts, &format!("ideals[{at}]"), self.symmetrize)
        };
        self.ideals.iter().enumerate().map(one).collect()
    }
}

/// The reduced basis of the intersection of some ideals.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Intersect(Ideals);

impl Operation for Intersect {
    const NAME: &str = "intersect";
    type Reply = BasisReply;

    fn run(&self, job: &Job) -> Result<BasisReply> {
        in_ring!(self.0.ring, job, |cx| BasisReply::new(
            job,
            cx,
            intersection(cx, self.0.read(cx)?),
            None
        ))
    }

    fn present<'a>(&'a self, reply: &'a BasisReply) -> Presentation<'a> {
        reply.present(&self.0.ring)
    }
}

/// The reduced basis of the product of some ideals.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Product(Ideals);

impl Operation for Product {
    const NAME: &str = "product";
    type Reply = BasisReply;

    fn run(&self, job: &Job) -> Result<BasisReply> {
        in_ring!(self.0.ring, job, |cx| BasisReply::new(
            job,
            cx,
            product(cx, self.0.read(cx)?),
            None
        ))
    }

    fn present<'a>(&'a self, reply: &'a BasisReply) -> Presentation<'a> {
        reply.present(&self.0.ring)
    }
}
