//! Reading one variable, as Macaulay2, Singular, Sage, Maple, Mathematica, LaTeX and people write it.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::cursor::{Cursor, Script};
use super::fault::ParseError;
use super::symbols::continues_symbol;
use crate::algebra::{Block, Field, Index, MAX_INDEX, Ring, Shape, Variable};

type Parsed<T> = Result<T, ParseError>;

/// The letters that LaTeX has as commands, in the order of Unicode from α on.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega";

pub(super) enum Meaning<F: Field> {
    Constant(F::Element),
    /// A variable, or if so marked its negative.
    Variable(Variable, bool),
}

/// A symbol, and the digits of each subscript with their place.
pub(super) struct Written<'a> {
    start: Cursor<'a>,
    symbol: Cow<'a, str>,
    subscripts: SmallVec<[(Cursor<'a>, Cow<'a, str>); 4]>,
}

impl<'a> Written<'a> {
    /// Reads `x`, `{x}`, `\mathit{ab}` or `\alpha`.
    pub fn symbol(at: &mut Cursor<'a>) -> Parsed<Self> {
        let start = *at;
        let symbol = match at.take_command() {
            Some(name) if GREEK.split(' ').any(|letter| letter == name) => name,
            Some(name) if !name.starts_with("math") && name != "text" => {
                return Err(start.error(format!("\\{name:.40} cannot stand in a polynomial")));
            }
            _ => {
                let closer = at.take_opener("{");
                if !at.peek().is_some_and(char::is_alphabetic) {
                    return Err(at.expected("a variable"));
                }
                let symbol = at.run(continues_symbol);
                at.close(closer).map(|()| symbol)?
            }
        };
        Ok(Self {
            start,
            symbol: symbol.into(),
            subscripts: SmallVec::new(),
        })
    }

    /// Reads the subscripts that follow, and finds what it all stands for.
    pub fn resolve<F: Field>(
        &mut self,
        at: &mut Cursor<'a>,
        ring: &Ring,
        field: &F,
    ) -> Parsed<Meaning<F>> {
        let block_of = |symbol: &str| {
            ring.blocks()
                .iter()
                .position(|block| block.symbol == symbol)
        };
        let mut block = block_of(&self.symbol);
        if block.is_none() && field.named(&self.symbol).is_none() {
            self.respell(at, ring)?;
            block = block_of(&self.symbol);
        }
        if let Some(first) = block {
            return self.variable(at, ring, field, first);
        }
        let constant = field
            .named(&self.symbol)
            .ok_or_else(|| self.start.error(unknown_symbol(ring, &self.symbol)))?;
        self.read_subscripts(at, 0)
            .map(|()| Meaning::Constant(constant))
    }

    /// For a symbol that is not known: Mathematica's `Subscript[x, 1]`, Sage's `x1`, or the name of a Greek letter.
    fn respell(&mut self, at: &mut Cursor<'a>, ring: &Ring) -> Parsed<()> {
        let stem = self.symbol.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_indexed =
            |block: &Block| block.symbol == stem && block.arity + block.subscripts.len() > 0;
        if ring.blocks().iter().any(is_indexed) {
            self.subscripts
                .push((self.start, self.symbol[stem.len()..].to_owned().into()));
            self.symbol = stem.to_owned().into();
            return Ok(());
        }
        if self.symbol == "Subscript" && at.take("[").is_some() {
            self.symbol = at.run(continues_symbol).into();
            at.close(Some(","))?;
            self.read_list(at, Some("]"))?;
        } else if self.start.peek() == Some('\\')
            && let Some((_, letter)) = GREEK
                .split(' ')
                .zip('α'..)
                .find(|(name, _)| *name == self.symbol)
        {
            self.symbol = letter.to_string().into();
        }
        Ok(())
    }

    /// Reads numbers with commas between up to `closer`, or one number if there is none.
    fn read_list(&mut self, at: &mut Cursor<'a>, closer: Option<&str>) -> Parsed<()> {
        loop {
            self.subscripts.push((*at, at.natural("index")?.into()));
            if closer.is_none() || at.take(",").is_none() {
                return at.close(closer);
            }
        }
    }

