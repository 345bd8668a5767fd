//! `kernel` and `egbToric`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algebra::field::with_field;
use crate::api::basis::BasisReply;
use crate::api::{Checkpoints, Job, MapSpec, Operation, Presentation, Result};

/// The reduced basis of the kernel of an equivariant polynomial map, in the order of the source.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Kernel(pub MapSpec);

/// As `kernel`, for a map whose images are monomials.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct EgbToric(MapSpec);

fn basis(spec: &MapSpec, job: &Job, otherwise: Option<&str>) -> Result<BasisReply> {
    let (source, target, field) = spec.rings(job)?;
    with_field!(&field, |field| {
        let cx = job.context(&source, field);
        let outcome = spec.kernel(job, cx, spec.map(cx, &target, otherwise)?)?;
        BasisReply::new(job, cx, outcome, spec.through_degree)
    })
}

impl Operation for Kernel {
    const NAME: &str = "kernel";
    type Reply = BasisReply;

    fn run(&self, job: &Job) -> Result<BasisReply> {
        basis(&self.0, job, None)
    }

    fn present<'a>(&'a self, reply: &'a BasisReply) -> Presentation<'a> {
        reply.present(&self.0.source)
    }

    fn checkpoints(&self) -> Checkpoints<'_> {
        Checkpoints::Kept(self.0.checkpoint.as_deref())
    }
}

impl Operation for EgbToric {
    const NAME: &str = "egbToric";
    type Reply = BasisReply;

    fn run(&self, job: &Job) -> Result<BasisReply> {
        basis(&self.0, job, Some(Kernel::NAME))
    }

    fn present<'a>(&'a self, reply: &'a BasisReply) -> Presentation<'a> {
        reply.present(&self.0.source)
    }

    fn checkpoints(&self) -> Checkpoints<'_> {
        Checkpoints::Kept(self.0.checkpoint.as_deref())
    }
}
