"""The kinds of graphs and matrices, in which answers are given back."""

import re
from functools import lru_cache
from importlib import import_module
from typing import Any, Hashable, Iterator, Optional, Sequence

from ._errors import InputError
from ._fields import Field, sage, sage_field_of
from ._graph6 import adjacency
from ._numbers import coefficients, number
from ._program import Record

# Whatever the caller's library uses. None of those libraries is required,
# so their classes cannot be named here.
Graph = Any
Matrix = Any

Rows = list[list[str]]


class Lists:
    """Nested lists. The other kinds change what they must."""

    def __init__(self, field: Field) -> None:
        self.field = field

    def matrix(self, rows: Rows, record: Record) -> Matrix:
        if self.field.sage:
            return [[self.field.sage.number(x) for x in row] for row in rows]
        return _numbers(rows, record)

    def graph(self, graph6: str) -> Graph:
        """Return a simple graph; a kind of matrix, its adjacency matrix."""
        return adjacency(graph6)

    def other_graph(self, mate: Record) -> Optional[Graph]:
        """Return a mate that is no simple graph as a graph, if possible."""
        return None


def _numbers(rows: Rows, record: Record) -> Matrix:
    polynomial = record["field"]["polynomial"]
    return [[number(x, polynomial) for x in row] for row in rows]


class Graph6(Lists):
    def graph(self, graph6: str) -> Graph:
        return graph6


class NumpyArrays(Lists):
    def __init__(self, field: Field, as_matrix: bool) -> None:
        super().__init__(field)
        self._as_matrix = as_matrix

    def matrix(self, rows: Rows, record: Record) -> Matrix:
        return self._array(super().matrix(rows, record))

    def graph(self, graph6: str) -> Graph:
        return self._array(adjacency(graph6))

    def _array(self, rows: Matrix) -> Matrix:
        numpy = import_module("numpy")
        fits = all(
            isinstance(x, int) and abs(x) < 2**63 for row in rows for x in row
        )
        array = numpy.array(rows, dtype=numpy.int64 if fits else object)
        return array.view(numpy.matrix) if self._as_matrix else array


class SympyMatrices(Lists):
    def __init__(self, field: Field, given: Matrix) -> None:
        super().__init__(field)
        self._given = given.copy()
        #: In a comparison, the other matrix, if it is SymPy's too.
        self.partner: Optional[Matrix] = None

    def matrix(self, rows: Rows, record: Record) -> Matrix:
        field = record["field"]
        for root in _real_roots(field["polynomial"], field.get("name", "")):
            if self._agrees(record, root):
                return self._evaluate(rows, root)
        raise InputError("the entries of the matrix are not in the field")

    def graph(self, graph6: str) -> Graph:
        return type(self._given)(adjacency(graph6))

    def _evaluate(self, rows: Rows, root: Any) -> Matrix:
        return type(self._given)([[_at(x, root) for x in row] for row in rows])

    def _agrees(self, record: Record, root: Any) -> bool:
        """Report whether, with this root as a, the record speaks of the
        caller's matrices and not of their conjugates."""
        given = [m for m in (self._given, self.partner) if m is not None]
        if all(x.is_Rational or x.is_Float for m in given for x in m):
            return True
        if "matrix" in record:
            error = self._evaluate(record["matrix"], root) - self._given
        elif self.partner is not None:
            q = self._evaluate(record["q"], root)
            error = self._given * q - q * self.partner
        else:
            raise InputError("for an exact Q, give both matrices in SymPy")
        return all(x.expand().equals(0) for x in error)


def _at(text: str, root: Any) -> Any:
    sympy = import_module("sympy")
    return sympy.expand(sum(
        sympy.Rational(c.numerator, c.denominator) * root**power
        for power, c in enumerate(coefficients(text))
    ))


@lru_cache(maxsize=None)
def _real_roots(polynomial: str, name: str) -> list[Any]:
    """List the roots, the largest first, in radicals if the name has them."""
    sympy = import_module("sympy")
    x = sympy.Symbol("x")
    roots = list(reversed(sympy.Poly(_at(polynomial, x), x).real_roots()))
    radicals = sympy.Add(*(
        sympy.sqrt(int(d)) for d in re.findall(r"√(\d+)", name)
    ))
    return [radicals, *roots] if _at(polynomial, radicals) == 0 else roots


class SageMatrices(Lists):
    def matrix(self, rows: Rows, record: Record) -> Matrix:
        own = self.field.sage or sage_field_of(record["field"]["polynomial"])
        entries = [[own.number(x) for x in row] for row in rows]
        matrix = sage().matrix(own.field, entries)
        if own.field is sage().QQ and matrix.denominator() == 1:
            return matrix.change_ring(sage().ZZ)
        return matrix

    def graph(self, graph6: str) -> Graph:
        return sage().matrix(sage().ZZ, adjacency(graph6))


class Graphs(Lists):
    """Graphs whose vertices are named as those of the input were."""

    def __init__(
        self, field: Field, vertices: Optional[Sequence[Hashable]] = None,
        weighted: bool = False,
    ) -> None:
        super().__init__(field)
        self._vertices, self._weighted = vertices, weighted

    def graph(self, graph6: str) -> Graph:
        return self._from_rows(adjacency(graph6))

    def other_graph(self, mate: Record) -> Optional[Graph]:
        if mate["entries"] == "ring":
            return None
        rows = [[int(x) for x in row] for row in mate["y"]]
        if self._weighted or all(x in (0, 1) for row in rows for x in row):
            return self._from_rows(rows)
        return None

    def _from_rows(self, rows: list[list[int]]) -> Graph:
        names = self._vertices or range(len(rows))
        return self._build(names, (
            (names[i], names[j], row[j])
            for i, row in enumerate(rows) for j in range(i, len(row)) if row[j]
        ))

    def _build(
        self, vertices: Sequence[Hashable],
        edges: Iterator[tuple[Hashable, Hashable, int]],
    ) -> Graph:
        raise NotImplementedError


class NetworkxGraphs(Graphs):
    def _build(
        self, vertices: Sequence[Hashable],
        edges: Iterator[tuple[Hashable, Hashable, int]],
    ) -> Graph:
        graph = import_module("networkx").Graph()
        graph.add_nodes_from(vertices)
        for u, v, weight in edges:
            graph.add_edge(u, v)
            if self._weighted:
                graph.edges[u, v]["weight"] = weight
        return graph


class SageGraphs(Graphs, SageMatrices):
    def _build(
        self, vertices: Sequence[Hashable],
        edges: Iterator[tuple[Hashable, Hashable, int]],
    ) -> Graph:
        graph = sage().Graph(weighted=self._weighted, loops=True)
        graph.add_vertices(vertices)
        for u, v, weight in edges:
            graph.add_edge(u, v, sage().ZZ(weight) if self._weighted else None)
        graph.allow_loops(graph.has_loops())
        return graph
