"""The NumPy engine: the kernel's tasks, on `teos10`. It works in pieces, so that temporaries stay small."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from frazil_coupler.engine import exact
from frazil_coupler.engine.tasks import ExportFields, ExportSettings, Function, StepFields, Tally
from frazil_coupler.teos10 import column, equilibrium, freezing, inverse, poly
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.constants import Array, cp0
from frazil_coupler.teos10.equilibrium import POTENTIAL, within

NAME = "numpy"
PLANS_HOLD_ARRAYS = True

_PIECE = 8192  # cells

_FREEZING: dict[tuple[Function, str], Callable[..., Any]] = {
    (Function.T, "exact"): freezing.t_freezing,
    (Function.T_SLOPES, "exact"): freezing.t_freezing_first_derivatives,
    (Function.CT, "exact"): freezing.CT_freezing,
    (Function.CT, "poly"): poly.CT_freezing,
    (Function.CT_SLOPES, "exact"): freezing.CT_freezing_first_derivatives,
    (Function.CT_SLOPES, "poly"): poly.CT_freezing_first_derivatives,
    (Function.H_ICE, "exact"): freezing.pot_enthalpy_ice_freezing,
    (Function.H_ICE, "poly"): poly.pot_enthalpy_ice_freezing,
    (Function.H_ICE_SLOPES, "exact"): freezing.pot_enthalpy_ice_freezing_first_derivatives,
    (Function.H_ICE_SLOPES, "poly"): poly.pot_enthalpy_ice_freezing_first_derivatives,
    (Function.SA_FROM_T, "exact"): inverse.SA_freezing_from_t,
    (Function.SA_FROM_CT, "exact"): inverse.SA_freezing_from_CT,
    (Function.SA_FROM_CT, "poly"): inverse.SA_freezing_from_CT_poly,
}


def _pieces(size: int) -> Iterator[slice]:
    return (slice(start, start + _PIECE) for start in range(0, size, _PIECE))


def _answer(function: Function, method: str, *arguments: Array) -> Array:
    if function is Function.FRAZIL:
        return equilibrium.equilibrate(arguments[0], arguments[1], arguments[2], POTENTIAL[method])
    if function is Function.FRAZIL_IN_SITU:
        return equilibrium.equilibrate_in_situ(*arguments)
    first, p, *_ = arguments
    low, high = (-20.0, 1.0) if function >= Function.SA_FROM_T else (0.0, c.SA_MAX + c.SA_SLACK)
    valid = within(first, low, high) & within(p, c.P_MIN, c.P_MAX) & within(arguments[-1], -np.inf, np.inf)
    return np.where(valid, np.atleast_2d(_FREEZING[function, method](*arguments)), np.nan)


@np.errstate(all="ignore")
def evaluate(
    function: Function, method: str, arguments: Sequence[np.ndarray], results: Sequence[np.ndarray]
) -> None:
    """Fill `results` with a function of `arguments`."""
    for piece in _pieces(results[0].size):
        answer = _answer(function, method, *(argument.flat[piece].astype(float) for argument in arguments))
        for result, values in zip(results, answer, strict=True):
            result.flat[piece] = values


class _Counter:
    """Builds a tally."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self._shape = shape
        self._counts = np.zeros(4, int)
        self._first: tuple[int, ...] | None = None
        self.sums = [0] * 5

    def add(self, cells: np.ndarray, valid: np.ndarray, SA: Array, ice_cells: int) -> None:
        self._counts += cells.size, ice_cells, np.count_nonzero(valid & (SA < 0)), np.count_nonzero(~valid)
        if self._first is None and not valid.all():
            self._first = tuple(map(int, np.unravel_index(cells[~valid][0], self._shape)))

    def tally(self) -> Tally:
        wet, ice, negative, invalid = self._counts.tolist()
        return Tally(wet, ice, negative, invalid, self._first, self.sums.copy)


def _wet_cells(mask: np.ndarray | None, cells: np.ndarray) -> np.ndarray:
    """Those of the flat indices `cells` that are wet."""
    return cells if mask is None else cells[np.abs(mask.flat[cells].astype(float)) > 0]


def _take(cells: np.ndarray, *fields: np.ndarray | None) -> list[Array]:
    return [np.ones(cells.size) if field is None else field.flat[cells].astype(float) for field in fields]


@np.errstate(all="ignore")
def _step(method: str, f: StepFields) -> Tally:
    counter = _Counter(f.SA.shape)
    for piece in _pieces(f.SA.size):
        cells = _wet_cells(f.mask, np.arange(*piece.indices(f.SA.size)))
        SA_bulk, h, p, before, mass, area = _take(
            cells, f.SA_bulk, f.h_pot_bulk, f.p, f.w_Ih, f.cell_mass, f.area
        )
        answer = equilibrium.equilibrate(SA_bulk, h, p, POTENTIAL[method], c.SA_BULK_MIN)
        w = answer[2]
        valid = (w >= 0) & within(before, c.W_IN_MIN, c.W_IN_MAX)
        valid &= within(mass, 0.0, c.CELL_MASS_MAX) & within(area, 0.0, c.AREA_MAX)
        for output, values in zip((f.SA, f.CT, f.new_w_Ih), answer, strict=True):
            output.flat[cells[valid]] = values[valid]
        counter.add(cells, valid, SA_bulk, int(np.count_nonzero(w[valid])))
        for n, values in enumerate([w, SA_bulk, h, np.maximum(w - before, 0), np.maximum(before - w, 0)]):
            counter.sums[n] += exact.total((mass * area * values)[valid])
    return counter.tally()


