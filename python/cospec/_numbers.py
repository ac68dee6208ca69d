"""Exact numbers, to and from the program's text."""

import numbers
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Iterable, Union

from ._errors import InputError, ProgramError

_TERM = re.compile(r"(-?)(?:(\d+)(?:/(\d+))?)?(?:\*?(a)(?:\^(\d+))?)?")
# Nothing here can end an entry, a row or a line.
_ENTRY = re.compile(r"[\w +\-−*/^().√]+")


@dataclass(frozen=True)
class Algebraic:
    """An irrational number c[0] + c[1] a + c[2] a^2 + ..., for exact output
    where neither Sage nor SymPy is in use. It has no arithmetic.
    """

    coefficients: tuple[Fraction, ...]
    #: The polynomial in a of which a is a root, such as ``a^2 - 2``.
    polynomial: str

    def __str__(self) -> str:
        return polynomial_text(self.coefficients)

    def __repr__(self) -> str:
        return f"<{self} where {self.polynomial} = 0>"


Number = Union[int, Fraction, Algebraic]


def _integer(digits: str) -> int:
    # int() and str() refuse numbers of over 4300 digits. Decimal does not.
    return int(Decimal(digits))


def coefficients(text: str) -> list[Fraction]:
    """Read a polynomial in a as records write it, constant term first."""
    found: dict[int, Fraction] = {}
    for term in text.replace(" - ", " + -").split(" + "):
        match = _TERM.fullmatch(term)
        if not match or not (match[2] or match[4]):
            raise ProgramError(f"cospec wrote the unknown number {text!r}")
        sign, numerator, denominator, root, power = match.groups()
        found[int(power or 1) if root else 0] = Fraction(
            _integer(sign + (numerator or "1")), _integer(denominator or "1")
        )
    return [found.get(power, Fraction()) for power in range(max(found) + 1)]


def number(text: str, polynomial: str) -> Number:
    """Read a number of a record whose field has that polynomial."""
    if len(text) < 100 and text.lstrip("-").isdigit():
        return int(text)
    terms = coefficients(text)
    if len(terms) > 1:
        return Algebraic(tuple(terms), polynomial)
    return terms[0].numerator if terms[0].denominator == 1 else terms[0]


def polynomial_text(terms: Iterable[object]) -> str:
    """Write rational coefficients, constant term first, as a sum in a."""
    written = []
    for power, coefficient in enumerate(map(str, terms)):
        root = "*a" if power == 1 else f"*a^{power}" if power else ""
        if coefficient != "0":
            written.append(re.sub(r"^(-?)1\*", r"\1", coefficient + root))
    return " + ".join(reversed(written)).replace("+ -", "- ") or "0"


def entry_text(entry: Any) -> str:
    """Write an entry exactly. The program decides if it is an integer."""
    if isinstance(entry, numbers.Integral):
        return str(Decimal(int(entry)))
    if isinstance(entry, numbers.Real):
        if not isinstance(entry, numbers.Rational):
            return _float_text(entry)
    elif not isinstance(entry, (str, Algebraic, Decimal)):
        raise InputError(f"{entry!r:.60} is not an integer")
    return checked(str(entry))


def checked(text: str) -> str:
    """Return the text of an entry, if it can be nothing more than that."""
    if not _ENTRY.fullmatch(text):
        raise InputError(f"{text!r:.60} is not a number")
    return text


def _float_text(entry: Any) -> str:
    size = abs(entry)
    if size < 2**53 and entry != int(entry):
        raise InputError(f"{entry} is not an integer")
    # In the float's own precision, the next integer must be a float too.
    one = size / size if 0 < size < 2**53 else 1
    if not size < 2**53 or (size + one) - size != 1:
        raise InputError(f"the float {entry} is not an exact integer")
    return str(int(entry))
