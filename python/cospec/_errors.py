"""The exceptions of the package."""

from typing import Optional


class CospecError(Exception):
    """The base of the package's exceptions."""

    #: The position, from 0, of the input that is at fault, if one is.
    index: Optional[int] = None


class InputError(CospecError, ValueError):
    """A graph, matrix, field, spectrum or option was refused."""


class Inconclusive(CospecError):
    """Something was asked that the search did not decide."""


class ProgramError(CospecError):
    """The program failed, or was stopped from outside."""


class ProgramNotFound(ProgramError):
    """There is no program in the package, and none on PATH."""
