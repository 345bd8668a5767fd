//! `contains`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algorithms::{contains, radical_contains};
use crate::api::job::{ideal, parse_all};
use crate::api::ring::in_ring;
use crate::api::{Job, Operation, Presentation, Result, RingSpec};

/// Whether an ideal, or its radical, holds each of some polynomials. The generators need not be a basis.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Contains {
    ring: RingSpec,
    generators: Vec<String>,
    /// Whether the ideal is closed under all permutations of the indices, not only under shifts.
    #[serde(default)]
    symmetrize: bool,
    polynomials: Vec<String>,
    /// Whether a power of a polynomial will do.
    #[serde(default)]
    radical: bool,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct MembersReply {
    /// For each of `polynomials`, in their order.
    members: Vec<bool>,
}

impl Operation for Contains {
    const NAME: &str = "contains";
    type Reply = MembersReply;

    fn run(&self, job: &Job) -> Result<MembersReply> {
        let members = in_ring!(self.ring, job, |cx| {
            let polynomials = parse_all(cx, &self.polynomials, "polynomials")?;
            let generators = ideal(cx, &self.generators, "generators", self.symmetrize)?;
            let test = if self.radical {
                radical_contains
            } else {
                contains
            };
            job.proved(cx, test(cx, generators, &polynomials))?
        });
        Ok(MembersReply { members })
    }

    fn present<'a>(&'a self, reply: &'a MembersReply) -> Presentation<'a> {
        let place = if self.radical { "radical" } else { "ideal" };
        let sentence = |(number, &is_member)| {
            format!(
                "Polynomial {number} is {} the {place}.",
                if is_member { "in" } else { "not in" }
            )
        };
        Presentation {
            words: (1..).zip(&reply.members).map(sentence).collect(),
            ..Presentation::default()
        }
    }
}
