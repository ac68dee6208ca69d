"""These run only in a Python that has Sage."""

import pytest
from samples import EDGE, EXAMPLE_1, EXAMPLE_1_MATE, EXAMPLE_2

import cospec

sage = pytest.importorskip("sage.all")
x = sage.polygen(sage.QQ)


def test_the_petersen_graph_is_determined():
    assert cospec.ds(sage.graphs.PetersenGraph()).determined is True


def test_graphs_keep_their_vertices():
    cube = sage.graphs.CubeGraph(4)
    (mate,) = cospec.ds(cube).mates
    assert mate.graph.is_isomorphic(sage.graphs.HoffmanGraph())
    assert set(mate.graph) == set(cube)
    assert mate.graph.adjacency_matrix() == mate.y
    assert cube.adjacency_matrix() * mate.t == mate.t * mate.y


@pytest.mark.parametrize("field", [
    sage.QuadraticField(2),
    sage.NumberField(2 * x**2 - 4 * x + 1, "b"),
    sage.NumberField(x**4 - 10 * x**2 + 1, "b"),
    sage.NumberField([x**2 - 2, x**2 - 3], "r,s"),
], ids=["quadratic", "not monic", "quartic", "tower"])
def test_example_1_over_the_users_field(field):
    a = sage.matrix(sage.ZZ, EXAMPLE_1)
    found = cospec.mates(a, field=field).mates
    assert found
    for mate in found:
        assert mate.q.base_ring() is field and mate.y.base_ring() is field
        assert mate.q.T * a * mate.q == mate.y
        assert mate.q.T * mate.q == 1
    b = sage.matrix(sage.ZZ, EXAMPLE_1_MATE)
    q = cospec.compare(a, b, field=field).q
    assert q.base_ring() is field and q.T * a * q == b


@pytest.mark.parametrize("field", [
    sage.QuadraticField(2), sage.NumberField([x**2 - 2, x**2 - 3], "r,s"),
])
def test_a_matrix_brings_its_own_field(field):
    for ring in (field, field.maximal_order()):
        a = sage.matrix(ring, EDGE) * ring(field.gen())
        answer = cospec.mates(a)
        assert answer.x == a and answer.mates
        assert all(m.q.T * a * m.q == m.y for m in answer.mates)


def test_a_field_by_name_and_the_rationals():
    a = sage.matrix(EDGE)
    (mate,) = cospec.mates(a, field="Q(sqrt2)").mates
    assert mate.q.base_ring().gen() ** 2 == 2
    assert mate.q.T * a * mate.q == mate.y
    for field in (None, sage.QQ):
        (mate,) = cospec.mates(sage.matrix(EXAMPLE_2), field=field).mates
        assert (mate.y.base_ring(), mate.q.base_ring()) == (sage.ZZ, sage.QQ)


def test_what_the_preparser_makes():
    rows = [[sage.ZZ(entry) for entry in row] for row in EDGE]
    answer = cospec.mates(rows, level=sage.ZZ(2), timeout=sage.RR(60))
    assert (answer.status, answer.x) == ("bounded", EDGE)
    for ring in (sage.QQ, sage.RR, sage.RDF, sage.SR, sage.AA):
        assert cospec.mates(sage.matrix(ring, EDGE)).x == sage.matrix(EDGE)
    assert cospec.mates(sage.matrix(EDGE).rows()).x == EDGE


def test_loops_and_weights():
    graph = sage.Graph(sage.matrix(EXAMPLE_1), loops=True)
    wanted = sage.Graph(sage.matrix(EXAMPLE_1_MATE), loops=True)
    found = cospec.mates(graph, sage.QuadraticField(2), entries="loops").mates
    assert any(mate.graph.is_isomorphic(wanted) for mate in found)
    graph = sage.Graph(sage.matrix(EXAMPLE_2), weighted=True, loops=True)
    (mate,) = cospec.mates(graph, weights=True).mates
    assert mate.graph.weighted_adjacency_matrix() == mate.y


@pytest.mark.parametrize("given", [
    sage.matrix(sage.GF(2), EDGE), sage.matrix(sage.QQ, [["1/2"]]),
    sage.matrix(sage.RR, [[2**60]]), sage.matrix([[sage.sqrt(2)]]),
    sage.matrix(sage.Zp(5), EDGE), sage.matrix([[x]]),
    sage.DiGraph([(0, 1)]), sage.Graph([(0, 1), (0, 1)], multiedges=True),
], ids=repr)
def test_refusals(given):
    with pytest.raises(cospec.InputError):
        cospec.mates(given)


def test_a_generator_of_graphs():
    answers = cospec.ds(sage.graphs(5))
    assert sum(answer.determined is False for answer in answers) == 2


def test_realize():
    heptagon = sage.graphs.CycleGraph(7)
    polynomial, eigenvalues = heptagon.charpoly(), heptagon.spectrum()
    roots = polynomial.roots(sage.AA)
    for spectrum in (polynomial, polynomial.factor(), eigenvalues, roots):
        (found,) = cospec.realize(spectrum).graphs
        assert found.is_isomorphic(heptagon)
    for spectrum in (eigenvalues[:-1], eigenvalues[:-2]):
        with pytest.raises(cospec.InputError, match="equally often"):
            cospec.realize(spectrum)
    with pytest.raises(TypeError):
        cospec.realize(polynomial, shard=sage.QQ((2, 4)))
