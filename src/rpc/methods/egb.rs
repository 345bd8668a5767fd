//! `egb` and `egbSignature`.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::Method;
use crate::algebra::Field;
use crate::algebra::field::with_field;
use crate::algorithms::{Schedule, check_homogeneous, permutations, signature};
use crate::engine::Context;
use crate::error::Error;
use crate::rpc::RpcError;
use crate::rpc::job::{BasisReply, Job, parse_all, print, under_shifts};
use crate::rpc::params::names;
use crate::rpc::ring::RingSpec;
use crate::rpc::run::Identity;

/// The reduced equivariant Gröbner basis of the ideal that the shifts of some polynomials generate.
#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Egb {
    ring: RingSpec,
    /// Polynomials in Macaulay2's syntax.
    generators: Vec<String>,
    /// Whether the ideal is closed under all permutations of the indices, not only under shifts.
    #[serde(default)]
    symmetrize: bool,
    #[serde(default)]
    algorithm: Algorithm,
    /// Whether `Signature` stores the principal syzygies. The other algorithms ignore it.
    #[serde(default)]
    principal_syzygies: bool,
    /// For generators that are homogeneous in the ring's `degrees`: give the part of the basis up to this degree.
    through_degree: Option<u64>,
    /// A directory in which the run is saved, and from which it resumes. Refused from the network.
    checkpoint: Option<PathBuf>,
}

/// As `egb` with the algorithm `Signature`, whose counts are in `stats`.
#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct EgbSignature {
    ring: RingSpec,
    generators: Vec<String>,
    #[serde(default)]
    symmetrize: bool,
    /// Whether to store the signatures of the principal syzygies.
    #[serde(default)]
    principal_syzygies: bool,
}

names! {
    /// All give the same basis.
    enum Algorithm {
        #[default]
        Buchberger,
        Incremental,
        Signature,
    }
}

impl Method for Egb {
    const NAME: &str = "egb";
    type Reply = BasisReply;

    fn run(mut self, job: &Job) -> Result<BasisReply, RpcError> {
        let (ring, field) = self.ring.build("ring", job.control)?;
        with_field!(&field, |field| self.basis(job, job.context(&ring, field)))
    }
}

impl Method for EgbSignature {
    const NAME: &str = "egbSignature";
    type Reply = BasisReply;

    fn run(self, job: &Job) -> Result<BasisReply, RpcError> {
        let Self {
            ring,
            generators,
            symmetrize,
            principal_syzygies,
        } = self;
        Egb {
            ring,
            generators,
            symmetrize,
            algorithm: Algorithm::Signature,
            principal_syzygies,
            through_degree: None,
            checkpoint: None,
        }
        .run(job)
    }
}

impl Egb {
    fn basis<F: Field>(&self, job: &Job, cx: Context<F>) -> Result<BasisReply, RpcError> {
        let (given, through) = (
            parse_all(cx, &self.generators, "generators")?,
            self.through_degree,
        );
        if through.is_some() {
            check_homogeneous(cx.ring, &given)
                .map_err(|error| RpcError::from(error).about("throughDegree"))?;
        }
        let generators = under_shifts(cx, &given, self.symmetrize)?;
        let schedule = match self.algorithm {
            Algorithm::Buchberger => Schedule::ByDegree,
            Algorithm::Incremental => Schedule::ByWidth,
            Algorithm::Signature if self.checkpoint.is_some() => {
                return Err(RpcError::invalid_params(
                    "checkpoint: Signature has none; Buchberger and Incremental do",
                ));
            }
            Algorithm::Signature => {
                let (outcome, counts) =
                    signature(cx, &generators, through, self.principal_syzygies);
                let mut reply = BasisReply::new(cx, outcome, through)?;
                reply.stats.zero_reductions = Some(counts.zero_reductions);
                reply.stats.covered_pairs = Some(counts.covered_pairs);
                reply.stats.syzygies = Some(counts.syzygies);
                return Ok(reply);
            }
        };
        let texts = |list: &[_]| list.iter().map(|f| print(cx, f)).collect::<Vec<_>>();
        let identity = Identity {
            rings: &[&self.ring],
            schedule,
            generators: &|| texts(&generators),
            // Release 0.1 listed every permutation of every generator.
            was_written_as: &|stored| match self.symmetrize.then(|| permutations(cx, &given)) {
                None | Some(Err(Error::Input(_))) => Ok(false),
                Some(all) => Ok(*stored == Value::from(texts(&all?))),
            },
        };
        let run = schedule.start(cx, generators.clone(), through)?;
        let outcome = job.complete(cx, run, identity, self.checkpoint.as_deref())?;
        BasisReply::new(cx, outcome, through)
    }
}
