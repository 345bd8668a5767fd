//! `hilbertSeries`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Method;
use crate::algebra::field::{Rationals, with_field};
use crate::algorithms::hilbert_series;
use crate::rpc::RpcError;
use crate::rpc::job::{Job, parse_all, proved, under_shifts};
use crate::rpc::ring::RingSpec;
use crate::syntax::print;

/// The sum over n and d of dim (R_n / (I ∩ R_n))_d s^n t^d, where R_n has the indices below n, for a
/// homogeneous ideal I in a ring whose variables have at most one index. d counts by the ring's `degrees`.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct HilbertSeries {
    ring: RingSpec,
    generators: Vec<String>,
    /// Whether the ideal is closed under all permutations of the indices, not only under shifts.
    #[serde(default)]
    symmetrize: bool,
}

/// A rational function in lowest terms, as two polynomials in `s` and `t`.
#[derive(Serialize, JsonSchema)]
pub struct SeriesReply {
    numerator: String,
    /// Its constant term is 1.
    denominator: String,
}

impl Method for HilbertSeries {
    const NAME: &str = "hilbertSeries";
    type Reply = SeriesReply;

    fn run(mut self, job: &Job) -> Result<SeriesReply, RpcError> {
        let (ring, field) = self.ring.build("ring", job.control)?;
        let series = with_field!(&field, |field| {
            let cx = job.context(&ring, field);
            let generators = parse_all(cx, &self.generators, "generators")?;
            let generators = under_shifts(cx, &generators, self.symmetrize)?;
            proved(cx, hilbert_series(cx, &generators))?
        });
        Ok(SeriesReply {
            numerator: print(&series.ring, &Rationals, &series.numerator),
            denominator: print(&series.ring, &Rationals, &series.denominator),
        })
    }
}
