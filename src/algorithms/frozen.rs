//! A truncation as an ordinary ring, in which no shift acts.

use std::cmp::Reverse;

use crate::algebra::{Field, Polynomial, Ring, Variable};
use crate::engine::Context;
use crate::error::Result;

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
        let variables: std::collections::BTreeSet<_> = factors.map(|f| f.variable()).collect();
        let variables: Vec<_> = variables.into_iter().rev().collect();
        Ok(Self {
            ring: ring.frozen(&variables)?,
            variables,
        })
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
