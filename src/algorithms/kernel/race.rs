//! The routes to one kernel, taking turns.
//!
//! Work is counted, and the next step goes to the route that has had the least for its share. A step
//! may cost a few times what its route has spent so far, and is given up past that. So no route holds
//! up the others for long, and each gets through a step of any size in the end.

use serde::{Deserialize, Serialize};

use super::route::{Problem, Sequel, Stage, Task};
use super::toric::Toric;
use super::truncation::{Truncation, check_homogeneous};
use super::{Map, Route};
use crate::algebra::{Field, Polynomial};
use crate::algorithms::{Resumable, SavedRun};
use crate::engine::{Context, Findings, Progress, Round, Saved};
use crate::error::{Error, Limit, Result};
use crate::syntax;

/// The work that each route is taken to have had at the start: a millisecond or two. An easy kernel
/// is thus over before a second route begins.
const HEAD_START: u64 = 100_000;
/// The work that stands for what no pulse counts in a step, and for a pair that a shard has done.
const STEP_WORK: u64 = 1000;

/// A computation of a kernel. Contexts that its methods take are in the source.
pub struct Race<F: Field> {
    problem: Problem<F>,
    truncation: Option<Truncation>,
    /// The plain graph is the last, and has always begun.
    runners: Vec<Runner<F>>,
    /// The runner whose round is the open one.
    turn: usize,
    /// The one route that may win, if not all may.
    only: Option<Route>,
    kernel: Option<Vec<Polynomial<F>>>,
    /// The work at which the members are next searched for one that is not homogeneous.
    next_inspection: u64,
}

struct Runner<F: Field> {
    route: Route,
    /// 0 for a route that gets no turns.
    share: u64,
    spent: u64,
    stage: Option<Stage<F>>,
    /// Why it cannot go on: a limit holds back all its work, it has passed a size that egbd has, or
    /// it has done all it can without a proof.
    halt: Option<Error>,
}

/// The routes of a kernel as plain data. This is a stored format.
#[derive(Serialize, Deserialize)]
pub struct SavedRace {
    turn: Route,
    routes: Vec<SavedRunner>,
}

#[derive(Serialize, Deserialize)]
struct SavedRunner {
    route: Route,
    spent: u64,
    /// None before the route begins, and for the plain graph, whose state stands beside the race.
    stage: Option<SavedStage>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct SavedStage {
    task: Task,
    whole_through: Option<u64>,
    state: Saved,
}

impl<F: Field> Race<F> {
    /// The race for the kernel of `map`, or for its part through a degree of the source. If `only`
    /// names a route, no other gets a turn.
    pub fn new(
        cx: Context<F>,
        mut map: Map<F>,
        through: Option<u64>,
        only: Option<Route>,
    ) -> Result<Self> {
        let mut truncation = None;
        if let Some(degree) = through {
            let (cut, graded) = Truncation::new(cx, map, degree)?;
            (truncation, map) = (Some(cut), graded);
        }
        let problem = Problem {
            toric: Toric::new(cx, &map)?,
            ceiling: truncation.and_then(|truncation| truncation.ceiling),
            map,
        };
        let mut runners = Vec::new();
        for route in Route::ALL
            .into_iter()
            .filter(|&route| problem.admits(route))
        {
            let stage = (route == Route::PlainGraph).then(|| problem.first_stage(cx, route));
            runners.push(Runner {
                route,
                share: match only {
                    None => problem.share(route),
                    // Localisation lives on what the graded graph finds.
                    Some(Route::Localisation) if route == Route::GradedGraph => 1,
                    Some(only) => u64::from(only == route),
                },
                spent: 0,
                stage: stage.transpose()?,
                halt: None,
            });
        }
        if let Some(route) = only.filter(|&only| !problem.admits(only)) {
            return Err(declined(route));
        }
        // No count of work bounds the planning of the first round, and the plain graph's is trivial.
        let turn = runners.len() - 1;
        Ok(Self {
            problem,
            truncation,
            runners,
            turn,
            only,
            kernel: None,
            next_inspection: 0,
        })
    }

    /// The generators of the plain graph, which tell this map from any other between the same rings.
    pub fn description(&self, cx: Context<F>) -> Result<Vec<String>> {
        let chart = &self.plain().chart;
        let ring = chart.with_plain_names();
        let graph = self.problem.graph(cx, Route::PlainGraph, chart)?;
        let print = |f| syntax::print(&ring, cx.field, f);
        Ok(graph.iter().map(print).collect())
    }

