"""The size classes of a run with growth. `classes` is a stack (class, z, y, x) of ice mass fractions."""

import numpy as np

from frazil_coupler.config.model import RiseConfig
from frazil_coupler.driver.model.domain import Array
from frazil_coupler.driver.model.geometry import reciprocal
from frazil_coupler.physics.growth_rates import total


def share_out(w_Ih: Array, classes: Array, rise: RiseConfig) -> None:
    """Scale the classes to add up to `w_Ih`. Where they are all empty, it is divided by their shares."""
    np.maximum(classes, 0, out=classes)
    is_empty = total(classes) == 0
    for w, size in zip(classes, rise.classes, strict=True):
        w[is_empty] = size.share
    classes /= total(classes)
    classes *= w_Ih


def mean_radius(classes: Array, rise: RiseConfig, no_ice: float) -> Array:
    """In m, weighted by mass."""
    moment = np.zeros(classes.shape[1:])
    for w, size in zip(classes, rise.classes, strict=True):
        moment += w * size.radius
    ice = total(classes)
    return np.where(ice > 0, moment * reciprocal(ice), no_ice)
