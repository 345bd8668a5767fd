//! One way to a kernel: a chain of stages, each a completion in a ring of its own.
//!
//! The first stages find the kernel in an order that suits them, perhaps on a larger domain than the
//! map's. The next eliminates the variables that are not wanted, and the last changes to the order of
//! the source.

use serde::{Deserialize, Serialize};

use super::chart::Chart;
use super::toric::{Saturation, Toric, Verdict};
use super::{Domain, Map, localisation};
use crate::algebra::{Field, Polynomial};
use crate::engine::{Completion, Context};
use crate::error::{Error, Result};

/// How a kernel is found. The names are part of a stored format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Route {
    /// In the source alone, from the lattice of a monomial map.
    Saturation,
    /// From the graph, in graded orders.
    GradedGraph,
    /// In the source alone, from the members that the graded graph has found so far.
    Localisation,
    /// The graded graph for all the variables of the source, whatever the domain.
    LargerDomain,
    /// From the graph, in the caller's orders.
    PlainGraph,
}

impl Route {
    pub const ALL: [Self; 5] = [
        Self::Saturation,
        Self::GradedGraph,
        Self::Localisation,
        Self::LargerDomain,
        Self::PlainGraph,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Saturation => "saturation",
            Self::GradedGraph => "graded graph",
            Self::Localisation => "localisation",
            Self::LargerDomain => "larger domain",
            Self::PlainGraph => "plain graph",
        }
    }
}

/// What a stage does. This is a stored format.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Task {
    Saturation(Saturation),
    Graph,
    Localisation,
    Elimination,
    Conversion,
}

impl Task {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Saturation(_) => "saturating",
            Self::Graph => "eliminating the target",
            Self::Localisation => "completing the members",
            Self::Elimination => "restricting the domain",
            Self::Conversion => "changing the order",
        }
    }
}

/// Where a route stands.
pub(super) struct Stage<F: Field> {
    pub task: Task,
    pub chart: Chart,
    pub completion: Completion<F>,
    /// The ceiling at which an earlier stage ended, if one did. The generators are whole only so far.
    pub whole_through: Option<u64>,
}

impl<F: Field> Stage<F> {
    /// What the stage has found in the source, which is the ring of `cx`.
    pub fn found(&self, cx: Context<F>) -> impl Iterator<Item = Polynomial<F>> {
        let kept = self.completion.elements().filter(|f| self.chart.keeps(f));
        kept.filter_map(move |f| self.chart.outward(cx, &f).ok())
    }
}

/// What follows a completion whose criterion holds.
pub(super) enum Sequel<F: Field> {
    /// It has more generators, and goes on.
    Extended,
    /// It proves nothing, unless another route finds it more generators.
    Waiting,
    Stage(Box<Stage<F>>),
    Kernel(Vec<Polynomial<F>>),
}

/// What all routes to one kernel share. Contexts that its methods take are in the source.
pub(super) struct Problem<F: Field> {
    pub map: Map<F>,
    pub toric: Option<Toric<F>>,
    /// The degree of the images through which the kernel is wanted, if not all of it is.
    pub ceiling: Option<u64>,
}

impl<F: Field> Problem<F> {
    /// The weight of a route's claim to work, or `None` if it does not take the map.
    pub fn share(&self, route: Route) -> Option<u64> {
        let toric = self.toric.as_ref();
        let saturates_directly = toric.is_some_and(|toric| toric.domain == self.map.domain);
        let leaves_some_out = self.map.domain != Domain::All
            && self.map.source.blocks().iter().any(|block| block.arity > 1);
        match route {
            Route::Saturation if saturates_directly => Some(16),
            Route::Saturation => toric.map(|_| 4),
            Route::GradedGraph => Some(if toric.is_some() { 1 } else { 8 }),
            Route::Localisation => {
                let mut degrees = (0..self.map.images.len()).map(|block| self.map.degree(block));
                let is_small = degrees.all(|degree| degree <= localisation::MAX_DEGREE);
                (is_small && !saturates_directly).then_some(if toric.is_some() { 1 } else { 16 })
            }
            Route::LargerDomain => (leaves_some_out && toric.is_none()).then_some(8),
            Route::PlainGraph => Some(if toric.is_some() && !saturates_directly {
                4
            } else {
                1
            }),
        }
    }

    /// The monomial map, for the route that works with it in place of the map itself.
    fn toric_of(&self, route: Route) -> Option<&Toric<F>> {
        self.toric.as_ref().filter(|_| route == Route::Saturation)
    }

    /// The domain on which the first stages of a route work.
    fn domain(&self, route: Route) -> Domain {
        match self.toric_of(route) {
            Some(toric) => toric.domain,
            None if route == Route::LargerDomain => Domain::All,
            None => self.map.domain,
        }
    }

    /// A stage with no generators yet.
    pub fn blank_stage(&self, cx: Context<F>, route: Route, task: Task) -> Result<Stage<F>> {
        let chart = match &task {
            Task::Saturation(saturation) => match self.toric_of(route) {
                Some(toric) if toric.knows(saturation) => {
                    Chart::reverse(&self.map, saturation.last, cx.field)?
                }
                _ => return Err(Error::Input("the saved stage does not fit the map".into())),
            },
            Task::Graph if route == Route::PlainGraph => Chart::plain_graph(&self.map, cx.field)?,
            Task::Graph => Chart::graded_graph(&self.map, cx.field)?,
            Task::Localisation => Chart::reverse(&self.map, None, cx.field)?,
            Task::Elimination => Chart::elimination(&self.map, cx.field)?,
            Task::Conversion => Chart::source(&self.map, cx.field),
        };
        // Saturation reaches members of a low degree only by way of higher ones, and both these
        // proofs need a whole basis.
        let ceiling = self
            .ceiling
            .filter(|_| !matches!(task, Task::Saturation(_) | Task::Localisation));
        Ok(Stage {
            completion: Completion::new(chart.context(cx), Vec::new())?.through(ceiling),
            task,
            chart,
            whole_through: None,
        })
    }

