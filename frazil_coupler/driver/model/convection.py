"""Convective adjustment: water that is denser than the water below it mixes with it, until none is.

Two cells are compared by TEOS-10's density, with both brought to the pressure between them. Their ice counts
in that density, as it does in a real suspension.
"""

import gsw
import numpy as np
from numpy.typing import NDArray

from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.model.domain import Array, Z
from frazil_coupler.driver.model.geometry import shifted, sums_by
from frazil_coupler.teos10.constants import cp0
from frazil_coupler.thermo import bulk_density, frazil_properties_potential, pot_enthalpy_ice_freezing

Flags = NDArray[np.bool_]

_NEGLIGIBLE = 1e-6  # kg/m3: a smaller inversion starts nothing
# Density is not linear, so mixing can leave a far smaller inversion. Past this, the column is done again.
_LEFT_OVER = 1e-3  # kg/m3
_MOST_PASSES = 10
_BLOCK_CELLS = 16000


def _density(config: RunConfig, fields: Array, p: Array) -> Array:
    """In kg/m3, of a stack of fields. Without growth, a cell is in equilibrium at the given pressure."""
    SA_bulk, h_pot_bulk = np.maximum(fields[0], 0), fields[1]  # rounding can take fresh water below 0
    if config.frazil.growth:
        w_Ih = fields[2]
        SA = SA_bulk / (1 - w_Ih)
        in_ice = np.where(w_Ih > 0, w_Ih * pot_enthalpy_ice_freezing(SA, p), 0)
        CT = (h_pot_bulk - in_ice) / ((1 - w_Ih) * cp0)
    else:
        SA, CT, w_Ih = frazil_properties_potential(SA_bulk, h_pot_bulk, p)
    seawater = gsw.rho(SA, CT, p)
    return bulk_density(seawater, SA, w_Ih, p) if config.mixing.ice_buoyancy == "on" else seawater


def _numbered(ends: Flags) -> NDArray[np.intp]:
    """The number of the run that each item is in."""
    return np.cumsum(ends, dtype=np.intp) - ends


def _run_ends(gain: Array, mass: Array) -> Flags:
    """Whether each cell is the last of a run of cells that must mix. Arrays are (column, z).

    `gain` is how much denser the next cell down is, and NaN where there is none to mix with. Each run is
    joined to the next until it is lighter than that, which gives the least mixing that is stable.
    """
    is_closed = np.isnan(gain)
    density = np.zeros(gain.shape)
    np.cumsum(np.where(is_closed, 0, gain)[:, :-1], axis=1, out=density[:, 1:])
    result = np.zeros(gain.size, bool)
    is_closed, weight, mass = is_closed.ravel(), (density * mass).ravel(), mass.ravel()
    last, column = np.arange(gain.size), np.arange(gain.size) // gain.shape[1]
    while last.size:
        mean = weight / mass
        ends = is_closed[last]
        ends[:-1] |= mean[:-1] < mean[1:]
        is_busy = np.zeros(len(gain), bool)
        is_busy[column[~ends]] = True
        if not (goes_on := is_busy[column]).all():
            result[last[~goes_on]] = True
            ends, last, column, mass, weight = (a[goes_on] for a in (ends, last, column, mass, weight))
        run = _numbered(ends)
        last, column, mass, weight = (
            last[ends],
            column[ends],
            sums_by(run, mass),
            sums_by(run, weight),
        )
    return result.reshape(gain.shape)


class Convection:
    """Overturns a domain's columns, but for cells of no `thickness`. No column depends on another."""

    def __init__(self, thickness: Array, config: RunConfig) -> None:
        self._thickness, self._config = thickness.ravel(), config
        self._layer = thickness[0].size  # from a cell to the next down, once flattened
        self._levels = np.arange(len(thickness)) * self._layer
        self._is_open = ((thickness > 0) & (shifted(thickness, Z, +1) > 0)).ravel()
        columns = np.flatnonzero((thickness > 0).sum(axis=Z) > 1)
        width = max(_BLOCK_CELLS // len(thickness), 1)
        self._blocks = [columns[i : i + width] for i in range(0, len(columns), width)]

    def __call__(self, fields: Array, p: Array) -> None:
        """Mix contiguous fields in place. They start with SA_bulk, h_pot_bulk and, with growth, w_Ih."""
        fields, p = fields.reshape(len(fields), -1), p.ravel()
        for columns in self._blocks:
            cells = columns[:, None] + self._levels
            gain, is_stale = np.full(cells.shape, np.nan), self._is_open[cells]
            for number in range(_MOST_PASSES):
                gain[is_stale] = self._gain(fields, p, cells[is_stale])
                unstable = (gain < -(_LEFT_OVER if number else _NEGLIGIBLE)).any(axis=1)
                if not unstable.any():
                    break
                cells, gain = cells[unstable], gain[unstable]
                thickness = self._thickness[cells]
                ends = _run_ends(gain, np.where(thickness > 0, thickness, 1))
                mixes = ~ends | ~np.roll(ends, 1, axis=1)
                _mix(fields, cells[mixes], thickness[mixes], ends[mixes])
                gain[~ends] = 0
                is_stale = ends & (mixes | np.roll(mixes, -1, axis=1)) & self._is_open[cells]

    def _gain(self, fields: Array, p: Array, cells: NDArray[np.intp]) -> Array:
        """How much denser the cell below each of these is. NaN if either is invalid."""
        pairs = np.stack([cells, cells + self._layer])
        upper, lower = _density(self._config, fields[:3].take(pairs, axis=1), (p[pairs[0]] + p[pairs[1]]) / 2)
        return lower - upper


def _mix(fields: Array, cells: NDArray[np.intp], thickness: Array, ends: Flags) -> None:
    """Give each run of cells its mean. Counted from one of its values, that of a uniform field is exact."""
    run = _numbered(ends)
    share = thickness / sums_by(run, thickness)[run]
    for field in fields:
        values = field[cells]
        last = values[ends]
        field[cells] = (last + sums_by(run, share * (values - last[run])))[run]
