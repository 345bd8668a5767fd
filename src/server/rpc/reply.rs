//! A reply: what the daemon sends, `--json` prints and a cluster run stores.

use std::io::{self, Write};

use jsonrpsee::types::ErrorObject;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::fault::{Fault, Written};
use super::id::Id;
use super::task::{Answer, Task};

/// What stands before the id.
pub(super) const OPENING: &str = r#"{"jsonrpc":"2.0","id":"#;

pub struct Reply {
    pub id: Id,
    pub outcome: Result<Box<dyn Answer>, Fault>,
}

impl Reply {
    pub fn failed(id: Id, fault: impl Into<Fault>) -> Self {
        Self {
            id,
            outcome: Err(fault.into()),
        }
    }

    /// Writes it on one line, which it does not end.
    pub fn write(self, output: &mut dyn Write) -> io::Result<()> {
        write!(output, "{OPENING}{},", self.id)?;
        match self.outcome {
            Ok(answer) => {
                output.write_all(br#""result":"#)?;
                answer.write_json(output)?;
            }
            Err(fault) => {
                output.write_all(br#""error":"#)?;
                serde_json::to_writer(&mut *output, &Written::from(fault))?;
            }
        }
        output.write_all(b"}")
    }

    pub fn into_text(self) -> String {
        let mut bytes = Vec::new();
        self.write(&mut bytes).expect("a list takes any bytes");
        String::from_utf8(bytes).expect("JSON is UTF-8")
    }

    /// The stored reply to a task.
    pub fn read(bytes: &[u8], task: &Task) -> serde_json::Result<Self> {
        #[derive(Deserialize)]
        struct Stored<'a> {
            #[serde(deserialize_with = "Id::lenient")]
            id: Id,
            #[serde(borrow, default, deserialize_with = "even_null")]
            result: Option<&'a RawValue>,
            #[serde(borrow)]
            error: Option<ErrorObject<'a>>,
        }
        fn even_null<'de, D: Deserializer<'de>>(
            value: D,
        ) -> Result<Option<&'de RawValue>, D::Error> {
            Deserialize::deserialize(value).map(Some)
        }
        let Stored { id, result, error } = serde_json::from_slice(bytes)?;
        let outcome = match (result, error) {
            (Some(result), None) => Ok(task.read_answer(result)?),
            (None, Some(error)) => Err(error.into()),
            _ => return Err(serde::de::Error::custom("a reply has a result or an error")),
        };
        Ok(Self { id, outcome })
    }
}
