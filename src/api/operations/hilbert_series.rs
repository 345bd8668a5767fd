//! `hilbertSeries`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algebra::field::Rationals;
use crate::algorithms::hilbert_series;
use crate::api::job::ideal;
use crate::api::ring::in_ring;
use crate::api::{Job, Operation, Presentation, Result, RingSpec, Role};
use crate::syntax::print;

/// The sum over n and d of dim (R_n / (I ∩ R_n))_d s^n t^d, where R_n has the indices below n, for a
/// homogeneous ideal I in a ring whose variables have at most one index. d counts by the ring's `degrees`.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct HilbertSeries {
    ring: RingSpec,
    generators: Vec<String>,
    /// Whether the ideal is closed under all permutations of the indices, not only under shifts.
    #[serde(default)]
    symmetrize: bool,
}

/// A rational function in lowest terms, as two polynomials in `s` and `t`.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct SeriesReply {
    numerator: String,
    /// Its constant term is 1.
    denominator: String,
}

impl Operation for HilbertSeries {
    const NAME: &str = "hilbertSeries";
    type Reply = SeriesReply;

    fn run(&self, job: &Job) -> Result<SeriesReply> {
        let series = in_ring!(self.ring, job, |cx| {
            let generators = ideal(cx, &self.generators, "generators", self.symmetrize)?;
            job.proved(cx, hilbert_series(cx, &generators))?
        });
        Ok(SeriesReply {
            numerator: print(&series.ring, &Rationals, &series.numerator),
            denominator: print(&series.ring, &Rationals, &series.denominator),
        })
    }

    fn present<'a>(&'a self, reply: &'a SeriesReply) -> Presentation<'a> {
        let ring = RingSpec::new(&[("s", 0), ("t", 0)]);
        Presentation::of(
            Role::Fraction,
            &ring,
            [&reply.numerator, &reply.denominator],
        )
    }
}
