"""Turns each graph or matrix into one line for the program."""

import json
import re
from typing import Any, Hashable, Iterable, Optional, Sequence

from . import _kinds as kinds
from ._errors import InputError
from ._fields import Field, is_instance, sage

#: A line, with the kind in which to answer.
Encoded = tuple[str, kinds.Lists]

_compact = json.JSONEncoder(separators=(",", ":")).encode
_INTEGER_ROWS = re.compile(r"\[\[[-0-9,]+(?:\],\[[-0-9,]+)*\]\]")
_NAUTY = re.compile(r"(?:>>(?:graph6|sparse6)<<)?([:;&]?[?-~]+)")


def _is_networkx(value: object) -> bool:
    return is_instance(value, "networkx", "Graph")


def _is_sage_graph(value: object) -> bool:
    return is_instance(value, "sage.graphs.generic_graph", "GenericGraph")


def is_sage_matrix(value: object) -> bool:
    return is_instance(value, "sage.structure.element", "Matrix")


def _is_array(value: object) -> bool:
    return is_instance(value, "numpy", "ndarray")


def _is_sparse(value: object) -> bool:
    return any(
        is_instance(value, "scipy.sparse", name)
        for name in ("spmatrix", "sparray")
    )


def _is_row(value: Any) -> bool:
    if isinstance(value, (list, tuple, range)):
        return not value or not (_is_row(value[0]) or _is_whole(value[0]))
    if _is_array(value):
        return bool(value.ndim == 1)
    return is_instance(value, "sage.structure.element", "Vector")


def _is_whole(value: Any) -> bool:
    """Report whether the value is a graph or a matrix of some library."""
    return (
        _is_networkx(value) or _is_sage_graph(value) or is_sage_matrix(value)
        or is_instance(value, "sympy", "MatrixBase") or _is_sparse(value)
        or _is_array(value) and value.ndim == 2
    )


def is_stream(value: Any) -> bool:
    """Tell many inputs from one, which may be iterable too."""
    if isinstance(value, (str, bytes)) or _is_whole(value):
        return False
    if isinstance(value, (list, tuple)):
        return not value or not _is_row(value[0])
    return isinstance(value, Iterable) and not isinstance(value, dict)


class Encoder:
    """Writes the inputs of one call."""

    def __init__(
        self, field: Field, matrix: str, weights: Optional[bool]
    ) -> None:
        self.field, self._matrix, self._weights = field, matrix, weights
        self._lists, self._graph6 = kinds.Lists(field), kinds.Graph6(field)

    def encode(self, value: Any) -> Encoded:
        if isinstance(value, (list, tuple)):
            return self._line(value), self._lists
        if isinstance(value, (str, bytes)):
            return _nauty_line(value), self._graph6
        if _is_array(value):
            return self._array(value)
        if _is_networkx(value):
            return self._networkx(value)
        if _is_sage_graph(value):
            return self._sage_graph(value)
        if is_sage_matrix(value):
            return self._sage_matrix(value), kinds.SageMatrices(self.field)
        if is_instance(value, "sympy", "MatrixBase"):
            kind = kinds.SympyMatrices(self.field, value)
            return self._exact_line(value.tolist()), kind
        if _is_sparse(value):
            return self._array(value.toarray())
        raise InputError(
            f"{value!r:.60} is not a graph, a matrix or a graph6 string"
        )

    def _line(self, rows: Sequence[Any]) -> str:
        """Write rows, at the speed of C if they hold Python's integers."""
        try:
            line = _compact(rows)
        except (TypeError, ValueError):
            line = ""
        if _INTEGER_ROWS.fullmatch(line):
            return line
        return self._exact_line(rows)

    def _exact_line(self, rows: Sequence[Any]) -> str:
        if not all(map(_is_row, rows)):
            raise InputError(f"{rows!r:.60} is not a list of rows of numbers")
        if len(rows) == 0 or any(len(row) == 0 for row in rows):
            raise InputError("the matrix is empty, or has an empty row")
        return json.dumps(
            [[self.field.entry_text(x) for x in row] for row in rows],
            separators=(",", ":"), ensure_ascii=False,
        )

    def _array(self, array: Any) -> Encoded:
        if array.ndim != 2:
            raise InputError(f"an array of shape {array.shape} is no matrix")
        as_matrix = is_instance(array, "numpy", "matrix")
        kind = kinds.NumpyArrays(self.field, as_matrix)
        if array.dtype.kind == "f" and array.dtype.itemsize != 8:
            # As Python's floats, the entries would hide their precision.
            return self._exact_line(list(array.__array__())), kind
        return self._line(array.tolist()), kind

    def _sage_matrix(self, matrix: Any) -> str:
        if matrix.base_ring() is sage().ZZ:
            return self._line([[int(x) for x in row] for row in matrix])
        return self._exact_line(matrix.rows())

    def _networkx(self, graph: Any) -> Encoded:
        vertices = list(graph)
        edges = graph.edges(data="weight", default=1)
        line = self._graph(graph.is_directed(), vertices, edges)
        weighted = bool(self._weights)
        return line, kinds.NetworkxGraphs(self.field, vertices, weighted)

    def _sage_graph(self, graph: Any) -> Encoded:
        # The order of Graph.adjacency_matrix, where it has one.
        try:
            vertices = graph.vertices(sort=True)
        except TypeError:
            vertices = list(graph)
        labelled = self._weights or graph.weighted()
        edges = (
            (u, v, label if labelled and label is not None else 1)
            for u, v, label in graph.edge_iterator()
        )
        line = self._graph(graph.is_directed(), vertices, edges)
        weighted = bool(self._weights)
        return line, kinds.SageGraphs(self.field, vertices, weighted)

    def _graph(
        self, directed: bool, vertices: Sequence[Hashable],
        edges: Iterable[tuple[Hashable, Hashable, object]],
    ) -> str:
        if directed:
            raise InputError("the graph is directed")
        if not vertices:
            raise InputError("the graph has no vertices")
        place = {vertex: i for i, vertex in enumerate(vertices)}
        rows: list[list[object]] = [[0] * len(place) for _ in place]
        for u, v, weight in edges:
            i, j = place[u], place[v]
            if rows[i][j]:
                raise InputError(f"the edge {u!r}, {v!r} is multiple")
            if weight != 1 and self._weights is None:
                raise InputError(
                    f"the edge {u!r}, {v!r} has the weight {weight!r}: pass "
                    "weights=True to use weights, or weights=False not to"
                )
            entry = weight if self._weights else 1
            # The program would take such a matrix as it stands.
            if self._matrix != "adjacency" and (i == j or entry != 1):
                raise InputError(
                    f"matrix={self._matrix!r} needs a simple graph, but the "
                    f"edge {u!r}, {v!r} is a loop or has a weight"
                )
            rows[i][j] = rows[j][i] = entry
        return self._line(rows)


def _nauty_line(value: Any) -> str:
    text = value.decode("latin-1") if isinstance(value, bytes) else value
    match = _NAUTY.fullmatch(text.strip())
    if not match:
        raise InputError(
            f"{text!r:.60} is not one graph in graph6 or sparse6; for a file "
            "of such lines, pass open(name)"
        )
    # Under its header, the line cannot be taken for a title or a matrix.
    return f">>{'sparse6' if match[1][0] == ':' else 'graph6'}<<{match[1]}"
