//! Responses of HTTP.

use std::time::Duration;

use hyper::StatusCode;
use hyper::header::{CONTENT_TYPE, HeaderName, HeaderValue};
use jsonrpsee::server::{HttpBody, HttpResponse};

/// How long a refused client may go on sending. Closing on it at once would lose it the refusal.
pub const LINGER: Duration = Duration::from_secs(1);

pub fn plain(status: StatusCode, cause: &str) -> HttpResponse {
    response(status, "text/plain", format!("{cause}\n").into())
}

pub fn response(status: StatusCode, content_type: &'static str, body: HttpBody) -> HttpResponse {
    let mut response = HttpResponse::new(body);
    *response.status_mut() = status;
    with_header(response, CONTENT_TYPE, content_type)
}

pub fn with_header(
    mut response: HttpResponse,
    name: HeaderName,
    value: &'static str,
) -> HttpResponse {
    response
        .headers_mut()
        .insert(name, HeaderValue::from_static(value));
    response
}
