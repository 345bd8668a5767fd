//! Typed values from and to the texts that people see.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::members::without_place;
use super::task::Answer;

/// As JSON, on one line.
pub fn of(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the types of the protocol have only strings as keys")
}

pub fn read<T: DeserializeOwned>(json: &str) -> Result<T, String> {
    serde_json::from_str(json).map_err(|error| without_place(&error))
}

fn fields(answer: &dyn Answer) -> Value {
    let mut bytes = Vec::new();
    answer
        .write_json(&mut bytes)
        .expect("a list takes any bytes");
    serde_json::from_slice(&bytes).expect("an answer is JSON")
}

/// The fields of an answer as JSON, on one line or with a line for each.
pub fn of_fields(answer: &dyn Answer, on_one_line: bool) -> String {
    let fields = fields(answer);
    if on_one_line {
        format!("{fields}")
    } else {
        format!("{fields:#}")
    }
}

/// The fields of an answer as Macaulay2's lists and hash tables.
pub fn of_fields_in_macaulay2(answer: &dyn Answer) -> String {
    literal(&fields(answer))
}

fn literal(value: &Value) -> String {
    let braced = |items: Vec<String>| format!("{{{}}}", items.join(", "));
    match value {
        Value::Array(items) => braced(items.iter().map(literal).collect()),
        Value::Object(members) => {
            let member = |(key, value)| format!("{} => {}", of(&key), literal(value));
            format!("hashTable {}", braced(members.iter().map(member).collect()))
        }
        plain => plain.to_string(),
    }
}