def plan_step(method: str, fields: StepFields) -> Callable[[], Tally]:
    """A step on `fields`."""
    return partial(_step, method, fields)


def _usable(SA: Array, CT: Array, p: Array, mass: Array) -> np.ndarray:
    return equilibrium.holds_seawater(SA, cp0 * CT, p, c.SA_BULK_MIN) & within(mass, 0.0, c.CELL_MASS_MAX)


def _sweep(
    settings: ExportSettings, f: ExportFields, cells: np.ndarray, sums: Array, counter: _Counter
) -> None:
    """The wet cells of one level. `sums` holds the results for their columns."""
    ice, enthalpy, salt, heat = sums[:4]
    SA, CT, p, mass = _take(cells, f.SA, f.CT, f.p, f.cell_mass)
    valid = _usable(SA, CT, p, mass)
    (active,) = np.nonzero(valid & ((enthalpy < 0) | ~equilibrium.surely_warm(SA, cp0 * CT, p)))
    change = np.zeros((3, cells.size))
    ice_cells = 0
    if active.size:
        mix = column.mix_in_cold if settings.heat_only else column.mix_in_ice
        given = np.array([SA, CT, p, mass, ice, enthalpy])[:, active]
        new = mix(given[0], given[1], given[2], given[3], given[4], given[5], POTENTIAL[settings.method])
        valid[active] = solved = ~np.isnan(new.water)  # the ice passes an invalid cell by
        ice_cells = int(np.count_nonzero(new.freezes))
        active, new = active[solved], column.Mixed(*(values[solved] for values in new))
        change[:, active] = new.SA - SA[active], new.CT - CT[active], new.water
        salt[active] += 1e-3 * mass[active] * change[0, active]
        heat[active] += cp0 * mass[active] * change[1, active]
        ice[active], enthalpy[active] = new.ice, new.enthalpy
        if not settings.tendency_dt:
            f.SA.flat[cells[active]], f.CT.flat[cells[active]] = new.SA, new.CT
    for output, values in zip((f.dSA_dt, f.dCT_dt, f.water), change, strict=True):
        if output is not None:
            output.flat[cells] = values / (settings.tendency_dt or 1.0)
    counter.add(cells, valid, SA, ice_cells)


def _survey(settings: ExportSettings, f: ExportFields, at: np.ndarray, sums: Array) -> None:
    """Go down the swept columns `at` for what the sea ice needs to know of their top layer."""
    ice, enthalpy, _, _, latent_heat, melt_potential, top_SA, top_level = sums
    left = np.full(at.size, settings.melt_depth * c.MELT_LAYER_DENSITY)  # kg/m2
    per_level = f.SA[0].size
    for level in range(len(f.SA)):
        cells = _wet_cells(f.mask, level * per_level + at[(left > 0) | np.isnan(top_level)])
        cells = cells[_usable(*_take(cells, f.SA, f.CT, f.p, f.cell_mass))]
        if not cells.size:
            continue
        SA, CT, p, mass = _take(cells, f.SA, f.CT, f.p, f.cell_mass)
        if settings.tendency_dt:
            SA, CT = [SA, CT] + settings.tendency_dt * np.array(_take(cells, f.dSA_dt, f.dCT_dt))
        SA, p = equilibrium.nearest_known(SA, p)
        freezing_point = POTENTIAL[settings.method].CT(SA, p)
        i = cells % per_level - at[0]
        part = np.minimum(left[i], mass)
        left[i] -= part
        melt_potential[i] += cp0 * part * np.maximum(CT - freezing_point, 0)
        top = np.isnan(top_level[i])
        i = i[top]
        top_level[i], top_SA[i] = level, SA[top]
        latent_heat[i] = cp0 * freezing_point[top] * ice[i] - enthalpy[i]


@np.errstate(all="ignore")
def _export(settings: ExportSettings, f: ExportFields, columns: np.ndarray) -> Tally:
    counter = _Counter(f.SA.shape)
    per_level = columns[0].size
    for piece in _pieces(per_level):
        at = np.arange(*piece.indices(per_level))
        sums = np.zeros((len(columns), at.size))
        sums[-2:] = np.nan
        for level in reversed(range(len(f.SA))):
            cells = _wet_cells(f.mask, level * per_level + at)
            wet = cells % per_level - at[0]
            part = sums[:4, wet]
            _sweep(settings, f, cells, part, counter)
            sums[:4, wet] = part
        if len(f.SA):
            _survey(settings, f, at, sums)
        for n, values in enumerate(sums):
            columns[n, ...].flat[piece] = values
    return counter.tally()


def plan_export(settings: ExportSettings, fields: ExportFields, columns: np.ndarray) -> Callable[[], Tally]:
    """An export on `fields`. `columns` has a row for each of COLUMN_RESULTS."""
    return partial(_export, settings, fields, columns)
