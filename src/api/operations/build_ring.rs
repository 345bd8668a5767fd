//! `buildERing`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algebra::{MAX_INDEX, Ring, Variable, tuples_below};
use crate::api::{Checkpoints, Error, Job, Operation, Presentation, Result, RingSpec, Role};
use crate::syntax;

/// The most variables that one reply lists.
const MAX_VARIABLES: usize = 2_000_000;

/// Checks a ring, and lists its variables below a width.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct BuildERing {
    #[serde(flatten)]
    pub ring: RingSpec,
    #[serde(flatten)]
    pub truncation: Truncation,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Truncation {
    /// The variables listed are those with all indices below this.
    width: usize,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct RingReply {
    /// The ring with its defaults filled in.
    ring: RingSpec,
    /// The variables, descending.
    variables: Vec<String>,
}

impl Operation for BuildERing {
    const NAME: &str = "buildERing";
    type Reply = RingReply;

    fn run(&self, job: &Job) -> Result<RingReply> {
        let (ring, _) = self.ring.build("ring", job.control)?;
        let variables = variables(&ring, self.truncation.width)?;
        let print = |variable| {
            job.control
                .check()
                .map(|()| syntax::print_variable(&ring, variable))
        };
        let variables = variables.into_iter().map(print).collect::<Result<_, _>>()?;
        Ok(RingReply {
            ring: self.ring.filled(),
            variables,
        })
    }

    fn present<'a>(&'a self, reply: &'a RingReply) -> Presentation<'a> {
        Presentation::of(Role::List, &reply.ring, &reply.variables)
    }

    fn checkpoints(&self) -> Checkpoints<'_> {
        Checkpoints::Needless
    }
}

fn variables(ring: &Ring, width: usize) -> Result<Vec<Variable>> {
    let refuse = |cause| Err(Error::input(cause).about("width"));
    if ring.count_tuples_below(width) > MAX_VARIABLES {
        return refuse(format!(
            "the ring has more than {MAX_VARIABLES} variables below width {width}, too many to list"
        ));
    }
    if width > usize::from(MAX_INDEX) + 1 {
        return refuse(format!(
            "{width} is too wide: the largest index is {MAX_INDEX}"
        ));
    }
    let mut variables = Vec::new();
    for (at, block) in ring.blocks().iter().enumerate() {
        let all =
            tuples_below(&vec![width; block.arity]).map(|indices| ring.variable(at, &indices));
        variables.extend(all.filter(|&variable| block.shape.has(variable)));
    }
    variables.sort_by(|&a, &b| ring.compare_variables(b, a));
    Ok(variables)
}
