"""The field of a search, in the caller's terms."""

import sys
from fractions import Fraction
from functools import lru_cache
from importlib import import_module
from typing import Any, Optional

from ._errors import InputError
from ._numbers import (
    Algebraic, checked, coefficients, entry_text, polynomial_text,
)


def is_instance(value: object, module: str, name: str) -> bool:
    """Test for a class of a library, without ever loading the library."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def sage() -> Any:
    return import_module("sage.all")


def is_sage_field(value: object) -> bool:
    return is_instance(
        value, "sage.rings.number_field.number_field_base", "NumberField"
    )


def expression_text(value: Any) -> str:
    """Write a polynomial or a radical of Sage or SymPy for the program."""
    if is_instance(value, "sympy", "Poly"):
        value = value.as_expr()
    return str(value).replace("**", "^")


def _rationals(terms: list[Fraction]) -> list[Any]:
    return [sage().QQ((c.numerator, c.denominator)) for c in terms]


class SageField:
    """A number field of Sage, with the root that records call a."""

    def __init__(self, field: Any) -> None:
        self.field = field
        # A tower has no one generator until it is made absolute.
        self._absolute = field
        self._from_absolute = self._to_absolute = field
        if not field.is_absolute():
            self._absolute = field.absolute_field("a")
            self._from_absolute, self._to_absolute = self._absolute.structure()

    def __str__(self) -> str:
        if self._absolute.degree() == 1:
            return "Q"
        return polynomial_text(self._absolute.polynomial().list())

    def number(self, text: str) -> Any:
        terms, root = _rationals(coefficients(text)), self._absolute.gen()
        value = sum(c * root**power for power, c in enumerate(terms))
        return self._from_absolute(self._absolute(value))

    def text(self, entry: Any) -> str:
        try:
            inside = self._to_absolute(self.field(entry))
        except (TypeError, ValueError) as error:
            raise InputError(f"{entry} is not in {self.field}") from error
        return polynomial_text(inside.list())


@lru_cache(maxsize=None)
def sage_field_of(polynomial: str) -> SageField:
    """Make the field of a record, once, with a as the largest root."""
    if len(coefficients(polynomial)) == 2:
        return SageField(sage().QQ)
    f = sage().QQ["x"](_rationals(coefficients(polynomial)))
    root = max(f.roots(sage().AA, multiplicities=False))
    return SageField(sage().NumberField(f, "a", embedding=root))


class Field:
    """What the caller gave as the field."""

    def __init__(self, given: Any) -> None:
        self.sage: Optional[SageField] = None
        if is_sage_field(given):
            self.sage = SageField(given)
        elif is_instance(given, "sympy", "AlgebraicField"):
            given = f"Q({given.ext.as_expr()})"
        self.text = str(self.sage) if self.sage else expression_text(given)
        #: The polynomials of the Algebraic entries that were sent.
        self.polynomials: set[str] = set()

    def entry_text(self, entry: Any) -> str:
        """Write an entry, of whichever library, in this field."""
        if isinstance(entry, Algebraic):
            self.polynomials.add(entry.polynomial)
        elif is_instance(entry, "sympy", "Expr"):
            return _sympy_text(entry)
        elif is_instance(entry, "numpy", "bool_"):
            return str(int(entry))
        elif is_instance(entry, "sage.structure.element", "Element"):
            return self._sage_text(entry)
        return entry_text(entry)

    def _sage_text(self, entry: Any) -> str:
        ring = entry.parent()
        if ring.characteristic() != 0:
            raise InputError(f"an entry of {ring} is not an integer")
        if not ring.is_exact() and ring is not sage().SR:
            return entry_text(entry)
        if entry in sage().QQ:
            return str(sage().QQ(entry))
        if self.sage is None:
            raise InputError(
                f"{entry} is irrational: give its Sage field as field="
            )
        return self.sage.text(entry)


def _sympy_text(entry: Any) -> str:
    sympy = import_module("sympy")
    if entry.is_Float:
        return entry_text(entry.num)
    if not entry.is_number or entry.has(sympy.Float):
        raise InputError(f"{entry} is not an exact number")
    # The answer is checked against this reading of a: see SympyMatrices.
    roots = {root: sympy.Symbol("a") for root in entry.atoms(sympy.CRootOf)}
    return checked(expression_text(entry.xreplace(roots)))
