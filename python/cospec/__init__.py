"""Cospectral mates of graphs and symmetric integer matrices.

A thin layer over the program cospec. It takes the graphs and matrices of
Sage, networkx, NumPy and SymPy, nested lists and graph6, and answers in
kind, exactly.

>>> import cospec
>>> answer = cospec.ds("Ds_")  # the star with four leaves
>>> answer.status, answer.determined, len(answer.mates)
('complete', False, 1)
"""

from ._answers import Answer, Comparison, Found, Mate, Realization
from ._commands import Answers, compare, ds, mates, realize
from ._errors import (
    CospecError,
    Inconclusive,
    InputError,
    ProgramError,
    ProgramNotFound,
)
from ._numbers import Algebraic
from ._program import program
from ._version import __version__

__all__ = [
    "Algebraic",
    "Answer",
    "Answers",
    "Comparison",
    "CospecError",
    "Found",
    "Inconclusive",
    "InputError",
    "Mate",
    "ProgramError",
    "ProgramNotFound",
    "Realization",
    "__version__",
    "compare",
    "ds",
    "mates",
    "program",
    "realize",
]
