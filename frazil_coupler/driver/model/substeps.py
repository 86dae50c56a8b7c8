"""Into how many parts a step is split for what acts in a column: surface fluxes, mixing, rise and freezing.

These are taken in turn, which is accurate only if each changes the water little before the next. Rising
ice and a melting shelf each drain the water at the top, at their own speed, while mixing refills it. The
error is about the share of that water that one part drains.
"""

from collections.abc import Sequence

import numpy as np

from frazil_coupler.budget import exact_total
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.model.domain import Domain
from frazil_coupler.driver.model.geometry import Geometry, interpolate, reciprocal

LARGEST_SHARE = 0.04
MOST = 100  # unless the config asks for more


def _depth_drained(speed: float, config: RunConfig, geometry: Geometry) -> np.ndarray:
    """In m, by column: the depth over which ice that rises at this speed is spread, in a steady state."""
    thickness, mixing = geometry.bundle_thickness, config.mixing
    bottom, depth, reach = np.zeros((3, *thickness.shape[1:]))
    reach += 1
    for layer, below in zip(thickness, [*thickness[1:], 0], strict=True):
        bottom += layer
        depth += reach * layer
        refill = 2 * interpolate(bottom, mixing.below_top, mixing.vertical) * reciprocal(layer + below)
        reach = np.where(bottom < config.surface.depth, reach, reach * refill / (refill + speed))
    return depth


def _rate(speed: float, where: np.ndarray, config: RunConfig, geometry: Geometry, domain: Domain) -> float:
    """The share drained in a second, over all these columns of the box."""
    if not speed or not (count := exact_total(1.0 * where[domain.interior], domain.comm)):
        return 0.0
    depths = where * _depth_drained(speed, config, geometry)
    return speed * count / exact_total(depths[domain.interior], domain.comm)


def needed(config: RunConfig, geometry: Geometry, domain: Domain, velocities: Sequence[float]) -> float:
    """How many substeps are accurate, before rounding up. The same for any decomposition. Collective."""
    sea = geometry.wet.any(axis=0)
    rates = [_rate(velocity, sea, config, geometry, domain) for velocity in velocities]
    shares = [size.share for size in config.frazil.rise.classes]
    # With growth, any class may come to hold the ice.
    rising = max(rates) if config.frazil.growth else float(np.average(rates, weights=shares))
    melting = _rate(config.surface.shelf_exchange, sea & (geometry.draft > 0), config, geometry, domain)
    return config.time.dt * max(rising, melting) / LARGEST_SHARE
