//! The routes to one kernel, as the course of a race.

use super::names::Task;
use super::route::{Problem, Sequel, Stage};
use super::toric::Toric;
use super::truncation::{Truncation, check_homogeneous};
use super::{Map, Route, polarisation};
use crate::algebra::{Field, Polynomial, Ring};
use crate::algorithms::race::{Course, Race, Turns};
use crate::algorithms::saved::{SavedRace, SavedRunner, SavedStage};
use crate::algorithms::{SavedRun, complete, run};
use crate::engine::{Completion, Context};
use crate::error::{Error, Result};
use crate::syntax;

/// A computation of a kernel. Contexts that its methods take are in the source.
pub struct Routes<F: Field> {
    problem: Problem<F>,
    truncation: Option<Truncation>,
    /// The plain graph is the last, and has always begun.
    runners: Vec<Runner<F>>,
    /// The one route that may win, if not all may.
    only: Option<Route>,
    kernel: Option<Vec<Polynomial<F>>>,
    /// The work at which the members are next searched for one that is not homogeneous.
    next_inspection: u64,
}

struct Runner<F: Field> {
    route: Route,
    stage: Option<Stage<F>>,
}

impl<F: Field> Routes<F> {
    /// The race for the kernel of `map`, or for its part through a degree of the source. If `only`
    /// names a route, no other gets a turn.
    pub fn race(
        cx: Context<F>,
        mut map: Map<F>,
        through: Option<u64>,
        only: Option<Route>,
    ) -> Result<Race<Self>> {
        let mut truncation = None;
        if let Some(degree) = through {
            let (cut, graded) = Truncation::new(cx, map, degree)?;
            (truncation, map) = (Some(cut), graded);
        }
        let problem = Problem {
            toric: Toric::new(cx, &map)?,
            rank: polarisation::rank(&map, cx.field),
            solve: |cx, map| {
                complete(cx, Self::race(cx, map, None, None)?).map_err(|stopped| stopped.error)
            },
            ceiling: truncation.and_then(|truncation| truncation.ceiling),
            map,
        };
        let mut runners = Vec::new();
        for route in Route::ALL
            .into_iter()
            .filter(|&route| problem.admits(route))
        {
            let stage = (route == Route::PlainGraph).then(|| problem.first_stage(cx, route));
            let stage = stage.transpose()?;
            runners.push(Runner { route, stage });
        }
        if let Some(route) = only.filter(|&only| !problem.admits(only)) {
            return Err(declined(route));
        }
        let shares = runners.iter().map(|&Runner { route, .. }| match only {
            None => problem.share(route),
            // Localisation lives on what the graded graph finds.
            Some(Route::Localisation) if route == Route::GradedGraph => 1,
            Some(only) => u64::from(only == route),
        });
        Ok(Race {
            // The first round of the plain graph is trivial to plan.
            turns: Turns::new(shares, runners.len() - 1),
            course: Self {
                problem,
                truncation,
                runners,
                only,
                kernel: None,
                next_inspection: 0,
            },
        })
    }

    /// The generators of the plain graph, which tell this map from any other between the same rings.
    pub fn description(&self, cx: Context<F>) -> Result<Vec<String>> {
        let chart = &self.plain().chart;
        let ring = chart.with_plain_names();
        let graph = self.problem.graph(cx, Route::PlainGraph, chart)?;
        let print = |f| syntax::print(&ring, cx.field, f);
        // A run that is free to choose its order ends with another basis.
        let mark = self
            .problem
            .map
            .is_order_free
            .then(|| "in any order".into());
        Ok(graph.iter().map(print).chain(mark).collect())
    }

    fn plain(&self) -> &Stage<F> {
        let stage = self.runners.last().and_then(|last| last.stage.as_ref());
        stage.expect("the plain graph has always begun")
    }

