//! A ring as it travels.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::error::{Error, Result};
use super::field::FieldSpec;
use super::strict::{from_objects_only, names};
use crate::algebra::field::AnyField;
use crate::algebra::{Block, Order, Ring};
use crate::engine::Control;

/// A polynomial ring with one block of variables for each symbol, the first block largest.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(remote = "Self", rename_all = "camelCase", deny_unknown_fields)]
#[schemars(rename = "Ring")]
pub struct RingSpec {
    /// The name of each block's variables.
    pub symbols: Vec<String>,
    /// How many indices the variables of each block carry. Indices count from 0.
    pub indices: Vec<usize>,
    #[serde(default)]
    pub field: FieldSpec,
    #[serde(default)]
    pub monomial_order: MonomialOrder,
    /// A positive weight for each block, 1 by default. It steers the work, and is part of the orders `DegLex` and `DegRevLex`.
    pub degrees: Option<Vec<u32>>,
}

from_objects_only!(RingSpec);

names! {
    /// How monomials compare.
    pub enum MonomialOrder {
        Lex = "Lex",
        GLex = "GLex",
        GRevLex = "GRevLex",
        Diagonal = "Diagonal",
        Width = "Width",
        Matching = "Matching",
        DegLex = "DegLex",
        DegRevLex = "DegRevLex",
    }
}

impl From<MonomialOrder> for Order {
    fn from(order: MonomialOrder) -> Self {
        match order {
            MonomialOrder::Lex => Self::Lex,
            MonomialOrder::GLex => Self::GLex,
            MonomialOrder::GRevLex => Self::GRevLex,
            MonomialOrder::Diagonal => Self::Diagonal,
            MonomialOrder::Width => Self::Width,
            MonomialOrder::Matching => Self::Matching,
            MonomialOrder::DegLex => Self::DegLex,
            MonomialOrder::DegRevLex => Self::DegRevLex,
        }
    }
}

impl RingSpec {
    /// The ring over QQ, under `Lex`, with these symbols and numbers of indices.
    pub fn new(blocks: &[(&str, usize)]) -> Self {
        Self {
            symbols: blocks.iter().map(|&(symbol, _)| symbol.into()).collect(),
            indices: blocks.iter().map(|&(_, indices)| indices).collect(),
            field: FieldSpec::default(),
            monomial_order: MonomialOrder::default(),
            degrees: None,
        }
    }

    /// The same ring with its defaults filled in. Rings that are equal are then spelt alike.
    pub fn filled(&self) -> Self {
        let mut filled = self.clone();
        filled
            .degrees
            .get_or_insert_with(|| vec![1; self.symbols.len()]);
        filled
    }

    /// Checks the ring and builds it. An error names `parameter`.
    pub(super) fn build(&self, parameter: &str, control: &Control) -> Result<(Ring, AnyField)> {
        self.try_build(control)
            .map_err(|error| error.about(parameter))
    }

    fn try_build(&self, control: &Control) -> Result<(Ring, AnyField)> {
        let count = self.symbols.len();
        let degrees = self.filled().degrees.unwrap_or_default();
        for (name, length) in [("indices", self.indices.len()), ("degrees", degrees.len())] {
            if length != count {
                return Err(Error::input(format!(
                    "`{name}` has length {length}, but `symbols` has length {count}"
                )));
            }
        }
        let blocks = (0..count).map(|at| Block {
            symbol: self.symbols[at].clone(),
            arity: self.indices[at],
            degree: degrees[at],
        });
        let ring = Ring::new(blocks.collect(), self.monomial_order.into())?;
        crate::syntax::check_symbols(&ring)?;
        let field = self.field.build(&ring, control)?;
        Ok((ring, field))
    }
}

/// Evaluates an expression with the context of a ring that is the parameter `ring` of a job.
macro_rules! in_ring {
    ($spec:expr, $job:expr, |$cx:ident| $body:expr) => {{
        let (ring, field) = $spec.build("ring", $job.control)?;
        $crate::algebra::field::with_field!(&field, |field| {
            let $cx = $job.context(&ring, field);
            $body
        })
    }};
}
pub(super) use in_ring;
