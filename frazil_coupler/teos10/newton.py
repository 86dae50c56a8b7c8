"""The modified Newton method of McDougall and Wotherspoon (2014), of order 1 + sqrt(2)."""

from collections.abc import Callable

import numpy as np

from frazil_coupler.teos10.constants import Array


def modified_newton(
    f: Callable[[Array], Array],
    df: Callable[[Array], Array],
    x: Array,
    iterations: int,
    bounds: tuple[Array | float, Array | float] = (-np.inf, np.inf),
) -> Array:
    """Improve x towards a root of f, never leaving `bounds`."""
    slope = df(x)
    for _ in range(iterations):
        residual = f(x)
        trial = np.clip(x - residual / slope, *bounds)
        slope = df((x + trial) / 2)
        x = np.clip(x - residual / slope, *bounds)
    return x
