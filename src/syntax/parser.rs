//! Reading a polynomial: Macaulay2's syntax, and the forms that people type or paste for it.

use super::cursor::{Cursor, Script};
use super::expansion::{Expander, Terms, exponent_too_large};
use super::fault::ParseError;
use super::variables::{Meaning, Written};
use crate::algebra::{Field, MAX_EXPONENT, Monomial, Polynomial, Ring, Term, interruptible};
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
    let dollars = std::iter::from_fn(|| parser.at.take("$")).count();
    let collect = |terms| Polynomial::new(ring, field, terms);
    let polynomial =
        interruptible(check, || parser.sum().map(collect)).map_err(ParseError::Stopped)??;
    (0..dollars).try_for_each(|_| parser.at.close(Some("$")))?;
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
                (_, true) => {
                    let inverse = self.inverse(here, &value)?;
                    coefficient = self
                        .expander
                        .scalar_product(&coefficient, &inverse)
                        .map_err(blame)?;
                }
                ([term], false) => {
                    coefficient = self
                        .expander
                        .scalar_product(&coefficient, &term.coefficient)
                        .map_err(blame)?;
                    factors.extend_from_slice(&term.monomial);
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
                    .is_some_and(|c| c.is_alphabetic() || "({\\".contains(c)) =>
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
        let exponent = if self.at.take_power_sign() {
            read_exponent(&mut self.at)?
        } else if starts_power(self.at) {
            checked_exponent(self.at, &self.at.small_digits(Script::Super))?
        } else {
            return Ok(base);
        };
        if starts_power(self.at) {
            return Err(self
                .at
                .error("a^b^c is ambiguous: write (a^b)^c, or work out the exponent"));
        }
        self.expander
            .power(base, exponent)
            .map_err(|error| start.blame(error))
    }

    fn atom(&mut self) -> Parsed<Terms<F>> {
        let mut ahead = self.at;
        match self.at.peek() {
            Some('{')
                if Written::symbol(&mut ahead).is_ok()
                    && matches!(ahead.peek(), Some('_' | '^')) =>
            {
                self.variable()
            }
            Some('(' | '{') => self.group(),
            Some('0'..='9' | '.') => self.number(),
            Some('\\') if matches!(ahead.take_command(), Some("frac" | "dfrac" | "tfrac")) => {
                self.at = ahead;
                self.fraction()
            }
            Some(c) if c.is_alphabetic() || c == '\\' => self.variable(),
            _ => Err(self.at.expected("a number, a variable or '('")),
        }
    }

    /// A sum in parentheses or braces.
    fn group(&mut self) -> Parsed<Terms<F>> {
        let start = self.at;
        if self.depth == MAX_DEPTH {
            return Err(start.error(format!(
                "too large: more than {MAX_DEPTH} nested parentheses"
            )));
        }
        let closer = self.at.take_opener("({");
        self.depth += 1;
        let terms = self.sum()?;
        self.depth -= 1;
        self.at.close(closer)?;
        self.expander
            .step(terms.len() as u64)
            .map_err(|error| start.blame(error))?;
        Ok(self.expander.collected(terms))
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

    /// A variable, or a symbol of the field. LaTeX allows a power before the subscripts.
    fn variable(&mut self) -> Parsed<Terms<F>> {
        let (start, Expander { ring, field, .. }) = (self.at, &self.expander);
        let mut written = Written::symbol(&mut self.at)?;
        let (mut ahead, mut exponent) = (self.at, 1);
        if ahead.take_power_sign()
            && let Ok(power) = read_exponent(&mut ahead)
            && ahead.peek() == Some('_')
        {
            (self.at, exponent) = (ahead, power);
        }
        let terms = match written.resolve(&mut self.at, ring, *field)? {
            Meaning::Constant(value) => self.expander.constant(value),
            Meaning::Variable(variable, is_negated) => {
                let coefficient = if is_negated {
                    field.neg(&field.one())
                } else {
                    field.one()
                };
                vec![Term {
                    coefficient,
                    monomial: variable.into(),
                }]
            }
        };
        if exponent != 1 && starts_power(self.at) {
            return Err(self.at.error("this variable has a power already"));
        }
        self.expander
            .power(terms, exponent)
            .map_err(|error| start.blame(error))
    }

    /// After `\frac`. In `\frac12` each digit is a part.
    fn fraction(&mut self) -> Parsed<Terms<F>> {
        let mut part = || {
            let start = self.at;
            let terms = match self.at.take("0123456789") {
                Some(digit) => self
                    .expander
                    .constant(self.expander.field.integer(&(digit as u8 - b'0').into())),
                None if start.peek() == Some('{') => self.group()?,
                None => return Err(start.expected("'{'")),
            };
            Ok((start, terms))
        };
        let ((start, numerator), (below, denominator)) = (part()?, part()?);
        let inverse = self.inverse(below, &denominator)?;
        self.expander
            .product(&numerator, &self.expander.constant(inverse))
            .map_err(|error| start.blame(error))
    }

    fn inverse(&self, at: Cursor, divisor: &[Term<F>]) -> Parsed<F::Element> {
        match divisor {
            [] => Err(at.error("division by zero")),
            [term] if term.monomial.is_empty() => Ok(self.expander.field.inv(&term.coefficient)),
            _ => Err(at.error("division by a variable: only a constant can divide")),
        }
    }
}

fn starts_power(mut at: Cursor) -> bool {
    at.take_power_sign() || !at.small_digits(Script::Super).is_empty()
}

/// After `^`.
fn read_exponent(at: &mut Cursor) -> Parsed<u32> {
    let (closer, start) = (at.take_opener("({"), *at);
    let exponent = checked_exponent(start, at.natural("power")?)?;
    at.close(closer).map(|()| exponent)
}

fn checked_exponent(start: Cursor, digits: &str) -> Parsed<u32> {
    let exponent = digits.parse().ok().filter(|&e| e <= MAX_EXPONENT);
    exponent.ok_or_else(|| start.blame(exponent_too_large()))
}
