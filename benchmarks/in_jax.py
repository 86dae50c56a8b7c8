"""JAX on one core: the equilibrium beside gsw's `_poly`, and the plugin in a step of Veros.

`python -m benchmarks.in_jax`. It needs a process of its own, since JAX and Veros keep their first settings.
"""

import os
from collections.abc import Callable
from functools import partial

import gsw
import jax
import numpy as np
from veros import runtime_settings

import frazil_coupler as fc
from benchmarks import veros_step
from benchmarks.functions import CELLS, EXACT, arguments
from benchmarks.measure import Work, best_times, print_table
from frazil_coupler.jax import frazil_properties_potential


def equilibrium() -> None:
    """Print the table."""
    cold = arguments([30, 0, 0], [36, 1500, 0.02])[EXACT]
    given = jax.device_put(cold)
    jitted = jax.jit(frazil_properties_potential)
    gradient = jax.jit(jax.grad(lambda *cells: sum(x.sum() for x in jitted(*cells)), (0, 1, 2)))
    np.testing.assert_allclose(jitted(*given), fc.frazil_properties_potential(*cold), rtol=0, atol=1e-11)
    works: dict[str, Callable[[], object]] = {
        "gsw's `_poly`": partial(gsw.frazil_properties_potential_poly, *cold),
        "the equilibrium, jitted": lambda: jax.block_until_ready(jitted(*given)),
        "its adjoint, jitted": lambda: jax.block_until_ready(gradient(*given)),
        "all nine derivatives, without JAX": partial(fc.frazil_properties_potential_first_derivatives, *cold),
    }
    times = best_times([Work(work) for work in works.values()], 10)
    rows = [
        (name, f"{1e9 * t / CELLS:.0f}", f"{times[0] / t:.1f}") for name, t in zip(works, times, strict=True)
    ]
    print_table("JAX and derivatives", ["work", "ns a cold cell", "times as fast as gsw's `_poly`"], rows)


if __name__ == "__main__":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    jax.config.update("jax_enable_x64", True)
    jax.config.update("jax_cpu_enable_async_dispatch", False)  # or one timer's work would fall to the next
    equilibrium()
    runtime_settings.backend = "jax"
    print("\n### Veros on JAX\n")
    veros_step.main(veros_step.GRIDS[1:2])  # each grid takes a minute to compile
