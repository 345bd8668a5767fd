//! Requests, and the messages that bring them.

use std::fmt;

use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use super::fault::{Code, Fault};
use super::id::Id;
use super::members::Members;
use super::reply::Reply;
use super::table;
use super::task::Task;

const MAX_BATCH: usize = 10_000;

/// A request, or without an id a notification. Checkpoints and cluster plans store it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Request {
    #[serde(deserialize_with = "stored_id")]
    pub id: Option<Id>,
    pub method: String,
    /// As written, since reading them may take long.
    params: Box<RawValue>,
}

fn stored_id<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Id>, D::Error> {
    Id::lenient(deserializer).map(Some)
}

impl Request {
    pub fn new(id: Id, task: &Task) -> Self {
        Self {
            id: Some(id),
            method: task.method().into(),
            params: task.params(),
        }
    }

    /// The id for the reply.
    pub fn id(&self) -> Id {
        self.id.clone().unwrap_or_else(Id::null)
    }

    pub fn params(&self) -> &str {
        self.params.get()
    }

    pub fn task(&self) -> Result<Task, Fault> {
        table::task(&self.method, self.params())
    }
}

/// What a client sends at one time. An entry that is no request is given as the text of the reply to it.
pub struct Message {
    pub entries: Vec<Result<Request, String>>,
    pub is_batch: bool,
}

impl Message {
    pub fn parse(bytes: &[u8]) -> Self {
        Self::try_parse(bytes).unwrap_or_else(|error| Self {
            entries: vec![Err(Reply::failed(Id::null(), error).into_text())],
            is_batch: false,
        })
    }

    fn try_parse(bytes: &[u8]) -> Result<Self, Fault> {
        let not_json = |error: &dyn fmt::Display| {
            Fault::new(Code::NotJson, format!("the message is not JSON: {error}"))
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
            0 => Err(Fault::new(Code::NotARequest, "the batch is empty")),
            1..=MAX_BATCH => Ok(Self {
                entries: entries.into_iter().map(request).collect(),
                is_batch,
            }),
            _ => Err(Fault::new(
                Code::Refused,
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
        Reply::failed(
            id.cloned().unwrap_or_else(Id::null),
            Fault::new(Code::NotARequest, cause),
        )
        .into_text()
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
