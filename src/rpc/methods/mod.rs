//! The table of methods, which every transport, job files and the OpenRPC document share.
//!
//! A method is the type of its parameters. Its doc comments, and those of its fields, go into the
//! OpenRPC document.

mod build_ring;
mod egb;
mod hilbert_series;
mod inc_orbit;
mod kernel;
mod minimal_generators;
mod protocol;
mod reduce;
mod verify;

use std::panic::{AssertUnwindSafe, catch_unwind};

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_json::value::RawValue;

pub(super) use self::protocol::{CancelRequest, Shutdown};
use super::job::Job;
use super::limits::Supervision;
use super::openrpc::Document;
use super::params::Members;
use super::{Environment, RpcError};
use crate::algebra::interruptible;

pub(super) const METHODS: &[Row] = &[
    Row::of::<build_ring::BuildERing>(),
    Row::of::<egb::Egb>(),
    Row::of::<egb::EgbSignature>(),
    Row::of::<reduce::Reduce>(),
    Row::of::<inc_orbit::IncOrbit>(),
    Row::of::<kernel::EgbToric>(),
    Row::of::<kernel::Kernel>(),
    Row::of::<verify::Verify>(),
    Row::of::<minimal_generators::MinimalGenerators>(),
    Row::of::<hilbert_series::HilbertSeries>(),
    Row::of::<protocol::Version>(),
    Row::of::<protocol::Discover>(),
    Row::of::<Shutdown>(),
    Row::of::<CancelRequest>(),
];

pub(super) trait Method: DeserializeOwned + JsonSchema {
    const NAME: &str;
    /// A long method takes `limits` and `progress`, and waits its turn to run.
    const IS_LONG: bool = true;
    type Reply: Serialize + JsonSchema;

    fn read(params: Members) -> Result<Self, RpcError> {
        params.read()
    }

    fn run(self, job: &Job) -> Result<Self::Reply, RpcError>;
}

pub(super) struct Row {
    pub name: &'static str,
    pub is_long: bool,
    pub describe: fn(&mut Document),
    run: fn(&RawValue, &Environment) -> Result<Value, RpcError>,
}

impl Row {
    const fn of<M: Method>() -> Self {
        Self {
            name: M::NAME,
            is_long: M::IS_LONG,
            describe: Document::add::<M>,
            run: run::<M>,
        }
    }

    pub fn named(name: &str) -> Result<&'static Self, RpcError> {
        METHODS.iter().find(|row| row.name == name).ok_or_else(|| {
            let names: Vec<_> = METHODS.iter().map(|row| row.name).collect();
            let cause = format!(
                "there is no method `{name}`: the methods are {}",
                names.join(", ")
            );
            RpcError::new(RpcError::UNKNOWN_METHOD, cause)
        })
    }
}

pub fn takes_limits(method: &str) -> bool {
    Row::named(method).is_ok_and(|row| row.is_long)
}

/// Runs one method to its end on this thread. A panic comes back as an error.
pub fn call(method: &str, params: &RawValue, environment: &Environment) -> Result<Value, RpcError> {
    let row = Row::named(method)?;
    catch_unwind(AssertUnwindSafe(|| (row.run)(params, environment))).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str);
        let cause = cause
            .or(panic.downcast_ref::<&str>().copied())
            .unwrap_or("a panic");
        Err(RpcError::new(
            RpcError::BUG,
            format!("a bug in egbd, please report it: {cause}"),
        ))
    })
}

fn run<M: Method>(params: &RawValue, environment: &Environment) -> Result<Value, RpcError> {
    let mut params = Members::of_params(params)?;
    let supervision = match M::IS_LONG {
        true => Supervision::take(&mut params)?,
        false => Supervision::default(),
    };
    let own = supervision.limits()?;
    let control = &environment.control(own);
    let job = Job {
        environment,
        control,
    };
    let reply = control.run(|| interruptible(&|| control.check(), || M::read(params)?.run(&job))?);
    let reply = reply.map_err(|error| environment.explain(error, own))?;
    serde_json::to_value(reply).map_err(|error| RpcError::new(RpcError::BUG, error.to_string()))
}
