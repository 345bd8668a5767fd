//! `equations` and `markov`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algebra::field::with_field;
use crate::algebra::{Field, Ring};
use crate::algorithms::{self, Unfinished};
use crate::api::job::print_all;
use crate::api::{Checkpoints, Job, MapSpec, Operation, Presentation, Result, Role};
use crate::engine::Context;
use crate::syntax::print_variable;

/// Generators of the kernel of a map, for every n, of which none can be left out. The source's order only decides how they are written.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Equations {
    #[serde(flatten)]
    pub map: MapSpec,
    #[serde(flatten)]
    pub at: At,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct At {
    /// List a minimal generating set of the kernel for this one number of indices, in place of one generator for each orbit.
    pub width: Option<usize>,
}

/// As `equations`, for a map whose images are monomials: a Markov basis for every n.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Markov(pub Equations);

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct EquationsReply {
    /// Ascending by degree. They are binomials for a monomial map, and homogeneous in each grading in which the kernel is.
    generators: Vec<String>,
    /// Whether permutations of the indices keep the kernel. Without `width` the generators then generate up to permutations, and else up to shifts.
    symmetric: bool,
    /// With `width`: the variables that are mapped, by symbol and then in ascending lexicographic order.
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<Vec<String>>,
    /// That of the request, if it had one. The list is then the generators up to this degree.
    #[serde(skip_serializing_if = "Option::is_none")]
    through_degree: Option<u64>,
}

impl Equations {
    fn compute(&self, job: &Job, otherwise: Option<&str>) -> Result<EquationsReply> {
        let (source, target, field) = self.map.rings(job)?;
        with_field!(&field, |field| self.reply(
            job,
            job.context(&source, field),
            &target,
            otherwise
        ))
    }

    fn reply<F: Field>(
        &self,
        job: &Job,
        cx: Context<F>,
        target: &Ring,
        otherwise: Option<&str>,
    ) -> Result<EquationsReply> {
        let way = algorithms::Equations::new(
            self.map.map(cx, target, otherwise)?,
            self.at.width,
            cx.field,
        )?;
        let kernel = match way.shortcut(cx, self.map.through_degree)? {
            Some(generators) => Ok(generators),
            None => self.map.kernel(job, cx, way.map().clone())?,
        };
        let minimal = kernel.and_then(|basis| {
            let minimal = cx.control.interruptibly(|| way.minimal(cx, &basis));
            minimal.map_err(|error| Unfinished {
                error,
                partial: basis,
            })
        });
        let minimal = minimal.map_err(|stopped| stopped.filtered(|f| way.member(cx, f).ok()));
        let names = |list: Vec<_>| {
            list.into_iter()
                .map(|v| print_variable(cx.ring, v))
                .collect()
        };
        Ok(EquationsReply {
            generators: print_all(cx, job.proved(cx, minimal)?)?,
            symmetric: way.is_symmetric(),
            variables: way.variables(cx.ring).map(names),
            through_degree: self.map.through_degree,
        })
    }
}

impl Operation for Equations {
    const NAME: &str = "equations";
    type Reply = EquationsReply;

    fn run(&self, job: &Job) -> Result<EquationsReply> {
        self.compute(job, None)
    }

    fn present<'a>(&'a self, reply: &'a EquationsReply) -> Presentation<'a> {
        let mut shown = Presentation::of(Role::Generators, &self.map.source, &reply.generators);
        let part = reply
            .through_degree
            .map(|degree| format!(" through degree {degree}"))
            .unwrap_or_default();
        shown.heading = Some(match (self.at.width, reply.symmetric) {
            (Some(width), _) => format!("minimal generators{part} for n = {width}"),
            (None, true) => {
                format!("minimal generators{part} for every n, up to permutations of the indices")
            }
            (None, false) => {
                format!("minimal generators{part} for every n, up to shifts of the indices")
            }
        });
        shown.notes.push(self.map.parameters());
        shown
    }

    fn checkpoints(&self) -> Checkpoints<'_> {
        Checkpoints::Kept(self.map.checkpoint.as_deref())
    }
}

impl Operation for Markov {
    const NAME: &str = "markov";
    type Reply = EquationsReply;

    fn run(&self, job: &Job) -> Result<EquationsReply> {
        self.0.compute(job, Some(Equations::NAME))
    }

    fn present<'a>(&'a self, reply: &'a EquationsReply) -> Presentation<'a> {
        Presentation {
            cells: reply.variables.as_deref(),
            ..self.0.present(reply)
        }
    }

    fn checkpoints(&self) -> Checkpoints<'_> {
        self.0.checkpoints()
    }
}
