//! What a method has at hand while it runs, and the steps that methods share.

use std::path::Path;

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use super::run::{Identity, TypedRun};
use super::{Environment, RpcError};
use crate::algebra::{Field, Polynomial, Ring};
use crate::algorithms::{self, Outcome, Resumable, Unfinished, symmetrized};
use crate::engine::{Context, Control};
use crate::error::{Error, Result};
use crate::syntax;

/// One request that is running.
pub(super) struct Job<'a> {
    pub environment: &'a Environment,
    pub control: &'a Control,
}

impl Job<'_> {
    pub fn context<'a, F: Field>(&'a self, ring: &'a Ring, field: &'a F) -> Context<'a, F> {
        Context {
            ring,
            field,
            control: self.control,
        }
    }

    /// Takes a run to its end, through the environment's driver if it has one.
    /// The outer error is the driver's own, such as a damaged checkpoint.
    pub fn complete<F: Field>(
        &self,
        cx: Context<F>,
        run: impl Resumable<F>,
        identity: Identity,
        checkpoint: Option<&Path>,
    ) -> Result<Outcome<F>, RpcError> {
        let mut typed = TypedRun { cx, run, identity };
        let driven = match &self.environment.driver {
            Some(driver) => driver(&mut typed, checkpoint),
            None if checkpoint.is_none() => Ok(()),
            None => Err(RpcError::invalid_params(
                "checkpoint: a client on the network can name no path",
            )),
        };
        match driven {
            Ok(()) => Ok(algorithms::complete(cx, typed.run)),
            Err(error) => match error.limit() {
                Some(limit) => Ok(Err(Unfinished {
                    error: Error::Limit(limit),
                    partial: typed.run.into_partial(cx),
                })),
                None => Err(error),
            },
        }
    }
}

/// Reads the polynomial that is the parameter `name`, or entry `index` of it.
pub(super) fn parse<F: Field>(
    cx: Context<F>,
    text: &str,
    name: &str,
    index: Option<usize>,
) -> Result<Polynomial<F>, RpcError> {
    let parsed = syntax::parse(cx.ring, cx.field, text, &|| cx.control.check());
    parsed.map_err(|error| match error {
        syntax::ParseError::Syntax { position, message } => {
            let mut data = json!({"parameter": name});
            let mut which = name.to_owned();
            if let Some(index) = index {
                data["index"] = index.into();
                which += &format!("[{index}]");
            }
            data["position"] = position.into();
            RpcError::invalid_params(format!("{which}, position {position}: {message}"))
                .with_data(data)
        }
        syntax::ParseError::Stopped(error) => error.into(),
    })
}

/// Reads the list of polynomials that is the parameter `name`.
pub(super) fn parse_all<F: Field>(
    cx: Context<F>,
    texts: &[String],
    name: &str,
) -> Result<Vec<Polynomial<F>>, RpcError> {
    let one = |(index, text): (usize, &String)| {
        cx.control.check()?;
        parse(cx, text, name, Some(index))
    };
    texts.iter().enumerate().map(one).collect()
}

/// Generators under shifts alone, for the parameters `generators` and `symmetrize`.
pub(super) fn under_shifts<F: Field>(
    cx: Context<F>,
    generators: &[Polynomial<F>],
    symmetrize: bool,
) -> Result<Vec<Polynomial<F>>> {
    if symmetrize {
        symmetrized(cx, generators)
    } else {
        Ok(generators.to_vec())
    }
}

pub(super) fn print<F: Field>(cx: Context<F>, f: &Polynomial<F>) -> String {
    syntax::print(cx.ring, cx.field, f)
}

/// Prints what has been found. No limit stops this, but cancelling does.
pub(super) fn print_all<F: Field>(
    cx: Context<F>,
    polynomials: &[Polynomial<F>],
) -> Result<Vec<String>> {
    polynomials
        .iter()
        .map(|f| cx.control.check_wanted().map(|()| print(cx, f)))
        .collect()
}

/// The answer of a computation, or its error with the partial result.
pub(super) fn proved<F: Field, T>(
    cx: Context<F>,
    outcome: Result<T, Unfinished<F>>,
) -> Result<T, RpcError> {
    match outcome {
        Ok(basis) => Ok(basis),
        Err(Unfinished {
            error: Error::Limit(limit),
            partial,
        }) => {
            // Each is freed once it is printed, for memory may be what ran out.
            let print = |f| cx.control.check_wanted().map(|()| print(cx, &f));
            let partial = partial.into_iter().map(print).collect::<Result<_>>()?;
            Err(RpcError::limit_reached(limit, partial))
        }
        Err(Unfinished { error, .. }) => Err(error.into()),
    }
}

/// A proved equivariant Gröbner basis.
#[derive(Serialize, JsonSchema)]
pub(super) struct BasisReply {
    /// The reduced basis: monic, and ascending by lead.
    pub basis: Vec<String>,
    /// One more than the largest index in the basis.
    pub width: usize,
    pub stats: Stats,
    /// That of the request, if it had one. The list is then the part of the basis up to this degree.
    #[serde(rename = "throughDegree", skip_serializing_if = "Option::is_none")]
    pub through_degree: Option<u64>,
}

/// Figures that are the same for every run.
#[derive(Default, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Stats {
    /// How many elements the basis has.
    pub elements: usize,
    /// The largest degree of an element, weighted by the ring's `degrees`.
    pub degree: u64,
    /// Signature only: the J-pairs whose regular remainder was zero.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zero_reductions: Option<u64>,
    /// Signature only: the J-pairs that were dropped without a reduction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covered_pairs: Option<u64>,
    /// Signature only: the signatures of syzygies that were stored.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub syzygies: Option<u64>,
}

impl BasisReply {
    pub fn new<F: Field>(
        cx: Context<F>,
        outcome: Outcome<F>,
        through_degree: Option<u64>,
    ) -> Result<Self, RpcError> {
        let basis = proved(cx, outcome)?;
        Ok(Self {
            basis: print_all(cx, &basis)?,
            width: basis.iter().map(Polynomial::width).max().unwrap_or(0),
            stats: Stats {
                elements: basis.len(),
                degree: basis.iter().map(|f| f.degree(cx.ring)).max().unwrap_or(0),
                ..Stats::default()
            },
            through_degree,
        })
    }
}
