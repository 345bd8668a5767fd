//! `minimalGenerators`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algorithms::minimal_generators;
use crate::api::job::{parse_all, print_all};
use crate::api::ring::in_ring;
use crate::api::{Job, Operation, Presentation, Result, RingSpec, Role};

/// Some of the generators of a homogeneous ideal that generate it, none of which can be left out.
/// For a toric ideal that is a Markov basis for every n at once.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct MinimalGenerators {
    ring: RingSpec,
    /// Polynomials that are homogeneous in the ring's `degrees`.
    generators: Vec<String>,
    /// Whether they generate, and are minimal, up to all permutations rather than up to shifts.
    #[serde(default)]
    symmetrize: bool,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct GeneratorsReply {
    /// Ascending by degree.
    generators: Vec<String>,
}

impl Operation for MinimalGenerators {
    const NAME: &str = "minimalGenerators";
    type Reply = GeneratorsReply;

    fn run(&self, job: &Job) -> Result<GeneratorsReply> {
        in_ring!(self.ring, job, |cx| {
            let generators = parse_all(cx, &self.generators, "generators")?;
            let minimal = job.proved(cx, minimal_generators(cx, generators, self.symmetrize))?;
            Ok(GeneratorsReply {
                generators: print_all(cx, minimal)?,
            })
        })
    }

    fn present<'a>(&'a self, reply: &'a GeneratorsReply) -> Presentation<'a> {
        Presentation::of(Role::Generators, &self.ring, &reply.generators)
    }
}
