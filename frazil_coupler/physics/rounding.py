"""What a host's float32 arrays make of our results. `how.single` names those arrays."""

import numpy as np

from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.host import Cells
from frazil_coupler.teos10.constants import ROUNDING_SLACK, SINGLE_ROUNDING, Array


def stored(how: Settings, name: str, values: Array) -> Array:
    """As the host's array of that name will hold them."""
    return values.astype(np.float32).astype(float) if name in how.single else values


def slack(how: Settings, cell: Cells) -> Array:
    """In K: the most supercooling that rounding can have made. A g/kg lowers freezing by under 0.08 K."""
    of_CT, of_SA = ("CT" in how.single) * (abs(cell.CT) + 1), ("SA" in how.single) * 0.08 * abs(cell.SA)
    return ROUNDING_SLACK + SINGLE_ROUNDING * (of_CT + of_SA)


def handed_back(how: Settings, name: str, old: Array, new: Array) -> tuple[Array, Array]:
    """What is written for a field, which is its value or its tendency; and the value that it then has."""
    if not how.dt:
        return new, stored(how, name, new)
    rate: Array = (new - old) / how.dt
    if f"d{name}_dt" not in how.single:
        return rate, new
    rate = stored(how, f"d{name}_dt", rate + 2 * SINGLE_ROUNDING * abs(rate))  # rounded away from freezing
    return rate, old + how.dt * rate
