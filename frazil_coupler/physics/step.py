"""Phase two in a host's cells, with the terms of its totals."""

import numpy as np

from frazil_coupler.physics import Changes, Effect, surfaces
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.constants import Array
from frazil_coupler.teos10.equilibrium import within


def apply(how: Settings, given: dict[str, Array], wet: np.ndarray) -> Effect:
    state = surfaces.teos10(how.method).equilibrium(given["SA_bulk"], given["h_pot_bulk"], given["p"])
    return counted(given, given["w_before"], dict(zip(("SA", "CT", "w_Ih"), state, strict=True)))


def counted(given: dict[str, Array], before: Array, fields: dict[str, Array]) -> Effect:
    """The effect of new fields, whose w_Ih is NaN in invalid cells."""
    SA_bulk, h_pot_bulk, w_Ih = given["SA_bulk"], given["h_pot_bulk"], fields["w_Ih"]
    mass, area = (given.get(name, np.ones_like(before)) for name in ("cell_mass", "area"))
    valid = (w_Ih >= 0) & within(before, c.W_IN_MIN, c.W_IN_MAX)
    valid &= within(mass, 0.0, c.CELL_MASS_MAX) & within(area, 0.0, c.AREA_MAX)
    per_kg = [w_Ih, SA_bulk, h_pot_bulk, np.maximum(w_Ih - before, 0), np.maximum(before - w_Ih, 0)]
    new: Changes = {name: (values, valid) for name, values in fields.items()}
    return Effect(new, valid, ~valid, valid & (w_Ih > 0), [(mass * area * x)[valid] for x in per_kg])
