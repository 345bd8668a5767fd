//! `buildMap`.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::algebra::field::with_field;
use crate::api::job::{at_place, parse};
use crate::api::map::Domain;
use crate::api::{
    BlockShape, Checkpoints, Error, ErrorKind, FieldSpec, Job, MapSpec, Operation, Result, RingSpec,
};
use crate::syntax::letters::{self, Family, Model, Relation};

/// Reads a map that is written with letters for indices, as in a paper. The result is parameters for `equations`, `markov` or `kernel`.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct BuildMap {
    /// Each such as `y_(i,j) -> s_i*s_j + t_i*t_j`. Both rings follow from them.
    pub maps: Vec<String>,
    /// Conditions on the letters, such as `i>j` or `i!=j`.
    #[serde(default, rename = "where")]
    pub conditions: Vec<String>,
    /// The letters that are finite subscripts, each with its number of values. `sum(r, …)` runs over one.
    #[serde(default)]
    pub ranges: BTreeMap<String, usize>,
    /// The parameters that have a shape, such as those that are symmetric in their indices.
    #[serde(default)]
    pub shapes: BTreeMap<String, BlockShape>,
    #[serde(default)]
    pub field: FieldSpec,
    /// 0 or 1: where indices and subscripts start.
    #[serde(default)]
    pub first_index: usize,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct MapReply {
    source: RingSpec,
    target: RingSpec,
    images: Vec<String>,
    domain: Domain,
}

impl From<MapReply> for MapSpec {
    fn from(
        MapReply {
            source,
            target,
            images,
            domain,
        }: MapReply,
    ) -> Self {
        Self {
            source,
            target,
            images,
            domain,
            through_degree: None,
            checkpoint: None,
        }
    }
}

impl BuildMap {
    fn ring(&self, families: &[Family]) -> RingSpec {
        let blocks: Vec<_> = families
            .iter()
            .map(|family| (&*family.symbol, family.arity))
            .collect();
        let ring = RingSpec {
            field: self.field.clone(),
            ranges: Some(
                families
                    .iter()
                    .map(|family| family.ranges.clone())
                    .collect(),
            ),
            first_index: self.first_index,
            ..RingSpec::new(&blocks)
        };
        ring.filled()
    }

    fn target(&self, families: &[Family]) -> Result<RingSpec> {
        let mut ring = self.ring(families);
        if let Some(unknown) = self.shapes.keys().find(|name| !ring.symbols.contains(name)) {
            return Err(Error::input(format!(
                "shapes: the images have no parameter {unknown}"
            )));
        }
        let shape = |symbol| self.shapes.get(symbol).copied().unwrap_or_default();
        ring.shapes = Some(ring.symbols.iter().map(shape).collect());
        Ok(ring.filled())
    }
}

impl Operation for BuildMap {
    const NAME: &str = "buildMap";
    type Reply = MapReply;

    fn run(&self, job: &Job) -> Result<MapReply> {
        if self.maps.is_empty() || self.first_index > 1 {
            return Err(Error::input(
                "there must be a map, and firstIndex must be 0 or 1",
            ));
        }
        let notation = letters::Notation {
            ranges: &self.ranges,
            first_index: self.first_index,
            constants: self.field.symbols(),
        };
        notation
            .check()
            .map_err(|error| Error::from(error).about("ranges"))?;
        let model = Model::read(&self.maps, &notation)
            .map_err(|(at, error)| at_place(error, "maps", Some(at)))?;
        let relation = model
            .relation(&self.conditions)
            .map_err(|(at, error)| at_place(error, "where", Some(at)))?;
        let (source, target) = (self.ring(&model.source), self.target(&model.target)?);
        source.build("source", job.control)?;
        let (ring, field) = target.build("target", job.control)?;
        for image in &model.images {
            let read = with_field!(&field, |field| parse(
                job.context(&ring, field),
                &image.text,
                "",
                None
            )
            .map(drop));
            read.map_err(|error| match &error.kind {
                ErrorKind::Syntax(place) => {
                    let cause = error
                        .message
                        .split_once(": ")
                        .map_or("", |(_, cause)| cause);
                    let advice = match cause.starts_with("division by a variable") {
                        true => {
                            "; take the inverse of the denominator for a parameter, or clear it"
                        }
                        false => "",
                    };
                    at_place(
                        image.fault(place.position, &format!("{cause}{advice}")),
                        "maps",
                        Some(image.map),
                    )
                }
                _ => error,
            })?;
        }
        let domain = match relation {
            None => Domain::All,
            Some(Relation::Unequal) => Domain::Distinct,
            Some(Relation::Greater) => Domain::Decreasing,
            Some(Relation::Less) => Domain::Ascending,
            Some(Relation::AtLeast) => Domain::Nonincreasing,
            Some(Relation::AtMost) => Domain::Nondecreasing,
        };
        Ok(MapReply {
            source,
            target,
            images: model.images.into_iter().map(|image| image.text).collect(),
            domain,
        })
    }

    fn checkpoints(&self) -> Checkpoints<'_> {
        Checkpoints::Needless
    }
}
