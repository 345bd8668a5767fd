//! Fields, variables, monomials, orders, shifts, polynomials and rings.

pub mod field;
mod monomial;
mod order;
mod polynomial;
mod ring;
mod shift;
mod variable;

pub use field::Field;
pub use monomial::{Factor, MAX_EXPONENT, Monomial, multiply_into};
pub use order::{Digit, Order};
pub use polynomial::{Polynomial, Term};
pub use ring::{Block, MAX_BLOCK_DEGREE, Ring};
pub use shift::Shift;
pub use variable::{Index, MAX_ARITY, MAX_BLOCKS, MAX_INDEX, Variable};
