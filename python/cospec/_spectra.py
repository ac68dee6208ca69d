"""Writes a spectrum for ``cospec realize``."""

from collections import Counter, defaultdict
from typing import Any, Iterable, Iterator, Mapping

from ._errors import InputError
from ._fields import expression_text, is_instance, sage


def spectrum_text(spectrum: Any) -> str:
    """Write text, a polynomial, eigenvalues, or their multiplicities."""
    if is_instance(spectrum, "numpy", "ndarray"):
        if spectrum.dtype.kind not in "iuO":
            raise InputError("give exact eigenvalues, and not NumPy's floats")
        spectrum = list(spectrum.flat)
    if isinstance(spectrum, (list, tuple, Iterator)):
        spectrum = _multiplicities(spectrum)
    if not isinstance(spectrum, Mapping):
        return expression_text(spectrum)
    if any(map(_is_sage_algebraic, spectrum)):
        return _by_minimal_polynomials(spectrum)
    return ", ".join(
        f"({expression_text(value)})^{times}"
        for value, times in spectrum.items()
    )


def _multiplicities(items: Iterable[Any]) -> Mapping[Any, Any]:
    """Count eigenvalues, which may come in pairs with their multiplicities."""
    counted: Counter[Any] = Counter()
    for item in items:
        is_pair = isinstance(item, (list, tuple)) and len(item) == 2
        value, times = item if is_pair else (item, 1)
        counted[value] += times
    return counted


def _is_sage_algebraic(value: object) -> bool:
    return is_instance(value, "sage.rings.qqbar", "AlgebraicNumber_base")


def _by_minimal_polynomials(spectrum: Mapping[Any, Any]) -> str:
    """Write what ``Graph.spectrum()`` gives, which prints as decimals."""
    multiplicities: dict[Any, list[Any]] = defaultdict(list)
    for value, times in spectrum.items():
        multiplicities[sage().QQbar(value).minpoly()].append(times)
    factors = []
    for polynomial, found in multiplicities.items():
        if found != [found[0]] * polynomial.degree():
            raise InputError(
                "no integer matrix has this spectrum: the roots of "
                f"{polynomial} do not all occur equally often"
            )
        factors.append(f"({polynomial})^{found[0]}")
    return "*".join(factors)
