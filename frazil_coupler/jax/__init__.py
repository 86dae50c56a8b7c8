"""The equilibrium and `export` in JAX, for `jit`, `vmap`, `grad` and `jacfwd`.

Ice may form up to 50 g/kg and 4,000 dbar; warm water may lie beyond. The arithmetic is in float64 if JAX has
that enabled, and fields of float32 come back as float32.
"""

import importlib.util

if importlib.util.find_spec("jax") is None:
    raise ModuleNotFoundError(
        'frazil_coupler.jax needs JAX: run `pip install ".[jax]"` in frazil-coupler\'s source folder.',
        name="jax",
    )

import jax.numpy as jnp
from jax import Array
from jax.typing import ArrayLike

from frazil_coupler.config import Config, Source, load
from frazil_coupler.errors import FrazilError
from frazil_coupler.fields import Deposit
from frazil_coupler.jax import columns, surfaces

__all__ = ["export", "frazil_properties_potential"]


def frazil_properties_potential(
    SA_bulk: ArrayLike, h_pot_bulk: ArrayLike, p: ArrayLike
) -> tuple[Array, Array, Array]:
    """SA, CT and w_Ih at equilibrium; NaN in an invalid cell. As in `step`, SA_bulk may undershoot 0."""
    given = _real(SA_bulk=SA_bulk, h_pot_bulk=h_pot_bulk, p=p)
    kind = jnp.float32 if jnp.result_type(*given) == jnp.float32 else float
    SA, CT, w_Ih = surfaces.equilibrium(*jnp.broadcast_arrays(*(x.astype(float) for x in given)))
    return SA.astype(kind), CT.astype(kind), w_Ih.astype(kind)


def export(
    SA: ArrayLike, CT: ArrayLike, p: ArrayLike, cell_mass: ArrayLike, config: Source = None
) -> tuple[Array, Array, Array, Deposit]:
    """The new SA and CT, the water that each cell gains in kg/m2, and the ice that leaves each column.

    Levels are on axis 0, top first; an argument of one axis is a profile. A cell of no mass is dry, and stays
    as it is. An invalid cell gives NaN, as does its column's ice, and all of a column that is upside down.
    """
    how = load(Config, config).settings
    if how.method != "exact":
        raise FrazilError("frazil_coupler.jax has the exact method alone: remove `method` from the config.")
    if how.pressure in ("depth", "height") and not how.density:
        raise FrazilError(f"in JAX, a {how.pressure} needs host.density to become a pressure. Set that.")
    given = _real(SA=SA, CT=CT, p=p, cell_mass=cell_mass)
    axes = max(x.ndim for x in given)
    shaped = [x.reshape(x.shape + (1,) * (axes - 1)) if x.ndim == 1 else x for x in given]
    lengths = [{x.shape[n] for x in shaped if x.ndim == axes} - {1} for n in range(axes)]
    if not axes or any(0 < x.ndim < axes for x in shaped) or any(len(found) > 1 for found in lengths):
        raise FrazilError(
            f"SA, CT, p and cell_mass have the shapes {', '.join(str(x.shape) for x in given)}. Give fields "
            "of one shape with the levels on axis 0; p and cell_mass may also be profiles or numbers."
        )
    return columns.export(how, *shaped)


def _real(**arguments: ArrayLike) -> list[Array]:
    arrays = [jnp.asarray(value) for value in arguments.values()]
    if any(map(jnp.iscomplexobj, arrays)):
        raise FrazilError(f"{', '.join(arguments)} must be real numbers, not complex ones.")
    return arrays