    /// Reads `_1`, `_(1,0)`, `_{1,0}`, `_{(1,0)}`, `_1_0`, `[1,0]`, `[1][0]`, `[[1]]`, `(1,0)`, `(1)(0)` or
    /// `₁,₀`. There must be `count` numbers.
    fn read_subscripts(&mut self, at: &mut Cursor<'a>, count: usize) -> Parsed<()> {
        loop {
            let (start, is_lacking) = (*at, self.subscripts.len() < count);
            if at.take("_").is_some()
                || at.peek() == Some('[')
                || is_lacking && at.peek() == Some('(')
            {
                let outer = at.take_opener("({[");
                let inner = at.take_opener(match outer {
                    Some("}") => "(",
                    Some("]") => "[",
                    _ => "",
                });
                self.read_list(at, inner.or(outer))?;
                at.close(inner.and(outer))?;
                continue;
            }
            let mut ahead = start;
            if is_lacking && !self.subscripts.is_empty() {
                ahead.take(",");
            }
            match ahead.small_digits(Script::Sub) {
                digits if digits.is_empty() => break,
                digits => self.subscripts.push((start, digits.into())),
            }
            *at = ahead;
        }
        if self.subscripts.len() != count {
            return Err(self.start.error(self.wrong_count(count)));
        }
        Ok(())
    }

    /// `first` is the first block with this symbol, which has the largest finite subscripts.
    fn variable<F: Field>(
        &mut self,
        at: &mut Cursor<'a>,
        ring: &Ring,
        field: &F,
        first: usize,
    ) -> Parsed<Meaning<F>> {
        let (block, least) = (&ring.blocks()[first], ring.first_index());
        self.read_subscripts(at, block.subscripts.len() + block.arity)?;
        let (mut steps, mut indices) = (0, SmallVec::<[Index; 4]>::new());
        for (place, (at, digits)) in self.subscripts.iter().enumerate() {
            let largest = block.subscripts.get(place).copied();
            let number = digits
                .parse::<Index>()
                .unwrap_or(Index::MAX)
                .checked_sub(least);
            match (
                number.ok_or_else(|| at.error("indices count from 1 in this ring"))?,
                largest,
            ) {
                (number, Some(largest)) if number <= largest => {
                    steps = steps * usize::from(largest + 1) + usize::from(largest - number)
                }
                (_, Some(largest)) => {
                    return Err(at.error(format!(
                        "this subscript of {} is finite, and at most {}",
                        block.symbol,
                        largest + least
                    )));
                }
                (number @ ..=MAX_INDEX, None) => indices.push(number),
                _ => {
                    return Err(at.error(format!(
                        "too large: the largest index is {}",
                        MAX_INDEX + least
                    )));
                }
            }
        }
        let tuple = ring.variable(first + steps, &indices);
        if matches!(block.shape, Shape::Distinct | Shape::OffDiagonal) && tuple.repeats_an_index() {
            return Err(self.start.error(format!(
                "the shape of {} allows no index twice",
                block.symbol
            )));
        }
        Ok(block
            .shape
            .normal(tuple)
            .map_or(Meaning::Constant(field.zero()), |(variable, is_negated)| {
                Meaning::Variable(variable, is_negated)
            }))
    }

    fn wrong_count(&self, count: usize) -> String {
        let (symbol, noun) = (&self.symbol, if count == 1 { "index" } else { "indices" });
        let fault = format!(
            "{symbol} takes {count} {noun}, not {}",
            self.subscripts.len()
        );
        match &self.subscripts[..] {
            [(_, digits)] if digits.len() == count => {
                let apart: Vec<String> = digits.chars().map(String::from).collect();
                format!(
                    "{fault}: write {symbol}_({}) if that is meant",
                    apart.join(",")
                )
            }
            _ => fault,
        }
    }
}

fn unknown_symbol(ring: &Ring, name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &name[stem.len()..];
    match ring.blocks().iter().find(|block| block.symbol == stem) {
        Some(_) => {
            format!("unknown symbol {name:.40}: write {stem:.40}^{digits:.9} if a power is meant")
        }
        None => {
            let mut known: Vec<_> = ring
                .blocks()
                .iter()
                .map(|block| format!("{:.40}", block.symbol))
                .collect();
            known.dedup();
            let more = if known.len() > 12 { ", …" } else { "" };
            known.truncate(12);
            format!(
                "unknown symbol {name:.40} (the ring has {}{more})",
                known.join(", ")
            )
        }
    }
}
