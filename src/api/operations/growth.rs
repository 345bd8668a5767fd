//! `growth`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algorithms::growth;
use crate::api::job::ideal;
use crate::api::ring::in_ring;
use crate::api::{Error, Job, Operation, Presentation, Result, RingSpec};

const MAX_WIDTH: usize = 100_000;

/// The dimension of R_n / (I ∩ R_n) as a function of n, for an ideal that `hilbertSeries` takes.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Growth {
    ring: RingSpec,
    generators: Vec<String>,
    /// Whether the ideal is closed under all permutations of the indices, not only under shifts.
    #[serde(default)]
    symmetrize: bool,
    /// List the dimension and the degree for each n up to this.
    #[serde(default)]
    width: usize,
}

/// The dimension is `slope` times n plus `intercept`, for each n that is at least `from`.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct GrowthReply {
    slope: i64,
    intercept: i64,
    /// The least such n that is at least 1.
    from: usize,
    /// The dimension and the degree for n = 1, …, `width`, as Macaulay2 gives them: -1 and 0 for the zero ring.
    values: Vec<(i64, u128)>,
}

impl Operation for Growth {
    const NAME: &str = "growth";
    type Reply = GrowthReply;

    fn run(&self, job: &Job) -> Result<GrowthReply> {
        if self.width > MAX_WIDTH {
            return Err(Error::input(format!(
                "width: too large: the most is {MAX_WIDTH}"
            )));
        }
        let found = in_ring!(self.ring, job, |cx| {
            let generators = ideal(cx, &self.generators, "generators", self.symmetrize)?;
            job.proved(cx, growth(cx, &generators, self.width))?
        });
        Ok(GrowthReply {
            slope: found.slope,
            intercept: found.intercept,
            from: found.from,
            values: found.values,
        })
    }

    fn present<'a>(&'a self, reply: &'a GrowthReply) -> Presentation<'a> {
        let GrowthReply {
            slope,
            intercept,
            from,
            values,
        } = reply;
        let sign = if *intercept < 0 { '-' } else { '+' };
        let mut words = vec![format!(
            "From n = {from} on, the dimension is {slope}n {sign} {}.",
            intercept.abs()
        )];
        let sentence = |(n, (dimension, degree)): (usize, &(i64, u128))| {
            format!("For n = {n} it is {dimension}, and the degree is {degree}.")
        };
        words.extend((1..).zip(values).map(sentence));
        Presentation {
            words,
            ..Presentation::default()
        }
    }
}
