"""The physics' `Surfaces` in JAX, from the column file's tables: with no branches, and with finite slopes."""

from collections.abc import Callable, Sequence
from functools import reduce

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from frazil_coupler.physics.derivatives import Sloped, jacobian
from frazil_coupler.physics.surfaces import Surfaces
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.equilibrium import Phases, holds_seawater, misfit, misfit_slope
from frazil_coupler.teos10.generated import column_tables as tables
from frazil_coupler.teos10.generated import first_guess


def _series(terms: Sequence[Array], x: Array) -> Array:
    return reduce(lambda total, term: total * x + term, terms[::-1] or [0.0])


def _surface(table: list[list[float]], unit: float, reach: float) -> tuple[Callable[..., Array], ...]:
    """A table as two functions of SA and another variable: its value, and that with its slopes."""
    rows = [np.trim_zeros(row, "b") for row in table]

    @jax.jit
    def sloped(SA: Array, other: Array) -> Sloped:
        s, z = jnp.minimum(SA * (1 / tables.SA_MAX), reach), jnp.minimum(other * (1 / unit), reach)
        x = jnp.where(s > 0, jnp.sqrt(jnp.where(s > 0, s, 1.0)), 0.0)  # a root's slope at 0 is infinite
        by_power = [_series(row, z) for row in rows]
        by_SA = _series([i / (2 * tables.SA_MAX) * a for i, a in enumerate(by_power)][2:], x)
        by_other = _series([_series([k / unit * a for k, a in enumerate(row)][1:], z) for row in rows], x)
        return Sloped(_series(by_power, x), jnp.where(SA < 0, 0.0, by_SA), by_other)

    value = jax.custom_jvp(lambda SA, other: sloped(SA, other).value)
    value.defjvps(lambda dSA, _, *at: sloped(*at).by_SA * dSA, lambda d, _, *at: sloped(*at).by_p * d)
    return value, sloped


_CT, _CT_sloped = _surface(tables.CT_FREEZING, tables.P_MAX, 1.0)
_h_Ih, _h_Ih_sloped = _surface(tables.H_IH_FREEZING, tables.P_MAX, 1.0)
_CT_from_pt, _CT_from_pt_sloped = _surface(tables.CT_FROM_PT, tables.PT_UNIT, np.inf)
_PHASES = Phases(
    _CT,
    lambda SA, p: c.cp0 * _CT(SA, p),
    _h_Ih,
    lambda SA, p: (c.cp0 * _CT_sloped(SA, p).by_SA, _h_Ih_sloped(SA, p).by_SA),
)


@jax.custom_jvp
def _solve(SA_bulk: Array, h_pot_bulk: Array, p: Array) -> tuple[Array, Array, Array]:
    """Three of Newton's steps reach rounding. If the answer is beyond the range, so is the last step."""
    salt = jnp.clip(SA_bulk, 0.0, tables.SA_MAX)
    w = first_guess.w_Ih(salt, p, h_pot_bulk - first_guess.warm_bound(salt, p))
    for _ in range(3):
        w = jnp.clip(w, 0.0, jnp.minimum(c.W_MAX, 1 - salt / tables.SA_MAX))
        w -= misfit(_PHASES, salt, h_pot_bulk, p, w) / misfit_slope(_PHASES, salt, p, w)
    w = jnp.clip(w, 0.0, 0.99)
    SA = SA_bulk / (1 - w)
    return SA, jnp.where(w > 0, _CT(SA, p), h_pot_bulk / c.cp0), w


@_solve.defjvp
def _solve_tangent(point: tuple[Array, ...], change: tuple[Array, ...]) -> tuple[Array, Array]:
    (SA, CT, w), p = _solve(*point), point[2]
    rows = jacobian(SA, w, _CT_sloped(SA, p), _h_Ih_sloped(SA, p))
    return (SA, CT, w), tuple(sum(map(jnp.multiply, row, change)) for row in rows)


@jax.jit
def equilibrium(SA_bulk: Array, h_pot_bulk: Array, p: Array) -> tuple[Array, Array, Array]:
    """SA, CT and w_Ih; NaN, with slopes of 0, for an invalid cell and for ice beyond the tables."""
    valid = holds_seawater(SA_bulk, h_pot_bulk, p, c.SA_BULK_MIN)
    SA, CT, w = _solve(*(jnp.where(valid, x, 0.0) for x in (SA_bulk, h_pot_bulk, p)))
    known = (SA <= tables.SA_MAX + c.SA_SLACK) & (p <= tables.P_MAX) & (w <= c.W_MAX + c.W_SLACK)
    return jax.tree.map(lambda x: jnp.where(valid & (known | (w == 0)), x, jnp.nan), (SA, CT, w))


@jax.custom_jvp
def _pt_from_CT(SA: Array, CT: Array) -> Array:
    pt = CT
    for _ in range(4):
        value, _, by_pt = _CT_from_pt_sloped(SA, pt)
        pt = pt - (value - CT) / by_pt
    return pt


@_pt_from_CT.defjvp
def _pt_tangent(point: tuple[Array, Array], change: tuple[Array, Array]) -> tuple[Array, Array]:
    pt = _pt_from_CT(*point)
    _, by_SA, by_pt = _CT_from_pt_sloped(point[0], pt)
    return pt, (change[1] - by_SA * change[0]) / by_pt


SURFACES = Surfaces(_CT, _h_Ih, equilibrium, _CT_from_pt, _pt_from_CT, tables.SA_MAX, tables.P_MAX)
