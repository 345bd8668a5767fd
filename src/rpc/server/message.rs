//! The messages of JSON-RPC 2.0, from and to text.

use std::fmt;

use schemars::JsonSchema;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::engine::Progress;
use crate::rpc::RpcError;
use crate::rpc::id::Id;
use crate::rpc::params::Members;

const MAX_BATCH: usize = 10_000;

/// A request, or without an id a notification.
pub struct Request {
    pub id: Option<Id>,
    pub method: String,
    pub params: Box<RawValue>,
}

/// What a client sends at one time. An entry that is no request is given as the reply to it.
pub struct Message {
    pub entries: Vec<Result<Request, String>>,
    pub is_batch: bool,
}

impl Message {
    pub fn parse(bytes: &[u8]) -> Self {
        Self::try_parse(bytes).unwrap_or_else(|error| Self {
            entries: vec![Err(reply(None, &Err(error)))],
            is_batch: false,
        })
    }

    fn try_parse(bytes: &[u8]) -> Result<Self, RpcError> {
        let not_json = |error: &dyn fmt::Display| {
            RpcError::new(RpcError::PARSE, format!("the message is not JSON: {error}"))
        };
        let text = str::from_utf8(bytes).map_err(|error| not_json(&error))?;
        let text = text.trim_start_matches('\u{feff}');
        let is_batch = text.trim_ascii_start().starts_with('[');
        let entries = if is_batch {
            serde_json::from_str(text).map(|Batch(entries)| entries)
        } else {
            serde_json::from_str(text).map(|entry| vec![entry])
        };
        let entries = entries.map_err(|error| not_json(&error))?;
        match entries.len() {
            0 => Err(RpcError::new(
                RpcError::INVALID_REQUEST,
                "the batch is empty",
            )),
            1..=MAX_BATCH => Ok(Self {
                entries: entries.into_iter().map(request).collect(),
                is_batch,
            }),
            _ => Err(RpcError::new(
                RpcError::REFUSED,
                format!("the batch has more than {MAX_BATCH} requests"),
            )),
        }
    }
}

/// The entries of a batch, up to the first that is too many.
struct Batch<'a>(Vec<&'a RawValue>);

impl<'de> Deserialize<'de> for Batch<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Batch<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a batch")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some(entry) = entries.next_element()? {
            if self.0.len() <= MAX_BATCH {
                self.0.push(entry);
            }
        }
        Ok(self)
    }
}

fn request(entry: &RawValue) -> Result<Request, String> {
    let invalid = |id: Option<&Id>, cause: &str| {
        reply(id, &Err(RpcError::new(RpcError::INVALID_REQUEST, cause)))
    };
    let mut members: Members = serde_json::from_str(entry.get())
        .map_err(|_| invalid(None, "a request must be an object, with no key twice"))?;
    let id = members.remove("id").map(Id::deserialize).transpose();
    let id = id.map_err(|_| invalid(None, "`id` must be a string, a number or null"))?;
    let invalid = |cause: &str| invalid(id.as_ref(), cause);
    let mut string = |name| serde_json::from_str::<String>(members.remove(name)?.get()).ok();
    if string("jsonrpc").as_deref() != Some("2.0") {
        return Err(invalid("`jsonrpc` must be \"2.0\""));
    }
    let method = string("method").ok_or_else(|| invalid("`method` must be a string"))?;
    let params = members.remove("params").unwrap_or(RawValue::NULL);
    if !params.get().starts_with(['{', '[', 'n']) {
        return Err(invalid("`params` must be an object"));
    }
    if let Some(name) = members.names().next() {
        return Err(invalid(&format!(
            "a request has no key `{name}`: parameters go inside `params`"
        )));
    }
    Ok(Request {
        id,
        method,
        params: params.to_owned(),
    })
}

/// The reply to the request with this id; with none, to a request whose id could not be read.
pub fn reply(id: Option<&Id>, outcome: &Result<Value, RpcError>) -> String {
    #[derive(Serialize)]
    struct Reply<'a> {
        jsonrpc: &'static str,
        id: Option<&'a Id>,
        #[serde(skip_serializing_if = "Option::is_none")]
        result: Option<&'a Value>,
        #[serde(skip_serializing_if = "Option::is_none")]
        error: Option<&'a RpcError>,
    }
    text(&Reply {
        jsonrpc: "2.0",
        id,
        result: outcome.as_ref().ok(),
        error: outcome.as_ref().err(),
    })
}

/// The reply to a message that was too long to read.
pub fn too_long(max_bytes: usize) -> String {
    let cause = format!(
        "the message is longer than {max_bytes} bytes, the most that this server takes (--max-message-mib)"
    );
    reply(None, &Err(RpcError::new(RpcError::REFUSED, cause)))
}

fn text(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the types of the protocol have only strings as keys")
}

/// Where a request with `progress: true` stands. The server sends it at most four times a second.
#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct ProgressNote<'a> {
    /// The id of the request.
    id: &'a Id,
    /// How many elements the basis has so far.
    basis_size: usize,
    /// How many of the pairs found so far are still to be reduced.
    pairs_left: usize,
    /// The width of the basis so far.
    width: usize,
    /// The degree that is being worked on.
    degree: u64,
    /// For a kernel, the route whose turn it is. The figures are that route's.
    #[serde(skip_serializing_if = "Option::is_none")]
    route: Option<&'a str>,
    /// For a kernel, what that route is doing.
    #[serde(skip_serializing_if = "Option::is_none")]
    stage: Option<&'a str>,
}

impl ProgressNote<'_> {
    pub const NAME: &'static str = "$/progress";
}

pub fn progress(id: &Id, progress: &Progress) -> String {
    let Progress {
        basis_size,
        pairs_left,
        width,
        degree,
        ref route,
    } = *progress;
    let params = text(&ProgressNote {
        id,
        basis_size,
        pairs_left,
        width,
        degree,
        route: route.as_ref().map(|[route, _]| &**route),
        stage: route.as_ref().map(|[_, stage]| &**stage),
    });
    format!(
        r#"{{"jsonrpc":"2.0","method":"{}","params":{params}}}"#,
        ProgressNote::NAME
    )
}
