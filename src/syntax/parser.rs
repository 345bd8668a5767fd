//! Reading a polynomial: Macaulay2's syntax, and the forms that people type or paste for it.

use super::ParseError;
use super::cursor::Cursor;
use super::expansion::{Expander, Terms, exponent_too_large};
use super::symbols::continues_symbol;
use crate::algebra::interruptible;
use crate::algebra::{
    Factor, Field, Index, MAX_EXPONENT, MAX_INDEX, Monomial, Polynomial, Ring, Term,
};
use crate::error::Result;

/// The most parentheses around one place.
const MAX_DEPTH: usize = 400;

type Parsed<T> = Result<T, ParseError>;

/// The expanded polynomial. `check` is called now and then, and stops the work by failing.
pub fn parse<F: Field>(
    ring: &Ring,
    field: &F,
    text: &str,
    check: &dyn Fn() -> Result<()>,
) -> Parsed<Polynomial<F>> {
    let mut parser = Parser {
        at: Cursor::new(text),
        expander: Expander::new(ring, field, check),
        depth: 0,
    };
    let collect = |terms| Polynomial::new(ring, field, terms);
    let polynomial =
        interruptible(check, || parser.sum().map(collect)).map_err(ParseError::Stopped)??;
    match parser.at.peek() {
        None => Ok(polynomial),
        Some(')') => Err(parser.at.error("this ')' closes nothing")),
        Some('=') => Err(parser
            .at
            .error("write an equation a=b as the polynomial a-(b)")),
        Some(_) => Err(parser.at.expected("one of + - * / ^")),
    }
}

struct Parser<'a, F: Field> {
    at: Cursor<'a>,
    expander: Expander<'a, F>,
    depth: usize,
}

impl<F: Field> Parser<'_, F> {
    /// The terms of a sum, not yet collected.
    fn sum(&mut self) -> Parsed<Terms<F>> {
        let mut terms = Vec::new();
        loop {
            terms.append(&mut self.product()?);
            if !matches!(self.at.peek(), Some('+' | '-')) {
                return Ok(terms);
            }
        }
    }

    /// A product with its signs. Factors of one term are gathered apart from the others, so that a
    /// long product of variables takes linear time.
    fn product(&mut self) -> Parsed<Terms<F>> {
        let (start, field) = (self.at, self.expander.field);
        let (mut coefficient, mut factors) = (field.one(), Vec::new());
        let mut sums: Option<Terms<F>> = None;
        let (mut dividing, mut negative) = (false, false);
        loop {
            while let Some(sign) = self.at.take("+-") {
                negative ^= sign == '-';
            }
            let here = self.at;
            let blame = |error| here.blame(error);
            let value = self.power()?;
            self.expander.step(1).map_err(blame)?;
            match (&value[..], dividing) {
                ([], true) => return Err(here.error("division by zero")),
                ([term], _) if !dividing || term.monomial.is_empty() => {
                    let by = if dividing {
                        &field.inv(&term.coefficient)
                    } else {
                        &term.coefficient
                    };
                    coefficient = self
                        .expander
                        .scalar_product(&coefficient, by)
                        .map_err(blame)?;
                    factors.extend_from_slice(&term.monomial);
                }
                (_, true) => {
                    return Err(here.error("division by a variable: only a constant can divide"));
                }
                (_, false) => {
                    let product = sums
                        .map(|sums| self.expander.product(&sums, &value))
                        .transpose();
                    sums = Some(product.map_err(blame)?.unwrap_or(value));
                }
            }
            dividing = match self.at.take("*/") {
                Some(operator) => operator == '/',
                None if self
                    .at
                    .peek()
                    .is_some_and(|c| c.is_alphabetic() || c == '(') =>
                {
                    false
                }
                None => break,
            };
        }
        let monomial = Monomial::product(factors).map_err(|error| start.blame(error))?;
        let coefficient = if negative {
            field.neg(&coefficient)
        } else {
            coefficient
        };
        let is_one = monomial.is_empty() && coefficient == field.one();
        let term = vec![Term {
            coefficient,
            monomial,
        }];
        match sums {
            None => Ok(term),
            Some(sums) if is_one => Ok(sums),
            Some(sums) => self
                .expander
                .product(&sums, &term)
                .map_err(|error| start.blame(error)),
        }
    }

    /// An atom, perhaps to a power, with its terms collected.
    fn power(&mut self) -> Parsed<Terms<F>> {
        let start = self.at;
        let base = self.atom()?;
        if !self.at.take_power_sign() {
            return Ok(base);
        }
        let exponent = self.exponent()?;
        if { self.at }.take_power_sign() {
            return Err(self
                .at
                .error("a^b^c is ambiguous: write (a^b)^c, or work out the exponent"));
        }
        self.expander
            .power(base, exponent)
            .map_err(|error| start.blame(error))
    }

    fn exponent(&mut self) -> Parsed<u32> {
        let closer = self.opener("({");
        let start = self.at;
        let exponent = self
            .natural("power")?
            .parse()
            .ok()
            .filter(|&e| e <= MAX_EXPONENT);
        let exponent = exponent.ok_or_else(|| start.blame(exponent_too_large()))?;
        self.close(closer)?;
        Ok(exponent)
    }

    fn atom(&mut self) -> Parsed<Terms<F>> {
        let start = self.at;
        match start.peek() {
            Some('(') if self.depth == MAX_DEPTH => Err(start.error(format!(
                "too large: more than {MAX_DEPTH} nested parentheses"
            ))),
            Some('(') => {
                let closer = self.opener("(");
                self.depth += 1;
                let terms = self.sum()?;
                self.depth -= 1;
                self.close(closer)?;
                self.expander
                    .step(terms.len() as u64)
                    .map_err(|error| start.blame(error))?;
                Ok(self.expander.collected(terms))
            }
            Some('0'..='9' | '.') => self.number(),
            Some(c) if c.is_alphabetic() => self.variable(),
            _ => Err(start.expected("a number, a variable or '('")),
        }
    }

    fn number(&mut self) -> Parsed<Terms<F>> {
        let start = self.at;
        let digits = self.at.digits();
        if self.at.take(".").is_some() {
            let fraction = self.at.digits();
            let exact = match format!("{digits}{fraction}").trim_start_matches('0') {
                numerator if (1..20).contains(&numerator.len()) && fraction.len() < 20 => {
                    format!("{numerator}/1{}", "0".repeat(fraction.len()))
                }
                _ => "1/10".into(),
            };
            return Err(start.error(format!(
                "a decimal may be inexact: write a fraction, such as {exact}"
            )));
        }
        let coefficient = self
            .expander
            .number(digits)
            .map_err(|error| start.blame(error))?;
        Ok(self.expander.constant(coefficient))
    }

    fn variable(&mut self) -> Parsed<Terms<F>> {
        let (start, ring) = (self.at, self.expander.ring);
        let name = self.at.run(continues_symbol);
        if let Some(coefficient) = self.expander.field.named(name) {
            let written = self.indices()?;
            if !written.is_empty() {
                return Err(start.error(wrong_arity(name, 0, &written)));
            }
            return Ok(self.expander.constant(coefficient));
        }
        let Some(block) = ring.blocks().iter().position(|block| block.symbol == name) else {
            return Err(start.error(unknown_symbol(ring, name)));
        };
        let written = self.indices()?;
        let arity = ring.blocks()[block].arity;
        if written.len() != arity {
            return Err(start.error(wrong_arity(name, arity, &written)));
        }
        let index = |(at, digits): &(Cursor, &str)| {
            let index = digits.parse().ok().filter(|&index| index <= MAX_INDEX);
            index.ok_or_else(|| at.error(format!("too large: the largest index is {MAX_INDEX}")))
        };
        let indices = written.iter().map(index).collect::<Parsed<Vec<Index>>>()?;
        let monomial = Monomial::from_sorted(&[Factor::new(ring.variable(block, &indices), 1)]);
        Ok(vec![Term {
            coefficient: self.expander.field.one(),
            monomial,
        }])
    }
}

