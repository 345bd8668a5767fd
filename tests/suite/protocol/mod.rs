//! The daemon, on all its transports.

mod access;
mod clients;
mod control;
mod documents;
mod headers;
mod lifetime;
#[cfg(target_os = "linux")]
mod memory;
mod messages;
mod methods;

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::{PATIENCE, project, read_json};

fn ring() -> Value {
    json!({"symbols": ["x"], "indices": [1]})
}

/// The parameters of an `egb` whose basis is `x_0`.
fn tiny() -> Value {
    json!({"ring": ring(), "generators": ["x_0+x_1"]})
}

/// The parameters of a `kernel` or an `egbToric`.
fn map() -> Value {
    json!({"source": {"symbols": ["y"], "indices": [2]}, "target": ring(), "images": ["x_0*x_1"]})
}

/// The parameters of an `egb` that does not end: the three-factor model.
fn endless() -> Value {
    read_json(&project("examples/three-factor.json"))["params"].take()
}

/// The parameters of a `reduce` that takes a billion steps, in little memory.
fn slow() -> Value {
    json!({"ring": ring(), "basis": ["x_0-1"], "polynomial": "x_0^1000000000"})
}

/// The parameters of a `reduce` whose memory grows quickly, for it keeps each of those steps.
fn runaway() -> Value {
    with(slow(), json!({"certificate": true}))
}

/// An object with further keys.
fn with(mut object: Value, more: Value) -> Value {
    object
        .as_object_mut()
        .unwrap()
        .extend(more.as_object().unwrap().clone());
    object
}

fn cancel(id: impl Into<Value>) -> Value {
    json!({"jsonrpc": "2.0", "method": "$/cancelRequest", "params": {"id": id.into()}})
}

#[track_caller]
fn assert_error(error: &Value, code: i32, words: &str) {
    let message = error["message"].as_str().unwrap_or_default();
    assert!(
        error["code"] == code && message.contains(words),
        "expected {code} and `{words}`, got {} and `{message}`",
        error["code"]
    );
}

#[track_caller]
fn eventually(mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE, "it never came true");
        std::thread::sleep(Duration::from_millis(20));
    }
}
