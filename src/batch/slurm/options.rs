//! The user's options for `sbatch`, some of which must not reach every job of a chain.

use serde::{Deserialize, Serialize};

use crate::api::{Error, Result};

/// An option of `sbatch`.
struct Flag {
    name: &'static str,
    /// `sbatch` takes the beginning of a name, from this length on.
    least: usize,
    letter: Option<char>,
    has_value: bool,
}

const fn flag(name: &'static str, least: usize, letter: Option<char>, has_value: bool) -> Flag {
    Flag {
        name,
        least,
        letter,
        has_value,
    }
}

const ARRAY: Flag = flag("array", 2, Some('a'), true);
const BEGIN: Flag = flag("begin", 2, Some('b'), true);
const CLUSTERS: Flag = flag("clusters", 7, Some('M'), true);
const DEPENDENCY: Flag = flag("dependency", 3, Some('d'), true);
const HOLD: Flag = flag("hold", 2, Some('H'), false);
const QUIET: Flag = flag("quiet", 2, Some('Q'), false);
const SIGNAL: Flag = flag("signal", 2, None, true);
const WAIT: Flag = flag("wait", 4, Some('W'), false);

impl Flag {
    /// If a word is this option, the value that is attached to it.
    fn attached<'a>(&self, word: &'a str) -> Option<Option<&'a str>> {
        if let Some(long) = word.strip_prefix("--") {
            let (name, value) = long
                .split_once('=')
                .map_or((long, None), |(name, value)| (name, Some(value)));
            return (name.len() >= self.least && self.name.starts_with(name)).then_some(value);
        }
        let rest = word.strip_prefix('-')?.strip_prefix(self.letter?)?;
        (self.has_value || rest.is_empty()).then_some(Some(rest).filter(|rest| !rest.is_empty()))
    }
}

/// The words after `--`. This is a stored format.
#[derive(Clone, Serialize, Deserialize)]
pub struct Options(pub Vec<String>);

impl Options {
    /// The options without one of them, and its last value if it was there.
    fn split_off(&self, flag: &Flag) -> (Self, Option<String>) {
        let (mut words, mut others, mut value) = (self.0.iter(), Vec::new(), None);
        while let Some(word) = words.next() {
            match flag.attached(word) {
                Some(None) if flag.has_value => value = words.next().cloned(),
                Some(attached) => value = Some(attached.unwrap_or_default().into()),
                None => others.push(word.clone()),
            }
        }
        (Self(others), value)
    }

    fn without(&self, flags: &[Flag]) -> Self {
        flags
            .iter()
            .fold(self.clone(), |rest, flag| rest.split_off(flag).0)
    }

    pub fn check(&self) -> Result<()> {
        match self.split_off(&ARRAY).1 {
            Some(_) => Err(Error::input(
                "egbd makes the arrays itself: leave --array out, and give --shards or put several requests in the file",
            )),
            None => Ok(()),
        }
    }

    /// Whether the user has asked `sbatch` to wait, which for a chain only egbd can do.
    pub fn waits(&self) -> bool {
        self.split_off(&WAIT).1.is_some()
    }

    /// Those for the job that begins a chain. Under `--quiet`, `sbatch` would not tell its id.
    pub(super) fn for_first_job(&self) -> Self {
        self.without(&[ARRAY, QUIET, WAIT])
    }

    /// Those for each later job, which is not to wait again for what the first one waited for.
    pub(super) fn for_later_jobs(&self) -> Self {
        self.for_first_job().without(&[BEGIN, DEPENDENCY, HOLD])
    }

    pub(super) fn clusters(&self) -> Option<String> {
        self.split_off(&CLUSTERS)
            .1
            .or_else(|| std::env::var("SBATCH_CLUSTERS").ok())
    }

    /// How many seconds before the time limit the job is to get a signal, if it is.
    pub(super) fn warning_seconds(&self) -> Option<u64> {
        let signal = self
            .split_off(&SIGNAL)
            .1
            .or_else(|| std::env::var("SBATCH_SIGNAL").ok())?;
        signal
            .split_once('@')
            .map_or(Some(60), |(_, seconds)| seconds.parse().ok())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_of_an_option_is_known() {
        let line = "--dep afterok:1 -dsingleton -b noon --begin=now -W --wait-all-nodes=1 -Q -H -c 4 --signal B:TERM@90 -Mfar";
        let options = Options(line.split(' ').map(String::from).collect());
        assert_eq!(
            options.for_later_jobs().0.join(" "),
            "--wait-all-nodes=1 -c 4 --signal B:TERM@90 -Mfar"
        );
        assert_eq!(options.for_first_job().0.len(), options.0.len() - 2);
        assert_eq!(
            (
                options.waits(),
                options.warning_seconds(),
                options.clusters()
            ),
            (true, Some(90), Some("far".into()))
        );
    }
}