    /// Goes on from a stage whose criterion holds.
    fn conclude(&mut self, cx: Context<F>, at: usize) -> Result<()> {
        let Runner { route, stage } = &mut self.runners[at];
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
    fn hand_over_members(&mut self, cx: Context<F>, from: usize, turns: &mut Turns) -> Result<()> {
        let Some(to) =
            place(&self.runners, Route::Localisation).filter(|&to| turns.accounts[to].share > 0)
        else {
            return Ok(());
        };
        let stage = self.runners[from].stage.iter();
        let members: Vec<_> = stage.flat_map(|stage| stage.found(cx)).collect();
        let Runner { route, stage } = &mut self.runners[to];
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
                    turns.accounts[to].halt = None;
                }
            }
            stage.completion.extend(inner, lacking);
        }
        Ok(())
    }

    /// Where the kernel should be homogeneous and is not known to be, looks now and then for a
    /// member that shows otherwise. The whole kernel would show it too, but may never come.
    fn inspect(&mut self, cx: Context<F>, turns: &Turns) -> Result<()> {
        let spent = turns
            .accounts
            .iter()
            .map(|r| r.spent)
            .fold(0, u64::saturating_add);
        if self.truncation.is_some_and(|cut| cut.ceiling.is_none()) && spent >= self.next_inspection
        {
            for Runner { route, stage } in &self.runners {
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

    fn restore_stage(&self, cx: Context<F>, route: Route, saved: SavedStage) -> Result<Stage<F>> {
        let mut stage = self.problem.blank_stage(cx, route, saved.task)?;
        run::restore(&mut stage.completion, stage.chart.context(cx), saved.state)?;
        stage.whole_through = saved.whole_through;
        Ok(stage)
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

impl<F: Field> Course<F> for Routes<F> {
    fn stage(&self, at: usize) -> Option<(&Completion<F>, Option<&Ring>)> {
        let stage = self.runners[at].stage.as_ref()?;
        Some((&stage.completion, Some(&stage.chart.ring)))
    }

    fn stage_mut(&mut self, at: usize) -> Option<(&mut Completion<F>, Option<&Ring>)> {
        let stage = self.runners[at].stage.as_mut()?;
        Some((&mut stage.completion, Some(&stage.chart.ring)))
    }

    fn prepare(&mut self, cx: Context<F>, at: usize, turns: &mut Turns) -> Result<()> {
        let Runner { route, stage } = &mut self.runners[at];
        if *route == Route::Polarisation && self.problem.map.is_order_free {
            self.kernel = Some(self.problem.polarised(cx)?);
            return Ok(());
        }
        let Some(current) = stage else {
            *stage = Some(self.problem.first_stage(cx, *route)?);
            return Ok(());
        };
        let is_finished = current
            .completion
            .plan(current.chart.context(cx))?
            .is_none();
        if *route == Route::GradedGraph && (is_finished || current.completion.is_searching()) {
            self.hand_over_members(cx, at, turns)?;
        }
        if is_finished {
            self.conclude(cx, at)
        } else {
            Ok(())
        }
    }

    fn follow_up(&mut self, cx: Context<F>, at: usize, turns: &mut Turns) -> Result<()> {
        if let Some(stage) = &mut self.runners[at].stage {
            self.problem.follow_up(cx, stage)?;
        }
        self.inspect(cx, turns)
    }

    fn is_won(&self) -> bool {
        self.kernel.is_some()
    }

    fn names(&self, at: usize) -> Option<[&'static str; 2]> {
        let Runner { route, stage } = &self.runners[at];
        Some([
            route.name(),
            stage.as_ref().map_or("starting", |stage| stage.task.name()),
        ])
    }

    fn save<'a>(&'a self, cx: Context<'a, F>, turns: &Turns) -> SavedRun<'a> {
        let state = |stage: &'a Stage<F>| run::save(&stage.completion, stage.chart.context(cx));
        let routes = self
            .runners
            .iter()
            .zip(&turns.accounts)
            .map(|(runner, account)| {
                let stage = runner.stage.as_ref();
                SavedRunner {
                    route: runner.route,
                    spent: account.spent,
                    stage: stage
                        .filter(|_| runner.route != Route::PlainGraph)
                        .map(|stage| SavedStage {
                            task: stage.task.clone(),
                            whole_through: stage.whole_through,
                            state: state(stage),
                        }),
                }
            });
        SavedRun {
            race: Some(SavedRace {
                turn: self.runners[turns.current].route,
                routes: routes.collect(),
            }),
            state: state(self.plain()),
            rivals: None,
        }
    }

    fn restore(&mut self, cx: Context<F>, saved: SavedRun, turns: &mut Turns) -> Result<()> {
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
        turns.current = place(&self.runners, turn).unwrap_or(turns.current);
        for saved in saved.race.into_iter().flat_map(|race| race.routes) {
            // A stage whose generators were cut below the degree that is now wanted is of no use.
            let ceiling = self.problem.ceiling.unwrap_or(u64::MAX);
            let whole_through = saved.stage.as_ref().and_then(|stage| stage.whole_through);
            if let Some(at) = place(&self.runners, saved.route)
                && whole_through.is_none_or(|degree| degree >= ceiling)
            {
                turns.accounts[at].spent = saved.spent;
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

    fn basis(&self, cx: Context<F>) -> Result<Vec<Polynomial<F>>> {
        let kernel = self.kernel.clone().expect("the criterion holds");
        match self.truncation {
            Some(truncation) => truncation.cut(cx, kernel),
            None => Ok(kernel),
        }
    }

    /// The members that one route has found. Once a limit holds the plain graph, they are its own:
    /// those are the kernel's basis as far as the limit goes. Otherwise they are the longest list.
    fn into_partial(self, cx: Context<F>, turns: &Turns) -> Vec<Polynomial<F>> {
        let lists =
            self.runners
                .into_iter()
                .zip(&turns.accounts)
                .filter_map(|(runner, account)| {
                    let Stage {
                        chart, completion, ..
                    } = runner.stage?;
                    let kept = completion
                        .into_partial()
                        .into_iter()
                        .filter(|f| chart.keeps(f));
                    let found = kept.filter_map(|f| chart.outward(cx, &f).ok());
                    let is_held = runner.route == Route::PlainGraph
                        && matches!(account.halt, Some(Error::Limit(_)));
                    Some((is_held, self.problem.members(cx, runner.route, found)))
                });
        let best = lists.max_by_key(|(is_held, members)| (*is_held, members.len()));
        best.map(|(_, members)| members).unwrap_or_default()
    }
}
