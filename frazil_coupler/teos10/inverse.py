"""The salinity at which seawater freezes, for a given temperature and pressure."""

from collections.abc import Callable
from functools import partial

import numpy as np

from frazil_coupler.teos10 import freezing, poly
from frazil_coupler.teos10.constants import P_CORNER, SA_MAX, SA_SLACK, T_SLACK, Array
from frazil_coupler.teos10.generated import first_guess
from frazil_coupler.teos10.newton import modified_newton

NEARLY_FRESH = 2.5  # g/kg: below this the polynomial first guess may be negative
FRESH_SLOPE = 0.056  # K per g/kg


def _invert(
    forward: Callable[[Array, Array, Array], Array],
    slopes: Callable[[Array, Array, Array], tuple[Array, Array]],
    first: Callable[[Array, Array], Array],
    temperature: Array,
    p: Array,
    air: Array,
) -> Array:
    """NaN above fresh water's freezing point, and beyond TEOS-10's range."""
    guess = first(temperature, p)
    below_fresh = forward(np.zeros_like(p), p, air) - temperature
    guess = np.where(guess < NEARLY_FRESH, below_fresh / FRESH_SLOPE, guess)
    bounds = (0.0, SA_MAX + 2 * SA_SLACK)
    SA = modified_newton(
        lambda SA: forward(SA, p, air) - temperature,
        lambda SA: slopes(SA, p, air)[0],
        np.clip(guess, *bounds),
        5,
        bounds,
    )
    known = (below_fresh >= -T_SLACK) & (np.minimum(SA_MAX, (P_CORNER - p) * 7 / 500) + SA_SLACK >= SA)
    return np.where(known, SA, np.nan)


_FROM_t, _FROM_CT = first_guess.SA_from_t, first_guess.SA_from_CT
SA_freezing_from_t = partial(_invert, freezing.t_freezing, freezing.t_freezing_first_derivatives, _FROM_t)
SA_freezing_from_CT = partial(_invert, freezing.CT_freezing, freezing.CT_freezing_first_derivatives, _FROM_CT)
SA_freezing_from_CT_poly = partial(_invert, poly.CT_freezing, poly.CT_freezing_first_derivatives, _FROM_CT)