impl<'a, F: Field> Parser<'a, F> {
    /// The digits of each index after a symbol: `_1`, `_(1,0)`, `_{1,0}`, `_{(1,0)}` or `[1,0]`.
    fn indices(&mut self) -> Parsed<Vec<(Cursor<'a>, &'a str)>> {
        let mut indices = Vec::new();
        if self.at.take("_").is_none() && self.at.peek() != Some('[') {
            return Ok(indices);
        }
        let outer = self.opener("({[");
        let inner = if outer == Some("}") {
            self.opener("(")
        } else {
            None
        };
        loop {
            indices.push((self.at, self.natural("index")?));
            if outer.is_none() || self.at.take(",").is_none() {
                break;
            }
        }
        self.close(inner)?;
        self.close(outer)?;
        Ok(indices)
    }

    fn natural(&mut self, what: &str) -> Parsed<&'a str> {
        match self.at.peek() {
            Some('-') => Err(self.at.error(format!("a negative {what}"))),
            Some('0'..='9') => Ok(self.at.digits()),
            _ => Err(self.at.expected(&format!("a whole number as the {what}"))),
        }
    }

    /// Steps over one of these brackets, and returns the one that closes it.
    fn opener(&mut self, these: &str) -> Option<&'static str> {
        self.at.take(these).map(|opener| match opener {
            '(' => ")",
            '{' => "}",
            _ => "]",
        })
    }

    fn close(&mut self, closer: Option<&str>) -> Parsed<()> {
        match closer {
            Some(closer) if self.at.take(closer).is_none() => {
                Err(self.at.expected(&format!("'{closer}'")))
            }
            _ => Ok(()),
        }
    }
}

fn unknown_symbol(ring: &Ring, name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    if ring
        .blocks()
        .iter()
        .any(|block| block.symbol == stem && block.arity > 0)
    {
        return format!(
            "unknown symbol {name:.40}: an index follows an underscore, as in {stem:.40}_{:.9}",
            &name[stem.len()..]
        );
    }
    let known: Vec<_> = ring
        .blocks()
        .iter()
        .take(12)
        .map(|block| format!("{:.40}", block.symbol))
        .collect();
    let more = if ring.blocks().len() > known.len() {
        ", …"
    } else {
        ""
    };
    format!(
        "unknown symbol {name:.40} (the ring has {}{more})",
        known.join(", ")
    )
}

fn wrong_arity(name: &str, arity: usize, written: &[(Cursor, &str)]) -> String {
    let noun = if arity == 1 { "index" } else { "indices" };
    let fault = format!("{name} takes {arity} {noun}, not {}", written.len());
    match written {
        [(_, digits)] if digits.len() == arity => {
            let apart: Vec<String> = digits.chars().map(String::from).collect();
            format!(
                "{fault}: write {name}_({}) if that is meant",
                apart.join(",")
            )
        }
        _ => fault,
    }
}
