//! The equivariant Buchberger algorithm and its truncated form (§3 of the paper).
//!
//! A run by degree suits nearly every ideal, but not all. So for inhomogeneous generators it has two
//! rivals, and the three take turns.

mod finite;
mod graph;
mod guess;
mod lifting;

use serde::{Deserialize, Serialize};

use self::lifting::Lifting;
use super::race::{Course, Race, Turns};
use super::{Outcome, SavedRivals, SavedRun, complete, run};
use crate::algebra::{Field, Polynomial, Ring};
use crate::engine::{CommonFactors, Completion, Context};
use crate::error::Result;

/// Which of the two algorithms runs. Either ends whenever a finite basis exists, and only by the
/// criterion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Schedule {
    /// §3.1: all pairs of one degree, however wide, before any of the next.
    ByDegree,
    /// §3.2: for n = 1, 2, …, a basis of the truncation to the indices below n, starting from that for
    /// n - 1. Wider pairs wait, and the criterion holds exactly when none is left.
    ByWidth,
}

/// The routes, by their numbers. The first follows the schedule.
const DIRECT: usize = 0;
/// By width, and with no variable to make the ideal homogeneous. It wins where
/// a short element lies behind high degrees, and where the generators are nearly a basis.
const NARROW: usize = 1;
/// Over QQ, once the direct run's fractions have grown.
const LIFTING: usize = 2;
const SHARES: [u64; 3] = [8, 1, 8];
/// The share of the direct run once only its proof is left.
const CLOSING_SHARE: u64 = 48;

/// A computation of the basis of an ideal.
pub struct Ideal<F: Field> {
    direct: Completion<F>,
    /// Empty unless there are rivals.
    generators: Vec<Polynomial<F>>,
    narrow: Option<Completion<F>>,
    lifting: Option<Lifting<F>>,
    winner: Option<usize>,
}

/// The reduced basis of the ideal of `generators`.
pub fn basis<F: Field>(cx: Context<F>, generators: Vec<Polynomial<F>>) -> Outcome<F> {
    complete(cx, Schedule::ByDegree.start(cx, generators, None)?)
}

impl Schedule {
    /// The run for the whole basis, or for homogeneous generators its part `through` a degree.
    pub fn start<F: Field>(
        self,
        cx: Context<F>,
        generators: Vec<Polynomial<F>>,
        through: Option<u64>,
    ) -> Result<Race<Ideal<F>>> {
        let mut direct = Completion::new(cx, generators.clone())?.through(through);
        if direct.is_binomial() && graph::is_monomial_graph(cx.ring, &generators) {
            direct = direct.with_common_factors(CommonFactors::Discard);
        }
        // A limit on width or degree says how far one schedule is to go.
        let limits = cx.control.limits();
        let has_rivals = self == Self::ByDegree
            && !direct.is_binomial()
            && limits.width.is_none()
            && limits.degree.is_none()
            && !generators.iter().all(|f| f.is_homogeneous(cx.ring));
        Ok(Race {
            turns: Turns::new(
                [SHARES[DIRECT], SHARES[NARROW] * u64::from(has_rivals), 0],
                DIRECT,
            ),
            course: Ideal {
                direct: if self == Self::ByWidth {
                    direct.by_width()
                } else {
                    direct
                },
                generators: if has_rivals { generators } else { Vec::new() },
                narrow: None,
                lifting: None,
                winner: None,
            },
        })
    }
}

impl<F: Field> Course<F> for Ideal<F> {
    fn stage(&self, route: usize) -> Option<(&Completion<F>, Option<&Ring>)> {
        match route {
            DIRECT => Some((&self.direct, None)),
            NARROW => Some((self.narrow.as_ref()?, None)),
            _ => Some(self.lifting.as_ref()?.stage()),
        }
    }

