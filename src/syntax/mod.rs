//! Polynomials from and to text.

mod cursor;
mod expansion;
mod fault;
pub mod letters;
mod modulus;
mod parser;
mod printer;
mod symbols;
#[cfg(test)]
mod tests;
mod variables;

pub use fault::ParseError;
pub use modulus::parse_modulus;
pub use parser::parse;
pub use printer::{latex, print, print_variable};
pub use symbols::{check_field_symbols, check_symbols};
