//! Where the entries of a matrix are: F4's symbolic preprocessing, without the columns that cancel.
//!
//! Most monomials that a reducer brings in cancel again, and need no reducer themselves. To see which,
//! sixteen combinations of the rows are reduced on the way, with weights that follow no pattern. A
//! column that is zero in all of them is taken to have cancelled. That is only a guess, and each row
//! is checked against it later.

use std::collections::BinaryHeap;
use std::ops::Range;

use hashbrown::HashMap;

use super::columns::Columns;
use super::kernels::LANES;
use super::lanes::{Entries, Lanes, MAX_LINES, Unfit};
use super::packing::{Extent, Misfit, Packed, Packing, product};
use crate::algebra::field::Words;
use crate::algebra::{Factor, Monomial, Ring, Shift, scramble};
use crate::engine::compact::{Coefficients, Compact};
use crate::engine::{Control, Pulse};
use crate::error::{Error, Result};

/// The most entries of one matrix. Past that its memory matters more than its speed.
const MAX_ENTRIES: usize = 1 << 27;

/// A multiple of some shifted terms.
pub(super) struct Multiple<'a> {
    pub terms: &'a Compact,
    /// Their coefficients, or over QQ perhaps the images of these modulo a prime.
    pub coefficients: &'a Coefficients,
    /// `None` for terms that are not to be shifted.
    pub shift: Option<Shift>,
    pub multiplier: Monomial,
}

impl Multiple<'_> {
    /// The distinct factors of the shifted terms.
    fn factors(&self) -> impl Iterator<Item = Factor> {
        let moved = |f: &Factor| self.shift.as_ref().map_or(*f, |shift| f.shifted(shift));
        self.terms.factors.iter().map(moved)
    }

    /// No exponent is larger than this.
    fn exponent(&self) -> u64 {
        let own = self.multiplier.iter().map(|f| f.exponent()).max();
        u64::from(self.terms.largest_exponent) + u64::from(own.unwrap_or(0))
    }
}

/// What the basis says of a monomial.
pub(super) enum Reducer<'a> {
    None,
    /// The monomial is the negative of this, modulo the basis.
    Tail(Multiple<'a>),
    /// Its reducer has coefficients that are no machine words.
    Unfit,
}

/// Coefficients, and where their columns are listed.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub terms: &'a Compact,
    coefficients: &'a Coefficients,
    start: usize,
}

pub(super) struct Structure<'a> {
    /// The lines of each row.
    pub rows: Vec<Vec<Line<'a>>>,
    /// The columns that have a reducer, descending, each with its tail.
    pub pivots: Vec<(u32, Line<'a>)>,
    /// The columns that have none, ascending.
    pub standard: Vec<u32>,
    /// The columns that seem to cancel in every row.
    pub cancelled: Vec<u32>,
    entries: Vec<u32>,
    packing: Packing,
    /// The words of each standard column, descending.
    monomials: Vec<u64>,
}

type Find<'a, 'b> = &'b dyn Fn(&Monomial) -> Result<Reducer<'a>>;

/// Why one attempt gave no structure.
enum Failure {
    Misfit(Misfit),
    Unfit,
    Stopped(Error),
}

impl From<Misfit> for Failure {
    fn from(misfit: Misfit) -> Self {
        Self::Misfit(misfit)
    }
}

impl From<Unfit> for Failure {
    fn from(Unfit: Unfit) -> Self {
        Self::Unfit
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Stopped(error)
    }
}