    /// A stage with the generators that `generators` writes in its chart.
    fn stage(
        &self,
        cx: Context<F>,
        route: Route,
        task: Task,
        generators: impl FnOnce(&Chart) -> Result<Vec<Polynomial<F>>>,
    ) -> Result<Stage<F>> {
        let mut stage = self.blank_stage(cx, route, task)?;
        let (generators, ceiling) = (generators(&stage.chart)?, stage.completion.ceiling());
        stage.completion = match (self.toric_of(route), &stage.task) {
            (Some(toric), Task::Saturation(_)) => toric
                .completion(cx, &stage.chart, toric.domain, generators, ceiling)?
                .saturating(),
            (Some(toric), Task::Conversion) => {
                toric.completion(cx, &stage.chart, self.map.domain, generators, ceiling)?
            }
            _ => Completion::new(stage.chart.context(cx), generators)?.through(ceiling),
        };
        Ok(stage)
    }

    pub fn first_stage(&self, cx: Context<F>, route: Route) -> Result<Stage<F>> {
        match self.toric_of(route) {
            Some(toric) => {
                let task = Task::Saturation(toric.first_saturation());
                self.stage(cx, route, task, |chart| {
                    chart.inward(cx.field, &toric.seeds(cx)?)
                })
            }
            None if route == Route::Localisation => self.blank_stage(cx, route, Task::Localisation),
            None => self.stage(cx, route, Task::Graph, |chart| self.graph(cx, route, chart)),
        }
    }

    pub fn graph(&self, cx: Context<F>, route: Route, chart: &Chart) -> Result<Vec<Polynomial<F>>> {
        self.map
            .graph(self.domain(route), &chart.ring, [0, chart.first], cx.field)
    }

    /// Lets a stage act on the round that it has just closed, if it has.
    pub fn follow_up(&self, cx: Context<F>, stage: &mut Stage<F>) -> Result<()> {
        if let (Some(toric), Task::Saturation(_)) = (&self.toric, &stage.task) {
            toric.add_images(cx, &stage.chart, &mut stage.completion)?;
        }
        Ok(())
    }

    /// What comes after a stage whose criterion holds.
    pub fn sequel(&self, cx: Context<F>, route: Route, stage: &mut Stage<F>) -> Result<Sequel<F>> {
        let Stage {
            task,
            chart,
            completion,
            whole_through,
        } = stage;
        let mut basis = completion.basis(chart.context(cx))?;
        basis.retain(|f| chart.keeps(f));
        let mut next = match task {
            Task::Graph | Task::Saturation(_) if self.domain(route) != self.map.domain => {
                Task::Elimination
            }
            _ => Task::Conversion,
        };
        if let (Some(toric), Task::Saturation(saturation)) = (&self.toric, &*task) {
            match toric.verdict(cx, chart, completion, &basis, saturation)? {
                Verdict::Lacks(members) => {
                    completion.extend(chart.context(cx), members);
                    return Ok(Sequel::Extended);
                }
                Verdict::Open(saturation) => next = Task::Saturation(saturation),
                Verdict::Whole => {}
            }
        }
        if matches!(task, Task::Localisation)
            && !localisation::is_whole(cx, &self.map, chart, &basis)?
        {
            return Ok(Sequel::Waiting);
        }
        let found = cx.control.map(&basis, |f| chart.outward(cx, f))?;
        // Standard monomials are a basis of the quotient in any order, so a Gröbner basis is one in
        // every order that gives it the same leads.
        let keeps_lead = |(here, there): (&Polynomial<F>, &Polynomial<F>)| {
            let factors = there.lead().iter();
            factors.len() == here.lead().len()
                && (factors.into_iter())
                    .all(|f| here.lead().exponent(chart.variable(f.variable())) == f.exponent())
        };
        if matches!(next, Task::Conversion) && basis.iter().zip(&found).all(keeps_lead) {
            let mut kernel = self.members(cx, route, found.into_iter());
            kernel.sort_by(|f, g| cx.ring.compare(f.lead(), g.lead()));
            return Ok(Sequel::Kernel(kernel));
        }
        let mut stage = self.stage(cx, route, next, |chart| chart.inward(cx.field, &found))?;
        stage.whole_through = completion.ceiling().or(*whole_through);
        Ok(Sequel::Stage(Box::new(stage)))
    }

    /// The members of the kernel that follow from what a route has found, which is in the source.
    pub fn members(
        &self,
        cx: Context<F>,
        route: Route,
        found: impl Iterator<Item = Polynomial<F>>,
    ) -> Vec<Polynomial<F>> {
        let members = found.filter(|f| {
            let mut factors = f.terms().iter().flat_map(|term| term.monomial.iter());
            factors.all(|factor| self.map.domain.has(factor.variable()))
        });
        match self.toric_of(route) {
            Some(toric) => toric.with_coefficients(cx, self.map.domain, members),
            None => members.map(|f| f.monic(cx.field)).collect(),
        }
    }
}
