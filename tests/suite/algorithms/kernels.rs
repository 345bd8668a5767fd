//! `kernel` and `egbToric`. `markov.rs` compares them with 4ti2.

use super::*;

#[test]
fn each_domain_maps_its_own_variables() {
    let mut daemon = Daemon::start();
    for (domain, basis) in [
        ("decreasing", &["y_(2,1)-y_(2,0)"][..]),
        (
            "distinct",
            &["y_(0,2)-y_(0,1)", "y_(1,2)-y_(1,0)", "y_(2,1)-y_(2,0)"],
        ),
        (
            "all",
            &["y_(0,1)-y_(0,0)", "y_(1,1)-y_(1,0)", "y_(2,1)-y_(2,0)"],
        ),
    ] {
        for method in ["kernel", "egbToric"] {
            let params = map(ring("y", &[2]), ring("x", &[1]), &["x_0"], domain);
            assert_eq!(
                strings(&daemon.call(method, params)["basis"]),
                basis,
                "{domain}"
            );
        }
    }
}

#[test]
fn kernels_of_polynomial_maps() {
    let mut daemon = Daemon::start();
    let (x, xy) = (ring("x", &[1]), ring("xy", &[1, 1]));
    for (params, basis) in [
        (
            map(
                ring("p", &[2]),
                xy.clone(),
                &["x_0*y_1-x_1*y_0"],
                "decreasing",
            ),
            "p_(3,2)*p_(1,0)-p_(3,1)*p_(2,0)+p_(3,0)*p_(2,1)",
        ),
        // No degrees make this one homogeneous.
        (
            map(xy.clone(), x.clone(), &["x_0^2", "x_0+1"], "all"),
            "x_0-y_0^2+2*y_0-1",
        ),
        (map(x.clone(), x.clone(), &["0"], "all"), "x_0"),
        (map(x.clone(), x.clone(), &["3/2"], "all"), "x_0-3/2"),
        (map(x.clone(), ring("t", &[0]), &["t^2"], "all"), "x_1-x_0"),
    ] {
        let reply = daemon.call("kernel", params);
        assert!(strings(&reply["basis"]).contains(&basis.into()), "{reply}");
    }
    let injective = map(x, xy, &["x_0+y_0^2"], "all");
    assert_eq!(daemon.call("kernel", injective)["basis"], json!([]));
}

#[test]
fn the_kernel_is_reduced_in_the_order_of_the_source() {
    let mut daemon = Daemon::start();
    let veronese = |order: &str| {
        let source = with(ring("y", &[2]), "monomialOrder", order);
        map(source, ring("x", &[1]), &["x_0*x_1"], "all")
    };
    let lex = daemon.call("egbToric", veronese("Lex"))["basis"].take();
    for order in [
        "GLex",
        "GRevLex",
        "Diagonal",
        "Width",
        "Matching",
        "DegLex",
        "DegRevLex",
    ] {
        let params = veronese(order);
        let converted = daemon.call("egb", json!({"ring": params["source"], "generators": lex}));
        assert_eq!(
            daemon.call("egbToric", params)["basis"],
            converted["basis"],
            "{order}"
        );
    }
}

#[test]
fn the_degrees_of_the_target_need_not_suit_the_map() {
    let mut daemon = Daemon::start();
    let params = |degrees: [u32; 2]| {
        let target = with(ring("xd", &[1, 0]), "degrees", degrees);
        map(ring("ab", &[1, 1]), target, &["x_0^2+d", "x_0"], "all")
    };
    let suited = daemon.call("kernel", params([1, 2]));
    assert_eq!(suited["basis"], json!(["a_1-a_0-b_1^2+b_0^2"]));
    assert_eq!(daemon.call("kernel", params([1, 1])), suited);
}

#[test]
fn bad_maps_are_refused() {
    let daemon = &mut Daemon::start();
    let of = |images| map(ring("y", &[2]), ring("x", &[1]), images, "all");
    assert_refused(daemon, "egbToric", of(&["x_0+x_1"]), "not a monomial");
    assert_refused(daemon, "kernel", of(&[]), "0 images for the 1 symbols");
    assert_refused(daemon, "kernel", of(&["x_2"]), "has the index 2");
    assert_refused(daemon, "kernel", of(&["y_(0,1)"]), "images[0]");
    assert_refused(
        daemon,
        "kernel",
        with(of(&["x_0"]), "domain", "increasing"),
        "domain",
    );
    let target = with(ring("x", &[1]), "field", "ZZ/7");
    assert_refused(
        daemon,
        "kernel",
        with(of(&["x_0"]), "target", target),
        "field",
    );
}
