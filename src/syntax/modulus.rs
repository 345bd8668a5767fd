//! Reading the modulus of a simple extension.

use super::{ParseError, parse};
use crate::algebra::field::MAX_MODULUS_DEGREE;
use crate::algebra::{Block, Field, Order, Ring};
use crate::error::{Error, Result};

/// The coefficients of a polynomial in `generator`, from the constant up to the leading one.
pub fn parse_modulus<F: Field>(
    base: &F,
    generator: &str,
    text: &str,
    check: &dyn Fn() -> Result<()>,
) -> Result<Vec<F::Element>> {
    let block = Block::new(generator, 0, 1);
    let ring = Ring::new(vec![block], Order::Lex)?;
    let modulus = parse(&ring, base, text, check).map_err(|error| match error {
        ParseError::Syntax { position, message } => {
            Error::Input(format!("modulus, position {position}: {message}"))
        }
        ParseError::Stopped(error) => error,
    })?;
    let mut coefficients = Vec::new();
    for term in modulus.into_terms().into_iter().rev() {
        let power = ring.degree(&term.monomial) as usize;
        if power > MAX_MODULUS_DEGREE {
            return Err(Error::Input(format!(
                "too large: the degree of the modulus is above {MAX_MODULUS_DEGREE}"
            )));
        }
        coefficients.resize(power, base.zero());
        coefficients.push(term.coefficient);
    }
    Ok(coefficients)
}
