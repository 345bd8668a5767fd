//! The automaton of standard monomials (Krone, Leykin, Snowden), and its series.
//!
//! Where no variable has two indices, a monomial of R_n is a word of n *columns*: the exponents of
//! each block at one index. A shift of a lead divides it exactly if the lead's columns, the empty ones
//! too, lie under some of its columns in order. Matching greedily loses nothing, so after some columns
//! all that matters is the rest of each lead. A step shortens these rests or keeps them, so the only
//! cycles of the automaton are loops, and its series is a finite sum of products.
//!
//! All columns together have the series 1/P, where P is the product of 1 - t^d over the degrees d of
//! the blocks. With u for s/P, every step weighs u times a polynomial in t.

use std::collections::{BTreeMap, BTreeSet};

use super::bivariate::Bivariate;
use super::fraction::{Factors, Fraction};
use crate::algebra::{Monomial, Ring};
use crate::engine::{Control, Pulse};
use crate::error::Result;

/// The exponent of each block.
type Column = Vec<u32>;
/// What is left to match of each lead, but for those that could not be the first to finish.
type State<'a> = Vec<&'a [Column]>;

/// The steps out of a state: each with the number of the state that it leads to, and with P times the
/// series of the columns that take it.
pub(super) type Steps = Vec<(usize, Bivariate)>;

/// It accepts the monomials that no shift of a lead divides.
pub(super) struct Automaton {
    /// The steps for the variables with no index, with which each word starts.
    pub starts: Steps,
    /// For each state, its steps. None leads to an earlier state.
    pub steps: Vec<Steps>,
}

impl Automaton {
    pub fn new(ring: &Ring, leads: &[&Monomial], control: &Control) -> Result<Self> {
        // A word starts with a column of its own for the variables with no index.
        let word = |lead: &&Monomial| {
            let mut columns = vec![vec![0; ring.blocks().len()]; 1 + lead.width()];
            lead.iter()
                .for_each(|f| columns[f.variable().width()][f.variable().block()] = f.exponent());
            columns
        };
        let words: Vec<Vec<Column>> = leads.iter().map(word).collect();
        let words: State = words.iter().map(Vec::as_slice).collect();
        // A step to another state shortens the rests, so the longest that waits is reached by no later one.
        let length = |state: &State| state.iter().map(|rest| rest.len()).sum::<usize>();
        let (mut waiting, mut numbers) = (BTreeSet::new(), BTreeMap::new());
        let mut all = vec![steps(ring, &words, 0, control)?];
        loop {
            let new = all[all.len() - 1]
                .keys()
                .filter(|&next| !numbers.contains_key(next));
            waiting.extend(new.map(|next| (length(next), next.clone())));
            let Some((_, state)) = waiting.pop_last() else {
                break;
            };
            all.push(steps(ring, &state, 1, control)?);
            numbers.insert(state, numbers.len());
        }
        let numbered = |steps: BTreeMap<State, _>| {
            steps
                .into_iter()
                .map(|(next, weight)| (numbers[&next], weight))
                .collect()
        };
        let mut steps: Vec<Steps> = all.into_iter().map(numbered).collect();
        Ok(Self {
            starts: steps.remove(0),
            steps,
        })
    }

    /// The series in u and t of the accepted monomials, times the P of the blocks with no index. It is in
    /// lowest terms.
    pub fn series(&self, control: &Control) -> Result<Fraction> {
        // For each state, the series of the words that reach it.
        let mut reached = vec![Fraction::default(); self.steps.len()];
        for (state, weight) in &self.starts {
            reached[*state].numerator = weight.clone();
        }
        let mut by_denominator = BTreeMap::<Factors, Bivariate>::new();
        for (state, steps) in self.steps.iter().enumerate() {
            let mut series = std::mem::take(&mut reached[state]);
            steps
                .iter()
                .filter(|step| step.0 == state)
                .for_each(|(_, stay)| series.repeat(stay));
            series.cancel(control)?;
            for (next, weight) in steps.iter().filter(|step| step.0 != state) {
                let weight = weight.times(&Bivariate::term(1, 0), control)?;
                reached[*next].add_product(&series, &weight, control)?;
            }
            let sum = by_denominator.entry(series.factors).or_default();
            sum.add_product(&series.numerator, &Bivariate::one(), control)?;
        }
        let mut total = Fraction::default();
        for (factors, numerator) in by_denominator {
            total.add_product(&Fraction { numerator, factors }, &Bivariate::one(), control)?;
            total.cancel(control)?;
        }
        Ok(total)
    }
}

/// The state with these rests; `None` if a lead is matched whole.
fn state<'a>(mut rests: State<'a>, pulse: &mut Pulse) -> Result<Option<State<'a>>> {
    let lies_under =
        |low: &Column, high: &Column| low.iter().zip(high).all(|(low, high)| low <= high);
    let embeds = |short: &[Column], long: &[Column]| {
        let mut long = long.iter();
        (short.iter()).all(|low| long.any(|high| lies_under(low, high)))
    };
    if rests.iter().any(|rest| rest.is_empty()) {
        return Ok(None);
    }
    rests.sort_unstable();
    rests.dedup();
    let mut least = Vec::new();
    for (at, &rest) in rests.iter().enumerate() {
        pulse.count(rests.len() * rest.len())?;
        if (rests.iter().enumerate()).all(|(other, short)| other == at || !embeds(short, rest)) {
            least.push(rest);
        }
    }
    Ok(Some(least))
}

/// Each state that one column of the blocks with this arity leads to, with P times the series of the
/// columns that do. A lead that misses the column for no index can never match.
fn steps<'a>(
    ring: &Ring,
    from: &State<'a>,
    arity: usize,
    control: &Control,
) -> Result<BTreeMap<State<'a>, Bivariate>> {
    let blocks = ring.blocks().iter().enumerate();
    // Columns in classes, by which rests they match so far.
    let mut classes = BTreeMap::from([(vec![true; from.len()], Bivariate::one())]);
    for (at, block) in blocks.filter(|(_, block)| block.arity == arity) {
        let mut bounds: Vec<u32> = from.iter().map(|rest| rest[0][at]).chain([0]).collect();
        bounds.sort_unstable();
        bounds.dedup();
        let power =
            |exponent: u32| Bivariate::term(0, u64::from(exponent) * u64::from(block.degree));
        let mut finer: BTreeMap<Vec<bool>, Bivariate> = BTreeMap::new();
        for (matched, weight) in &classes {
            for (step, &low) in bounds.iter().enumerate() {
                let range = (bounds.get(step + 1))
                    .map_or(power(low), |&high| power(low).minus(&power(high)));
                let matched =
                    (from.iter().zip(matched)).map(|(rest, &so_far)| so_far && rest[0][at] <= low);
                finer
                    .entry(matched.collect())
                    .or_default()
                    .add_product(weight, &range, control)?;
            }
        }
        classes = finer;
    }
    let pulse = &mut Pulse::new(control);
    let mut steps: BTreeMap<State, Bivariate> = BTreeMap::new();
    for (matched, weight) in classes {
        let rests = (from.iter().zip(matched)).filter(|&(_, matched)| matched || arity == 1);
        let rests = rests.map(|(rest, matched)| &rest[usize::from(matched)..]);
        if let Some(next) = state(rests.collect(), pulse)? {
            steps
                .entry(next)
                .or_default()
                .add_product(&weight, &Bivariate::one(), control)?;
        }
    }
    Ok(steps)
}
