"""The results, as views of the program's records."""

import textwrap
from functools import cached_property
from typing import Iterable, NoReturn, Optional, TypeVar

from ._errors import Inconclusive
from ._kinds import Graph, Lists, Matrix
from ._program import Record

T = TypeVar("T")


class Found(list[T]):
    """What a search found.

    If it is empty and the search was not complete, its truth value raises
    Inconclusive. So ``not answer.mates`` is true only where that is proved.
    """

    def __init__(self, items: Iterable[T] = (), complete: bool = False):
        super().__init__(items)
        self.complete = complete

    def __bool__(self) -> bool:
        if len(self) == 0 and not self.complete:
            raise Inconclusive(
                "none was found, but the search was not complete: see the "
                "status, or use len() for the number found"
            )
        return len(self) > 0

    def __repr__(self) -> str:
        return super().__repr__() + ("" if self.complete else " (incomplete)")


class _View:
    """A record with the kind of its input. Members are converted on use."""

    def __init__(self, record: Record, kind: Lists) -> None:
        #: The program's JSON, with every member.
        self.record = record
        self._kind = kind

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"{type(self).__name__} has no truth value: test a member of it"
        )

    @property
    def message(self) -> Optional[str]:
        """Why the result is not conclusive."""
        return self.record.get("message")

    def _matrix(self, member: str) -> Optional[Matrix]:
        rows = self.record.get(member)
        return self._kind.matrix(rows, self.record) if rows else None


class _Search(_View):
    @property
    def status(self) -> str:
        """complete, bounded, timeout, repeated-eigenvalue or error."""
        return str(self.record["status"])

    @property
    def complete(self) -> bool:
        """Whether the list is proved to be whole, given ``assumes``."""
        return self.status == "complete" and "shard" not in self.record

    @property
    def cause(self) -> Optional[str]:
        """What stopped the search: time, memory, out-of-reach or failure."""
        return self.record.get("cause")

    @property
    def assumes(self) -> Optional[str]:
        """``"GRH"`` if the status rests on that hypothesis."""
        return self.record.get("assumes")

    def _summary(self) -> str:
        return self.status + (f" assuming {self.assumes}" * bool(self.assumes))


class Mate:
    """A matrix with the spectrum of the input X, and not equivalent to it."""

    def __init__(self, record: Record, whole: Record, kind: Lists) -> None:
        #: The mate's part of the program's JSON.
        self.record = record
        self._whole, self._kind = whole, kind

    def __repr__(self) -> str:
        rows = str(self.record["y"]).replace("'", "")
        return f"<Mate {self.graph6 or textwrap.shorten(rows, 200)}>"

    def _matrix(self, member: str) -> Optional[Matrix]:
        rows = self.record.get(member)
        return self._kind.matrix(rows, self._whole) if rows else None

    def _integer(self, member: str) -> Optional[int]:
        return int(self.record[member]) if member in self.record else None

    @cached_property
    def y(self) -> Matrix:
        """The mate."""
        return self._matrix("y")

    @cached_property
    def q(self) -> Optional[Matrix]:
        """Over a given field: an orthogonal Q with Q^T X Q = Y."""
        return self._matrix("q")

    @cached_property
    def t(self) -> Optional[Matrix]:
        """Over any field: an invertible rational T with X T = T Y."""
        return self._matrix("t")

    @cached_property
    def graph(self) -> Optional[Graph]:
        """The mate as a graph of the input's kind, if it is one."""
        if self.graph6 is not None:
            return self._kind.graph(self.graph6)
        if "graph_matrix" in self._whole.get("settings", ()):
            return None
        return self._kind.other_graph(self.record)

    @property
    def graph6(self) -> Optional[str]:
        """The mate in graph6, if it is a simple graph."""
        return self.record.get("graph6")

    @property
    def entries(self) -> str:
        """The narrowest of graph, loops, signed, integer and ring."""
        return str(self.record["entries"])

    @property
    def level(self) -> Optional[int]:
        """The least positive integer that makes Q integral."""
        return self._integer("level")

    @property
    def block_size(self) -> Optional[int]:
        """The number of columns of Q with several non-zero entries."""
        return self._integer("block_size")

    @property
    def radicand(self) -> Optional[int]:
        """Over any field: a d such that some Q lies over Q(sqrt d).

        It is None if no quadratic field suffices, and raises Inconclusive
        if that was not decided.
        """
        if self.record.get("radicand_undecided"):
            raise Inconclusive("the mate's quadratic field was not decided")
        return self._integer("radicand")


