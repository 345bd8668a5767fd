//! A map as it travels, and the race to its kernel.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::error::{Error, Result};
use super::job::{Job, parse_all};
use super::ring::{BlockShape, RingSpec};
use super::run::Identity;
use super::strict::names;
use crate::algebra::field::AnyField;
use crate::algebra::{Field, Ring};
use crate::algorithms::{Direction, Map, Outcome, Route, Routes, Schedule, Tuples};
use crate::engine::Context;

/// What each operation on a map takes.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct MapSpec {
    pub source: RingSpec,
    /// A ring over the same field.
    pub target: RingSpec,
    /// For each symbol of the source, the image of its variable with the indices (0,1,…). A symbol with `ranges` has one for each tuple of subscripts, the largest first.
    pub images: Vec<String>,
    #[serde(default)]
    pub domain: Domain,
    /// For a kernel that is homogeneous in the source's `degrees`: give the part of the answer up to this degree.
    pub through_degree: Option<u64>,
    /// A directory in which the run is saved, and from which it resumes. Refused from the network.
    pub checkpoint: Option<PathBuf>,
}

names! {
    /// Which variables of the source are mapped: all, those with no index twice, or those with i > j, i < j, i ≥ j or i ≤ j for each two indices in a row.
    pub enum Domain {
        All = "all",
        Distinct = "distinct",
        Decreasing = "decreasing",
        Ascending = "ascending",
        Nonincreasing = "nonincreasing",
        Nondecreasing = "nondecreasing",
    }
}

impl From<Domain> for Tuples {
    fn from(domain: Domain) -> Self {
        let (is_distinct, direction) = match domain {
            Domain::All => (false, None),
            Domain::Distinct => (true, None),
            Domain::Decreasing => (true, Some(Direction::Down)),
            Domain::Ascending => (true, Some(Direction::Up)),
            Domain::Nonincreasing => (false, Some(Direction::Down)),
            Domain::Nondecreasing => (false, Some(Direction::Up)),
        };
        Self {
            is_distinct,
            direction,
        }
    }
}

impl MapSpec {
    /// The variables of the target, so that a reader sees how the images were read.
    pub(super) fn parameters(&self) -> String {
        let ring = &self.target;
        let written = |(at, symbol): (usize, &String)| {
            let finite = ring
                .ranges
                .iter()
                .filter_map(|all| all.get(at))
                .flatten()
                .zip(('a'..='h').cycle());
            let indices = ('i'..).take(ring.indices.get(at).copied().unwrap_or(0));
            let letters: Vec<_> = finite
                .map(|(_, letter)| letter)
                .chain(indices)
                .map(String::from)
                .collect();
            let shape = ring
                .shapes
                .as_ref()
                .and_then(|all| all.get(at))
                .filter(|&&shape| shape != BlockShape::Full);
            let shape = shape.map(|shape| format!("{shape} ")).unwrap_or_default();
            match &letters[..] {
                [] => symbol.clone(),
                [letter] => format!("{symbol}_{letter}"),
                _ => format!("{shape}{symbol}_({})", letters.join(",")),
            }
        };
        let all: Vec<_> = ring.symbols.iter().enumerate().map(written).collect();
        format!(
            "parameters: {}",
            if all.is_empty() {
                "none".into()
            } else {
                all.join(", ")
            }
        )
    }

    /// The source, the target and their field.
    pub(super) fn rings(&self, job: &Job) -> Result<(Ring, Ring, AnyField)> {
        let (source, field) = self.source.build("source", job.control)?;
        let (target, target_field) = self.target.build("target", job.control)?;
        if field != target_field {
            return Err(Error::input("target: its field is not that of the source"));
        }
        Ok((source, target, field))
    }

    /// The map from the ring of `cx`. If its images must be monomials, `otherwise` names the operation
    /// that takes any.
    pub(super) fn map<F: Field>(
        &self,
        cx: Context<F>,
        target: &Ring,
        otherwise: Option<&str>,
    ) -> Result<Map<F>> {
        let images = parse_all(Context { ring: target, ..cx }, &self.images, "images")?;
        if let Some((at, other)) = images
            .iter()
            .position(|image| image.terms().len() != 1)
            .zip(otherwise)
        {
            return Err(Error::input(format!(
                "images[{at}] is not a monomial: `{other}` takes any polynomial"
            )));
        }
        let map = Map::new(cx.ring, target, images, self.domain.into(), cx.field);
        map.map_err(|error| Error::from(error).about("images"))
    }

    /// The kernel of a map that was made from this one, in that map's source.
    pub(super) fn kernel<F: Field>(
        &self,
        job: &Job,
        cx: Context<F>,
        map: Map<F>,
    ) -> Result<Outcome<F>> {
        let ring = &map.source().clone();
        let cx = Context { ring, ..cx };
        let race = Routes::race(cx, map, self.through_degree, only_route()?)?;
        let description = race.course.description(cx)?;
        let identity = Identity {
            rings: &[&self.source, &self.target],
            schedule: Schedule::ByDegree,
            generators: &|| description.clone(),
            was_written_as: &|_| Ok(false),
        };
        job.complete(cx, race, identity, self.checkpoint.as_deref())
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
