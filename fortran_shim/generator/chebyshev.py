"""Chebyshev fits of smooth functions of two variables, in extended precision."""

import numpy as np

from frazil_coupler.teos10.constants import Array

NODES = 40  # twice the degree that any surface needs


def angles(count: int) -> Array:
    """The Chebyshev nodes are the cosines of these."""
    return (np.arange(count, dtype=np.longdouble) + 0.5) * np.arccos(np.longdouble(-1)) / count


def _basis(count: int) -> Array:
    """T_n at the nodes: a row for each n."""
    return np.cos(np.outer(np.arange(count), angles(count)))


def _transform(count: int) -> Array:
    """The matrix from values at the nodes to Chebyshev coefficients."""
    matrix = _basis(count) * 2 / count
    matrix[0] /= 2
    return matrix


def _monomials(count: int) -> Array:
    """The matrix from Chebyshev coefficients to those of powers."""
    matrix = np.eye(count, dtype=np.longdouble)
    for n in range(2, count):
        matrix[:, n] = 2 * np.roll(matrix[:, n - 1], 1) - matrix[:, n - 2]
    return matrix


def powers_through(values: Array) -> Array:
    """The polynomial through values at the nodes, along the first axis."""
    return np.tensordot(_monomials(len(values)) @ _transform(len(values)), values, 1)


def fit(values: Array, tolerance: float) -> Array:
    """The c[i, k] of the shortest sum of c x^i z^k that is within tolerance of `values` at the nodes."""
    basis, transform, monomials = _basis(NODES), _transform(NODES), _monomials(NODES)
    series = transform @ values @ transform.T
    # Keep a staircase: with a term, all of lower degree. The change to powers then adds no terms.
    rank = np.maximum.accumulate(np.maximum.accumulate(np.abs(series)[::-1, ::-1]), axis=1)[::-1, ::-1]
    for threshold in [np.inf, *np.unique(rank)[::-1]]:
        kept = np.where(rank >= threshold, series, 0)
        if np.abs(basis.T @ kept @ basis - values).max() <= tolerance:
            return (monomials @ kept @ monomials.T).astype(float)
    raise ValueError(f"no fit reaches {tolerance}")
