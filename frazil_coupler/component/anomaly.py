"""From practical to Absolute Salinity where the position is known: a ratio and an offset for each cell."""

import numpy as np

from frazil_coupler import atlas
from frazil_coupler.component.call import Call
from frazil_coupler.errors import FrazilError
from frazil_coupler.physics import host
from frazil_coupler.physics.generated.settings import Settings

_SALINITY = 32.0  # any will do, since the atlas is linear; a power of two divides without rounding


class Anomaly:
    """The atlas is slow, so its answers are kept while the pressure and the position are the same."""

    def __init__(self) -> None:
        self._asked: list[np.ndarray] = []
        self._line: dict[str, np.ndarray] = {}

    @np.errstate(all="ignore")  # land may hold anything
    def line(self, call: Call, how: Settings) -> dict[str, np.ndarray]:
        """For a call that has the grid's p and longitude."""
        if "latitude" not in call.arrays:
            raise FrazilError(
                f"Absolute Salinity needs the whole position: give {call.tile.dialect.grid} a latitude too."
            )
        for name, limit in atlas.LIMITS.items():
            if (wrong := call.first_in_water(name, -limit, limit)) is not None:
                raise FrazilError(
                    f"{name} must lie from -{limit:g} to {limit:g} degrees in every wet column, but one has "
                    f"{wrong:g}. Are the two swapped, or is it an unmasked fill value?"
                )
        given = [call.tile.align(name, call.arrays[name]) for name in ("p", *atlas.LIMITS)]
        if not self._asked or not all(map(_same, given, self._asked)):
            p, *position = asked = [array.astype(float) for array in given]
            offset = atlas.convert("SA_from_SP", np.zeros(()), [np.zeros(()), *position])[0]
            place = [host.pressure(how, p, position[1]), *position]
            ratio = (atlas.convert("SA_from_SP", np.array(_SALINITY), place)[0] - offset) / _SALINITY
            self._line = {"salinity_ratio": np.asarray(ratio), "salinity_offset": offset}
            self._asked = asked
        return self._line


def _same(now: np.ndarray, then: np.ndarray) -> bool:
    return np.array_equal(now, then) or np.array_equal(now, then, equal_nan=True)
