//! The equivariant Hilbert series, from the automaton of standard monomials (Krone, Leykin, Snowden).
//!
//! Where no variable has two indices, a monomial of R_n is a word of n *columns*: the exponents of
//! each block at one index. A shift of a lead divides it exactly if the lead's columns, the empty ones
//! too, lie under some of its columns in order. Matching greedily loses nothing, so after some columns
//! all that matters is the rest of each lead. A step shortens these rests or keeps them, so the only
//! cycles of the automaton are loops, and its series is a finite sum of products.

mod fraction;

use std::collections::BTreeMap;

use hashbrown::HashMap;

use self::fraction::{Bivariate, Fraction};
use super::{Schedule, Unfinished, complete};
use crate::algebra::field::Rationals;
use crate::algebra::{Block, Factor, Field, Monomial, Order, Polynomial, Ring, Term};
use crate::engine::{Context, Control};
use crate::error::{Error, Result};

/// The largest degree of a lead. A numerator can have a term for each degree below it.
const MAX_LEAD_DEGREE: u64 = 1_000_000;

/// A rational function in lowest terms, whose denominator has the constant term 1.
pub struct Series {
    /// The ring of s, which counts indices, and t, which counts degree.
    pub ring: Ring,
    pub numerator: Polynomial<Rationals>,
    pub denominator: Polynomial<Rationals>,
}

/// The sum of dim (R_n / (I ∩ R_n))_d s^n t^d, for the ideal I of `generators`.
pub fn hilbert_series<F: Field>(
    cx: Context<F>,
    generators: &[Polynomial<F>],
) -> Result<Series, Unfinished<F>> {
    if let Some(Block { symbol, arity, .. }) = cx.ring.blocks().iter().find(|block| block.arity > 1)
    {
        let cause = format!(
            "a Hilbert series needs variables with at most one index, and {symbol} has {arity}"
        );
        return Err(Error::Input(cause).into());
    }
    // Only under a width order are the leads of I ∩ R_n those of I that lie in R_n.
    let by_width = &cx.ring.reordered(Order::Width);
    let reordered = |ring, polynomials: &[Polynomial<F>]| -> Vec<_> {
        polynomials
            .iter()
            .map(|f| Polynomial::new(ring, cx.field, f.terms().to_vec()))
            .collect()
    };
    let inner = Context {
        ring: by_width,
        ..cx
    };
    let basis = complete(
        inner,
        Schedule::ByDegree.start(inner, reordered(by_width, generators))?,
    )
    .map_err(|Unfinished { error, partial }| Unfinished {
        error,
        partial: reordered(cx.ring, &partial),
    })?;
    if !basis.iter().all(|f| f.is_homogeneous(cx.ring)) {
        return Err(
            Error::Input("the ideal is not homogeneous in the ring's degrees".into()).into(),
        );
    }
    if basis.iter().any(|f| f.degree(cx.ring) > MAX_LEAD_DEGREE) {
        return Err(Error::Input(format!(
            "too large: the basis has a degree above {MAX_LEAD_DEGREE}"
        ))
        .into());
    }
    let leads: Vec<_> = basis.iter().map(Polynomial::lead).collect();
    let series =
        of_leads(cx.ring, &leads, cx.control).and_then(|series| written_out(&series, cx.control));
    series.map_err(|error| Unfinished {
        error,
        partial: reordered(cx.ring, &basis),
    })
}

/// The exponent of each block.
type Column = Vec<u32>;
/// What is left to match of each lead, but for those that could not be the first to finish.
type State<'a> = Vec<&'a [Column]>;

fn lies_under(low: &Column, high: &Column) -> bool {
    low.iter().zip(high).all(|(low, high)| low <= high)
}

/// The state with these rests; `None` if a lead is matched whole.
fn state(mut rests: State) -> Option<State> {
    let embeds = |short: &[Column], long: &[Column]| {
        let mut long = long.iter();
        short
            .iter()
            .all(|low| long.any(|high| lies_under(low, high)))
    };
    rests.sort_unstable();
    rests.dedup();
    let is_least = |rest: &&[Column]| {
        rests
            .iter()
            .all(|other| other == rest || !embeds(other, rest))
    };
    rests
        .iter()
        .all(|rest| !rest.is_empty())
        .then(|| rests.iter().copied().filter(is_least).collect())
}

fn of_leads(ring: &Ring, leads: &[&Monomial], control: &Control) -> Result<Fraction> {
    // A word starts with a column of its own for the variables with no index.
    let word = |lead: &&Monomial| {
        let mut columns = vec![vec![0; ring.blocks().len()]; 1 + lead.width()];
        lead.iter()
            .for_each(|f| columns[f.variable().width()][f.variable().block()] = f.exponent());
        columns
    };
    let words: Vec<Vec<Column>> = leads.iter().map(word).collect();
    let words: State = words.iter().map(Vec::as_slice).collect();
    let mut automaton = Automaton {
        ring,
        control,
        known: HashMap::new(),
    };
    let mut series = Fraction::of(Bivariate::default());
    for (next, weight) in automaton.steps(&words, 0)? {
        series = series.plus(&weight.times(&automaton.series(&next)?, control)?, control)?;
    }
    series.in_lowest_terms(control)
}

