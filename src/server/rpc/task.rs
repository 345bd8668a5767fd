//! An operation of any type, and its answer, for those who handle all operations alike.

use std::io::{self, Write};
use std::rc::Rc;

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use crate::api::{
    Checkpoints, Driver, Environment, Error, Limits, Operation, Presentation, perform,
};

/// An operation with its limits.
#[derive(Clone)]
pub struct Task {
    operation: Rc<dyn AnyOperation>,
    pub limits: Limits,
}

/// The reply of an operation, with the request that it needs to present itself.
pub trait Answer {
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()>;
    fn present(&self) -> Presentation<'_>;
}

impl Task {
    pub fn new(operation: impl Operation) -> Self {
        Self {
            operation: Rc::new(operation),
            limits: Limits::default(),
        }
    }

    /// With these limits in the place of its own of the same names.
    pub fn limited(mut self, limits: Limits) -> Self {
        self.limits = limits.or(self.limits);
        self
    }

    pub fn method(&self) -> &'static str {
        self.operation.name()
    }

    pub fn checkpoints(&self) -> Checkpoints<'_> {
        self.operation.checkpoints()
    }

    pub fn run(
        &self,
        environment: &Environment,
        driver: &dyn Driver,
    ) -> Result<Box<dyn Answer>, Error> {
        Rc::clone(&self.operation).perform(self.limits, environment, driver)
    }

    /// Whether another asks the same, but for its limits.
    pub fn is_like(&self, other: &Self) -> bool {
        let [own, theirs] = [self, other].map(|task| task.operation.params(Limits::default()));
        self.method() == other.method() && own.get() == theirs.get()
    }

    pub(super) fn params(&self) -> Box<RawValue> {
        self.operation.params(self.limits)
    }

    pub(super) fn read_answer(&self, result: &RawValue) -> serde_json::Result<Box<dyn Answer>> {
        Rc::clone(&self.operation).read_answer(result)
    }
}

trait AnyOperation {
    fn name(&self) -> &'static str;
    fn checkpoints(&self) -> Checkpoints<'_>;
    fn params(&self, limits: Limits) -> Box<RawValue>;
    fn perform(
        self: Rc<Self>,
        limits: Limits,
        environment: &Environment,
        driver: &dyn Driver,
    ) -> Result<Box<dyn Answer>, Error>;
    fn read_answer(self: Rc<Self>, result: &RawValue) -> serde_json::Result<Box<dyn Answer>>;
}

impl<O: Operation> AnyOperation for O {
    fn name(&self) -> &'static str {
        O::NAME
    }

    fn checkpoints(&self) -> Checkpoints<'_> {
        Operation::checkpoints(self)
    }

    fn params(&self, limits: Limits) -> Box<RawValue> {
        #[derive(Serialize)]
        struct Params<'a, O> {
            #[serde(flatten)]
            operation: &'a O,
            #[serde(skip_serializing_if = "Option::is_none")]
            limits: Option<Limits>,
        }
        let limits = Some(limits).filter(|&limits| O::IS_LONG && limits != Limits::default());
        to_raw_value(&Params {
            operation: self,
            limits,
        })
        .expect("a request is JSON")
    }

    fn perform(
        self: Rc<Self>,
        limits: Limits,
        environment: &Environment,
        driver: &dyn Driver,
    ) -> Result<Box<dyn Answer>, Error> {
        let limits = if O::IS_LONG {
            limits
        } else {
            Limits::default()
        };
        let reply = perform(&*self, limits, environment, Some(driver))?;
        Ok(Box::new(Answered(self, reply)))
    }

    fn read_answer(self: Rc<Self>, result: &RawValue) -> serde_json::Result<Box<dyn Answer>> {
        Ok(Box::new(Answered(
            self,
            serde_json::from_str(result.get())?,
        )))
    }
}

struct Answered<O: Operation>(Rc<O>, O::Reply);

impl<O: Operation> Answer for Answered<O> {
    fn write_json(&self, output: &mut dyn Write) -> io::Result<()> {
        Ok(serde_json::to_writer(output, &self.1)?)
    }

    fn present(&self) -> Presentation<'_> {
        self.0.present(&self.1)
    }
}
