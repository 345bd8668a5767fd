//! `throughDegree`. The random tests compare it with whole bases.

use super::*;

#[test]
fn an_ideal_with_no_finite_basis_has_a_finite_part_in_each_degree() {
    let daemon = &mut Daemon::start();
    let ring = with(ring("xy", &[1, 3]), "degrees", [1, 6]);
    let problem = json!({"ring": ring, "generators": ["y_(2,1,0)-x_2^3*x_1^2*x_0"]});
    let held = daemon.error(
        "egb",
        with(problem.clone(), "limits", json!({"degree": 10})),
    );
    let mut members = strings(&held["data"]["partial"]);
    members.sort();
    for algorithm in ["Buchberger", "Incremental", "Signature"] {
        let params = with(
            with(problem.clone(), "algorithm", algorithm),
            "throughDegree",
            10,
        );
        let reply = daemon.call("egb", params.clone());
        let mut basis = strings(&reply["basis"]);
        basis.sort();
        assert_eq!((&reply["throughDegree"], &basis), (&json!(10), &members));

        // A limit that is reached first is still an error, and one that is not changes nothing.
        for (limit, value) in [("degree", 9), ("width", 3)] {
            let error = daemon.error("egb", with(params.clone(), "limits", json!({limit: value})));
            assert_eq!(error["data"]["limit"], limit, "{algorithm}");
        }
        let limited = daemon.call("egb", with(params, "limits", json!({"degree": 10})));
        assert_eq!(limited, reply);
    }
}

#[test]
fn for_a_map_it_counts_in_the_degrees_of_the_source() {
    let daemon = &mut Daemon::start();
    let source = with(ring("abc", &[0; 3]), "degrees", [2, 4, 6]);
    let curve = map(source, ring("t", &[0]), &["t^3", "t^6", "t^9"], "all");
    let whole = strings(&daemon.call("kernel", curve.clone())["basis"]);
    assert_eq!(whole, ["b^3-c^2", "a*c-b^2", "a*b-c", "a^2-b"]);
    for (degree, count) in [
        (0, 0),
        (3, 0),
        (4, 1),
        (7, 2),
        (8, 3),
        (11, 3),
        (u64::MAX, 4),
    ] {
        let reply = daemon.call("egbToric", with(curve.clone(), "throughDegree", degree));
        assert_eq!(strings(&reply["basis"]), whole[4 - count..], "{degree}");
    }
}

/// The first map has no positive grading, and the second has none at all.
#[test]
fn a_kernel_can_be_homogeneous_though_its_map_is_not() {
    let daemon = &mut Daemon::start();
    let tetrads = json!([
        "y_(3,1)*y_(2,0)-y_(3,0)*y_(2,1)",
        "y_(3,2)*y_(1,0)-y_(3,0)*y_(2,1)"
    ]);
    for image in ["t*(x_0+1)*(x_1+1)", "(x_0+1)*(x_1+1)"] {
        let map = map(ring("y", &[2]), ring("xt", &[1, 0]), &[image], "decreasing");
        for (degree, basis) in [(1, &json!([])), (2, &tetrads)] {
            let reply = daemon.call("kernel", with(map.clone(), "throughDegree", degree));
            assert_eq!(reply["basis"], *basis);
        }
    }
}

#[test]
fn inhomogeneous_input_is_refused() {
    let daemon = &mut Daemon::start();
    let ideal =
        json!({"ring": ring("x", &[1]), "generators": ["x_0^3", "x_1^2-x_0"], "throughDegree": 1});
    assert_refused(
        daemon,
        "egb",
        ideal,
        "throughDegree: generators[1] is not homogeneous",
    );
    for map in [
        map(ring("ab", &[0, 0]), ring("t", &[0]), &["t^2", "t^3"], "all"),
        map(ring("a", &[1]), ring("t", &[0]), &["5"], "all"),
        // The whole of this kernel is out of reach.
        map(
            ring("yab", &[3, 0, 0]),
            ring("xt", &[1, 0]),
            &["x_0^3*x_1^2*x_2", "t^2", "t^3+t"],
            "distinct",
        ),
    ] {
        let params = with(map, "throughDegree", 1);
        assert_refused(daemon, "kernel", params, "the kernel is not homogeneous");
    }
}

#[test]
fn degrees_that_lie_far_apart_are_no_obstacle() {
    let source = with(ring("abc", &[0; 3]), "degrees", [1, 1, 1000]);
    let map = map(
        source,
        ring("st", &[0, 0]),
        &["s^100", "2*s^100", "t"],
        "all",
    );
    let reply = Daemon::start().call("kernel", with(map, "throughDegree", 2));
    assert_eq!(reply["basis"], json!(["a-1/2*b"]));
}
