//! The routes to a kernel: what each must not get wrong, and how they run together.
//! `random/kernels.rs` compares each with 4ti2 and Singular.

use super::*;
use crate::support::{ROUTES, request};

/// The four-cycle model with three binary nodes and one with n states.
fn four_cycle() -> Value {
    let cells = (0..8).map(|cell| [cell / 4, cell / 2 % 2, cell % 2]);
    let symbols: Vec<_> = cells
        .clone()
        .map(|[a, b, c]| format!("p{a}{b}{c}"))
        .collect();
    let images = cells.map(|[a, b, c]| format!("u{a}{b}*v{b}{c}*w{c}_0*z{a}_0"));
    let edges = "u00 u01 u10 u11 v00 v01 v10 v11 w0 w1 z0 z1".split(' ');
    let indices = [vec![0; 8], vec![1; 4]].concat();
    json!({
        "source": {"symbols": symbols, "indices": vec![1; 8]},
        "target": {"symbols": edges.collect::<Vec<_>>(), "indices": indices},
        "images": images.collect::<Vec<_>>(),
    })
}

/// The map with one more block, whose image hides its index. Saturation can then list no monomials
/// to get its low degrees, and must find everything from the lattice. The kernel gains `o_1-o_0`.
fn without_listing(mut map: Value) -> Value {
    for (ring, symbol, indices) in [("source", "o", 1), ("target", "h", 0)] {
        map[ring]["symbols"]
            .as_array_mut()
            .unwrap()
            .insert(0, symbol.into());
        map[ring]["indices"]
            .as_array_mut()
            .unwrap()
            .insert(0, indices.into());
    }
    map["images"].as_array_mut().unwrap().insert(0, "h".into());
    map
}

/// The kernel by saturation, which must be the same with the listing and without.
fn saturated(daemon: &mut Daemon, map: Value) -> Vec<String> {
    let basis = strings(&daemon.call("egbToric", map.clone())["basis"]);
    let mut unlisted = strings(&daemon.call("egbToric", without_listing(map))["basis"]);
    assert_eq!(unlisted.pop().unwrap(), "o_1-o_0");
    assert_eq!(basis, unlisted);
    basis
}

/// A completion that only cancels common factors ends with 63 and with 301 elements, which pass `verify`.
#[test]
fn saturation_finds_what_cancelling_alone_misses() {
    let daemon = &mut Daemon::by_route("saturation");
    assert_eq!(saturated(daemon, four_cycle()).len(), 95);

    let stored = std::fs::read_to_string(project("docs/bases/kernel-41.txt")).unwrap();
    let stored: Vec<_> = stored
        .lines()
        .filter(|line| !line.starts_with("--"))
        .collect();
    let map = map(ring("y", &[2]), ring("x", &[1]), &["x_0^4*x_1"], "distinct");
    assert_eq!(saturated(daemon, map), stored);
}

/// That one side of a binomial has no zero divisor says something of the other side only for the ideal
/// that it was seen in. Carried over to a larger ideal, that rule loses d^2-a^2*b here.
#[test]
fn saturation_carries_no_rule_over_to_a_larger_ideal() {
    let (daemon, graph) = (
        &mut Daemon::by_route("saturation"),
        &mut Daemon::by_route("plain graph"),
    );
    let mut variables = [
        ('a', "t"),
        ('b', "s^2*t^2"),
        ('c', "s*t^3"),
        ('d', "s*t^2"),
        ('e', "t^3"),
        ('f', "s^2*t^3"),
    ];
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        rng.shuffle(&mut variables);
        let source = ring(&String::from_iter(variables.map(|v| v.0)), &[0; 6]);
        let map = map(
            source.clone(),
            ring("st", &[0, 0]),
            &variables.map(|v| v.1),
            "all",
        );
        let basis = saturated(daemon, map.clone());
        assert_eq!(basis, strings(&graph.call("egbToric", map)["basis"]));
        let params = json!({"ring": source, "basis": basis, "polynomial": "d^2-a^2*b"});
        assert_eq!(daemon.call("reduce", params)["remainder"], "0");
    }
}

/// The members of lowest degree are a basis of their own ideal here, and solve for variables, but they
/// are not the kernel: their ideal has another component, or too large a dimension.
#[test]
fn localisation_is_not_taken_in_by_a_part_of_the_kernel() {
    let (daemon, graph) = (
        &mut Daemon::by_route("localisation"),
        &mut Daemon::by_route("graded graph"),
    );
    let mut proved = 0;
    for map in [
        map(
            ring("abcd", &[0; 4]),
            ring("st", &[0, 0]),
            &["s^4", "s^3*t", "s*t^3", "t^4"],
            "all",
        ),
        map(
            ring("abc", &[1; 3]),
            ring("xt", &[1, 0]),
            &["x_0", "x_0*t", "x_0*t^3"],
            "all",
        ),
        map(
            ring("abc", &[1; 3]),
            ring("xt", &[1, 0]),
            &["x_0*t^3", "x_0*t", "x_0"],
            "all",
        ),
        map(ring("y", &[2]), ring("x", &[1]), &["x_0^2*x_1"], "distinct"),
        map(
            ring("y", &[2]),
            ring("st", &[1, 1]),
            &["s_0*s_1+t_0*t_1"],
            "all",
        ),
    ] {
        let kernel = graph.call("kernel", map.clone());
        match daemon.try_call("kernel", map) {
            Ok(result) => {
                assert_eq!(result, kernel);
                proved += 1;
            }
            Err(error) => assert!(error.to_string().contains("does not take"), "{error}"),
        }
    }
    assert!(proved >= 2);
}