struct Automaton<'a> {
    ring: &'a Ring,
    control: &'a Control,
    known: HashMap<State<'a>, Fraction>,
}

impl<'a> Automaton<'a> {
    /// The series of the words that finish no lead from this state on.
    fn series(&mut self, state: &State<'a>) -> Result<Fraction> {
        if let Some(known) = self.known.get(state) {
            return Ok(known.clone());
        }
        let control = self.control;
        let mut steps = self.steps(state, 1)?;
        let stay = steps.remove(state);
        let s = Fraction::of(Bivariate::term(1, 0));
        let mut series = Fraction::of(Bivariate::term(0, 0));
        for (next, weight) in steps {
            let onward = weight
                .times(&s, control)?
                .times(&self.series(&next)?, control)?;
            series = series.plus(&onward, control)?;
        }
        if let Some(stay) = stay {
            series = series.times(&stay.geometric(control)?, control)?;
        }
        series = series.in_lowest_terms(control)?;
        self.known.insert(state.clone(), series.clone());
        Ok(series)
    }

    /// Each state that one column of the blocks with this arity leads to, with the series in t of
    /// the columns that do. A lead that misses the column for no index can never match.
    fn steps(&self, from: &State<'a>, arity: usize) -> Result<BTreeMap<State<'a>, Fraction>> {
        let control = self.control;
        let blocks = self
            .ring
            .blocks()
            .iter()
            .enumerate()
            .filter(|(_, block)| block.arity == arity);
        // Columns in classes, by which rests they match so far, each with its series times `scale`.
        let mut classes = BTreeMap::from([(vec![true; from.len()], Bivariate::term(0, 0))]);
        let mut scale = Fraction::of(Bivariate::term(0, 0));
        for (at, block) in blocks {
            let mut bounds: Vec<u32> = from.iter().map(|rest| rest[0][at]).chain([0]).collect();
            bounds.sort_unstable();
            bounds.dedup();
            let power =
                |exponent: u32| Bivariate::term(0, u64::from(exponent) * u64::from(block.degree));
            let mut finer: BTreeMap<Vec<bool>, Bivariate> = BTreeMap::new();
            for (matched, weight) in &classes {
                for (step, &low) in bounds.iter().enumerate() {
                    let range = bounds
                        .get(step + 1)
                        .map_or(power(low), |&high| power(low).minus(&power(high)));
                    let matched = from
                        .iter()
                        .zip(matched)
                        .map(|(rest, &so_far)| so_far && rest[0][at] <= low);
                    finer
                        .entry(matched.collect())
                        .or_default()
                        .add_product(weight, &range, control)?;
                }
            }
            classes = finer;
            scale = scale.times(&Fraction::all_powers_of_t(block.degree, control)?, control)?;
        }
        let mut steps: BTreeMap<State, Bivariate> = BTreeMap::new();
        for (matched, weight) in classes {
            let rests = from
                .iter()
                .zip(matched)
                .filter(|&(_, matched)| matched || arity == 1);
            if let Some(next) = state(
                rests
                    .map(|(rest, matched)| &rest[usize::from(matched)..])
                    .collect(),
            ) {
                steps.entry(next).or_default().add_product(
                    &weight,
                    &Bivariate::term(0, 0),
                    control,
                )?;
            }
        }
        let scaled = |(next, weight)| {
            Ok((
                next,
                Fraction::of(weight)
                    .times(&scale, control)?
                    .in_lowest_terms(control)?,
            ))
        };
        steps.into_iter().map(scaled).collect()
    }
}

fn written_out(series: &Fraction, control: &Control) -> Result<Series> {
    let block = |symbol: &str| Block {
        symbol: symbol.into(),
        arity: 0,
        degree: 1,
    };
    let ring = Ring::new(vec![block("s"), block("t")], Order::Lex)?;
    let polynomial = |f: &Bivariate| -> Result<Polynomial<Rationals>> {
        let terms = f.terms().map(|(exponents, coefficient)| {
            let powers = exponents
                .into_iter()
                .enumerate()
                .filter(|&(_, exponent)| exponent > 0);
            let factors = powers.map(|(block, exponent)| {
                let too_large =
                    || Error::Input("too large: an exponent of the series passes 2^31".into());
                Ok(Factor::new(
                    ring.variable(block, &[]),
                    i32::try_from(exponent).map_err(|_| too_large())? as u32,
                ))
            });
            let monomial = Monomial::from_sorted(&factors.collect::<Result<Vec<_>>>()?);
            Ok(Term {
                coefficient: Rationals.integer(coefficient),
                monomial,
            })
        });
        Ok(Polynomial::new(
            &ring,
            &Rationals,
            terms.collect::<Result<_>>()?,
        ))
    };
    let (numerator, denominator) = (
        polynomial(&series.numerator)?,
        polynomial(&series.denominator(control)?)?,
    );
    Ok(Series {
        ring,
        numerator,
        denominator,
    })
}
