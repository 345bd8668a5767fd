//! `eliminate`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algorithms::eliminated;
use crate::api::basis::BasisReply;
use crate::api::job::ideal;
use crate::api::ring::in_ring;
use crate::api::{Error, Job, Operation, Presentation, Result, RingSpec};

/// The reduced basis, in the ring's order, of the part of an ideal that is free of some symbols.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Eliminate {
    ring: RingSpec,
    generators: Vec<String>,
    /// Whether the ideal is closed under all permutations of the indices, not only under shifts.
    #[serde(default)]
    symmetrize: bool,
    /// The symbols that go. They may stand anywhere in the ring.
    symbols: Vec<String>,
}

impl Operation for Eliminate {
    const NAME: &str = "eliminate";
    type Reply = BasisReply;

    fn run(&self, job: &Job) -> Result<BasisReply> {
        if let Some(unknown) = self
            .symbols
            .iter()
            .find(|symbol| !self.ring.symbols.contains(symbol))
        {
            return Err(Error::input(format!(
                "symbols: the ring has no symbol {unknown}"
            )));
        }
        in_ring!(self.ring, job, |cx| {
            let generators = ideal(cx, &self.generators, "generators", self.symmetrize)?;
            let outcome = eliminated(cx, &generators, |block| {
                self.symbols.contains(&block.symbol)
            });
            BasisReply::new(job, cx, outcome, None)
        })
    }

    fn present<'a>(&'a self, reply: &'a BasisReply) -> Presentation<'a> {
        reply.present(&self.ring)
    }
}