    fn plain(&self) -> &Stage<F> {
        let stage = self.runners.last().and_then(|last| last.stage.as_ref());
        stage.expect("the plain graph has always begun")
    }

    /// Lets a runner take a step, and counts the work. Unless `is_bounded`, the step goes to its end.
    fn step(
        &mut self,
        cx: Context<F>,
        at: usize,
        is_bounded: bool,
        step: fn(&mut Self, Context<F>, usize) -> Result<()>,
    ) -> Result<()> {
        let Runner { share, spent, .. } = self.runners[at];
        let most = spent.saturating_add(HEAD_START).saturating_mul(share + 1);
        let control = &cx.control.turn(if is_bounded { most } else { u64::MAX });
        let outcome = step(self, Context { control, ..cx }, at);
        let runner = &mut self.runners[at];
        runner.spent = spent.saturating_add(control.work() + STEP_WORK);
        match outcome {
            Err(Error::Cancelled) if control.is_turn_over() => cx.control.check(),
            Err(halt @ (Error::Input(_) | Error::Limit(Limit::Degree | Limit::Width))) => {
                runner.halt = Some(halt);
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// Takes a runner towards its next round: it opens that, or goes from one stage to the next.
    fn prepare(&mut self, cx: Context<F>, at: usize) -> Result<()> {
        let Runner { route, stage, .. } = &mut self.runners[at];
        let Some(current) = stage else {
            *stage = Some(self.problem.first_stage(cx, *route)?);
            return Ok(());
        };
        let is_finished = current
            .completion
            .plan(current.chart.context(cx))?
            .is_none();
        if *route == Route::GradedGraph && (is_finished || current.completion.is_searching()) {
            self.hand_over_members(cx, at)?;
        }
        if is_finished {
            self.conclude(cx, at)
        } else {
            Ok(())
        }
    }

    /// Goes on from a stage whose criterion holds.
    fn conclude(&mut self, cx: Context<F>, at: usize) -> Result<()> {
        let Runner { route, stage, .. } = &mut self.runners[at];
        if let Some(only) = self.only.filter(|only| only != route) {
            return Err(declined(only));
        }
        if let Some(current) = stage {
            match self.problem.sequel(cx, *route, current)? {
                Sequel::Extended => {}
                Sequel::Waiting => return Err(declined(*route)),
                Sequel::Stage(next) => *current = *next,
                Sequel::Kernel(kernel) => self.kernel = Some(kernel),
            }
        }
        Ok(())
    }

    /// Gives the localisation those members of another runner that it lacks.
    fn hand_over_members(&mut self, cx: Context<F>, from: usize) -> Result<()> {
        let Some(to) =
            place(&self.runners, Route::Localisation).filter(|&to| self.runners[to].share > 0)
        else {
            return Ok(());
        };
        let stage = self.runners[from].stage.iter();
        let members: Vec<_> = stage.flat_map(|stage| stage.found(cx)).collect();
        let Runner {
            route, stage, halt, ..
        } = &mut self.runners[to];
        let stage = match stage {
            Some(stage) => stage,
            None => stage.insert(self.problem.first_stage(cx, *route)?),
        };
        if matches!(stage.task, Task::Localisation) {
            let inner = stage.chart.context(cx);
            let mut lacking = Vec::new();
            for f in stage.chart.inward(cx.field, &members)? {
                if !stage.completion.contains(inner, &f)? {
                    lacking.push(f);
                    *halt = None;
                }
            }
            stage.completion.extend(inner, lacking);
        }
        Ok(())
    }

    /// Does a slice of a runner's open round.
    fn work(&mut self, cx: Context<F>, at: usize) -> Result<()> {
        self.runners[at].stage.iter_mut().try_for_each(|stage| {
            stage.completion.advance(stage.chart.context(cx))?;
            self.problem.follow_up(cx, stage)
        })
    }

    /// Passes the turn to the neediest runner, once that has a round open or the kernel.
    fn hand_on(&mut self, cx: Context<F>) -> Result<()> {
        self.inspect(cx)?;
        while let Some(at) = neediest(&self.runners) {
            if !self.runners[at].has_open_round() {
                self.step(cx, at, true, Self::prepare)?;
            }
            if self.kernel.is_some() || self.runners[at].has_open_round() {
                self.turn = at;
                break;
            }
        }
        Ok(())
    }

    /// Where the kernel should be homogeneous and is not known to be, looks now and then for a
    /// member that shows otherwise. The whole kernel would show it too, but may never come.
    fn inspect(&mut self, cx: Context<F>) -> Result<()> {
        let spent = self
            .runners
            .iter()
            .map(|r| r.spent)
            .fold(0, u64::saturating_add);
        if self.truncation.is_some_and(|cut| cut.ceiling.is_none()) && spent >= self.next_inspection
        {
            for Runner { route, stage, .. } in &self.runners {
                let found = stage.iter().flat_map(|stage| stage.found(cx));
                check_homogeneous(
                    cx,
                    &self.problem.map,
                    &self.problem.members(cx, *route, found),
                )?;
            }
            self.next_inspection = spent.saturating_mul(2);
        }
        Ok(())
    }

    /// Why no runner can go on. A limit comes first, since raising it may help.
    fn reason_to_halt(&self) -> Error {
        let halts = self.runners.iter().filter_map(|r| r.halt.clone());
        let reason = halts.max_by_key(|halt| matches!(halt, Error::Limit(_)));
        reason.expect("some runner had a share")
    }

    fn restore_stage(&self, cx: Context<F>, route: Route, saved: SavedStage) -> Result<Stage<F>> {
        let mut stage = self.problem.blank_stage(cx, route, saved.task)?;
        let (state, race) = (saved.state, None);
        let cx = stage.chart.context(cx);
        Resumable::restore(&mut stage.completion, cx, SavedRun { state, race })?;
        stage.whole_through = saved.whole_through;
        Ok(stage)
    }
}

impl<F: Field> Runner<F> {
    fn has_open_round(&self) -> bool {
        self.halt.is_none()
            && self
                .stage
                .iter()
                .any(|s| s.completion.open_round().is_some())
    }
}

fn declined(route: Route) -> Error {
    Error::Input(format!(
        "the route \"{}\" does not take this map",
        route.name()
    ))
}

fn place<F: Field>(runners: &[Runner<F>], route: Route) -> Option<usize> {
    runners.iter().position(|runner| runner.route == route)
}

/// The runner that can go on and has had the least work for its share.
fn neediest<F: Field>(runners: &[Runner<F>]) -> Option<usize> {
    (0..runners.len())
        .filter(|&at| runners[at].share > 0 && runners[at].halt.is_none())
        .min_by_key(|&at| runners[at].spent.saturating_add(HEAD_START) / runners[at].share)
}

impl<F: Field> Resumable<F> for Race<F> {
    /// This never depends on counted work, so that all shards of a saved state see the same round.
    /// [`Self::advance`] leaves a round open, and so there is seldom anything to do here.
    fn plan(&mut self, cx: Context<F>) -> Result<Option<Round>> {
        cx.control.check()?;
        while self.kernel.is_none() && !self.runners[self.turn].has_open_round() {
            let can_go_on = |runner: &Runner<F>| runner.share > 0 && runner.halt.is_none();
            if !can_go_on(&self.runners[self.turn]) {
                let next = self.runners.iter().position(can_go_on);
                self.turn = next.ok_or_else(|| self.reason_to_halt())?;
                continue;
            }
            self.step(cx, self.turn, false, Self::prepare)?;
        }
        cx.control.report(self.progress());
        let stage = self.runners[self.turn].stage.as_ref();
        Ok(stage
            .filter(|_| self.kernel.is_none())
            .and_then(|stage| stage.completion.open_round()))
    }

    fn advance(&mut self, cx: Context<F>) -> Result<()> {
        if self.plan(cx)?.is_some() {
            self.step(cx, self.turn, true, Self::work)?;
            self.hand_on(cx)?;
        }
        Ok(())
    }

    fn shard(&self, cx: Context<F>, index: usize, count: usize) -> Result<Findings<String>> {
        match &self.runners[self.turn].stage {
            Some(stage) => {
                Resumable::shard(&stage.completion, stage.chart.context(cx), index, count)
            }
            None => Ok(Findings::default()),
        }
    }

    fn merge(&mut self, cx: Context<F>, parts: Vec<Findings<String>>) -> Result<()> {
        let Runner { stage, spent, .. } = &mut self.runners[self.turn];
        if let Some(stage) = stage
            && let Some(round) = stage.completion.open_round()
        {
            Resumable::merge(&mut stage.completion, stage.chart.context(cx), parts)?;
            *spent = spent.saturating_add(round.pairs.saturating_mul(STEP_WORK));
            self.problem.follow_up(cx, stage)?;
        }
        self.hand_on(cx)
    }

    fn save(&self, cx: Context<F>) -> SavedRun {
        let state = |stage: &Stage<F>| Resumable::save(&stage.completion, stage.chart.context(cx));
        let routes = self.runners.iter().map(|runner| {
            let stage = runner.stage.as_ref();
            SavedRunner {
                route: runner.route,
                spent: runner.spent,
                stage: stage
                    .filter(|_| runner.route != Route::PlainGraph)
                    .map(|stage| SavedStage {
                        task: stage.task.clone(),
                        whole_through: stage.whole_through,
                        state: state(stage).state,
                    }),
            }
        });
        SavedRun {
            race: Some(SavedRace {
                turn: self.runners[self.turn].route,
                routes: routes.collect(),
            }),
            ..state(self.plain())
        }
    }

    fn restore(&mut self, cx: Context<F>, saved: SavedRun) -> Result<()> {
        // Release 0.1 saved the plain graph alone. Where one of its names was also the field's, it
        // read the variable back as a number, so such a state may hold anything.
        let chart = &self.plain().chart;
        if saved.race.is_none() && chart.ring != chart.with_plain_names() {
            return Ok(());
        }
        let plain = SavedStage {
            task: Task::Graph,
            whole_through: None,
            state: saved.state,
        };
        let mut stages = vec![(Route::PlainGraph, plain)];
        let turn = saved.race.as_ref().map_or(Route::PlainGraph, |r| r.turn);
        self.turn = place(&self.runners, turn).unwrap_or(self.turn);
        for saved in saved.race.into_iter().flat_map(|race| race.routes) {
            // A stage whose generators were cut below the degree that is now wanted is of no use.
            let ceiling = self.problem.ceiling.unwrap_or(u64::MAX);
            let whole_through = saved.stage.as_ref().and_then(|stage| stage.whole_through);
            if let Some(at) = place(&self.runners, saved.route)
                && whole_through.is_none_or(|degree| degree >= ceiling)
            {
                self.runners[at].spent = saved.spent;
                stages.extend(saved.stage.map(|stage| (saved.route, stage)));
            }
        }
        for (route, saved) in stages {
            let stage = self.restore_stage(cx, route, saved)?;
            if let Some(at) = place(&self.runners, route) {
                self.runners[at].stage = Some(stage);
            }
        }
        Ok(())
    }

    fn progress(&self) -> Progress {
        let Runner { route, stage, .. } = &self.runners[self.turn];
        let name = stage.as_ref().map_or("starting", |stage| stage.task.name());
        let progress = stage.as_ref().map(|stage| stage.completion.progress());
        Progress {
            route: Some([route.name().into(), name.into()]),
            ..progress.unwrap_or_default()
        }
    }

    fn basis(&self, cx: Context<F>) -> Result<Vec<Polynomial<F>>> {
        let kernel = self.kernel.clone().expect("the criterion holds");
        match self.truncation {
            Some(truncation) => truncation.cut(cx, kernel),
            None => Ok(kernel),
        }
    }

    /// The members that one route has found. Once a limit holds the plain graph, they are its own:
    /// those are the kernel's basis as far as the limit goes. Otherwise they are the longest list.
    fn into_partial(self, cx: Context<F>) -> Vec<Polynomial<F>> {
        let lists = self.runners.into_iter().filter_map(|runner| {
            let Stage {
                chart, completion, ..
            } = runner.stage?;
            let kept = completion
                .into_partial()
                .into_iter()
                .filter(|f| chart.keeps(f));
            let found = kept.filter_map(|f| chart.outward(cx, &f).ok());
            let is_held =
                runner.route == Route::PlainGraph && matches!(runner.halt, Some(Error::Limit(_)));
            Some((is_held, self.problem.members(cx, runner.route, found)))
        });
        let best = lists.max_by_key(|(is_held, members)| (*is_held, members.len()));
        best.map(|(_, members)| members).unwrap_or_default()
    }
}
