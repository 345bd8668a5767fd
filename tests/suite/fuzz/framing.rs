//! Damaged messages on each transport. JSON-RPC 2.0 says which replies they must get.

use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::Stdio;

use fastrand::Rng;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::{fuzz, mutated, pick};
use crate::support::{PATIENCE, Server, egbd};

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "{", "}", "[", "]", "\"", ",", ":", "\\", " ", "\n", "\r", "\r\n", "\0", "\u{feff}", "é",
    "\\u0000", "\\ud800", "\\n", "null", "true", "-", "0", ".5", "e999", "18446744073709551616",
    "\"id\":7,", "\"id\":[],", "\"params\":{},", "\"method\":\"version\",", "{},", "[],",
];

fn request(rng: &mut Rng) -> Value {
    let ring = json!({"symbols": ["x"], "indices": [1]});
    let (method, params) = match rng.u8(..5) {
        0 => ("version", json!({})),
        1 => (
            "reduce",
            json!({"ring": ring, "polynomial": "x_1", "basis": ["x_0"], "limits": {"seconds": 1}}),
        ),
        2 => ("$/cancelRequest", json!({"id": rng.u8(..4)})),
        3 => ("egb", odd_value(rng)),
        _ => ("unknown", json!([])),
    };
    let id = if rng.bool() {
        json!(rng.u8(..4))
    } else {
        json!(format!("{}", rng.char(..)))
    };
    let mut request = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
    let key = pick(rng, &["jsonrpc", "id", "id", "id", "method", "params"]);
    match rng.u8(..4) {
        0 => drop(request.as_object_mut().unwrap().remove(key)),
        1 => request[key] = odd_value(rng),
        _ => {}
    }
    request
}

fn odd_value(rng: &mut Rng) -> Value {
    let texts = [
        "null",
        "true",
        "-1",
        "2.0",
        "\"\"",
        "[]",
        "[[1]]",
        "{}",
        "{\"ring\":{}}",
    ];
    serde_json::from_str(pick(rng, &texts)).unwrap()
}

/// A request or a batch, more often than not damaged.
fn message(rng: &mut Rng) -> Vec<u8> {
    let entry = |rng: &mut Rng| {
        if rng.u8(..8) == 0 {
            odd_value(rng)
        } else {
            request(rng)
        }
    };
    let value = match rng.u8(..3) {
        0 => (0..rng.u8(..5)).map(|_| entry(rng)).collect(),
        _ => entry(rng),
    };
    let bytes = value.to_string().into_bytes();
    if rng.u8(..3) == 0 {
        bytes
    } else {
        mutated(rng, &bytes, WORDS)
    }
}

/// The id as it was written, if the entry is a request; `Ok(None)` for a notification.
fn id_of_request(entry: &RawValue) -> Result<Option<&RawValue>, ()> {
    fn present<'de, D: Deserializer<'de>>(value: D) -> Result<Option<&'de RawValue>, D::Error> {
        Deserialize::deserialize(value).map(Some)
    }
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Request<'a> {
        jsonrpc: String,
        #[serde(rename = "method")]
        _method: String,
        #[serde(borrow, default, deserialize_with = "present")]
        id: Option<&'a RawValue>,
        params: Option<&'a RawValue>,
    }
    let request: Request = serde_json::from_str(entry.get()).map_err(drop)?;
    let valid = entry.get().starts_with('{')
        && request.jsonrpc == "2.0"
        && request
            .params
            .is_none_or(|params| params.get().starts_with(['{', '[']))
        && request
            .id
            .is_none_or(|id| !id.get().starts_with(['{', '[', 't', 'f']));
    if valid { Ok(request.id) } else { Err(()) }
}

/// A reply in outline: whether it is a batch, and for each entry its id or how it was malformed.
type Outline = (bool, Vec<String>);

fn outline(text: &str, entry: impl FnMut(&RawValue) -> Option<String>) -> Option<Outline> {
    let whole: &RawValue = serde_json::from_str(text).ok()?;
    let batch = serde_json::from_str::<Vec<&RawValue>>(text)
        .ok()
        .filter(|batch| !batch.is_empty());
    let is_batch = batch.is_some();
    let mut entries: Vec<_> = batch
        .unwrap_or(vec![whole])
        .into_iter()
        .filter_map(entry)
        .collect();
    entries.sort();
    Some((is_batch, entries))
}

/// The reply that `message` must get; None if it holds only notifications.
fn due(message: &[u8]) -> Option<Outline> {
    let entry = |entry: &RawValue| match id_of_request(entry) {
        Ok(id) => id.map(|id| id.get().to_owned()),
        Err(()) => Some("invalid".to_owned()),
    };
    let text = str::from_utf8(message)
        .ok()
        .map(|text| text.trim_start_matches('\u{feff}'));
    let outline = text.and_then(|text| outline(text, entry));
    Some(outline.unwrap_or((false, vec!["not JSON".to_owned()])))
        .filter(|reply| !reply.1.is_empty())
}

fn received(reply: &str) -> Outline {
    #[derive(Deserialize)]
    struct Reply<'a> {
        jsonrpc: &'a str,
        id: &'a RawValue,
        result: Option<Value>,
        error: Option<Value>,
    }
    let entry = |entry: &RawValue| {
        let reply: Reply =
            serde_json::from_str(entry.get()).unwrap_or_else(|_| panic!("no reply: {entry}"));
        assert!(
            reply.jsonrpc == "2.0" && (reply.result.is_none() || reply.error.is_none()),
            "{entry}"
        );
        Some(
            match reply
                .error
                .map(|error| error["code"].as_i64().expect("a code"))
            {
                Some(-32700) => "not JSON".to_owned(),
                Some(-32600) => "invalid".to_owned(),
                Some(-32603) => panic!("a bug: {entry}"),
                _ => reply.id.get().to_owned(),
            },
        )
    };
    outline(reply, entry).expect(reply)
}

