"""The physics' `Surfaces` in JAX, from the column file's tables: with no branches, and with finite slopes."""

from collections.abc import Sequence

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from frazil_coupler.physics.derivatives import Sloped, jacobian
from frazil_coupler.physics.surfaces import Surfaces
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.equilibrium import Phases, holds_seawater, misfit, misfit_slope
from frazil_coupler.teos10.generated import column_tables as tables
from frazil_coupler.teos10.polynomial import Polynomial


class _Surface:
    """A polynomial in the root of SA and in another variable. Beyond `reach` it has its nearest value."""

    def __init__(self, table: Sequence[Sequence[float]], unit: float, reach: float) -> None:
        value = Polynomial(np.array(table))
        self._parts = value, value.d_square(1 / tables.SA_MAX), value.d(1, 1 / unit)
        self._unit, self._reach = unit, reach
        self.sloped = jax.jit(self._sloped)
        self.value = jax.custom_jvp(lambda SA, other: self.sloped(SA, other).value)
        self.value.defjvp(self._tangent)

    def _sloped(self, SA: Array, other: Array) -> Sloped:
        s, z = jnp.minimum(SA / tables.SA_MAX, self._reach), jnp.minimum(other / self._unit, self._reach)
        x = jnp.where(s > 0, jnp.sqrt(jnp.where(s > 0, s, 1.0)), 0.0)  # a root's slope at 0 is infinite
        value, by_SA, by_other = (part.term_by_term(x, z) for part in self._parts)
        return Sloped(value, jnp.where(SA < 0, 0.0, by_SA), by_other)

    def _tangent(self, point: tuple[Array, Array], change: tuple[Array, Array]) -> tuple[Array, Array]:
        value, by_SA, by_other = self.sloped(*point)
        return value, by_SA * change[0] + by_other * change[1]


_CT = _Surface(tables.CT_FREEZING, tables.P_MAX, 1.0)
_h_Ih = _Surface(tables.H_IH_FREEZING, tables.P_MAX, 1.0)
_CT_from_pt = _Surface(tables.CT_FROM_PT, tables.PT_UNIT, np.inf)
_first_guess = Polynomial.from_rows(tables.FIRST_GUESS)
_PHASES = Phases(
    _CT.value,
    lambda SA, p: c.cp0 * _CT.value(SA, p),
    _h_Ih.value,
    lambda SA, p: (c.cp0 * _CT.sloped(SA, p).by_SA, _h_Ih.sloped(SA, p).by_SA),
)


@jax.custom_jvp
def _solve(SA_bulk: Array, h_pot_bulk: Array, p: Array) -> tuple[Array, Array, Array]:
    """Three of Newton's steps reach rounding. If the answer is beyond the range, so is the last step."""
    salt = jnp.clip(SA_bulk, 0.0, tables.SA_MAX)
    func0 = h_pot_bulk - _PHASES.h_sea(salt, p)
    w = _first_guess.term_by_term(salt, p, func0)
    for _ in range(3):
        w = jnp.clip(w, 0.0, jnp.minimum(c.W_MAX, 1 - salt / tables.SA_MAX))
        w -= misfit(_PHASES, salt, h_pot_bulk, p, w) / misfit_slope(_PHASES, salt, p, w)
    w = jnp.where(func0 < 0, jnp.clip(w, 0.0, 0.99), 0.0)
    SA = SA_bulk / (1 - w)
    return SA, jnp.where(w > 0, _CT.value(SA, p), h_pot_bulk / c.cp0), w


@_solve.defjvp
def _solve_tangent(point: tuple[Array, ...], change: tuple[Array, ...]) -> tuple[Array, Array]:
    (SA, CT, w), p = _solve(*point), point[2]
    rows = jacobian(SA, w, _CT.sloped(SA, p), _h_Ih.sloped(SA, p))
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
        value, _, by_pt = _CT_from_pt.sloped(SA, pt)
        pt = pt - (value - CT) / by_pt
    return pt


@_pt_from_CT.defjvp
def _pt_tangent(point: tuple[Array, Array], change: tuple[Array, Array]) -> tuple[Array, Array]:
    pt = _pt_from_CT(*point)
    _, by_SA, by_pt = _CT_from_pt.sloped(point[0], pt)
    return pt, (change[1] - by_SA * change[0]) / by_pt


SURFACES = Surfaces(
    _CT.value, _h_Ih.value, equilibrium, _CT_from_pt.value, _pt_from_CT, tables.SA_MAX, tables.P_MAX
)
