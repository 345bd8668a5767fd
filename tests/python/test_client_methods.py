"""Each method of the Python client, over stdio and HTTP, with SymPy as the judge."""

import random

import egbd
import pytest
import sympy
from sympy import Indexed, Rational, expand

RING = egbd.Ring({"x": 1, "y": 2}, degrees=[1, 2])
X, Y = egbd.Ring({"x": 1}), egbd.Ring({"y": 2})
x, y = RING.symbols()
GRAPH = y[1, 0] - x[0] * x[1]
TETRADS = [y[3, 1] * y[2, 0] - y[3, 0] * y[2, 1], y[3, 2] * y[1, 0] - y[3, 0] * y[2, 1]]
BASIS = [
    *TETRADS,
    x[0] ** 2 * y[2, 1] - y[2, 0] * y[1, 0],
    x[1] * y[2, 0] - x[0] * y[2, 1],
    x[1] * x[0] - y[1, 0],
    x[2] * y[1, 0] - x[0] * y[2, 1],
]


def shifted(f, shift):
    return f.xreplace({v: v.base[tuple(shift[i] for i in v.indices)] for v in f.atoms(Indexed)})


@pytest.mark.parametrize("algorithm", [None, "Buchberger", "Incremental", "Signature"])
def test_egb(client, algorithm):
    basis = client.egb(RING, [GRAPH], algorithm=algorithm)
    assert (basis, basis.width, basis.stats["elements"]) == (BASIS, 4, 6)
    assert ("coveredPairs" in basis.stats) == (algorithm == "Signature")


def test_strings_give_strings(client):
    basis = client.egb(RING, iter(["y_(1,0) - x_0*x_1"]))
    assert basis[0] == "y_(3,1)*y_(2,0)-y_(3,0)*y_(2,1)"
    assert [egbd.to_sympy(f) for f in basis] == BASIS


def test_symmetrize_and_trivial_ideals(client):
    assert client.egb(X, [x[3] ** 2]) == [x[3] ** 2]
    assert client.egb(X, [x[3] ** 2], symmetrize=True) == [x[0] ** 2]
    assert client.egb(X, []) == client.egb(X, [0]) == []
    assert client.egb(X, [x[0], x[1] - 1]) == [1]


def test_variables(client):
    assert client.variables(RING, 2) == ["x_1", "x_0", "y_(1,1)", "y_(1,0)", "y_(0,1)", "y_(0,0)"]


def test_kernels(client):
    assert client.kernel(Y, X, [x[0] * x[1]], domain="decreasing") == TETRADS
    assert client.egb_toric(Y, X, [x[0] * x[1]], domain="decreasing") == TETRADS


def test_through_degree(client):
    low = client.egb(RING, [GRAPH], through_degree=2)
    assert (low, low.through_degree) == ([x[1] * x[0] - y[1, 0]], 2)
    assert client.kernel(Y, X, [x[0] * x[1]], domain="decreasing", through_degree=1) == []
    assert client.egb(RING, [GRAPH]).through_degree is None


def test_progress_names_the_route_to_a_kernel(client):
    seen = []
    client.egb_toric(Y, X, [x[0] * x[1]], progress=seen.append)
    assert (seen[0].route, seen[0].stage) == ("plain graph", "eliminating the target")


def test_reduce(client):
    f = x[9] ** 2 + x[1] * x[0]
    assert client.reduce(RING, f, BASIS) == f
    assert client.reduce(RING, f, BASIS, completely=True) == x[9] ** 2 + y[1, 0]
    assert client.reduce_all(RING, [x[5] * x[2], 3], BASIS) == [y[5, 2], 3]
    assert client.reduce(RING, x[5] * x[2], [x[0] - 2]) == 4


def test_a_certificate_adds_up(client):
    f = x[4] * x[2] * x[1] * x[0] / 3 + x[3] * y[2, 1]
    remainder, steps = client.certify(RING, f, BASIS, completely=True)
    assert remainder != f
    total = sum(step.multiplier * shifted(BASIS[step.element], step.shift) for step in steps)
    assert expand(f - remainder - total) == 0


@pytest.mark.parametrize("mode", ["pruned", "textbook"])
def test_verify(client, mode):
    assert client.verify(RING, BASIS, mode=mode)
    verdict = client.verify(RING, [GRAPH], mode=mode)
    assert not verdict
    assert verdict.witness.elements == [0, 0]
    assert verdict.witness.remainder != 0
    assert client.reduce(RING, verdict.witness.remainder, BASIS) == 0


def test_inc_orbit(client):
    f = x[0] * x[1] ** 2
    pairs = [(i, j) for i in range(3) for j in range(3) if i != j]
    assert set(client.inc_orbit(X, [f], 3)) == {shifted(f, p) for p in pairs if p[0] < p[1]}
    assert set(client.inc_orbit(X, [f], 3, symmetrize=True)) == {shifted(f, p) for p in pairs}


def test_minimal_generators(client):
    assert client.minimal_generators(X, [x[0] ** 2, x[2] ** 2, x[1] * x[0] ** 2]) == [x[0] ** 2]


def test_hilbert_series(client):
    # Modulo the squares, R_n has the series (1+t)^n.
    numerator, denominator = client.hilbert_series(X, [x[0] ** 2])
    s, t = sympy.symbols("s t")
    assert sympy.cancel(numerator / denominator - 1 / (1 - s * (1 + t))) == 0


