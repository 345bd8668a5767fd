//! The bounds that a caller sets on one operation.

use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::error::{Error, Result};
use super::strict::from_objects_only;
use crate::engine;
use crate::error::Limit;

/// Bounds on one request. The server's ceilings hold as well.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Limits {
    /// The time on the clock, from when the request starts to run.
    #[schemars(range(min = 0))]
    pub seconds: Option<f64>,
    /// Work above this width is set aside, and the limit is reached when nothing else is left.
    pub width: Option<usize>,
    /// Work above this degree is set aside, and the limit is reached when nothing else is left.
    pub degree: Option<u64>,
    /// The memory that the computation holds at one time.
    #[serde(rename = "memoryMiB")]
    pub memory_mib: Option<usize>,
}

from_objects_only!(Limits);

impl Limits {
    /// These limits, and those of `others` where these set none.
    pub fn or(self, others: Self) -> Self {
        Self {
            seconds: self.seconds.or(others.seconds),
            width: self.width.or(others.width),
            degree: self.degree.or(others.degree),
            memory_mib: self.memory_mib.or(others.memory_mib),
        }
    }

    pub fn value(self, limit: Limit) -> Option<f64> {
        match limit {
            Limit::Seconds => self.seconds,
            Limit::Width => self.width.map(|width| width as f64),
            Limit::Degree => self.degree.map(|degree| degree as f64),
            Limit::Memory => self.memory_mib.map(|mib| mib as f64),
        }
    }

    pub(super) fn checked(self) -> Result<engine::Limits> {
        if let Some(seconds) = self.seconds.filter(|&seconds| seconds < 0.0) {
            return Err(Error::input(format!(
                "limits.seconds: {seconds} is negative"
            )));
        }
        Ok(engine::Limits {
            // A time too long to represent is never reached.
            time: self
                .seconds
                .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            width: self.width,
            degree: self.degree,
            memory_bytes: self.memory_mib.map(|mib| mib.saturating_mul(1 << 20)),
        })
    }
}
