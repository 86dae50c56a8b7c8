"""Polynomials in several variables, as the standard's tables define them."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np

from frazil_coupler.teos10.constants import Array

_FEW = 24  # cells: up to here NumPy's cost for each operation outweighs the arithmetic


class Polynomial:
    """The sum of c[i, j, ...] x^i y^j ..."""

    def __init__(self, c: Array) -> None:
        self.c = c
        self._nested = _trimmed(c.tolist())

    @classmethod
    def from_rows(cls, rows: Iterable[Sequence[Any]]) -> Self:
        """Build from rows (i, j, ..., c). Rows with the same powers add up."""
        *powers, values = zip(*rows, strict=True)
        c = np.zeros([max(power) + 1 for power in powers])
        np.add.at(c, tuple(powers), values)
        return cls(c)

    def __call__(self, *variables: Array | float) -> Array:
        axes = max(map(np.ndim, variables))
        if not axes or max(map(np.size, variables)) > _FEW:
            return _horner(self._nested, variables)
        # The same operations, with the same bits, but on all rows at once.
        values = self.c.T.reshape(*self.c.shape[::-1], *[1] * axes)
        for x in reversed(variables):
            rows, values = values, values[-1]
            for row in rows[-2::-1]:
                values = values * x + row
        return values

    def d(self, axis: int, scale: float) -> Self:
        """The derivative along one variable, times `scale`."""
        return type(self)(np.polynomial.polynomial.polyder(self.c, scl=scale, axis=axis))

    def split(self) -> tuple[Self, Self]:
        """The terms in the last variable alone, and the rest."""
        rest = self.c.copy()
        rest[(0,) * (rest.ndim - 1)] = 0
        return type(self)(self.c - rest), type(self)(rest)

    def d_square(self, scale: float) -> Self:
        """The derivative with respect to the first variable's square, times `scale`. Needs no linear term."""
        return type(self)(self.d(0, scale / 2).c[1:])


def _trimmed(c: Any) -> Any:
    """Nested coefficients without their trailing zeros."""
    if not isinstance(c, list):
        return c
    rows = [_trimmed(row) for row in c]
    while rows and not rows[-1]:
        rows.pop()
    return rows


def _horner(c: Any, variables: Sequence[Array | float]) -> Any:
    if not variables or not c:
        return c or 0.0
    x, *rest = variables
    value = _horner(c[-1], rest)
    for row in reversed(c[:-1]):
        value = value * x + _horner(row, rest)
    return value
