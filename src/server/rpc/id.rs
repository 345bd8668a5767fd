//! The id of a request.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::Value;
use serde_json::value::{RawValue, to_raw_value};

/// An id as its client wrote it, so that a number of any size comes back unchanged. jsonrpsee's own
/// type has no negative, fractional or large numbers.
#[derive(Clone, Serialize)]
pub struct Id(Box<RawValue>);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0.get())
    }
}

impl From<usize> for Id {
    fn from(number: usize) -> Self {
        Self(to_raw_value(&number).expect("a number is JSON"))
    }
}

impl Id {
    /// That of the reply to a request whose own could not be read.
    pub fn null() -> Self {
        Self(RawValue::NULL.to_owned())
    }

    pub fn is_null(&self) -> bool {
        self.0.get() == "null"
    }

    /// Any value, on one line. Job files take ids that JSON-RPC does not.
    pub fn lenient<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        to_raw_value(&value).map(Self).map_err(de::Error::custom)
    }

    /// The same for all spellings of one string.
    pub fn key(&self) -> String {
        let text = self.0.get();
        serde_json::from_str::<String>(text)
            .map_or_else(|_| text.to_owned(), |id| format!("\"{id}"))
    }
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = Box::<RawValue>::deserialize(deserializer)?;
        if raw.get().starts_with(['{', '[', 't', 'f']) {
            return Err(de::Error::custom("expected a string, a number or null"));
        }
        Ok(Self(raw))
    }
}

impl JsonSchema for Id {
    fn schema_name() -> Cow<'static, str> {
        "Id".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["string", "number", "null"]})
    }
}
