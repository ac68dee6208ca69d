"""ds, mates, compare and realize."""

import sys
from collections import deque
from datetime import timedelta
from importlib import import_module
from importlib.util import find_spec
from itertools import chain
from os import PathLike
from typing import (
    Any, Generator, Iterable, Iterator, NoReturn, Optional, Protocol, Sequence,
    SupportsFloat, Union, overload,
)

from . import _kinds as kinds
from ._answers import Answer, Comparison, Realization
from ._errors import CospecError, Inconclusive, InputError, ProgramError
from ._fields import Field, is_sage_field
from ._inputs import Encoder, is_sage_matrix, is_stream
from ._numbers import Algebraic
from ._program import BAD_INPUT, INCONCLUSIVE, Record, Run, flags
from ._spectra import spectrum_text


class _Graph(Protocol):
    def is_directed(self) -> bool: ...


class _Array(Protocol):
    def tolist(self) -> Any: ...


class _SageMatrix(Protocol):
    def nrows(self) -> int: ...


Input = Union[
    str, bytes, _Graph, _Array, _SageMatrix,
    Sequence[Sequence[Union[SupportsFloat, Algebraic]]],
]
#: The value of a flag.
Option = Union[bool, float, str, timedelta, "PathLike[str]", None]


class Answers(Iterator[Answer]):
    """The answers to an iterable, in order, from one process.

    The process ends with the last answer, with an exception, with
    ``close()`` or a ``with`` block, or when the iterator is dropped.
    """

    def __init__(self, answers: Generator[Answer, None, None]) -> None:
        self._answers = answers

    def __next__(self) -> Answer:
        return next(self._answers)

    def __bool__(self) -> NoReturn:
        raise TypeError("Answers has no truth value: iterate over it")

    def __enter__(self) -> "Answers":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop the program."""
        self._answers.close()


class _Batch:
    """Pairs the inputs of ds or mates with their records."""

    def __init__(
        self, command: str, arguments: list[str], encoder: Encoder,
        keep_errors: bool,
    ) -> None:
        self._command, self._arguments = command, arguments
        self._encoder, self._keep_errors = encoder, keep_errors
        self._waiting: deque[kinds.Lists] = deque()
        self._sent_all = False
        # A fault in the iterable waits for the answers before it.
        self._fault: Optional[Exception] = None

    def answer(self, inputs: Any) -> Union[Answer, Answers]:
        if is_stream(inputs):
            return Answers(self._answers(inputs))
        (answer,) = self._answers([inputs])
        return answer

    def _lines(self, inputs: Iterable[Input]) -> Iterator[str]:
        sent = 0
        try:
            for value in inputs:
                line, kind = self._encoder.encode(value)
                self._waiting.append(kind)
                sent += 1
                yield line
        except InputError as fault:
            fault.index, self._fault = sent, fault
        except Exception as fault:
            self._fault = fault
        self._sent_all = True

    def _answers(
        self, inputs: Iterable[Input]
    ) -> Generator[Answer, None, None]:
        lines = self._lines(inputs)
        first = next(lines, None)
        # To the program, no input at all is an error.
        if first is not None:
            yield from self._run(chain([first], lines))
        if self._fault:
            raise self._fault

    def _run(self, lines: Iterator[str]) -> Iterator[Answer]:
        is_ds, answered, explained = self._command == "ds", 0, False
        with Run(self._command, self._arguments) as run:
            for record in run.records(lines):
                if not self._waiting or record["index"] != answered:
                    raise ProgramError("cospec's records are out of step")
                _check_field(self._encoder.field, record)
                if record["status"] == "error":
                    explained = True
                    if not self._keep_errors:
                        raise _error_of(record)
                answered += 1
                yield Answer(record, self._waiting.popleft(), is_ds)
            if self._waiting or not self._sent_all:
                raise run.error()
            status = run.status()
            explained = explained and status in (1, BAD_INPUT)
            if status not in (0, INCONCLUSIVE) and not explained:
                raise run.error()


def _error_of(record: Record) -> CospecError:
    kind = ProgramError if record.get("cause") == "failure" else InputError
    error = kind(record["message"])
    error.index = record["index"]
    return error


def _check_field(field: Field, record: Record) -> None:
    for polynomial in field.polynomials:
        if polynomial != record["field"]["polynomial"]:
            raise InputError(
                f"an entry is in the root of {polynomial}, which is not the "
                "field's: give the field of the search that found it"
            )


def _field_for(field: object, *inputs: Any) -> Field:
    """Default to the number field of a Sage matrix, and else to Q."""
    if field is not None:
        return Field(field)
    for matrix in filter(is_sage_matrix, inputs):
        ring = matrix.base_ring()
        ring = ring.number_field() if hasattr(ring, "number_field") else ring
        if is_sage_field(ring) and ring.absolute_degree() > 1:
            return Field(ring)
    return Field("Q")


# A list of rows is an Iterable too. The first overload that fits is right.
@overload
def ds(graphs: Input, /, **options: Any) -> Answer:  # type: ignore
    ...


@overload
def ds(graphs: Iterable[Input], /, **options: Any) -> Answers:
    ...


def ds(
    graphs: Union[Input, Iterable[Input]], /, *, matrix: str = "adjacency",
    weights: Optional[bool] = None, keep_errors: bool = False,
    **options: Option,
) -> Union[Answer, Answers]:
    """Tell whether a graph is determined by its spectrum, and find every
    other graph that has it. An iterable of graphs gives an iterator.

    matrix: adjacency, laplacian, signless, seidel or distance.
    weights: False to ignore the weights of edges, which are else refused.
    keep_errors: give an input that the program refuses the status
        ``error``, in place of an exception.
    options: the flags of ``cospec ds``, such as ``generalized=True``,
        ``no_grh=True``, ``timeout=60``, ``jobs=4`` or ``draw="mates.svg"``.
    """
    arguments = flags(matrix=matrix, **options)
    encoder = Encoder(_field_for(None), matrix, weights)
    return _Batch("ds", arguments, encoder, keep_errors).answer(graphs)


@overload
def mates(  # type: ignore
    matrices: Input, /, field: object = None, **options: Any
) -> Answer:
    ...


@overload
def mates(
    matrices: Iterable[Input], /, field: object = None, **options: Any
) -> Answers:
    ...


def mates(
    matrices: Union[Input, Iterable[Input]], /, field: object = None, *,
    matrix: str = "adjacency", weights: Optional[bool] = None,
    keep_errors: bool = False, **options: Option,
) -> Union[Answer, Answers]:
    """Find the mates of a symmetric matrix or a graph over a number field.
    An iterable of them gives an iterator.

    field: a name such as ``"Q(sqrt2)"``, a polynomial, a Sage number field,
        or ``"any"``. The default is Q, or the field of one Sage matrix.
    matrix, keep_errors: as for ``ds``.
    weights: whether the weights of edges are the entries of the matrix.
    options: the flags of ``cospec mates``, such as ``prove=True``,
        ``level=2``, ``entries="graph"`` or ``timeout=60``.
    """
    own = _field_for(field, matrices)
    arguments = flags(field=own.text, matrix=matrix, **options)
    encoder = Encoder(own, matrix, weights)
    return _Batch("mates", arguments, encoder, keep_errors).answer(matrices)


def compare(
    a: Input, b: Input, /, field: object = None, *, matrix: str = "adjacency",
    weights: Optional[bool] = None, **options: Option,
) -> Comparison:
    """Tell whether two matrices or graphs are equivalent, cospectral, and
    cospectral over the field. Q is of the kind of ``a``.

    The arguments are those of ``mates``. Running out of time or memory
    raises Inconclusive.
    """
    own = _field_for(field, a, b)
    encoder = Encoder(own, matrix, weights)
    (first, kind), (second, other) = encoder.encode(a), encoder.encode(b)
    if isinstance(kind, kinds.SympyMatrices) and type(other) is type(kind):
        kind.partner = import_module("sympy").ImmutableMatrix(b)
    arguments = flags(field=own.text, matrix=matrix, **options)
    record = _only_record("compare", [*arguments, "-", "-"], [first, second])
    _check_field(own, record)
    return Comparison(record, kind)


def realize(
    spectrum: object, /, *, graphs_as: Optional[str] = None,
    shard: Optional[str] = None, **options: Option,
) -> Realization:
    """Find every graph with a spectrum.

    spectrum: text such as ``"srg(16,6,2,2)"`` or ``"3 1^5 -2^4"``, a
        polynomial of Sage or SymPy, a list of exact eigenvalues, or those
        with their multiplicities, as a dict or as pairs.
    graphs_as: sage, networkx, graph6 or lists. The default is sage inside
        Sage, else networkx if that is installed, else graph6.
    shard: a part of the search, such as ``"0/4"``. It is never ``complete``.
    options: the flags of ``cospec realize``, such as ``matrix="laplacian"``.
    """
    kind = _graph_kind(graphs_as)
    arguments = flags(**options)
    if isinstance(shard, str):
        arguments.append(f"--shard={shard}")
    elif shard is not None:
        # Sage would turn 2/4 into 1/2, which is another part.
        raise TypeError('a shard is a string, such as "2/4"')
    arguments += ["--", spectrum_text(spectrum)]
    return Realization(_only_record("realize", arguments, []), kind)


def _only_record(
    command: str, arguments: list[str], lines: list[str]
) -> Record:
    with Run(command, arguments) as run:
        records = list(run.records(iter(lines)))
        if run.status() == INCONCLUSIVE and not records:
            raise Inconclusive(run.message())
        if run.status() not in (0, INCONCLUSIVE) or len(records) != 1:
            raise run.error()
        return records[0]


def _graph_kind(name: Optional[str]) -> kinds.Lists:
    if name is None and "sage.all" in sys.modules:
        name = "sage"
    elif name is None:
        name = "networkx" if find_spec("networkx") else "graph6"
    known: dict[str, type[kinds.Lists]] = {
        "sage": kinds.SageGraphs, "networkx": kinds.NetworkxGraphs,
        "graph6": kinds.Graph6, "lists": kinds.Lists,
    }
    if name not in known:
        raise InputError(f"graphs_as is one of {', '.join(known)}")
    return known[name](_field_for(None))
