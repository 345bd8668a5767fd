//! A list of polynomials with its leads indexed: what reductions and pair searches read.

use std::sync::OnceLock;

use super::reduction::Compact;
use super::{Control, Divisors};
use crate::algebra::{Factor, Field, Index, Monomial, Polynomial, Shift};
use crate::error::Result;

/// A monic polynomial other than zero, with what shifting it needs.
#[derive(Clone)]
pub(super) struct Element<F: Field> {
    pub polynomial: Polynomial<F>,
    /// The degree it would have had if the input were homogeneous; never below its own.
    pub sugar: u64,
    /// The indices of the lead, ascending.
    pub support: Vec<Index>,
    pub width: usize,
    compact_tail: OnceLock<Option<Box<Compact>>>,
}

impl<F: Field> Element<F> {
    pub fn new(polynomial: Polynomial<F>, sugar: u64) -> Self {
        let (support, width) = (polynomial.lead().support(), polynomial.width());
        Self {
            polynomial,
            sugar,
            support,
            width,
            compact_tail: OnceLock::new(),
        }
    }

    /// The tail as a matrix reads it, if its coefficients are machine words.
    pub fn compact_tail(&self, field: &F) -> Option<&Compact> {
        let compact = || Compact::new(field, &self.polynomial.terms()[1..]).map(Box::new);
        self.compact_tail.get_or_init(compact).as_deref()
    }

    pub fn lead(&self) -> &Monomial {
        self.polynomial.lead()
    }

    pub fn is_monomial(&self) -> bool {
        self.polynomial.terms().len() == 1
    }

    /// The smallest shift that sends the indices of the lead to `placed`.
    pub fn shift_to(&self, placed: &[Index]) -> Result<Shift> {
        Shift::through(&self.support, placed, self.width)
    }
}

/// Elements, oldest first.
#[derive(Clone)]
pub(super) struct Basis<F: Field> {
    elements: Vec<Element<F>>,
    /// The leads of the monomials, which are the best reducers, and those of the other elements.
    leads: [Divisors; 2],
    pub common_factors: CommonFactors,
}

/// What may be done with a common factor of the two terms of a binomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum CommonFactors {
    #[default]
    Keep,
    /// Divide by it, and pack the indices of each remainder. The ideal grows as the run goes on, but
    /// stays inside any prime that has no monomial and that permutations keep.
    Cancel,
    /// Take the binomial for zero. This is for a homogeneous ideal in which no variable is a zero
    /// divisor: the rest of the binomial is then a member of a lower degree, which a finished basis
    /// reduces to zero by induction on the degree.
    Discard,
}

/// Which element reduces a monomial that several could.
#[derive(Clone, Copy)]
pub(super) enum Choice<'a> {
    /// The first that the index meets.
    Quickest,
    /// The first of the list, by its smallest shift.
    First,
    /// The first that the index meets and this test allows, given the images of its lead's indices.
    Allowed(&'a dyn Fn(usize, &[Index]) -> bool),
}

impl<F: Field> Basis<F> {
    pub fn new(elements: impl IntoIterator<Item = Element<F>>) -> Result<Self> {
        let mut basis = Self {
            elements: Vec::new(),
            leads: Default::default(),
            common_factors: CommonFactors::Keep,
        };
        elements
            .into_iter()
            .try_for_each(|element| basis.push(element))?;
        Ok(basis)
    }

    pub fn push(&mut self, element: Element<F>) -> Result<()> {
        self.leads[usize::from(!element.is_monomial())]
            .insert(self.elements.len(), element.lead())?;
        self.elements.push(element);
        Ok(())
    }

    /// Puts a polynomial with the same lead in the place of an element.
    pub fn replace(&mut self, id: usize, polynomial: Polynomial<F>, sugar: u64) {
        debug_assert_eq!(polynomial.lead(), self.elements[id].lead());
        self.elements[id] = Element::new(polynomial, sugar);
    }

    pub fn elements(&self) -> &[Element<F>] {
        &self.elements
    }

    pub fn into_elements(self) -> Vec<Element<F>> {
        self.elements
    }

    /// As [`Divisors::find`].
    pub fn find(
        &self,
        monomial: &[Factor],
        control: &Control,
        mut accept: impl FnMut(usize, &[Index]) -> bool,
    ) -> Result<bool> {
        let [monomials, others] = &self.leads;
        Ok(monomials.find(monomial, control, &mut accept)?
            || others.find(monomial, control, accept)?)
    }

    /// An element and a shift of it whose lead divides `monomial`.
    pub fn reducer(
        &self,
        monomial: &[Factor],
        choice: Choice,
        control: &Control,
    ) -> Result<Option<(usize, Shift)>> {
        let mut best: Option<(usize, smallvec::SmallVec<[Index; 16]>)> = None;
        self.find(monomial, control, |id, placed| {
            if matches!(choice, Choice::Allowed(allows) if !allows(id, placed)) {
                return false;
            }
            if best
                .as_ref()
                .is_none_or(|(other, there)| (id, placed) < (*other, there))
            {
                best = Some((id, smallvec::SmallVec::from_slice(placed)));
            }
            !matches!(choice, Choice::First)
        })?;
        best.map(|(id, placed)| Ok((id, self.elements[id].shift_to(&placed)?)))
            .transpose()
    }
}
