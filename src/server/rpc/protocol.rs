//! The methods about the daemon itself. The server acts on `shutdown` and `$/cancelRequest`; in a
//! job file they have nothing to act on.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::id::Id;
use crate::api::{Job, Operation, Result};

const PROTOCOL: u32 = 1;

/// The versions of the program and of its protocol.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Version {}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct VersionReply {
    /// The version of egbd.
    version: String,
    /// Goes up only when a client written for the number before could break.
    protocol: u32,
}

impl Operation for Version {
    const NAME: &str = "version";
    const IS_LONG: bool = false;
    type Reply = VersionReply;

    fn run(&self, _: &Job) -> Result<VersionReply> {
        Ok(VersionReply {
            version: env!("CARGO_PKG_VERSION").into(),
            protocol: PROTOCOL,
        })
    }
}

/// Cancels the work of this connection. The stdio daemon then exits; one on the network stays.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Shutdown {}

impl Operation for Shutdown {
    const NAME: &str = "shutdown";
    const IS_LONG: bool = false;
    type Reply = ();

    fn run(&self, _: &Job) -> Result<()> {
        Ok(())
    }
}

/// Stops a request, which then gets the error -32800. Usually sent as a notification.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CancelRequest {
    /// The id of the request. One that is not pending is ignored.
    pub id: Id,
}

impl Operation for CancelRequest {
    const NAME: &str = "$/cancelRequest";
    const IS_LONG: bool = false;
    type Reply = ();

    fn run(&self, _: &Job) -> Result<()> {
        Ok(())
    }
}
