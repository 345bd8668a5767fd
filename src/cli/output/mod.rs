//! Printing replies, in each format.

mod latex;
mod macaulay2;
mod text;

use std::io::Write;

use serde_json::{Value, json};

use super::arguments::Format;
use super::{Failure, exit_status};
use crate::batch::{Reply, Request, note};
use crate::rpc::{Description, RpcError, describe};

pub struct Output {
    format: Format,
    is_one_of_many: bool,
    printed: usize,
    /// The exit status of the worst error so far.
    worst: Option<u8>,
}

/// A result, with what the formats for people need of it.
struct Answer<'a> {
    result: &'a Value,
    /// The ring of its polynomials, with the defaults filled in.
    ring: Value,
    /// The key of its main list of polynomials, if it has one, and their texts.
    key: Option<&'static str>,
    texts: Vec<String>,
    described: Vec<Description>,
}

impl<'a> Answer<'a> {
    fn new(request: &Request, result: &'a Value) -> Result<Self, RpcError> {
        let keys = [
            "basis",
            "generators",
            "orbit",
            "remainder",
            "remainders",
            "variables",
            "numerator",
            "witness",
        ];
        let key = keys.into_iter().find(|key| result.get(key).is_some());
        let params = request.params();
        let (ring, texts) = match key {
            None => {
                return Ok(Self {
                    result,
                    ring: Value::Null,
                    key,
                    texts: Vec::new(),
                    described: Vec::new(),
                });
            }
            Some("numerator") => (
                json!({"symbols": ["s", "t"], "indices": [0, 0]}),
                json!([result["numerator"], result["denominator"]]),
            ),
            Some("variables") => (result["ring"].clone(), result["variables"].clone()),
            Some("witness") => (
                params["ring"].clone(),
                json!([result["witness"]["remainder"]]),
            ),
            Some("remainder") => (params["ring"].clone(), json!([result["remainder"]])),
            Some(key) => (
                params.get("source").unwrap_or(&params["ring"]).clone(),
                result[key].clone(),
            ),
        };
        let texts: Vec<String> = serde_json::from_value(texts).unwrap_or_default();
        let (ring, described) = describe(&ring, &texts)?;
        Ok(Self {
            result,
            ring,
            key,
            texts,
            described,
        })
    }

    fn width(&self) -> usize {
        self.described.iter().map(|f| f.width).max().unwrap_or(0)
    }

    /// The verdict of `verify` in words; a witness's remainder follows it.
    fn verdict(&self) -> Option<String> {
        let (elements, shifts) = (
            &self.result["witness"]["elements"],
            &self.result["witness"]["shifts"],
        );
        Some(match self.result["isBasis"].as_bool()? {
            true => "This is an equivariant Gröbner basis.".into(),
            false => format!(
                "This is no basis. Elements {} and {} (from 0), shifted to {} and {}, leave the remainder",
                elements[0], elements[1], shifts[0], shifts[1]
            ),
        })
    }
}

impl Output {
    pub fn new(format: Format, requests: usize) -> Self {
        Self {
            format,
            is_one_of_many: requests > 1,
            printed: 0,
            worst: None,
        }
    }

    pub fn exit_status(&self) -> u8 {
        self.worst.unwrap_or(0)
    }

    /// Prints a reply. Unless as JSON, an error goes to standard error.
    pub fn print(&mut self, request: Option<&Request>, reply: &Reply) -> Result<(), Failure> {
        let label = self
            .is_one_of_many
            .then(|| format!("request {}", reply.id))
            .filter(|_| !reply.id.is_null());
        let status = reply.outcome().err().map(exit_status);
        self.worst = self.worst.into_iter().chain(status).min();
        let text = match (self.format, request, reply.outcome()) {
            (Format::Json, ..) => format!("{}\n", json!(reply)),
            (_, _, Err(error)) => {
                note(explained(label, request, error));
                if self.format == Format::M2 {
                    macaulay2::failure(self.printed == 0)
                } else {
                    String::new()
                }
            }
            (_, None, Ok(_)) => String::new(),
            (format, Some(request), Ok(result)) => {
                let answer = Answer::new(request, result)?;
                let comment = if format == Format::Latex { "%" } else { "--" };
                let mut heading = label
                    .map(|label| format!("{comment} {label}: {}\n", request.method))
                    .unwrap_or_default();
                if let Some(degree) = result.get("throughDegree") {
                    heading +=
                        &format!("{comment} the part of the basis through degree {degree}\n");
                }
                let body = match format {
                    Format::M2 => macaulay2::render(&answer, self.printed == 0),
                    Format::Latex => latex::render(&answer),
                    _ => text::render(&answer),
                };
                [if self.printed > 0 { "\n" } else { "" }, &heading, &body].concat()
            }
        };
        self.printed += usize::from(!text.is_empty());
        let mut stdout = std::io::stdout().lock();
        Ok(stdout
            .write_all(text.as_bytes())
            .and_then(|()| stdout.flush())?)
    }
}

fn explained(label: Option<String>, request: Option<&Request>, error: &RpcError) -> String {
    let mut text = format!(
        "error: {}{error}",
        label.map(|label| label + ": ").unwrap_or_default()
    );
    if let Some(place) = request.and_then(|request| request.point_at(error)) {
        text += &format!("\n{place}");
    }
    if let Some(partial) = error
        .data
        .as_ref()
        .and_then(|data| data["partial"].as_array())
    {
        let name = error
            .data
            .as_ref()
            .and_then(|data| data["limit"].as_str())
            .unwrap_or_default();
        let value = request.and_then(|request| request.params()["limits"][name].as_f64());
        text.extend(value.map(|value| format!(" ({name} = {value})")));
        text += &match partial.len() {
            0 => "\nNothing is proved.".into(),
            1 => "\nNothing is proved. 1 member of the ideal was found, which --json lists.".into(),
            count => format!(
                "\nNothing is proved. {count} members of the ideal were found, which --json lists."
            ),
        };
    }
    text
}