class Answer(_Search):
    """The result of ``ds`` or ``mates`` for one input."""

    def __init__(self, record: Record, kind: Lists, is_ds: bool) -> None:
        self.record, self._kind, self._is_ds = record, kind, is_ds

    def __repr__(self) -> str:
        return (
            f"<Answer {self._summary()}, determined={self.determined}, "
            f"mates found: {len(self.record['mates'])}>"
        )

    @property
    def index(self) -> int:
        """The position of the input in its iterable."""
        return int(self.record["index"])

    @cached_property
    def x(self) -> Optional[Matrix]:
        """The matrix that was searched: for a graph, its ``matrix``."""
        return self._matrix("matrix")

    @cached_property
    def mates(self) -> Found[Mate]:
        """The mates that were found, each once."""
        mates = self.record["mates"]
        return Found(
            (Mate(mate, self.record, self._kind) for mate in mates),
            self.complete,
        )

    @property
    def determined(self) -> Optional[bool]:
        """Whether the input is determined by its spectrum; None if unknown.

        ``ds`` asks this among graphs. ``mates`` can prove it only with
        ``field="any"`` and no ``entries``, among all integer matrices.
        """
        mates = self.record["mates"]
        if any(mate["entries"] != "ring" for mate in mates):
            return False
        entries = self.record.get("settings", {}).get("entries", "integer")
        any_field = self.record["field"].get("name") == "any"
        is_whole_question = self._is_ds or any_field and entries == "integer"
        return True if self.complete and is_whole_question else None

    @property
    def conjugators(self) -> Optional[int]:
        """Their number, the identity included, where they were counted."""
        return self.record.get("conjugators")

    @cached_property
    def all_conjugators(self) -> Optional[list[Matrix]]:
        """The conjugators, with ``all_conjugators=True``."""
        if "all_conjugators" not in self.record:
            return None
        listed = self.record["all_conjugators"]
        return [self._kind.matrix(q, self.record) for q in listed]


class Realization(_Search):
    """The result of ``realize``."""

    def __repr__(self) -> str:
        shard = self.record.get("shard")
        part = f" for shard {shard}" if shard else ""
        found = len(self.record["graphs"])
        return f"<Realization {self._summary()}{part}, graphs found: {found}>"

    @cached_property
    def graph6(self) -> Found[str]:
        """The graphs that were found, in graph6."""
        graphs = self.record["graphs"]
        return Found((graph["graph6"] for graph in graphs), self.complete)

    @cached_property
    def graphs(self) -> Found[Graph]:
        """The graphs that were found, one of each isomorphism class."""
        return Found(map(self._kind.graph, self.graph6), self.complete)

    @property
    def reason(self) -> Optional[str]:
        """Why no graph can have the spectrum, where that needs no search."""
        return self.record.get("reason")


class Comparison(_View):
    """The result of ``compare``."""

    def __repr__(self) -> str:
        return (
            f"<Comparison equivalent={self.equivalent}, "
            f"cospectral={self.cospectral}, over_field={self.over_field}>"
        )

    @property
    def equivalent(self) -> bool:
        """Whether a signed permutation takes one matrix to the other."""
        return bool(self.record["equivalent"])

    @property
    def cospectral(self) -> bool:
        """Whether they have the same spectrum."""
        return bool(self.record["cospectral"])

    @property
    def over_field(self) -> Optional[bool]:
        """Whether they are cospectral over the field; None if unknown."""
        return self.record.get("over_field")

    @cached_property
    def q(self) -> Optional[Matrix]:
        """An orthogonal Q over the field with Q^T A Q = B."""
        return self._matrix("q")