    fn stage_mut(&mut self, route: usize) -> Option<(&mut Completion<F>, Option<&Ring>)> {
        match route {
            DIRECT => Some((&mut self.direct, None)),
            NARROW => Some((self.narrow.as_mut()?, None)),
            _ => Some(self.lifting.as_mut()?.stage_mut()),
        }
    }

    fn prepare(&mut self, cx: Context<F>, route: usize, _: &mut Turns) -> Result<()> {
        let is_finished = match (route, &mut self.narrow, &mut self.lifting) {
            (DIRECT, ..) => self.direct.plan(cx)?.is_none(),
            (NARROW, Some(narrow), _) => narrow.plan(cx)?.is_none(),
            (NARROW, narrow, _) => {
                *narrow = Some(Completion::plain(cx, self.generators.clone())?.by_width());
                false
            }
            (.., Some(lifting)) => lifting.prepare(cx)?,
            (.., lifting) => {
                *lifting = Some(Lifting::new(cx, &self.generators)?);
                false
            }
        };
        self.winner = is_finished.then_some(route);
        Ok(())
    }

    fn follow_up(&mut self, cx: Context<F>, _: usize, turns: &mut Turns) -> Result<()> {
        turns.accounts[DIRECT].share = if self.direct.is_confirming() {
            CLOSING_SHARE
        } else {
            SHARES[DIRECT]
        };
        // Under DegRevLex, fractions outgrow those of the answer only where degrees fall.
        let may_swell = || !cx.ring.is_graded_reverse() || self.direct.has_fallen();
        if !self.generators.is_empty()
            && (self.lifting.is_some() || self.direct.is_wide() && may_swell())
        {
            turns.accounts[LIFTING].share = SHARES[LIFTING];
        }
        Ok(())
    }

    fn is_won(&self) -> bool {
        self.winner.is_some()
    }

    fn names(&self, route: usize) -> Option<[&'static str; 2]> {
        match route {
            DIRECT => None,
            NARROW => Some(["by width", "completing"]),
            _ => Some(["lifting", self.lifting.as_ref()?.name()]),
        }
    }

    fn save<'a>(&'a self, cx: Context<'a, F>, turns: &Turns) -> SavedRun<'a> {
        let rivals = || SavedRivals {
            turn: turns.current,
            spent: std::array::from_fn(|route| turns.accounts[route].spent),
            narrow: self.narrow.as_ref().map(|narrow| run::save(narrow, cx)),
            lifting: self.lifting.as_ref().map(|lifting| lifting.save(cx)),
        };
        SavedRun {
            state: run::save(&self.direct, cx),
            race: None,
            rivals: (self.narrow.is_some() || self.lifting.is_some()).then(rivals),
        }
    }

    fn restore(&mut self, cx: Context<F>, saved: SavedRun, turns: &mut Turns) -> Result<()> {
        run::restore(&mut self.direct, cx, saved.state)?;
        let Some(rivals) = saved.rivals else {
            return Ok(());
        };
        if let Some(state) = rivals.narrow {
            run::restore(
                self.narrow.insert(Completion::new(cx, Vec::new())?),
                cx,
                state,
            )?;
        }
        if let Some(saved) = rivals.lifting {
            self.lifting = Some(Lifting::restore(cx, saved)?);
        }
        (turns.accounts.iter_mut().zip(rivals.spent)).for_each(|(own, spent)| own.spent = spent);
        self.follow_up(cx, DIRECT, turns)?;
        if turns
            .accounts
            .get(rivals.turn)
            .is_some_and(|own| own.share > 0)
        {
            turns.current = rivals.turn;
        }
        Ok(())
    }

    fn basis(&self, cx: Context<F>) -> Result<Vec<Polynomial<F>>> {
        let winner = self.winner.and_then(|route| self.stage(route));
        winner.expect("the criterion holds").0.basis(cx)
    }

    fn into_partial(self, _: Context<F>, _: &Turns) -> Vec<Polynomial<F>> {
        self.direct.into_partial()
    }
}
