//! Ideals whose widths or fractions would run away, and rational functions.

use num_bigint::BigInt;
use serde_json::{Value, json};

use super::{ring, strings, with};
use crate::support::Daemon;

/// The primes below a bound, descending.
fn primes_below(bound: u64) -> impl Iterator<Item = BigInt> {
    let is_probable = |n: &BigInt| {
        [2, 3, 5, 7, 11, 13]
            .iter()
            .all(|&base| BigInt::from(base).modpow(&(n - 1), n) == 1.into())
    };
    (2..bound).rev().map(BigInt::from).filter(is_probable)
}

/// A multiple of the first primes that any modular step takes, of either size.
fn unlucky() -> BigInt {
    [1 << 31, 1 << 62, 1 << 63]
        .into_iter()
        .flat_map(|bound| primes_below(bound).take(4))
        .product()
}

fn basis(daemon: &mut Daemon, ring: &Value, generators: &[String], algorithm: &str) -> Vec<String> {
    strings(
        &daemon.call(
            "egb",
            json!({"ring": ring, "generators": generators, "algorithm": algorithm}),
        )["basis"],
    )
}

/// Modulo those primes the two points meet, the leads vanish, or an element is lost.
#[test]
fn unlucky_primes_change_no_answer() {
    let (mut daemon, n) = (Daemon::start(), unlucky());
    for order in ["Lex", "GRevLex", "DegRevLex"] {
        let ring = with(ring("xyz", &[0, 0, 0]), "monomialOrder", order);
        for simple in [
            [
                format!("x-{n}*z^3-1"),
                format!("y-{n}*z"),
                format!("z^4-{n}*z"),
            ],
            [format!("{n}*x-z^2"), format!("y^2-z/{n}"), "z^3-2".into()],
            ["x-y".into(), format!("y*(y-{n})"), format!("z^2-y/{n}")],
        ] {
            // A triangular change of generators, which hides the basis and keeps the ideal.
            let [f, g, h] = simple.clone().map(|f| format!("({f})"));
            let first = format!("({f}+(x+y+z+1)^2*{g}+(3*x-y+{n})*{h})");
            let second = format!("({g}+(x-2*z+5)*{first})");
            let mixed = [format!("{n}*{h}+(x+y-7)*{second}"), first, second];
            let found = basis(&mut daemon, &ring, &mixed, "Buchberger");
            assert_eq!(
                found,
                basis(&mut daemon, &ring, &simple, "Incremental"),
                "{order} {simple:?}"
            );
            assert!(found.len() >= 3);
        }
    }
}

#[test]
fn rows_that_differ_by_unlucky_primes_keep_their_rank() {
    let (mut daemon, n) = (Daemon::start(), unlucky());
    let form = "(x+2*y+3*z+5*w)^4";
    let generators = [
        form.into(),
        format!("{form}+{n}*w^4"),
        format!("{form}+{n}^2*z^4+{n}*w^4"),
    ];
    let plain = [form.into(), "w^4".into(), "z^4".into()];
    let ring = ring("xyzw", &[0; 4]);
    assert_eq!(
        basis(&mut daemon, &ring, &generators, "Buchberger"),
        basis(&mut daemon, &ring, &plain, "Signature")
    );
}

#[test]
fn common_factors_of_rational_functions_cancel() {
    let (mut daemon, n, mut rng) = (Daemon::start(), unlucky(), fastrand::Rng::with_seed(3));
    for base in ["QQ", "ZZ/2", "ZZ/3", "ZZ/32003"] {
        let ring = with(
            ring("x", &[0]),
            "field",
            json!({"base": base, "parameters": ["a", "b", "c", "d"]}),
        );
        for _ in 0..25 {
            let [f, g, h] = [(); 3].map(|()| {
                let term = |_| {
                    let [a, b, c, d] = [(); 4].map(|()| rng.usize(..4));
                    let coefficient = if rng.u8(..4) == 0 {
                        n.clone()
                    } else {
                        rng.i8(..).into()
                    };
                    format!("+{coefficient}*a^{a}*b^{b}*c^{c}*d^{}", d + 1)
                };
                format!("(1{})", (0..3).map(term).collect::<String>())
            });
            let polynomials = [
                format!("({f}*{h}^2)/({g}*{h}^2)"),
                format!("{f}/{g}"),
                format!("1/({g}*{h})+({f}*{h}-1)/({h}*{g})"),
            ];
            let reply = daemon.call(
                "reduce",
                json!({"ring": ring, "basis": [], "polynomials": polynomials}),
            );
            let forms = strings(&reply["remainders"]);
            assert!(
                forms[0] == forms[1] && forms[1] == forms[2],
                "{base}: {polynomials:?}"
            );
        }
    }
}

#[test]
fn no_element_is_wider_than_the_limit_and_small_answers_need_little_width() {
    let mut daemon = Daemon::start();
    for (ring, generators) in [
        (
            with(ring("x", &[2]), "monomialOrder", "Width"),
            json!([
                "-x_(1,1)+3074457345618258602*x_(1,0)*x_(0,0)-3*x_(0,1)*x_(0,0)",
                "3*x_(2,2)*x_(1,1)-x_(2,0)*x_(1,1)"
            ]),
        ),
        (
            with(ring("xy", &[1, 2]), "monomialOrder", "Matching"),
            json!([
                "-x_1*y_(0,2)-3",
                "-x_0^3*y_(0,0)-3*x_0^2*y_(0,0)^2",
                "3*x_1^2+x_1*x_0+2*y_(1,0)^2"
            ]),
        ),
    ] {
        let params = json!({"ring": ring, "generators": generators, "symmetrize": true});
        let found = daemon.call("egb", params.clone());
        assert_eq!(
            daemon.call("egb", with(params.clone(), "limits", json!({"width": 12}))),
            found
        );
        let check = daemon.call(
            "reduce",
            json!({"ring": ring, "basis": found["basis"], "polynomials": generators}),
        );
        assert!(strings(&check["remainders"]).iter().all(|f| f == "0"));
        let stopped = daemon.error("egb", with(params, "limits", json!({"width": 3})));
        let indices = strings(&stopped["data"]["partial"]).concat();
        assert!(!(3..12).any(|i| {
            [format!("_{i}"), format!("({i},"), format!(",{i})")]
                .iter()
                .any(|index| indices.contains(index))
        }));
    }
}
