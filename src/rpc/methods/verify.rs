//! `verify`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Method;
use crate::algebra::Index;
use crate::algebra::field::with_field;
use crate::algorithms::textbook_failing_pair;
use crate::engine::failing_pairs;
use crate::rpc::RpcError;
use crate::rpc::job::{Job, parse_all, print};
use crate::rpc::params::names;
use crate::rpc::ring::RingSpec;

/// Whether a list is an equivariant Gröbner basis of the ideal that its shifts generate.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Verify {
    ring: RingSpec,
    basis: Vec<String>,
    #[serde(default)]
    mode: Mode,
}

names! {
    /// `pruned` uses the engine's pair search. `textbook` walks every interlacing with only Buchberger's criteria.
    #[serde(rename_all = "lowercase")]
    enum Mode {
        #[default]
        Pruned,
        Textbook,
    }
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Verdict {
    is_basis: bool,
    /// Where it is none, a pair that shows it.
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Witness>,
}

/// Two shifted elements whose S-polynomial does not reduce to zero.
#[derive(Serialize, JsonSchema)]
struct Witness {
    /// Their places in the list, from 0.
    elements: [usize; 2],
    /// For each, the images of the indices 0, 1, ….
    shifts: [Vec<Index>; 2],
    remainder: String,
}

impl Method for Verify {
    const NAME: &str = "verify";
    type Reply = Verdict;

    fn run(mut self, job: &Job) -> Result<Verdict, RpcError> {
        let (ring, field) = self.ring.build("ring", job.control)?;
        let witness = with_field!(&field, |field| {
            let cx = job.context(&ring, field);
            let basis = parse_all(cx, &self.basis, "basis")?;
            let witness = match self.mode {
                Mode::Pruned => failing_pairs(cx, &basis).map(|all| all.into_iter().next())?,
                Mode::Textbook => textbook_failing_pair(cx, &basis)?,
            };
            witness.map(|witness| Witness {
                elements: witness.elements,
                shifts: witness.shifts.map(|shift| shift.images().to_vec()),
                remainder: print(cx, &witness.remainder),
            })
        });
        Ok(Verdict {
            is_basis: witness.is_none(),
            witness,
        })
    }
}
