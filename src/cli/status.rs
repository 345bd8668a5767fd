//! `egbd status`.

use std::path::Path;

use super::progress::summary;
use crate::api::Result;
use crate::batch::{Checkpoint, request_directory, request_numbers};
use crate::server::rpc::text;

/// What the checkpoint of each request of a job holds.
pub fn describe(job: &Path) -> Result<String> {
    let mut text = String::new();
    for number in request_numbers(job) {
        let directory = request_directory(job, number);
        let (
            Checkpoint {
                problem,
                request,
                is_proved,
                progress,
                ..
            },
            _,
        ) = Checkpoint::read(&directory)?;
        text += &format!("checkpoint  {}\n", directory.display());
        if let Some(request) = request {
            text += &format!("request     {} (id {})\n", request.method, request.id());
        }
        for ring in &problem.rings {
            text += &format!("ring        {}\n", text::of(ring));
        }
        text += &format!("generators  {}\n", problem.generators.len());
        text += &format!(
            "state       {}\n",
            if is_proved { "proved" } else { "unfinished" }
        );
        text += &format!("progress    {}\n", summary(progress));
    }
    Ok(text)
}