/// The graph of this map has a basis of hundreds of elements, and the kernel has four.
#[test]
fn a_mixture_model_is_proved_from_its_first_members() {
    let images = [
        "u*v*w_0+r*s*t_0",
        "u*V*w_0+r*S*t_0",
        "U*v*w_0+R*s*t_0",
        "U*V*w_0+R*S*t_0",
    ];
    let target = ring("uUvVrRsSwt", &[0, 0, 0, 0, 0, 0, 0, 0, 1, 1]);
    let source = ring("abcd", &[1; 4]);
    let minor = |rows: &str| {
        let [x, y, z] = [0, 1, 2].map(|at| &rows[at..=at]);
        format!(
            "{x}_0*({y}_1*{z}_2-{y}_2*{z}_1)-{x}_1*({y}_0*{z}_2-{y}_2*{z}_0)+{x}_2*({y}_0*{z}_1-{y}_1*{z}_0)"
        )
    };
    let daemon = &mut Daemon::start();
    let minors = json!({"ring": source, "generators": (["abc", "abd", "acd", "bcd"].map(minor))});
    assert_eq!(
        daemon.call("kernel", map(source, target, &images, "all")),
        daemon.call("egb", minors)
    );
}

#[test]
fn the_reply_is_the_same_for_any_thread_count_at_a_limit_too() {
    let toric = map(ring("y", &[2]), ring("x", &[1]), &["x_0^3*x_1"], "distinct");
    let factors = map(
        ring("y", &[2]),
        ring("st", &[1, 1]),
        &["s_0*s_1+t_0*t_1"],
        "decreasing",
    );
    let requests = [
        four_cycle(),
        with(toric.clone(), "limits", json!({"degree": 16})),
        toric,
        with(factors.clone(), "limits", json!({"degree": 6})),
        factors,
    ];
    let replies = ["1", "2", "5"].map(|threads| {
        let mut daemon = Daemon::with(&["--threads", threads]);
        requests
            .clone()
            .map(|params| daemon.try_call("kernel", params))
    });
    assert_eq!(
        replies[0].each_ref().map(Result::is_ok),
        [true, false, true, false, true]
    );
    assert!(replies[0] == replies[1] && replies[0] == replies[2]);
}

#[test]
fn progress_names_the_route_and_its_stage_and_each_route_can_be_cancelled() {
    let endless = map(
        ring("y", &[3]),
        ring("x", &[1]),
        &["x_0^3*x_1^2*x_2"],
        "distinct",
    );
    for route in ROUTES {
        let mut daemon = Daemon::by_route(route);
        let params = with(endless.clone(), "progress", true);
        daemon.send_line(request(1, "kernel", params).to_string().as_bytes());
        let mut notes = std::iter::from_fn(|| daemon.next_message());
        let note = notes.find(|note| note["params"]["route"] == route).unwrap();
        assert!(note["params"]["stage"].is_string(), "{note}");

        let cancel = json!({"jsonrpc": "2.0", "method": "$/cancelRequest", "params": {"id": 1}});
        daemon.send_line(cancel.to_string().as_bytes());
        let mut messages = std::iter::from_fn(|| daemon.next_message());
        let reply = messages.find(|message| message["id"] == 1).unwrap();
        assert_eq!(reply["error"]["code"], -32800, "{route}");
    }
}

/// These degrees are more than a block can have, so saturation has no grading to work in.
#[test]
fn a_map_that_is_too_large_for_one_route_takes_another() {
    let daemon = &mut Daemon::start();
    let huge = map(
        ring("ab", &[0, 0]),
        ring("t", &[0]),
        &["t^100000", "t^200000"],
        "all",
    );
    assert_eq!(
        daemon.call("egbToric", huge.clone())["basis"],
        json!(["a^2-b"])
    );
    assert_refused(
        &mut Daemon::by_route("saturation"),
        "egbToric",
        huge,
        "does not take this map",
    );
}

/// Either would pass the tests' patience if the work grew with the square of a degree, or if a search
/// were repeated for each degree below a large one.
#[test]
fn large_degrees_cost_no_more_than_small_ones() {
    let daemon = &mut Daemon::by_route("saturation");
    let steep = map(
        ring("ab", &[0, 0]),
        ring("t", &[0]),
        &["t", "t^60000"],
        "all",
    );
    assert_eq!(
        daemon.call("egbToric", steep)["basis"],
        json!(["a^60000-b"])
    );

    let letters: Vec<_> = ('a'..='u').collect();
    let products = (0..20).flat_map(|i| (0..=i).map(move |j| [i, j]));
    let generators: Vec<_> = products
        .map(|[i, j]| format!("{}*{}*(z-w)", letters[i], letters[j]))
        .collect();
    let ring = ring(&(String::from_iter(&letters) + "zw"), &[0; 23]);
    let degrees: Vec<_> = (0..23)
        .map(|at| if at == 20 { 1 } else { 60_000 })
        .collect();
    let params = json!({"ring": with(ring, "degrees", degrees), "generators": generators});
    assert_eq!(daemon.call("egb", params)["stats"]["elements"], 210);
}
