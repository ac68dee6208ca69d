"""A result reads as no more than was proved."""

import networkx as nx
import numpy as np
import pytest
import sympy
from samples import EDGE, EXAMPLE_1, EXAMPLE_1_MATE, HARD_SPECTRUM

import cospec


def test_a_complete_answer():
    answer = cospec.ds(nx.petersen_graph())
    assert answer.complete and answer.determined is True
    assert not answer.mates
    assert answer.mates == []


@pytest.mark.parametrize("status, ask", [
    ("bounded", lambda: cospec.mates(EDGE, level=3)),
    ("repeated-eigenvalue", lambda: cospec.mates([[1, 0], [0, 1]])),
    ("timeout", lambda: cospec.ds(
        nx.gnp_random_graph(40, 0.5, seed=1), timeout=0.05)),
    ("error", lambda: cospec.ds([[2]], keep_errors=True)),
])
def test_an_incomplete_answer(status, ask):
    answer = ask()
    assert (answer.status, answer.complete) == (status, False)
    assert answer.determined is None
    assert len(answer.mates) == 0
    assert "incomplete" in repr(answer.mates)
    with pytest.raises(cospec.Inconclusive):
        bool(answer.mates)


def test_results_have_no_truth_value():
    for result in (
        cospec.ds(EDGE), cospec.ds([EDGE]), cospec.compare(EDGE, EDGE),
        cospec.realize("1 -1"),
    ):
        with pytest.raises(TypeError, match="no truth value"):
            bool(result)


def test_no_mate_over_one_field_is_not_determined():
    answer = cospec.mates(EDGE)
    assert answer.complete and not answer.mates
    assert answer.determined is None
    assert cospec.mates(EDGE, field="any").determined is False
    assert cospec.mates([[5]], field="any").determined is True


def test_a_matrix_outside_the_class_is_not_determined():
    answer = cospec.mates([[3, 1], [1, -3]], field="any", entries="signed")
    assert answer.complete and answer.determined is None


def test_an_undecided_radicand_is_no_number(fake_program):
    fake_program(
        'sys.stdin.read(); print(\'{"index":0,"status":"complete","mates":'
        '[{"radicand":"0","radicand_undecided":true}]}\')'
    )
    with pytest.raises(cospec.Inconclusive):
        cospec.ds(EDGE).mates[0].radicand


def test_settings_of_the_user_do_not_change_the_question(
    tmp_path, monkeypatch
):
    (tmp_path / "cospec").mkdir()
    (tmp_path / "cospec" / "config.yaml").write_text("entries: graph\n")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    monkeypatch.setenv("COSPEC_LEVEL", "3")
    assert len(cospec.mates(EDGE, field="Q(sqrt2)").mates) == 1


def test_compare():
    over_q = cospec.compare(EXAMPLE_1, EXAMPLE_1_MATE)
    assert (over_q.equivalent, over_q.cospectral) == (False, True)
    assert (over_q.over_field, over_q.q) == (False, None)
    a, b = sympy.Matrix(EXAMPLE_1), sympy.Matrix(EXAMPLE_1_MATE)
    q = cospec.compare(a, b, field="Q(sqrt2)").q
    assert q.T * a * q == b
    assert cospec.compare("Ds_", nx.star_graph(4)).equivalent
    with pytest.raises(cospec.InputError, match="not symmetric"):
        cospec.compare(EDGE, [[0, 1], [2, 0]])


def test_realize_finds_the_rook_and_shrikhande_graphs():
    found = cospec.realize("srg(16,6,2,2)", graphs_as="networkx")
    assert found.complete
    cliques = [max(map(len, nx.find_cliques(g))) for g in found.graphs]
    assert sorted(cliques) == [3, 4]


@pytest.mark.parametrize("spectrum", [
    "-2 0^3 2", {2: 1, 0: 3, -2: 1}, [2, 0, 0, 0, -2],
    np.array([2, 0, 0, 0, -2]), [(2, 1), (0, 2), (-2, 1), (0, 1)],
    sympy.Poly("x**5 - 4*x**3"), sympy.factor("x**5 - 4*x**3"),
    sympy.Matrix(nx.to_numpy_array(nx.star_graph(4), dtype=int)).charpoly(),
], ids=str)
def test_the_forms_of_a_spectrum(spectrum):
    found = cospec.realize(spectrum, graphs_as="lists")
    assert sorted(max(map(sum, rows)) for rows in found.graphs) == [2, 4]


def test_irrational_eigenvalues():
    pentagon = sympy.Matrix(nx.to_numpy_array(nx.cycle_graph(5), dtype=int))
    spectrum = pentagon.eigenvals()
    (found,) = cospec.realize(spectrum, graphs_as="networkx").graphs
    assert nx.is_isomorphic(found, nx.cycle_graph(5))


def test_rounded_eigenvalues_are_refused():
    rounded = np.linalg.eigvalsh(nx.to_numpy_array(nx.cycle_graph(5)))
    for spectrum in (rounded, rounded.tolist()):
        with pytest.raises(cospec.InputError):
            cospec.realize(spectrum)


def test_no_graph_is_an_answer():
    found = cospec.realize("1^2")
    assert found.complete and found.reason and not found.graphs
    with pytest.raises(cospec.InputError):
        cospec.realize("--help")


@pytest.mark.parametrize("spectrum, options", [
    (HARD_SPECTRUM, {"timeout": 2, "jobs": 1}),
    ("3 1^5 -2^4", {"shard": "1/2"}),
])
def test_a_part_of_a_search_is_not_complete(spectrum, options):
    found = cospec.realize(spectrum, **options)
    assert not found.complete and not found.graphs.complete