impl<'a> Structure<'a> {
    /// The matrix of some rows and of the reducers that they need. `None` if it does not suit: it has
    /// too many variables or entries, or a large exponent or coefficient.
    pub fn new(
        ring: &Ring,
        words: Words,
        rows: &[Vec<Multiple<'a>>],
        find: Find<'a, '_>,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (mut extent, mut seen) = (Extent::default(), hashbrown::HashSet::new());
        let mut pulse = Pulse::new(control);
        for multiple in rows.iter().flatten() {
            pulse.count(multiple.terms.factors.len())?;
            extent.widen(Misfit::Exponent(multiple.exponent()));
            let factors = multiple
                .factors()
                .chain(multiple.multiplier.iter().copied());
            let new = factors.map(Factor::variable).filter(|&v| seen.insert(v));
            new.for_each(|variable| extent.include(variable));
        }
        while let Some(packing) = Packing::new(ring, &extent) {
            let build = match packing.words() {
                ..=1 => Builder::<1>::build,
                2 => Builder::<2>::build,
                3..=4 => Builder::<4>::build,
                5..=6 => Builder::<6>::build,
                7..=8 => Builder::<8>::build,
                9..=16 => Builder::<16>::build,
                _ => break,
            };
            match build(packing, words, rows, find, control) {
                Ok(structure) => return Ok(Some(structure)),
                Err(Failure::Misfit(misfit)) => extent.widen(misfit),
                Err(Failure::Unfit) => break,
                Err(Failure::Stopped(error)) => return Err(error),
            }
        }
        Ok(None)
    }

    pub fn columns(&self) -> usize {
        self.pivots.len() + self.standard.len() + self.cancelled.len()
    }

    #[inline]
    pub fn entries(&self, line: Line<'a>) -> Entries<'_> {
        let length = line.coefficients.numerators.len();
        (line.coefficients, &self.entries[line.start..][..length])
    }

    /// The monomial of the standard column at this place of their list.
    pub fn standard_monomial(&self, rank: usize) -> Monomial {
        let start = (self.standard.len() - 1 - rank) * self.packing.words();
        self.packing.unpack(&self.monomials[start..])
    }
}

struct Builder<'a, const W: usize> {
    structure: Structure<'a>,
    columns: Columns<W>,
    /// The columns that are still to be visited.
    waiting: BinaryHeap<(Packed<W>, u32)>,
    /// The combinations of the rows.
    probes: Lanes,
    /// For each shifted list of terms that has been met, where `monomials` has what each term adds.
    shifted: HashMap<(*const Compact, Option<Shift>), Range<usize>>,
    monomials: Vec<Packed<W>>,
}

impl<'a, const W: usize> Builder<'a, W> {
    fn build(
        packing: Packing,
        words: Words,
        rows: &[Vec<Multiple<'a>>],
        find: Find<'a, '_>,
        control: &Control,
    ) -> Result<Structure<'a>, Failure> {
        let pulse = &mut Pulse::new(control);
        let mut builder = Self {
            structure: Structure {
                rows: Vec::new(),
                pivots: Vec::new(),
                standard: Vec::new(),
                cancelled: Vec::new(),
                entries: Vec::new(),
                packing,
                monomials: Vec::new(),
            },
            columns: Columns::new(),
            waiting: BinaryHeap::new(),
            probes: Lanes::new(words),
            shifted: HashMap::new(),
            monomials: Vec::new(),
        };
        for (number, row) in rows.iter().enumerate() {
            let lines = row.iter().map(|multiple| builder.line(multiple, pulse));
            let lines: Vec<_> = lines.collect::<Result<_, _>>()?;
            let parts: Vec<_> = lines
                .iter()
                .map(|&line| builder.structure.entries(line))
                .collect();
            builder
                .probes
                .add(&parts, weights(words, number, rows.len()))?;
            builder.structure.rows.push(lines);
        }
        while let Some((packed, column)) = builder.waiting.pop() {
            pulse.count(8)?;
            let Some(entries) = builder.probes.take(column) else {
                builder.structure.cancelled.push(column);
                continue;
            };
            let Structure {
                packing,
                monomials,
                standard,
                ..
            } = &mut builder.structure;
            match find(&packing.unpack(&packed))? {
                Reducer::None => {
                    standard.push(column);
                    monomials.extend(&packed[..packing.words()]);
                }
                Reducer::Tail(multiple) => {
                    let tail = builder.line(&multiple, pulse)?;
                    builder
                        .probes
                        .reduce(entries, builder.structure.entries(tail))?;
                    builder.structure.pivots.push((column, tail));
                }
                Reducer::Unfit => return Err(Failure::Unfit),
            }
        }
        builder.structure.standard.reverse();
        Ok(builder.structure)
    }

    /// Multiplies out a multiple, and enters its columns.
    fn line(&mut self, multiple: &Multiple<'a>, pulse: &mut Pulse) -> Result<Line<'a>, Failure> {
        self.structure.packing.admit(multiple.exponent())?;
        let range = self.shifted(multiple)?;
        let Structure {
            packing,
            entries,
            rows,
            ..
        } = &mut self.structure;
        let multiplier = packing.times(packing.one(), &multiple.multiplier)?;
        let (start, known) = (entries.len(), self.columns.monomials.len());
        if start + range.len() > MAX_ENTRIES || known + range.len() + 2 * rows.len() + 2 > MAX_LINES
        {
            return Err(Failure::Unfit);
        }
        pulse.count(8 + range.len())?;
        entries.resize(start + range.len(), 0);
        for (entry, monomial) in entries[start..].iter_mut().zip(&self.monomials[range]) {
            *entry = self.columns.number(product(monomial, &multiplier));
        }
        for (column, &packed) in (known as u32..).zip(&self.columns.monomials[known..]) {
            self.waiting.push((packed, column));
        }
        self.probes
            .widen(self.columns.monomials.len(), pulse.control())?;
        Ok(Line {
            terms: multiple.terms,
            coefficients: multiple.coefficients,
            start,
        })
    }

    fn shifted(&mut self, multiple: &Multiple) -> Result<Range<usize>, Misfit> {
        let key = (std::ptr::from_ref(multiple.terms), multiple.shift.clone());
        if let Some(known) = self.shifted.get(&key) {
            return Ok(known.clone());
        }
        let factors = multiple
            .factors()
            .map(|f| self.structure.packing.times([0; W], &[f]));
        let factors: Vec<Packed<W>> = factors.collect::<Result<_, _>>()?;
        let start = self.monomials.len();
        for numbers in multiple.terms.monomials() {
            let mut monomial = [0; W];
            for &number in numbers {
                monomial = product(&monomial, &factors[usize::from(number)]);
            }
            self.monomials.push(monomial);
        }
        self.shifted.insert(key, start..self.monomials.len());
        Ok(start..self.monomials.len())
    }
}

/// The weight of a row in each combination. If the rows are few, the combinations are the rows.
fn weights(words: Words, row: usize, rows: usize) -> [i32; LANES] {
    let choices = match words {
        Words::Modulo(p) => p as u64,
        Words::Integers => 3,
    };
    std::array::from_fn(|lane| match rows <= LANES {
        true => i32::from(lane == row),
        false => (scramble((row * LANES + lane) as u64) >> 32).rem_euclid(choices) as i32,
    })
}
