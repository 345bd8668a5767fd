//! Lists of polynomials as people type them, and as other systems and papers print them.
//!
//! Each pass puts blanks or separators in place of what is no part of a polynomial, so that every other
//! byte keeps its offset, and an error can point at it.

mod comments;
mod doubts;
mod frames;
mod labels;
mod latex;
mod reading;
mod sessions;
mod sheet;
mod split;

pub use self::reading::{List, split_maps};
