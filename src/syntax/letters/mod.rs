//! Maps that are written with letters for indices, such as `y_(i,j) -> s_i*s_j + t_i*t_j`.
//!
//! Both rings follow from the text. Each image is written out with numbers for the letters, and is then
//! read as any polynomial is.

mod conditions;
mod image;
mod model;
mod subscripts;

pub use self::conditions::Relation;
pub use self::image::{Family, Notation};
pub use self::model::Model;
