"""Which heat loss makes 50 kg/m2 of ice in a day? Gradient descent through a cooled column finds it.

python examples/jax/heat_flux.py
"""

import jax
import jax.numpy as jnp

from frazil_coupler import cp0
from frazil_coupler.jax import export

jax.config.update("jax_enable_x64", True)

WANTED = 50.0  # kg/m2
LEVELS, DZ = 10, 4.0  # m
STEPS, DT = 48, 1800.0  # s
MASS = 1028.0 * DZ  # kg/m2 in a cell
DIFFUSIVITY = 2e-3  # m2/s
P = DZ * (jnp.arange(LEVELS) + 0.5)  # dbar


def mixed(tracer: jax.Array) -> jax.Array:
    """After a step of vertical diffusion, with nothing through the ends."""
    return tracer + DIFFUSIVITY * DT / DZ**2 * jnp.diff(jnp.pad(tracer, 1, "edge"), 2)


def ice_after_a_day(heat_loss: float) -> jax.Array:
    """In kg/m2, for a loss in W/m2."""

    def step(water: tuple[jax.Array, jax.Array], _: None) -> tuple[tuple[jax.Array, jax.Array], jax.Array]:
        SA, CT = map(mixed, water)
        SA, CT, _water, ice = export(SA, CT.at[0].add(-heat_loss * DT / (cp0 * MASS)), P, MASS)
        return (SA, CT), ice.ice_mass

    start = jnp.linspace(34.2, 34.4, LEVELS), jnp.linspace(-1.8, -1.5, LEVELS)
    return jax.lax.scan(step, start, length=STEPS)[1].sum()


def cost(heat_loss: float) -> tuple[jax.Array, jax.Array]:
    ice = ice_after_a_day(heat_loss)
    return (ice - WANTED) ** 2 / 2, ice


if __name__ == "__main__":
    slope_and_ice = jax.jit(jax.grad(cost, has_aux=True))
    heat_loss = 800.0  # start where ice forms: without any, the gradient is 0
    for iteration in range(16):
        slope, ice = slope_and_ice(heat_loss)
        print(f"{iteration:2d}: {heat_loss:.4f} W/m2 makes {ice:.4f} kg/m2")
        heat_loss -= 15 * float(slope)
