"""Advection, diffusion and convection. Advection is split into as many parts as the flow needs."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from frazil_coupler import parallel
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.model import flow
from frazil_coupler.driver.model.advection import Sweep
from frazil_coupler.driver.model.convection import Convection
from frazil_coupler.driver.model.domain import Array, Domain, X, Y, Z
from frazil_coupler.driver.model.geometry import Geometry, reciprocal, shifted
from frazil_coupler.driver.model.mixing import VerticalMixing
from frazil_coupler.driver.model.stopwatch import Stopwatch
from frazil_coupler.errors import FrazilError

MAX_SUBSTEPS = 100
# The stack of transported fields; any size classes follow.
SALT, HEAT, ICE = 0, 1, 2


class Transport:
    """Moves a stack of `count` fields, (field, z, y, x), in place. Collective.

    A step is `advections` calls of `advect`, each in `substeps` parts, and `mixings` calls of `mix`.
    """

    def __init__(
        self,
        config: RunConfig,
        geometry: Geometry,
        domain: Domain,
        count: int,
        advections: int = 1,
        mixings: int = 1,
    ) -> None:
        self._domain, self._geometry = domain, geometry
        thickness = geometry.bundle_thickness
        flows = flow.transports(config.flow, geometry)
        exchanges = [
            np.zeros_like(thickness),
            config.mixing.horizontal / config.grid.dy**2 * flow.opening(thickness, Y),
            config.mixing.horizontal / config.grid.dx**2 * flow.opening(thickness, X),
        ]
        needed = self._substeps(flow.emptying_rate(thickness, flows, exchanges), config.time.dt)
        self.substeps = math.ceil(needed / advections)
        for values in (*flows, *exchanges):
            values *= config.time.dt / (advections * self.substeps)

        moves = [bool(flows[axis][domain.interior].any() or exchanges[axis].any()) for axis in (Z, Y, X)]
        moves_anywhere = np.any(parallel.from_all(domain.comm, moves), axis=0)
        axes = [axis for axis in (X, Y, Z) if moves_anywhere[axis]]
        self._sweeps = []
        for axis in axes:
            after = np.array([self._thickness_after(axis, order, flows) for order in (axes, axes[::-1])])
            self._sweeps.append(Sweep(axis, thickness, flows[axis], exchanges[axis], after))
        self._mixing = VerticalMixing(thickness, config.mixing, config.time.dt / mixings, count)
        self._convection = Convection(domain.without_halos(thickness), config)

    def _substeps(self, rates: Array, dt: float) -> int:
        """How many parts a step needs, or an error that names the limit."""
        domain, rates = self._domain, rates[self._domain.interior]
        fastest = (0.0, 0, 0, 0)
        if rates.size:
            k, j, i = (int(n) for n in np.unravel_index(rates.argmax(), rates.shape))
            layer = int(self._geometry.thick_layers[k])
            fastest = (float(rates.max()), layer, j + domain.window[0].start, i + domain.window[1].start)
        rate, *cell = max(parallel.from_all(domain.comm, fastest))
        if not rate * dt <= MAX_SUBSTEPS:
            raise FrazilError(
                f"time.dt is {dt:g} s, but the flow and horizontal mixing allow {1 / rate:.3g} s in cell "
                f"(z, y, x) = {tuple(cell)}, and a step is split into {MAX_SUBSTEPS} parts at most. "
                f"Set time.dt below {0.99 * MAX_SUBSTEPS / rate:.3g}, slow the flow, or enlarge that cell."
            )
        return max(math.ceil(rate * dt), 1)

    def _thickness_after(self, axis: int, order: list[int], flows: list[Array]) -> Array:
        """What the sweeps up to this one leave of each interior cell; 0 in halos, which never change."""
        thickness = self._geometry.bundle_thickness
        if axis != order[-1]:
            for done in order[: order.index(axis) + 1]:
                thickness = thickness + (shifted(flows[done], done, -1) - flows[done])
        return self._domain.without_halos(thickness)

    @contextmanager
    def _bundled(self, fields: Array) -> Iterator[Array]:
        """The fields' means over each thick layer and its thin neighbours, which all then take the result."""
        geometry = self._geometry
        if len(geometry.thick_layers) == len(geometry.bundle_of):
            yield fields
            return
        means = np.ascontiguousarray(fields[:, geometry.thick_layers])
        for k, bundle in enumerate(geometry.bundle_of):
            if k != (thick := geometry.thick_layers[bundle]):
                share = geometry.thickness[k] * reciprocal(geometry.bundle_thickness[bundle])
                means[:, bundle] += share * (fields[:, k] - fields[:, thick])
        yield means
        fields[...] = means[:, geometry.bundle_of]

    def advect(self, fields: Array, call: int, stopwatch: Stopwatch) -> None:
        """Advect, and diffuse along the layers. `call` counts from the run's first start."""
        with self._bundled(fields) as bundles:
            for substep in range(call * self.substeps, (call + 1) * self.substeps):
                order = substep % 2  # taking the axes back and forth keeps the splitting second order
                for sweep in reversed(self._sweeps) if order else self._sweeps:
                    with stopwatch("halo exchange"):
                        self._domain.exchange(bundles, sweep.axis)
                    with stopwatch("advection"):
                        sweep(bundles, order)

    def mix(self, fields: Array) -> None:
        """Diffuse across the layers."""
        with self._bundled(fields) as bundles:
            self._mixing(bundles, bundles[ICE])

    def mixed(self, field: Array) -> Array:
        """What one `mix` makes of a field, in water with little ice."""
        fields = np.zeros((ICE + 1, *field.shape))
        fields[0] = field
        self.mix(fields)
        return fields[0]

    def overturn(self, fields: Array, p: Array) -> None:
        """Mix the water that is unstable."""
        with self._bundled(fields) as bundles:
            self._convection(bundles, p if bundles is fields else p[self._geometry.thick_layers])
