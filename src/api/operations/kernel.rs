//! `kernel` and `egbToric`.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algebra::field::with_field;
use crate::algebra::{Field, Ring};
use crate::algorithms::{self, Map, Route, Routes, Schedule};
use crate::api::basis::BasisReply;
use crate::api::job::parse_all;
use crate::api::run::Identity;
use crate::api::strict::names;
use crate::api::{Checkpoints, Error, Job, Operation, Presentation, Result, RingSpec};
use crate::engine::Context;

/// The reduced basis of the kernel of an equivariant polynomial map, in the order of the source.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Kernel {
    source: RingSpec,
    /// A ring over the same field.
    target: RingSpec,
    /// For each symbol of the source, the image of its variable with the indices (0,1,…).
    images: Vec<String>,
    #[serde(default)]
    domain: Domain,
    /// For a kernel that is homogeneous in the source's `degrees`: give the part of the basis up to this degree.
    through_degree: Option<u64>,
    /// A directory in which the run is saved, and from which it resumes. Refused from the network.
    checkpoint: Option<PathBuf>,
}

/// As `kernel`, for a map whose images are monomials.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct EgbToric(Kernel);

names! {
    /// Which variables of the source are mapped: all, those with no index twice, or those whose indices decrease.
    pub enum Domain {
        All = "all",
        Distinct = "distinct",
        Decreasing = "decreasing",
    }
}

impl Operation for Kernel {
    const NAME: &str = "kernel";
    type Reply = BasisReply;

    fn run(&self, job: &Job) -> Result<BasisReply> {
        self.compute(job, false)
    }

    fn present<'a>(&'a self, reply: &'a BasisReply) -> Presentation<'a> {
        reply.present(&self.source)
    }

    fn checkpoints(&self) -> Checkpoints<'_> {
        Checkpoints::Kept(self.checkpoint.as_deref())
    }
}

impl Operation for EgbToric {
    const NAME: &str = "egbToric";
    type Reply = BasisReply;

    fn run(&self, job: &Job) -> Result<BasisReply> {
        self.0.compute(job, true)
    }

    fn present<'a>(&'a self, reply: &'a BasisReply) -> Presentation<'a> {
        self.0.present(reply)
    }

    fn checkpoints(&self) -> Checkpoints<'_> {
        self.0.checkpoints()
    }
}

/// The one route that `EGBD_ROUTE` lets run, so that tests and benchmarks can try each alone.
fn only_route() -> Result<Option<Route>> {
    let Some(name) = std::env::var_os("EGBD_ROUTE") else {
        return Ok(None);
    };
    let route = Route::ALL.into_iter().find(|route| name == route.name());
    route.map(Some).ok_or_else(|| {
        let names = Route::ALL.map(Route::name).join(", ");
        Error::input(format!("EGBD_ROUTE is not one of {names}"))
    })
}

impl Kernel {
    fn compute(&self, job: &Job, toric: bool) -> Result<BasisReply> {
        let (source, field) = self.source.build("source", job.control)?;
        let (target, target_field) = self.target.build("target", job.control)?;
        if field != target_field {
            return Err(Error::input("target: its field is not that of the source"));
        }
        with_field!(&field, |field| self.basis(
            job,
            job.context(&source, field),
            &target,
            toric
        ))
    }

    fn basis<F: Field>(
        &self,
        job: &Job,
        cx: Context<F>,
        target: &Ring,
        toric: bool,
    ) -> Result<BasisReply> {
        let images = parse_all(Context { ring: target, ..cx }, &self.images, "images")?;
        if toric && let Some(at) = images.iter().position(|image| image.terms().len() != 1) {
            return Err(Error::input(format!(
                "images[{at}] is not a monomial: `kernel` takes any polynomial"
            )));
        }
        let domain = match self.domain {
            Domain::All => algorithms::Domain::All,
            Domain::Distinct => algorithms::Domain::Distinct,
            Domain::Decreasing => algorithms::Domain::Decreasing,
        };
        let map = Map::new(cx.ring, target, images, domain)
            .map_err(|error| Error::from(error).about("images"))?;
        let race = Routes::race(cx, map, self.through_degree, only_route()?)?;
        let description = race.course.description(cx)?;
        let identity = Identity {
            rings: &[&self.source, &self.target],
            schedule: Schedule::ByDegree,
            generators: &|| description.clone(),
            was_written_as: &|_| Ok(false),
        };
        let outcome = job.complete(cx, race, identity, self.checkpoint.as_deref())?;
        BasisReply::new(job, cx, outcome, self.through_degree)
    }
}
