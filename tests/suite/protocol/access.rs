//! Who gets in.

use std::fs;

use serde_json::json;
use tungstenite::client::IntoClientRequest;
use tungstenite::http::HeaderName;
use tungstenite::{Error, HandshakeError};

use super::clients::on_the_network;
use super::{assert_error, map, tiny, with};
use crate::support::{Server, egbd, request};

/// The status that turns away a client with these headers. HTTP and WebSocket must agree on it.
#[track_caller]
fn refusal(server: &Server, headers: &[&str]) -> Option<u16> {
    let mut handshake = format!("ws://{}", server.address)
        .into_client_request()
        .unwrap();
    for (name, value) in headers
        .iter()
        .map(|header| header.split_once(": ").unwrap())
    {
        handshake
            .headers_mut()
            .insert(name.parse::<HeaderName>().unwrap(), value.parse().unwrap());
    }
    let refusal = match tungstenite::client(handshake, server.connect()) {
        Ok(_) => None,
        Err(HandshakeError::Failure(Error::Http(response))) => Some(response.status().as_u16()),
        Err(error) => panic!("{error}"),
    };
    let response = server.post(headers, request(1, "egb", tiny()).to_string());
    assert_eq!(
        (response.status, response.body.contains("basis")),
        (refusal.unwrap_or(200), refusal.is_none())
    );
    refusal
}

#[test]
fn no_web_page_can_drive_the_daemon() {
    let server = Server::start(&[]);
    assert!(server.address.ip().is_loopback());
    let own = format!("Origin: http://{}", server.address);
    for header in [
        &own,
        "Host: localhost",
        "Host: LOCALHOST:9",
        "Host: [::1]:9",
    ] {
        assert_eq!(refusal(&server, &[header]), None, "{header}");
    }
    for headers in [
        &["Origin: https://page.example"][..],
        &["Origin: null"],
        &["Origin: http://127.0.0.1:1"],
        &[&format!("{own}.page.example")],
        &["Host: page.example"],
        &["Host: localhost.page.example"],
        &["Host: page.example:9", "Origin: http://page.example:9"],
    ] {
        assert_eq!(refusal(&server, headers), Some(403), "{headers:?}");
    }
}

#[test]
fn a_token_is_demanded_and_never_logged() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "sesame\n").unwrap();
    for (in_environment, flags) in [
        ("sesame", &[][..]),
        ("other", &["--token-file", file.path().to_str().unwrap()]),
    ] {
        let mut command = egbd();
        command
            .env("EGBD_TOKEN", in_environment)
            .env("EGBD_LOG", "trace");
        let server = Server::from_command(command, flags);
        assert_eq!(refusal(&server, &[]), Some(401));
        for wrong in [
            "Bearer other",
            "Bearer sesam",
            "Bearer sesame!",
            "Basic sesame",
            "sesame",
        ] {
            assert_eq!(
                refusal(&server, &[&format!("Authorization: {wrong}")]),
                Some(401)
            );
        }
        assert_eq!(refusal(&server, &["Authorization: Bearer sesame"]), None);
        assert_eq!(
            refusal(
                &server,
                &[
                    "Authorization: Bearer sesame",
                    "Origin: https://page.example"
                ]
            ),
            Some(403)
        );
        let log = server.log();
        assert!(log.contains("refused") && !log.contains("sesam"), "{log}");
    }
}

#[test]
fn it_does_not_start_without_a_token_that_it_needs() {
    let empty = tempfile::NamedTempFile::new().unwrap();
    for (flags, words) in [
        // An address kept for documentation, which no machine has.
        (&["192.0.2.1:0"][..], "needs a token"),
        (
            &["0", "--token-file", empty.path().to_str().unwrap()],
            "one word",
        ),
        (
            &["0", "--token-file", "no/such/file"],
            "cannot read the token",
        ),
    ] {
        let output = egbd()
            .args(["serve", "--listen"])
            .args(flags)
            .output()
            .unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(
            !output.status.success() && stderr.contains(words),
            "{stderr}"
        );
    }
}

#[test]
fn no_network_client_can_name_a_path() {
    let scratch = tempfile::tempdir().unwrap();
    let path = json!({"checkpoint": scratch.path().join("run")});
    on_the_network(&[], |client| {
        for (method, params) in [("egb", tiny()), ("kernel", map()), ("egbToric", map())] {
            let reply = client.ask(&request(1, method, with(params, path.clone())));
            assert_error(&reply["error"], -32602, "no path");
        }
    });
    assert_eq!(fs::read_dir(&scratch).unwrap().count(), 0);
}