/// Reads as many replies as are due, in any order. One too many spoils the next round.
fn check(sent: &[u8], mut due: Vec<Outline>, mut receive: impl FnMut() -> String) {
    while !due.is_empty() {
        let reply = receive();
        let outline = received(&reply);
        let Some(at) = due.iter().position(|due| *due == outline) else {
            panic!("{} is due {due:?}, not {reply}", sent.escape_ascii());
        };
        due.swap_remove(at);
    }
}

#[test]
fn each_line_on_stdio_gets_the_replies_due() {
    // Unlike a pipe, a socket can time out.
    let (output, theirs) = UnixStream::pair().unwrap();
    output.set_read_timeout(Some(PATIENCE)).unwrap();
    let mut replies = BufReader::new(output)
        .lines()
        .map(|line| line.expect("a reply in time"));
    let mut daemon = egbd()
        .args(["serve", "--stdio"])
        .stdin(Stdio::piped())
        .stdout(OwnedFd::from(theirs))
        .spawn()
        .unwrap();
    let mut input = daemon.stdin.take().unwrap();
    fuzz("stdio", 1_500, |rng| {
        let mut bytes = Vec::new();
        for _ in 0..rng.u8(1..5) {
            bytes.extend(message(rng));
            bytes.extend(pick(rng, &["\n", "\n", "\r\n", "\n\n"]).bytes());
        }
        // Too many replies would fill the pipe before any is read.
        if bytes.iter().filter(|&&byte| byte == b'\n').count() > 100 {
            return;
        }
        for piece in bytes.chunks(rng.usize(1..=bytes.len())) {
            input.write_all(piece).unwrap();
        }
        let lines = bytes
            .split(|&byte| byte == b'\n')
            .filter(|line| !line.trim_ascii().is_empty());
        check(&bytes, lines.filter_map(due).collect(), || {
            replies.next().expect("a living daemon")
        });
    });
    drop(input);
    assert_eq!(replies.next(), None);
    assert!(daemon.wait().unwrap().success());
}

fn websocket(server: &Server) -> tungstenite::WebSocket<TcpStream> {
    tungstenite::client(format!("ws://{}", server.address), server.connect())
        .unwrap()
        .0
}

fn post(server: &Server, body: &[u8]) -> Vec<u8> {
    let head = format!(
        "POST / HTTP/1.1\r\nHost: {}\r\nContent-Type: application/json\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
        server.address,
        body.len()
    );
    [head.as_bytes(), body].concat()
}

#[test]
fn each_message_on_the_network_gets_the_replies_due() {
    let server = Server::start(&[]);
    let mut socket = websocket(&server);
    fuzz("HTTP and WebSocket messages", 1_000, |rng| {
        let bytes = message(rng);
        let body = server.post(&[], &bytes).body;
        let outline = (!body.is_empty()).then(|| received(&body));
        assert_eq!(outline, due(&bytes), "{} got {body}", bytes.escape_ascii());

        let text = String::from_utf8_lossy(&bytes);
        socket.send(text.as_ref().into()).unwrap();
        let mut texts = std::iter::repeat_with(|| socket.read().unwrap()).filter(|m| m.is_text());
        let receive = || texts.next().unwrap().to_string();
        check(
            text.as_bytes(),
            Vec::from_iter(due(text.as_bytes())),
            receive,
        );
    });
}

#[test]
fn damaged_http_and_websocket_frames_end_only_their_connection() {
    let server = Server::start(&[]);
    let mut bystander = websocket(&server);
    fuzz("HTTP and WebSocket frames", 500, |rng| {
        let body = request(rng).to_string().into_bytes();
        let (mut stream, bytes) = if rng.bool() {
            (server.connect(), post(&server, &body))
        } else {
            // A final text frame, with a 16-bit length and a mask of zeros.
            let length = u16::try_from(body.len()).unwrap().to_be_bytes();
            let frame = [&[0x81, 0xfe][..], &length, &[0; 4], &body].concat();
            (websocket(&server).get_ref().try_clone().unwrap(), frame)
        };
        // Half of the time the damage is to the very beginning, where the lengths and flags are.
        let (head, rest) = bytes.split_at(if rng.bool() { 8 } else { bytes.len() });
        let bytes = [&mutated(rng, head, WORDS)[..], rest].concat();
        // The daemon may hang up at any point, but it must hang up.
        let _ = stream
            .write_all(&bytes)
            .and_then(|()| stream.shutdown(Shutdown::Write));
        let end = stream
            .read_to_end(&mut Vec::new())
            .map_err(|error| error.kind());
        assert_ne!(
            end,
            Err(ErrorKind::WouldBlock),
            "{} hangs",
            bytes.escape_ascii()
        );

        bystander
            .send(r#"{"jsonrpc":"2.0","id":1,"method":"version"}"#.into())
            .unwrap();
        let reply = std::iter::repeat_with(|| bystander.read().unwrap()).find(|m| m.is_text());
        assert!(reply.unwrap().to_string().contains("protocol"));
    });
    let log = server.log();
    assert!(!log.contains("panicked"), "{log}");
}
