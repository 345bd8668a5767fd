//! Telling the graph of a monomial map, in which no variable is a zero divisor.

use hashbrown::HashSet;

use crate::algebra::{Field, Polynomial, Ring, Term, Variable};

/// Whether homogeneous generators each give one kind of variable its image: a monomial in kinds that
/// have none. The quotient is then a polynomial ring, in which no variable is zero.
pub(super) fn is_monomial_graph<F: Field>(ring: &Ring, generators: &[Polynomial<F>]) -> bool {
    let (mut mapped, mut used) = (HashSet::new(), HashSet::new());
    let is_rule = |f: &Polynomial<F>| {
        let [first, second] = f.terms() else {
            return false;
        };
        let rule = [[first, second], [second, first]]
            .into_iter()
            .find_map(|[own, image]| Some((lone_variable(own)?, &image.monomial)));
        rule.is_some_and(|(variable, image)| {
            used.extend(image.iter().map(|factor| factor.variable().kind()));
            let is_own = |index| variable.indices().any(|own| own == index);
            mapped.insert(variable.kind())
                && image.support().into_iter().all(is_own)
                && f.is_homogeneous(ring)
        })
    };
    generators.iter().all(is_rule) && mapped.is_disjoint(&used)
}

fn lone_variable<F: Field>(term: &Term<F>) -> Option<Variable> {
    match term.monomial[..] {
        [factor] if factor.exponent() == 1 => Some(factor.variable()),
        _ => None,
    }
}
