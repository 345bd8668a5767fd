//! A map with letters for indices, as the commands take it.

use std::path::PathBuf;

use clap::Args;

use super::ring_flags::{field, setting};
use super::typed::{entry, texts};
use crate::api::operations::{At, BuildMap, Equations, Kernel, Markov};
use crate::api::{Environment, Error, FieldSpec, Limits, MapSpec, Result, perform};
use crate::batch::{Entry, Origin, Text, split_maps};

#[derive(Args)]
pub struct MapFlags {
    /// The maps, each such as 'y_(i,j) -> s_i*s_j + t_i*t_j'. Both rings follow from them
    #[arg(required_unless_present = "file")]
    maps: Vec<String>,
    /// Read maps from a file, one a line; - is standard input
    #[arg(long)]
    file: Vec<PathBuf>,
    /// A condition on the indices: i>j, i<j<k, i>=j or i!=j
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<String>,
    /// Make letters finite subscripts with so many values: a=2,b=3. sum(a, …) runs over one
    #[arg(long, value_name = "LETTER=SIZE", value_delimiter = ',', value_parser = setting)]
    range: Vec<(String, String)>,
    /// Give a parameter a shape: s=symmetric makes s_(j,i) the same as s_(i,j). Also skew
    #[arg(long, value_name = "SYMBOL=SHAPE", value_delimiter = ',', value_parser = setting)]
    shape: Vec<(String, String)>,
    /// QQ, ZZ/p, or a JSON object for an extension
    #[arg(long, default_value = "QQ", value_parser = field)]
    field: FieldSpec,
    /// Where indices and subscripts start
    #[arg(long, value_name = "0|1", default_value_t = 0, value_parser = clap::value_parser!(u8).range(..=1))]
    first_index: u8,
    /// Give the part of the answer up to this degree, as a result
    #[arg(long, value_name = "DEGREE")]
    through_degree: Option<u64>,
}

impl MapFlags {
    pub fn equations(self, at: Option<usize>) -> Result<Entry> {
        Ok(entry(
            Equations {
                map: self.map()?,
                at: At { width: at },
            },
            Vec::new(),
        ))
    }

    pub fn markov(self, at: Option<usize>) -> Result<Entry> {
        Ok(entry(
            Markov(Equations {
                map: self.map()?,
                at: At { width: at },
            }),
            Vec::new(),
        ))
    }

    pub fn kernel(self, order: &str) -> Result<Entry> {
        let mut map = self.map()?;
        map.source.monomial_order = order
            .parse()
            .map_err(|error: Error| error.about("--order"))?;
        Ok(entry(Kernel(map), Vec::new()))
    }

    fn map(self) -> Result<MapSpec> {
        let (mut maps, mut origins) = (Vec::new(), Vec::new());
        for text in texts(&self.maps, &self.file)? {
            for (offset, map) in split_maps(&text)? {
                origins.push(Origin::plain("maps", maps.len(), &text, offset));
                maps.push(map);
            }
        }
        for (at, text) in self.conditions.iter().enumerate() {
            origins.push(Origin::plain("where", at, &Text::new("--where", text), 0));
        }
        let mut request = BuildMap {
            maps,
            conditions: self.conditions,
            ranges: Default::default(),
            shapes: Default::default(),
            field: self.field,
            first_index: self.first_index.into(),
        };
        for (letter, size) in self.range {
            let size = size
                .parse()
                .map_err(|_| Error::input(format!("--range: {size} is not a whole number")))?;
            if request.ranges.insert(letter.clone(), size).is_some() {
                return Err(Error::input(format!("--range: {letter} is given twice")));
            }
        }
        for (symbol, shape) in self.shape {
            let shape = shape
                .parse()
                .map_err(|error: Error| error.about("--shape"))?;
            request.shapes.insert(symbol, shape);
        }
        let built = perform(&request, Limits::default(), &Environment::new(None), None).map_err(
            |mut error| {
                if let Some(place) = entry(request, origins).point_at(&error) {
                    let cause = error
                        .message
                        .split_once(": ")
                        .map_or("", |(_, cause)| cause);
                    error.message = format!("{cause}\n{place}");
                }
                error
            },
        )?;
        Ok(MapSpec {
            through_degree: self.through_degree,
            ..built.into()
        })
    }
}
