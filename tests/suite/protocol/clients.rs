//! One client for each transport, so that a test can hold all three to the same.

use std::io::{BufRead, BufReader};
use std::net::{Shutdown, TcpStream};
use std::sync::mpsc::{Receiver, Sender, channel};

use serde_json::{Value, json};
use tungstenite::{Message, WebSocket};

use super::{endless, with};
use crate::support::{Daemon, PATIENCE, Server, request};

pub trait Client {
    fn send_bytes(&mut self, message: &[u8]);
    /// The next reply or notification.
    fn receive(&mut self) -> Value;

    fn send(&mut self, message: &Value) {
        self.send_bytes(message.to_string().as_bytes());
    }

    fn reply(&mut self) -> Value {
        loop {
            let message = self.receive();
            if message.get("method").is_none() {
                return message;
            }
        }
    }

    fn ask(&mut self, message: &Value) -> Value {
        self.send(message);
        self.reply()
    }

    /// Starts the request that does not end, and waits until it is running.
    fn start_endless(&mut self, id: Value) {
        self.send(&request(
            id.clone(),
            "egb",
            with(endless(), json!({"progress": true})),
        ));
        loop {
            let message = self.receive();
            assert_eq!(message["method"], "$/progress", "{message}");
            if message["params"]["id"] == id {
                return;
            }
        }
    }
}

/// Runs `test` on stdio, then on HTTP and WebSocket.
pub fn on_each_transport(flags: &[&str], test: impl Fn(&mut dyn Client)) {
    println!("stdio");
    test(&mut Daemon::with(flags));
    on_the_network(flags, test);
}

pub fn on_the_network(flags: &[&str], test: impl Fn(&mut dyn Client)) {
    println!("HTTP");
    test(&mut Posts::to(&Server::start(flags)));
    println!("WebSocket");
    test(&mut websocket(&Server::start(flags)));
}

impl Client for Daemon {
    fn send_bytes(&mut self, message: &[u8]) {
        self.send_line(message);
    }

    fn receive(&mut self) -> Value {
        self.next_message().expect("the daemon exited")
    }
}

pub fn websocket(server: &Server) -> WebSocket<TcpStream> {
    tungstenite::client(format!("ws://{}", server.address), server.connect())
        .unwrap()
        .0
}

impl Client for WebSocket<TcpStream> {
    fn send_bytes(&mut self, message: &[u8]) {
        let message = str::from_utf8(message)
            .map_or_else(|_| Message::binary(message.to_vec()), Message::text);
        WebSocket::send(self, message).unwrap();
    }

    fn receive(&mut self) -> Value {
        serde_json::from_str(self.read().unwrap().to_text().unwrap()).unwrap()
    }
}

/// A POST for each message, all closed when this is dropped.
pub struct Posts<'a> {
    server: &'a Server,
    streams: Vec<TcpStream>,
    lines: (Sender<String>, Receiver<String>),
}

impl<'a> Posts<'a> {
    pub fn to(server: &'a Server) -> Self {
        Self {
            server,
            streams: Vec::new(),
            lines: channel(),
        }
    }
}

impl Client for Posts<'_> {
    fn send_bytes(&mut self, message: &[u8]) {
        let stream = self
            .server
            .send("POST /", &["Accept: application/x-ndjson"], message);
        self.streams.push(stream.try_clone().unwrap());
        let sender = self.lines.0.clone();
        std::thread::spawn(move || {
            let lines = BufReader::new(stream).lines().map_while(Result::ok);
            lines
                .skip_while(|line| !line.is_empty())
                .skip(1)
                .try_for_each(|line| sender.send(line))
        });
    }

    fn receive(&mut self) -> Value {
        serde_json::from_str(&self.lines.1.recv_timeout(PATIENCE).unwrap()).unwrap()
    }
}

impl Drop for Posts<'_> {
    fn drop(&mut self) {
        for stream in &self.streams {
            _ = stream.shutdown(Shutdown::Both);
        }
    }
}
