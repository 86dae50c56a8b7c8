"""The physics' `export`, on whole levels at a time."""

from collections.abc import Callable
from functools import partial

import jax
import jax.numpy as jnp
from jax import Array

from frazil_coupler.fields import Deposit
from frazil_coupler.jax.surfaces import SURFACES
from frazil_coupler.physics import handover, host, maps, rounding
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.host import Cells
from frazil_coupler.physics.sweep import Carry, Rising


def scan(
    level: Callable[[Carry, Cells], tuple[Carry, Cells]],
    needed: Callable[[Carry, Cells], Array],
    start: Carry,
    cells: Cells,
    upwards: bool,
) -> tuple[Carry, Cells]:
    """JAX's `Scan`, which skips a level that no column needs."""

    def step(*old: Array) -> tuple[Carry, Cells]:
        wanted = needed(*old)
        choose = partial(jax.tree.map, partial(jnp.where, wanted))
        return jax.lax.cond(wanted.any(), lambda: choose(level(*old), old), lambda: old)

    return jax.lax.scan(step, start, cells, reverse=upwards)


def swept(how: Settings, S: Array, T: Array, p: Array, mass: Array) -> tuple[Settings, Rising, Cells, Cells]:
    """The settings with the fields' precision, the ice, and the cells before and after. p is in dbar."""
    least = 1e3 * float(jnp.finfo(mass.dtype).tiny) ** 0.5  # a slope divides by the square of a mass
    given = {"SA": S, "CT": T, "p": p, "cell_mass": jnp.where(mass > 0, jnp.maximum(mass, least), mass)}
    how = how._replace(single=frozenset(name for name in ("SA", "CT") if given[name].dtype == jnp.float32))
    old = host.cells(how, SURFACES, {name: x.astype(float) for name, x in given.items()}, mass != 0)
    ice, new = handover.export(how, SURFACES, scan, old)
    new = new._replace(S=rounding.stored(how, "SA", new.S), T=rounding.stored(how, "CT", new.T))
    return how, ice, old, host.with_teos10_variables(how, SURFACES, new)


@partial(jax.jit, static_argnums=0)
def export(how: Settings, *given: Array) -> tuple[Array, Array, Array, Deposit]:
    """From salinity, temperature, pressure and mass in the host's terms, which broadcast together."""
    S, T, p, mass = jnp.broadcast_arrays(*given)
    p, mass = host.pressure(how, p.astype(float), None), host.mass(how, mass.astype(float))
    how, ice, old, new = swept(how, S, T, p, mass)
    wet = mass != 0
    invalid = wet & (~new.valid | host.falls_downwards(p, mass, wet).any(axis=0))

    def field(values: Array, on_land: Array, name: str) -> Array:
        values = jnp.where(invalid, jnp.nan, jnp.where(wet, values, on_land))
        return values.astype(jnp.float32 if name in how.single else float)

    amounts = (jnp.where(invalid.any(axis=0), jnp.nan, x) for x in maps.amounts(how, ice, old, new))
    return field(new.S, S, "SA"), field(new.T, T, "CT"), field(new.water, 0.0, "water"), Deposit(*amounts)
