"""Size classes and cells for the tests of growth."""

import gsw
import numpy as np
from water import cp0

from frazil_coupler import FrazilComponent
from frazil_coupler.config import Config, load
from frazil_coupler.physics.growth_rates import rates_of

TEN = {
    "classes": [{"radius": 1e-3 * r} for r in (0.01, 0.05, 0.15, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 2)],
    "aspect_ratio": 0.02,
}
SIXTEEN = {"classes": [{"radius": 1e-5 * 2 ** (0.6 * j)} for j in range(16)], "thickness": 5e-5}
ONE = {"classes": [{"radius": 0.5e-3}]}


def component(grid, config):
    """What the tests call `rise` and `grow` on."""
    return FrazilComponent(grid, config)


def rates(config):
    """The tables of `physics.growth_rates` for a config."""
    config = load(Config, config)
    return rates_of(config.rise.sizes, config.settings)


def supercooling(SA, CT, p):
    """In K, by gsw."""
    return gsw.CT_freezing(SA, p, 0) - CT


def ice_free(supercooled_by, SA=34.5, p=0.0):
    """SA_bulk and h_pot_bulk of water without ice, so many K below its freezing point."""
    h_pot_bulk = cp0 * (gsw.CT_freezing(SA, p, 0) - np.atleast_1d(supercooled_by))
    return SA + np.zeros_like(h_pot_bulk), h_pot_bulk
