//! Polynomial arithmetic written from the definitions. It shares nothing with egbd's.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use serde_json::{Value, json};

pub const ORDERS: [&str; 6] = ["Lex", "GLex", "GRevLex", "Diagonal", "Width", "Matching"];
pub const DEGREE_ORDERS: [&str; 2] = ["DegLex", "DegRevLex"];
const SYMBOLS: [&str; 6] = ["x", "y", "z", "w", "v", "u"];

pub struct Ring {
    pub arities: Vec<usize>,
    pub degrees: Vec<u32>,
    pub order: &'static str,
    /// 0 for QQ.
    pub characteristic: u64,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub block: usize,
    pub indices: Vec<usize>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial {
    /// Compares as the monomial does in the ring's order.
    key: Vec<i64>,
    /// Each as often as its exponent says.
    pub variables: Vec<Variable>,
}

/// The last entry is the lead term.
pub type Polynomial = BTreeMap<Monomial, BigRational>;

impl Variable {
    pub fn width(&self) -> usize {
        self.indices.iter().max().map_or(0, |index| index + 1)
    }

    pub fn moved(&self, images: &[usize]) -> Self {
        Self {
            block: self.block,
            indices: self.indices.iter().map(|&index| images[index]).collect(),
        }
    }
}

impl Monomial {
    pub fn width(&self) -> usize {
        let widths = self.variables.iter().map(Variable::width);
        widths.max().unwrap_or(0)
    }
}

pub fn width(f: &Polynomial) -> usize {
    f.keys().map(Monomial::width).max().unwrap_or(0)
}

pub fn lead(f: &Polynomial) -> &Monomial {
    f.keys().next_back().expect("zero has no lead")
}

impl Ring {
    pub fn json(&self) -> Value {
        let field = match self.characteristic {
            0 => "QQ".into(),
            p => format!("ZZ/{p}"),
        };
        json!({
            "symbols": SYMBOLS[..self.arities.len()], "indices": self.arities, "field": field,
            "monomialOrder": self.order, "degrees": self.degrees,
        })
    }

    /// Larger for a larger variable, in all orders but `Matching`.
    fn rank(&self, v: &Variable) -> i64 {
        let repeats = (0..v.indices.len()).any(|at| v.indices[..at].contains(&v.indices[at]));
        let lifted = self.order == "Diagonal" && repeats;
        let width = if self.order == "Width" { v.width() } else { 0 };
        let tuple = v.indices.iter().fold(0, |sum, index| sum * 1000 + index);
        ((((width * 10 + 9 - v.block) * 2 + usize::from(lifted)) << 40) + tuple) as i64
    }

    pub fn monomial(&self, mut variables: Vec<Variable>) -> Monomial {
        variables.sort_by_key(|v| Reverse(self.rank(v)));
        let of = |block| variables.iter().filter(move |v| v.block == block);
        let mut key = Vec::new();
        if self.order == "Matching" {
            for (block, &arity) in self.arities.iter().enumerate() {
                for place in 0..arity.max(1) {
                    let index = |v: &Variable| v.indices.get(place).map_or(0, |&i| i as i64);
                    let start = key.len();
                    key.extend(of(block).map(index));
                    key[start..].sort_by_key(|&index| Reverse(index));
                    key.push(-1);
                }
            }
        }
        if matches!(self.order, "Lex" | "Diagonal" | "Width") {
            key.extend(variables.iter().map(|v| self.rank(v)));
        } else if DEGREE_ORDERS.contains(&self.order) {
            key.push(
                variables
                    .iter()
                    .map(|v| i64::from(self.degrees[v.block]))
                    .sum(),
            );
            key.extend(variables.iter().map(|v| self.rank(v)));
            if self.order == "DegRevLex" {
                key[1..].reverse();
            }
        } else {
            for block in 0..self.arities.len() {
                key.push(of(block).count() as i64);
                let start = key.len();
                key.extend(of(block).map(|v| self.rank(v)));
                if self.order != "GLex" {
                    key[start..].reverse();
                }
            }
        }
        Monomial { key, variables }
    }

