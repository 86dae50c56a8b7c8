"""The plugin's step on Veros's JAX back end. Importing this locks Veros's runtime settings."""

from typing import Any

import jax.numpy as jnp
from veros import veros_kernel
from veros.core import thermodynamics

from frazil_coupler.jax import columns
from frazil_coupler.jax.surfaces import SURFACES
from frazil_coupler.physics import maps
from frazil_coupler.physics.generated.settings import Settings


@veros_kernel(static_args=("how",))
def step(how: Settings, state: Any) -> tuple[dict[str, Any], Any]:
    """The new variables; and whether a wet cell is invalid or beyond the range, which spoils them."""
    vs, dt, new = state.variables, state.settings.dt_tracer, state.variables.taup1
    cell_mass = state.settings.rho_0 * vs.dzt.astype(float) * vs.maskT
    given = jnp.broadcast_arrays(vs.salt[..., new], vs.temp[..., new], abs(vs.zt), cell_mass)
    S, T, p, mass = (jnp.moveaxis(x, 2, 0)[::-1] for x in given)
    how, ice, old, cells = columns.swept(how, S, T, p, mass)
    for name, before, after in (("salt", S, cells.S), ("temp", T, cells.T)):
        values = jnp.where(cells.valid, after.astype(before.dtype), before)
        setattr(vs, name, getattr(vs, name).at[..., new].set(jnp.moveaxis(values[::-1], 0, 2)))

    amounts, top = maps.amounts(how, ice, old, cells), maps.survey_top(how, SURFACES, columns.scan, cells)
    latent_heat = maps.latent_heat(how, SURFACES, ice, amounts, top)
    t_freezing = SURFACES.pt_from_CT(top.SA, SURFACES.CT_freezing(top.SA, jnp.zeros_like(top.SA)))
    variables = {f"frazil_{name}": getattr(vs, f"frazil_{name}") + x for name, x in amounts._asdict().items()}
    variables |= thermodynamics.calc_eq_of_state(state, new)._asdict() | {
        "salt": vs.salt,
        "temp": vs.temp,
        "frazil_ice_flux": amounts.ice_mass / dt,
        "frazil_Fioo_q": maps.offered_heat(latent_heat, top.melt_potential) / dt,
        "frazil_t_freezing": jnp.where(top.SA >= 0, t_freezing, 0.0),  # at 0 dbar, pt is t
    }
    return variables, ((mass != 0) & (~cells.valid | (SURFACES.SA_max < cells.SA))).any()
