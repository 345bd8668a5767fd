//! A ring as it travels.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};

use super::RpcError;
use super::field::FieldSpec;
use super::params::{from_objects_only, names};
use crate::algebra::field::AnyField;
use crate::algebra::{Block, Order, Ring};
use crate::engine::Control;

/// A polynomial ring with one block of variables for each symbol, the first block largest.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(remote = "Self", rename_all = "camelCase", deny_unknown_fields)]
#[schemars(rename = "Ring")]
pub(super) struct RingSpec {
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

impl Serialize for RingSpec {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

/// Makes the names of the orders, and the way from each to the order itself.
macro_rules! orders {
    ($($(#[$note:meta])* $name:ident),+ $(,)?) => {
        names! {
            /// How monomials compare.
            #[derive(Hash)]
            pub(super) enum MonomialOrder { $($(#[$note])* $name),+ }
        }

        impl From<MonomialOrder> for Order {
            fn from(order: MonomialOrder) -> Self {
                match order {
                    $(MonomialOrder::$name => Self::$name),+
                }
            }
        }
    };
}

orders! {
    #[default]
    Lex,
    GLex,
    GRevLex,
    Diagonal,
    Width,
    Matching,
    DegLex,
    DegRevLex,
}

impl RingSpec {
    /// Checks the ring and builds it. `self` is left with its defaults filled in, in one spelling.
    /// An error names `parameter`.
    pub fn build(
        &mut self,
        parameter: &str,
        control: &Control,
    ) -> Result<(Ring, AnyField), RpcError> {
        self.try_build(control)
            .map_err(|error| error.about(parameter))
    }

    fn try_build(&mut self, control: &Control) -> Result<(Ring, AnyField), RpcError> {
        let count = self.symbols.len();
        let degrees = self.degrees.get_or_insert_with(|| vec![1; count]);
        for (name, length) in [("indices", self.indices.len()), ("degrees", degrees.len())] {
            if length != count {
                return Err(RpcError::invalid_params(format!(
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
