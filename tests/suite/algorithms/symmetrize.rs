//! `symmetrize` on generators with too many permutations to list. The random tests list them.

use super::*;

fn basis(daemon: &mut Daemon, generator: &str) -> Value {
    let params = json!({"ring": ring("x", &[1]), "generators": [generator], "symmetrize": true});
    daemon.call("egb", params)["basis"].take()
}

#[test]
fn wide_generators_need_few_of_their_permutations() {
    let daemon = &mut Daemon::start();
    let sum = |width: usize, term: fn(usize) -> String| {
        (0..width).map(term).collect::<Vec<_>>().join("+")
    };
    for (generator, expected) in [
        (sum(12, |i| format!("{}*x_{i}", i + 1)), json!(["x_0"])),
        (
            sum(60, |i| format!("{}*x_{}", i + 1, 2 * i)),
            json!(["x_0"]),
        ),
        (sum(13, |i| format!("({i}-6)*x_{i}")), json!(["x_1-x_0"])),
        (
            sum(14, |i| format!("{}*x_{i}*x_{}", i + 1, i + 1)),
            json!(["x_1*x_0"]),
        ),
    ] {
        assert_eq!(basis(daemon, &generator), expected, "{generator}");
    }
}
