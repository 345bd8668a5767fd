//! A truncation as an ordinary ring, in which no shift acts.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::algebra::{Field, MAX_BLOCKS, Polynomial, Ring, Variable};
use crate::engine::Context;
use crate::error::{Error, Result};

/// The ring of some variables, each a block of its own with no index.
pub(super) struct Frozen {
    pub ring: Ring,
    /// The variable that each block stands for, descending.
    variables: Vec<Variable>,
}

impl Frozen {
    /// The ring of the variables of `polynomials`, in the order of `ring`.
    pub fn new<F: Field>(ring: &Ring, polynomials: &[Polynomial<F>]) -> Result<Self> {
        let factors = polynomials
            .iter()
            .flat_map(Polynomial::terms)
            .flat_map(|t| t.monomial.iter());
        Self::of(ring, factors.map(|f| f.variable()))
    }

    pub fn of(ring: &Ring, variables: impl IntoIterator<Item = Variable>) -> Result<Self> {
        let variables: Vec<_> = BTreeSet::from_iter(variables).into_iter().rev().collect();
        if variables.len() > MAX_BLOCKS {
            return Err(Error::Input(format!(
                "too large: this truncation has more than {MAX_BLOCKS} variables"
            )));
        }
        Ok(Self {
            ring: ring.frozen(&variables)?,
            variables,
        })
    }

    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// `f` in this ring, if that has all its variables.
    pub fn freeze<F: Field>(&self, f: &Polynomial<F>) -> Option<Polynomial<F>> {
        f.renamed(|v| {
            let block = self
                .variables
                .binary_search_by_key(&Reverse(v), |&own| Reverse(own));
            Some(self.ring.variable(block.ok()?, &[]))
        })
    }

    pub fn thaw<F: Field>(&self, f: &Polynomial<F>) -> Polynomial<F> {
        f.renamed(|v| Some(self.variables[v.block()]))
            .expect("each block has its variable")
    }

    pub fn context<'a, F: Field>(&'a self, cx: Context<'a, F>) -> Context<'a, F> {
        Context {
            ring: &self.ring,
            ..cx
        }
    }
}
