//! Who gets in.

use std::net::{IpAddr, Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::path::Path;
use std::{env, fs, io};

use hyper::header::{AUTHORIZATION, HOST, ORIGIN};
use hyper::http::uri::Authority;
use hyper::{Request, StatusCode};

pub struct Gate {
    is_loopback: bool,
    token: Option<String>,
}

fn bad_option(cause: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, cause)
}

/// The address that `--listen` names: on loopback unless it says otherwise.
pub fn resolve(address: &str) -> io::Result<SocketAddr> {
    if let Ok(port) = address.strip_prefix(':').unwrap_or(address).parse() {
        return Ok((Ipv4Addr::LOCALHOST, port).into());
    }
    let found = address
        .to_socket_addrs()
        .ok()
        .and_then(|found| found.min_by_key(SocketAddr::is_ipv6));
    found.ok_or_else(|| {
        bad_option(format!(
            "cannot listen on `{address}`: expected PORT or ADDRESS:PORT"
        ))
    })
}

pub fn read_token(file: Option<&Path>) -> io::Result<Option<String>> {
    let (text, source) = match (file, env::var_os("EGBD_TOKEN")) {
        (Some(file), _) => {
            let unreadable = |error| {
                bad_option(format!(
                    "cannot read the token in {}: {error}",
                    file.display()
                ))
            };
            (
                fs::read_to_string(file).map_err(unreadable)?,
                file.display().to_string(),
            )
        }
        (None, Some(text)) => (text.to_string_lossy().into_owned(), "$EGBD_TOKEN".into()),
        (None, None) => return Ok(None),
    };
    let token = text.trim_start_matches('\u{feff}').trim();
    if token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Err(bad_option(format!(
            "the token in {source} must be one word of printable ASCII"
        )));
    }
    Ok(Some(token.into()))
}

impl Gate {
    pub fn new(address: IpAddr, token: Option<String>) -> io::Result<Self> {
        let is_loopback = address.to_canonical().is_loopback();
        if !is_loopback && token.is_none() {
            return Err(bad_option(format!(
                "{address} is not a loopback address, so listening there needs a token: give --token-file or set $EGBD_TOKEN"
            )));
        }
        Ok(Self { is_loopback, token })
    }

    pub fn check<B>(&self, request: &Request<B>) -> Result<(), (StatusCode, &'static str)> {
        let values = |name| {
            request
                .headers()
                .get_all(name)
                .iter()
                .map(|value| value.to_str().unwrap_or_default())
        };
        // HTTP/2 has the host in the target, not in a header.
        let hosts: Vec<_> = values(HOST)
            .chain(request.uri().authority().map(Authority::as_str))
            .collect();
        // A page can point a name of its own at 127.0.0.1, but its requests then carry that name.
        if self.is_loopback && (hosts.is_empty() || !hosts.iter().all(|host| names_loopback(host)))
        {
            return Err((StatusCode::FORBIDDEN, "the Host is not this machine"));
        }
        // Some WebSocket libraries send the server's own address. No page can: egbd serves none.
        let is_own = |origin: &str| {
            let authority = origin.split_once("://").map(|(_, authority)| authority);
            authority.is_some_and(|authority| {
                hosts
                    .iter()
                    .any(|host| host.eq_ignore_ascii_case(authority))
            })
        };
        if !values(ORIGIN).all(is_own) {
            return Err((StatusCode::FORBIDDEN, "requests from web pages are refused"));
        }
        let Some(token) = &self.token else {
            return Ok(());
        };
        match values(AUTHORIZATION)
            .next()
            .and_then(|value| value.split_once(' '))
        {
            Some((scheme, given))
                if scheme.eq_ignore_ascii_case("bearer") && is_same(given.trim(), token) =>
            {
                Ok(())
            }
            _ => Err((
                StatusCode::UNAUTHORIZED,
                "this server needs the header `Authorization: Bearer TOKEN` with its token",
            )),
        }
    }
}

fn names_loopback(authority: &str) -> bool {
    authority.parse::<Authority>().is_ok_and(|parsed| {
        let host = parsed.host();
        let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
        !authority.contains('@')
            && (host.eq_ignore_ascii_case("localhost")
                || address.is_ok_and(|address| address.to_canonical().is_loopback()))
    })
}

/// Compares in a time that does not depend on where the first difference is.
fn is_same(given: &str, token: &str) -> bool {
    let differences = given
        .bytes()
        .zip(token.bytes())
        .fold(0, |sum, (a, b)| std::hint::black_box(sum | (a ^ b)));
    given.len() == token.len() && differences == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_alone_is_on_loopback() {
        for address in ["8080", ":8080", "127.0.0.1:8080", "localhost:8080"] {
            assert_eq!(resolve(address).unwrap().to_string(), "127.0.0.1:8080");
        }
        assert!(resolve("65536").is_err());
    }

    #[test]
    fn off_loopback_the_token_decides_and_any_host_will_do() {
        for address in ["0.0.0.0", "::", "192.0.2.1", "::ffff:192.0.2.1"] {
            assert!(Gate::new(address.parse().unwrap(), None).is_err());
        }
        let gate = Gate::new("192.0.2.1".parse().unwrap(), Some("secret".into())).unwrap();
        let status = |name, value| {
            let request = Request::post("/")
                .header(HOST, "node.example:7000")
                .header(name, value);
            gate.check(&request.body(()).unwrap())
                .err()
                .map(|(status, _)| status.as_u16())
        };
        assert_eq!(status(AUTHORIZATION, "Bearer secret"), None);
        assert_eq!(status(AUTHORIZATION, "Bearer secre"), Some(401));
        assert_eq!(status(ORIGIN, "http://node.example:7000"), Some(401));
        assert_eq!(status(ORIGIN, "http://page.example"), Some(403));
    }
}
