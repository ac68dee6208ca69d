"""Streams, errors and the life of the process."""

import itertools
import os
import signal
import subprocess
import sys
import threading
import time
from datetime import timedelta

import networkx as nx
import numpy as np
import pytest
from samples import EDGE, EXAMPLE_2, HARD_SPECTRUM

import cospec


def test_a_long_stream_goes_through_one_process(processes):
    # Each direction carries many times what a pipe holds.
    matrices = [[[10**200 + i, 1], [1, 10**200]] for i in range(3000)]
    answers = list(cospec.mates(iter(matrices), prime_bound=2))
    assert [answer.x for answer in answers] == matrices
    assert [answer.index for answer in answers] == list(range(3000))
    assert len(processes) == 1


def test_a_line_longer_than_a_pipe():
    x = np.zeros((200, 200), dtype=int)
    assert (cospec.mates(x).x == x).all()


def test_what_counts_as_many():
    assert list(cospec.ds([])) == []
    assert len(list(cospec.ds(["A_", "Bw"]))) == 2
    assert len(list(cospec.mates(np.array([EDGE] * 3)))) == 3
    assert len(list(cospec.mates([np.array(EDGE)] * 2))) == 2
    mixed = cospec.mates([EDGE, "A_", np.array(EDGE), nx.path_graph(2)])
    assert [type(a.x) for a in mixed] == [list, list, np.ndarray, list]


def test_the_graphs_on_six_vertices():
    graphs = [g for g in nx.graph_atlas_g() if len(g) == 6]
    verdicts = [answer.determined for answer in cospec.ds(graphs)]
    assert (verdicts.count(False), verdicts.count(True)) == (10, 146)


def test_an_endless_stream_ends_with_its_reader(processes):
    with cospec.mates(itertools.repeat(EXAMPLE_2)) as answers:
        assert next(answers).mates[0].level == 31
    assert processes[0].returncode is not None
    for _ in cospec.mates(itertools.repeat(EXAMPLE_2)):
        break
    assert processes[1].returncode is not None


def test_the_iterable_runs_on_the_callers_thread():
    threads = set()

    def inputs():
        for _ in range(3):
            threads.add(threading.current_thread())
            yield EDGE

    assert len(list(cospec.mates(inputs()))) == 3
    assert threads == {threading.current_thread()}


@pytest.mark.parametrize("bad, message", [
    ([[0, 1], [2, 0]], "not symmetric"), (nx.DiGraph([(0, 1)]), "directed"),
])
def test_an_error_comes_in_its_place(bad, message):
    answers = cospec.mates([EDGE, bad, EDGE])
    assert next(answers).status == "complete"
    with pytest.raises(cospec.InputError, match=message) as caught:
        next(answers)
    assert caught.value.index == 1


def test_errors_can_be_kept():
    answers = cospec.mates([[[1, 2]], EDGE] * 2000, keep_errors=True)
    assert [a.status for a in answers] == ["error", "complete"] * 2000


def test_an_exception_of_the_iterable_is_passed_on():
    answers = cospec.mates([[1 // n]] for n in (1, 0))
    assert next(answers).x == [[1]]
    with pytest.raises(ZeroDivisionError):
        next(answers)


def test_bad_options_get_the_programs_message(tmp_path):
    with pytest.raises(cospec.InputError, match="totally real"):
        list(cospec.mates(itertools.repeat(EDGE), field="x^2 + 1"))
    with pytest.raises(cospec.InputError, match="unknown flag"):
        cospec.ds(EDGE, colour="red")
    with pytest.raises(TypeError):
        cospec.ds(EDGE, format="text")
    with pytest.raises(cospec.InputError, match="cannot read the field"):
        cospec.mates(EDGE, field=f"$(touch {tmp_path}/x)")
    assert not (tmp_path / "x").exists()


def test_numbers_and_times_as_options():
    answer = cospec.mates(EDGE, prime_bound=1e6, timeout=timedelta(hours=1))
    assert int(answer.record["settings"]["prime_bound"]) == 10**6
    assert cospec.ds(nx.hypercube_graph(4), timeout=1e-7).cause == "time"


def test_draw(tmp_path):
    cospec.mates(EDGE, draw=tmp_path / "edge.svg")
    assert "<svg" in (tmp_path / "edge.svg").read_text()
    with pytest.raises(cospec.CospecError, match="no such file"):
        cospec.mates(EDGE, draw=tmp_path / "missing" / "edge.svg")


ANSWER = 'print(\'{"index":%d,"status":"complete","mates":[]}\', flush=True)'


@pytest.mark.parametrize("source, message", [
    (ANSWER % 0 + "; os.kill(os.getpid(), 9)", "exit status -9"),
    (ANSWER % 0, "ended early"),
    (ANSWER % 1, "out of step"),
    ("print('hello')", "wrote no record"),
    ("sys.exit('cospec: the disk is full')", "^the disk is full$"),
])
def test_a_failing_program_never_just_ends_the_stream(
    fake_program, source, message
):
    fake_program("sys.stdin.readline(); " + source)
    with pytest.raises(cospec.ProgramError, match=message):
        list(cospec.ds([EDGE, EDGE]))


def test_ctrl_c_stops_the_search(processes):
    def interrupt():
        while not processes:
            time.sleep(0.01)
        time.sleep(0.2)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    # A shell starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        cospec.realize(HARD_SPECTRUM, jobs=1, timeout=60)
    assert processes[0].returncode in (130, -signal.SIGPIPE, -signal.SIGTERM)


def test_a_missing_program_says_how_to_get_one(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(cospec.ProgramNotFound, match="scripts/release"):
        cospec.ds(EDGE)


def run_python(*arguments):
    folder = os.path.dirname(cospec.__path__[0])
    return subprocess.run(
        [sys.executable, *arguments], cwd=folder, check=True, text=True,
        capture_output=True,
    ).stdout


def test_no_library_is_loaded_unasked():
    loaded = run_python(
        "-c", "import cospec, sys; cospec.mates([[1]]).x; print(*sys.modules)"
    )
    assert not {"numpy", "sympy", "networkx", "sage"} & set(loaded.split())


def test_the_module_runs_the_program():
    assert "PARI" in run_python("-m", "cospec", "--version")