def test_other_fields(client):
    a = sympy.Symbol("a")
    gaussian = egbd.Ring({"x": 1}, field={"base": "QQ", "generator": "a", "modulus": "a^2+1"})
    assert client.egb(gaussian, [a * x[0] - 1]) == [x[0] + a]
    functions = egbd.Ring({"x": 1}, field={"base": "QQ", "parameters": ["a"]})
    [f] = client.egb(functions, [(a**2 - 2) * x[0] / (a + 1) - 1])
    assert sympy.cancel(f - x[0] + (a + 1) / (a**2 - 2)) == 0


def test_answers_use_the_callers_variables(client):
    x_0, x_1 = sympy.symbols("x_0 x_1", real=True)
    assert client.egb(X, [x_0 + x_1]) == [x_0]
    assert client.egb(X, [sympy.Poly(x_0 + x_1)]) == [x_0]
    positive = sympy.IndexedBase("x", positive=True)
    assert client.egb(X, [positive[1] + positive[2]]) == [positive[1]]


def test_random_expressions_come_back_expanded(client):
    ring = egbd.Ring({"x": 1, "y": 2, "z": 0})
    z, rng = ring.symbols()[2], random.Random(1)

    def expression(depth):
        if depth == 0:
            number = Rational(rng.randint(-9, 9), rng.randint(1, 4))
            return rng.choice([z, x[rng.randrange(12)], y[rng.randrange(3), 10], number])
        f, g = expression(depth - 1), expression(depth - 1)
        return rng.choice([f + g, f - g, f * g, -f, f ** rng.randrange(3)])

    expressions = [expression(3) for _ in range(150)] + [z * 7**9000 - Rational(1, 3**12000)]
    assert client.reduce_all(ring, expressions, []) == [expand(f) for f in expressions]


@pytest.mark.parametrize(
    ("generators", "kind", "words"),
    [
        ([0.5 * x[0]], ValueError, "Rational"),
        ([sympy.sqrt(x[0])], ValueError, "part of a polynomial"),
        ([x[sympy.Symbol("i")]], ValueError, "not a variable"),
        ([x[-1]], ValueError, "not a variable"),
        ([sympy.Symbol("x_0+x_1")], ValueError, "not a variable"),
        ([1 / x[0]], egbd.InvalidParams, "divi"),
        (["x_0+w_1"], egbd.InvalidParams, "w"),
        ([sympy.Eq(x[0], 1)], TypeError, "SymPy expression"),
        ("x_0", TypeError, "list of polynomials"),
    ],
)
def test_what_is_no_polynomial_is_refused(client, generators, kind, words):
    with pytest.raises(kind, match=words):
        client.egb(X, generators)


def test_misspelt_options_and_methods_are_refused(client):
    with pytest.raises(TypeError, match="symetrize"):
        client.egb(X, ["x_1"], symetrize=True)
    with pytest.raises(egbd.RpcError) as raised:
        client.call("egbb")
    assert raised.value.code == -32601


def test_a_limit_gives_the_partial_result(client):
    with pytest.raises(egbd.LimitReached) as raised:
        client.egb(RING, [GRAPH], limits=egbd.Limits(width=3, seconds=600, memory_mib=1000))
    assert raised.value.limit == "width"
    assert -GRAPH in raised.value.partial
    assert set(client.reduce_all(RING, raised.value.partial, BASIS)) == {0}


def test_equations_vanish_on_the_model(client):
    model = client.build_map("y_(i,j) -> s_i*s_j + t_i*t_j", where="i>j")
    found = client.equations(model)
    s, t = model.target.symbols()
    assert found.symmetric and [sympy.total_degree(f) for f in found] == [3, 5]
    for f in found:
        images = {v: shifted(model.images[0], v.indices) for v in f.atoms(Indexed)}
        assert expand(f.xreplace(images)) == 0
    assert expand(model.images[0]) == s[0] * s[1] + t[0] * t[1]
    assert client.equations(model, through_degree=4) == found[:1]


def test_markov_for_one_width(client):
    model = client.build_map("p_(a,i) -> u_a*v_i", ranges={"a": 2}, first_index=1)
    (p,) = model.source.symbols()
    moves = client.markov(model, width=2)
    assert moves.variables == [p[1, 1], p[1, 2], p[2, 1], p[2, 2]]
    assert moves == [p[2, 2] * p[1, 1] - p[2, 1] * p[1, 2]]
    assert len(client.markov(egbd.Map(Y, X, ["x_0*x_1"], "decreasing"))) == 1


def test_shapes(client):
    ring = egbd.Ring({"y": 2}, shapes={"y": "skew"}, first_index=1)
    assert client.variables(ring, 3) == ["y_(3,2)", "y_(3,1)", "y_(2,1)"]
    assert client.egb(ring, [y[1, 2] - 1]) == [y[2, 1] + 1]
    with pytest.raises(ValueError, match="no symbol z"):
        egbd.Ring({"y": 2}, shapes={"z": "skew"})


def test_operations_on_ideals(client):
    assert client.contains(X, [x[1] ** 2], [x[2] ** 3, x[2]]) == [True, False]
    assert client.contains(X, [x[1] ** 2], [x[2], x[0]], radical=True) == [True, False]
    assert client.intersect(X, [[x[0] ** 2], [x[1]]]) == [x[1] * x[0] ** 2, x[1] ** 2]
    assert client.product(X, [[x[0]], [x[0]]]) == [x[0] ** 2, x[1] * x[0]]
    assert client.eliminate(RING, [GRAPH], [x]) == client.eliminate(RING, [GRAPH], "x") == TETRADS
    assert client.truncate(X, [x[0] + x[1]], 2) == [x[0], x[1]]
    assert client.truncate(X, [x[0] + x[1]], 2, of="generators") == [x[0] + x[1]]
    assert client.growth(X, [x[0] * x[1]], width=2) == egbd.Growth(0, 1, 1, [(1, 1), (1, 2)])
