"""How far the water is below its freezing point: the example of a new operation."""

import numpy as np

from frazil_coupler.physics import Effect, surfaces
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.teos10.constants import Array


def apply(how: Settings, given: dict[str, Array], wet: np.ndarray) -> Effect:
    freezing = surfaces.teos10(how.method).CT_freezing(given["SA"], given["p"])
    return Effect({"kelvin": (freezing - given["CT"], True)})
