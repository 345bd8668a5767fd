//! A basis over QQ from its images modulo primes, for inhomogeneous ideals whose fractions swell.
//!
//! The ideal is first completed under `DegRevLex`, exactly. That basis decides membership. So a guess
//! from the primes can be shown to lie in the ideal, and a completion that starts from the guess and
//! takes in that basis then proves the rest. A bad prime can only cost time.

use super::finite::{self, reduces_to_zero};
use super::guess::{Guess, Guesser};
use crate::algebra::{Field, Order, Polynomial, Ring};
use crate::algorithms::run;
use crate::algorithms::saved::SavedLifting;
use crate::engine::{Completion, Context};
use crate::error::Result;

pub(super) struct Lifting<F: Field> {
    /// The ring under `DegRevLex`, and the ideal in it.
    ring: Ring,
    graded: Completion<F>,
    /// The reduced basis of that, once it is finished.
    known: Option<Vec<Polynomial<F>>>,
    guesser: Guesser,
    /// The completion that starts from a guess.
    proof: Option<Completion<F>>,
}

impl<F: Field> Lifting<F> {
    pub fn new(cx: Context<F>, generators: &[Polynomial<F>]) -> Result<Self> {
        let ring = cx.ring.reordered(Order::DegRevLex);
        let inner = Context { ring: &ring, ..cx };
        let mut generators = moved(inner, generators)?;
        if !generators.is_empty() {
            generators.append(&mut finite::members(inner, &generators)?);
        }
        Ok(Self {
            graded: Completion::new(inner, generators)?,
            ring,
            known: None,
            guesser: Guesser::default(),
            proof: None,
        })
    }

    pub fn stage(&self) -> (&Completion<F>, Option<&Ring>) {
        (self.proof.as_ref()).map_or((&self.graded, Some(&self.ring)), |proof| (proof, None))
    }

    pub fn stage_mut(&mut self) -> (&mut Completion<F>, Option<&Ring>) {
        (self.proof.as_mut()).map_or((&mut self.graded, Some(&self.ring)), |proof| (proof, None))
    }

    pub fn name(&self) -> &'static str {
        match self.proof {
            None => "completing under DegRevLex",
            Some(_) => "proving the guess",
        }
    }

    /// Takes one step towards the next round, and returns whether the basis is proved.
    pub fn prepare(&mut self, cx: Context<F>) -> Result<bool> {
        let inner = Context {
            ring: &self.ring,
            ..cx
        };
        match (&mut self.proof, &self.known) {
            (Some(proof), _) => return Ok(proof.plan(cx)?.is_none()),
            (None, None) if self.graded.plan(inner)?.is_some() => {}
            (None, None) => self.known = Some(self.graded.basis(inner)?),
            (None, Some(known)) => {
                let generators = moved(cx, known)?;
                if let Some(Guess { basis, .. }) = self.guesser.next(cx, &generators)?
                    && reduces_to_zero(inner, &moved(inner, &basis)?, known)?
                {
                    self.proof =
                        Some(Completion::plain(cx, generators)?.starting_from(cx, basis, None)?);
                }
            }
        }
        Ok(false)
    }

    pub fn save<'a>(&'a self, cx: Context<'a, F>) -> SavedLifting<'a> {
        SavedLifting {
            graded: run::save(
                &self.graded,
                Context {
                    ring: &self.ring,
                    ..cx
                },
            ),
            proof: self.proof.as_ref().map(|proof| run::save(proof, cx)),
        }
    }

    pub fn restore(cx: Context<F>, saved: SavedLifting) -> Result<Self> {
        let mut this = Self::new(cx, &[])?;
        run::restore(
            &mut this.graded,
            Context {
                ring: &this.ring,
                ..cx
            },
            saved.graded,
        )?;
        if let Some(state) = saved.proof {
            run::restore(
                this.proof.insert(Completion::new(cx, Vec::new())?),
                cx,
                state,
            )?;
        }
        Ok(this)
    }
}

/// Polynomials of a ring with the same blocks, in the ring of `cx`.
fn moved<F: Field>(cx: Context<F>, list: &[Polynomial<F>]) -> Result<Vec<Polynomial<F>>> {
    cx.control.map(list, |f| f.moved(cx.ring, cx.field))
}
