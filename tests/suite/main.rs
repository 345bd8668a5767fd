//! The integration tests, as modules of one binary. They drive the real `egbd`.

mod algorithms;
mod batch;
mod fields;
mod fuzz;
mod known;
mod layers;
mod macaulay2;
mod protocol;
mod python;
mod random;
mod results;
mod support;