    pub fn degree(&self, monomial: &Monomial) -> u32 {
        monomial
            .variables
            .iter()
            .map(|v| self.degrees[v.block])
            .sum()
    }

    /// `c` as an element of the field: in ZZ/p, the integer nearest 0.
    fn element(&self, c: BigRational) -> BigRational {
        if self.characteristic == 0 {
            return c;
        }
        let p = BigInt::from(self.characteristic);
        let residue = (c.numer() * c.denom().modinv(&p).unwrap()).mod_floor(&p);
        let is_far = &residue * 2 > p;
        BigRational::from(if is_far { residue - p } else { residue })
    }

    pub fn add_term(&self, f: &mut Polynomial, c: BigRational, variables: Vec<Variable>) {
        let monomial = self.monomial(variables);
        let sum = self.element(f.remove(&monomial).unwrap_or_default() + c);
        if !sum.is_zero() {
            f.insert(monomial, sum);
        }
    }

    /// Adds to `f` the product of `c`, `times` and `g` with its indices replaced by their `images`.
    pub fn add_multiple(
        &self,
        f: &mut Polynomial,
        c: &BigRational,
        times: &[Variable],
        g: &Polynomial,
        images: &[usize],
    ) {
        for (monomial, d) in g {
            let moved = monomial.variables.iter().map(|v| v.moved(images));
            self.add_term(f, c * d, moved.chain(times.iter().cloned()).collect());
        }
    }

    pub fn monic(&self, f: &Polynomial) -> Polynomial {
        let divided = |(m, c): (&Monomial, _)| (m.clone(), self.element(c / &f[lead(f)]));
        f.iter().map(divided).collect()
    }

    /// Reads what [`Self::print`] writes.
    pub fn parse(&self, text: &str) -> Polynomial {
        let mut f = Polynomial::new();
        let sum = text.replace('-', "+-1*");
        for term in sum.split('+').filter(|term| !term.is_empty()) {
            let (mut c, mut variables) = (BigRational::one(), Vec::new());
            for factor in term.split('*') {
                let Some(block) = SYMBOLS.iter().position(|symbol| factor.starts_with(symbol))
                else {
                    c *= factor.parse::<BigRational>().unwrap();
                    continue;
                };
                let (name, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
                let indices = name.split(|c: char| !c.is_ascii_digit());
                let indices = indices.filter_map(|index| index.parse().ok()).collect();
                variables.extend(vec![Variable { block, indices }; exponent.parse().unwrap()]);
            }
            self.add_term(&mut f, c, variables);
        }
        f
    }

    /// As the protocol prints it.
    pub fn print(&self, f: &Polynomial) -> String {
        let mut text = String::new();
        for (monomial, c) in f.iter().rev() {
            let mut powers: Vec<_> = monomial.variables.chunk_by(Variable::eq).collect();
            if self.order == "Matching" {
                powers.sort_by_key(|power| Reverse(self.monomial(power[..1].to_vec())));
            }
            let mut parts: Vec<_> = powers.into_iter().map(print_power).collect();
            if parts.is_empty() || !c.abs().is_one() {
                parts.insert(0, c.abs().to_string());
            }
            text += if c.is_negative() { "-" } else { "+" };
            text += &parts.join("*");
        }
        match text.trim_start_matches('+') {
            "" => "0".into(),
            text => text.into(),
        }
    }
}

fn print_power(copies: &[Variable]) -> String {
    let Variable { block, indices } = &copies[0];
    let indices: Vec<_> = indices.iter().map(usize::to_string).collect();
    let name = match &indices[..] {
        [] => SYMBOLS[*block].into(),
        [index] => format!("{}_{index}", SYMBOLS[*block]),
        _ => format!("{}_({})", SYMBOLS[*block], indices.join(",")),
    };
    match copies.len() {
        1 => name,
        exponent => format!("{name}^{exponent}"),
    }
}
