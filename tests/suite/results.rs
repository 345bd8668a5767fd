//! The bases that docs/results.md publishes.

use serde_json::{Value, json};

use crate::support::{Daemon, project};

#[test]
fn each_stored_kernel_is_a_basis_that_its_map_sends_to_zero() {
    let mut daemon = Daemon::start();
    for (name, a, b, size) in [
        ("31", 3, 1, 108),
        ("41", 4, 1, 302),
        ("51", 5, 1, 1363),
        ("32", 3, 2, 482),
        ("32-ordered", 3, 2, 9),
    ] {
        let text =
            std::fs::read_to_string(project(&format!("docs/bases/kernel-{name}.txt"))).unwrap();
        let basis: Vec<_> = text
            .lines()
            .filter(|line| !line.starts_with("--"))
            .collect();
        assert_eq!(basis.len(), size);

        let ring = json!({"symbols": ["y"], "indices": [2]});
        assert_eq!(
            daemon.call("verify", json!({"ring": ring, "basis": basis}))["isBasis"],
            true,
            "{name}"
        );

        // With y above x, reducing by the graph substitutes the images.
        let ring = json!({"symbols": ["y", "x"], "indices": [2, 1]});
        let graph = [
            format!("y_(1,0)-x_1^{a}*x_0^{b}"),
            format!("y_(0,1)-x_0^{a}*x_1^{b}"),
        ];
        let images = daemon.call(
            "reduce",
            json!({"ring": ring, "basis": graph, "polynomials": basis}),
        );
        assert_eq!(images["remainders"], Value::from(vec!["0"; size]), "{name}");
    }
}

#[test]
fn the_stored_basis_for_rank_3_is_one_that_its_map_sends_to_zero() {
    let text = std::fs::read_to_string(project("docs/bases/gram-3.txt")).unwrap();
    let basis: Vec<_> = text
        .lines()
        .filter(|line| !line.starts_with("--"))
        .collect();
    let mut daemon = Daemon::start();
    let ring = json!({"symbols": ["y"], "indices": [2], "monomialOrder": "DegRevLex"});
    assert_eq!(
        daemon.call("verify", json!({"ring": ring, "basis": basis}))["isBasis"],
        true
    );

    let ring = json!({"symbols": ["y", "s", "t", "u"], "indices": [2, 1, 1, 1]});
    let graph = [(1, 0), (0, 1), (0, 0)]
        .map(|(i, j)| format!("y_({i},{j})-s_{i}*s_{j}-t_{i}*t_{j}-u_{i}*u_{j}"));
    let images = daemon.call(
        "reduce",
        json!({"ring": ring, "basis": graph, "polynomials": basis}),
    );
    assert_eq!(images["remainders"], Value::from(vec!["0"; 91]));
}
