"""Files that hold the same variables for different periods, read as one."""

from collections import defaultdict
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from frazil_coupler.netcdf.names import words
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Variable

# What must be alike for the stored numbers of two files to mean the same.
_ENCODING = words("units calendar standard_name scale_factor add_offset _fillvalue missing_value")


class Series(Variable):
    """One variable, continued from file to file along its time axis."""

    def __init__(self, parts: list[Variable], axis: int) -> None:
        super().__init__(parts[0].path, parts[0].stored)
        self._parts, self._axis, self._last_read = parts, axis, parts[0]
        self._starts = [0, *accumulate(part.shape[axis] for part in parts)]
        self.shape = (*self.shape[:axis], self._starts[-1], *self.shape[axis + 1 :])

    def raw(self, piece: Piece) -> NDArray[Any]:
        axis, slabs = self._axis, []
        piece = piece or tuple(slice(0, length) for length in self.shape)
        for part, (start, stop) in zip(self._parts, pairwise(self._starts), strict=True):
            own = slice(max(piece[axis].start, start) - start, min(piece[axis].stop, stop) - start)
            if own.start < own.stop:
                if part is not self._last_read:  # or memory would grow with the number of files
                    self._last_read.drop_cache()
                    self._last_read = part
                slabs.append(part.raw((*piece[:axis], own, *piece[axis + 1 :])))
        return np.concatenate(slabs, axis=axis)


def join(variables: list[Variable], clocks: list[Variable]) -> list[Variable]:
    """Replace what continues from file to file by a series. `clocks` are the files' time coordinates."""
    families = defaultdict(list)
    for clock in clocks:
        own = [variable for variable in variables if variable.path == clock.path]
        timed = sorted((v for v in own if clock.dimensions[0] in v.dimensions), key=lambda v: v.name)
        fixed = (v for v in own if v.is_coordinate and not v.is_text and v not in timed)
        axes = sorted((v.name, v.head().tobytes()) for v in fixed)
        families[(*(_signature(v, clock) for v in timed), *axes)].append((clock.head(), clock, timed))
    for family in families.values():
        family.sort(key=lambda member: member[0][0])
        if len(family) > 1 and all(early[0].max() < late[0].min() for early, late in pairwise(family)):
            dimension = family[0][1].dimensions[0]
            for parts in zip(*(timed for _, _, timed in family), strict=True):
                variables = [variable for variable in variables if variable not in parts]
                variables.append(Series(list(parts), parts[0].dimensions.index(dimension)))
    return variables


def _signature(variable: Variable, clock: Variable) -> tuple[object, ...]:
    shape = tuple((name, name == clock.dimensions[0] or size) for name, size in variable.sizes.items())
    return variable.name, variable.dtype, shape, *map(variable.text, _ENCODING)
