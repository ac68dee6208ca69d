"""Each kind of input is read exactly, and answered in kind."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy
from samples import EDGE, EXAMPLE_1, EXAMPLE_1_MATE, EXAMPLE_2

import cospec


def conjugates(x, mate):
    error = mate.q.T * x * mate.q - mate.y
    return all(entry.expand().equals(0) for entry in error)


def test_lists_get_integers_and_fractions():
    answer = cospec.mates(EXAMPLE_2, prove=True)
    (mate,) = answer.mates
    assert (answer.status, answer.conjugators) == ("complete", 2)
    assert (mate.level, mate.block_size, mate.graph) == (31, 5, None)
    assert answer.x == EXAMPLE_2
    assert {type(x) for row in mate.y for x in row} == {int}
    assert {type(x) for row in mate.q for x in row} == {Fraction}
    q = np.array(mate.q)
    assert (q.T @ np.array(EXAMPLE_2) @ q).tolist() == mate.y


def test_lists_get_algebraic_numbers_that_can_be_sent_again():
    answer = cospec.mates(EDGE, field="Q(sqrt2)")
    assert answer.mates[0].y == [[-1, 0], [0, 1]]
    half_root = cospec.Algebraic((Fraction(0), Fraction(1, 2)), "a^2 - 2")
    assert answer.mates[0].q[0][0] == half_root
    assert str(half_root) == "1/2*a"

    root = cospec.Algebraic((Fraction(-3), Fraction(1)), "a^2 - 2")
    x = [[root, 1], [1, 0]]
    assert cospec.mates(x, field="Q(sqrt2)").x == x
    with pytest.raises(cospec.InputError, match="root of a\\^2 - 2"):
        cospec.mates(x, field="Q(sqrt3)")


def test_integers_beyond_the_limit_of_str():
    x = [[10**4400 + 1]]
    assert cospec.mates(x, max_digits=5000).x == x


@pytest.mark.parametrize("dtype", [int, np.uint8, float, np.float32, object])
def test_numpy(dtype):
    (mate,) = cospec.mates(np.array(EXAMPLE_2, dtype=dtype)).mates
    assert (mate.y.dtype, mate.q.dtype) == (np.int64, object)
    assert (mate.q.T @ np.array(EXAMPLE_2) @ mate.q == mate.y).all()


def test_numpy_truth_values_rows_and_large_entries():
    assert cospec.mates(np.array(EDGE, dtype=bool)).x.tolist() == EDGE
    assert cospec.mates(list(np.array(EDGE))).x == EDGE
    large = np.array([[2**63]], dtype=np.uint64)
    assert cospec.mates(large).x.tolist() == [[2**63]]
    assert isinstance(cospec.mates(np.eye(1).view(np.matrix)).x, np.matrix)


@pytest.mark.parametrize("x", [
    [[0.5]], [[2.0**53]], [[float("nan")]], [[float("inf")]], [[None]],
    [[Fraction(1, 2)]], [[1j]], [["1]]\n[[2"]], [[0, [1]], [1, 0]], [[]],
    [[0, 1], [2, 0]], [[0, 1], [1]], [[0, 1], 5], {0: [1]}, 7, None,
    "Ds_\nDs_", "Ds", "", "[[1]]",
    np.array([[2**24]], dtype=np.float32), np.zeros((0, 0)),
    np.ma.array([[1]], mask=True),
    sympy.Matrix([[sympy.Symbol("a")]]), sympy.Matrix([[sympy.pi]]),
    sympy.Matrix([[sympy.Float(10**20)]]),
    nx.DiGraph([(0, 1), (1, 0)]), nx.MultiGraph([(0, 1), (0, 1)]), nx.Graph(),
], ids=lambda x: type(x).__name__)
def test_what_is_not_exactly_a_matrix_is_refused(x):
    with pytest.raises(cospec.InputError):
        cospec.mates(x, field="Q(sqrt2)")


@pytest.mark.parametrize("field", [
    "Q(sqrt2)", "Q(sqrt2,sqrt3)", sympy.Poly("2*x**2 - 4*x + 1"),
    sympy.QQ.algebraic_field(sympy.sqrt(2)),
])
def test_sympy_is_exact(field):
    x = sympy.ImmutableMatrix(EXAMPLE_1)
    mate = cospec.mates(x, field=field, entries="loops").mates[0]
    assert isinstance(mate.q, sympy.ImmutableMatrix)
    assert not mate.q.has(sympy.Float, sympy.CRootOf)
    assert conjugates(x, mate)


def test_sympy_over_a_field_without_radicals():
    field = "x^3 - 3*x - 1"
    root = sympy.CRootOf(sympy.Poly("x**3 - 3*x - 1"), 0)
    x = sympy.Matrix([[root, 1], [1, 0]])
    assert cospec.mates(x, field=field).x == x


@pytest.mark.parametrize("field", ["Q(sqrt2)", "Q(1-sqrt2)"])
def test_sympy_radicals_are_not_conjugated(field):
    x = sympy.Matrix([[0, sympy.sqrt(2)], [sympy.sqrt(2), 0]])
    (mate,) = cospec.mates(x, field=field).mates
    assert conjugates(x, mate)
    y = sympy.diag(sympy.sqrt(2), -sympy.sqrt(2))
    q = cospec.compare(x, y, field=field).q
    assert (q.T * x * q).expand() == y


def test_networkx_keeps_its_names():
    star = nx.Graph([("hub", leaf) for leaf in (3, (1, 2), "x", 0)])
    answer = cospec.ds(star)
    assert (answer.status, answer.determined) == ("complete", False)
    (mate,) = answer.mates
    assert list(mate.graph) == list(star)
    square = nx.disjoint_union(nx.cycle_graph(4), nx.empty_graph(1))
    assert nx.is_isomorphic(mate.graph, square)
    assert nx.to_numpy_array(mate.graph).tolist() == mate.y
    x, y, t = map(np.array, (answer.x, mate.y, mate.t))
    assert (x @ t == t @ y).all()


def test_the_mate_of_the_4_cube_is_the_hoffman_graph():
    cube = nx.hypercube_graph(4)
    (mate,) = cospec.ds(cube).mates
    spectra = [
        np.linalg.eigvalsh(nx.to_numpy_array(g)) for g in (cube, mate.graph)
    ]
    assert np.allclose(*spectra)
    assert (nx.radius(mate.graph), nx.diameter(mate.graph)) == (3, 4)


def test_loops():
    graph = nx.from_numpy_array(np.array(EXAMPLE_1))
    answer = cospec.mates(graph, field="Q(sqrt2)", entries="loops")
    wanted = nx.from_numpy_array(np.array(EXAMPLE_1_MATE))
    assert any(nx.is_isomorphic(m.graph, wanted) for m in answer.mates)
    with pytest.raises(cospec.InputError, match="needs a simple graph"):
        cospec.mates(graph, matrix="laplacian")


def test_weights_are_never_dropped_unasked():
    graph = nx.from_numpy_array(np.array(EXAMPLE_2))
    with pytest.raises(cospec.InputError, match="weights=True"):
        cospec.mates(graph)
    assert cospec.mates(graph, weights=False).x == [[1] * 5] * 5
    (mate,) = cospec.mates(graph, weights=True).mates
    assert nx.to_numpy_array(mate.graph).tolist() == mate.y


def test_other_matrices_of_a_graph():
    answer = cospec.ds(nx.path_graph(3), matrix="laplacian")
    assert answer.x == [[1, -1, 0], [-1, 2, -1], [0, -1, 1]]
    assert answer.determined is True


def test_graph6_and_sparse6():
    star = nx.star_graph(4)
    for text in ("Ds_", nx.to_graph6_bytes(star), nx.to_sparse6_bytes(star)):
        (mate,) = cospec.ds(text).mates
        assert mate.graph == mate.graph6
        found = nx.from_graph6_bytes(mate.graph.encode())
        assert sorted(d for _, d in found.degree) == [0, 2, 2, 2, 2]


@pytest.mark.parametrize("size", [1, 9, 28, 60, 63])
def test_graph6_of_every_first_letter(size):
    graph = nx.gnp_random_graph(size, 0.5, seed=size)
    text = nx.to_graph6_bytes(graph, header=False).decode().strip()
    rows = nx.to_numpy_array(graph).tolist()
    assert cospec.mates(text, prime_bound=2).x == rows
    assert cospec._graph6.adjacency(text) == rows


def test_graph6_that_is_a_word():
    assert len(cospec.mates("Hoffman").x) == 9
