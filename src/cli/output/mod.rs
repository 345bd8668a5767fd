//! Printing replies, in each format.

mod latex;
mod macaulay2;
mod moves;
mod printer;
mod text;

pub use self::printer::Output;
