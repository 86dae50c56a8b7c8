"""One piece of the input, from its stored numbers to its equilibrium."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import gsw
import numpy as np
from numpy.typing import NDArray

from frazil_coupler import atlas
from frazil_coupler.component import FrazilComponent
from frazil_coupler.equilibrate.survey import Survey
from frazil_coupler.errors import FrazilError
from frazil_coupler.grid import Grid
from frazil_coupler.netcdf import units
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Flags, Values
from frazil_coupler.teos10.constants import P_MIN, P_WARM_MAX, cp0
from frazil_coupler.teos10.equilibrium import within
from frazil_coupler.thermo import CT_freezing, frazil_properties_potential, pot_enthalpy_ice_freezing

_MID_LATITUDE = 45.0
_SEA = (P_MIN, P_WARM_MAX)  # dbar
# An instrument that is dry or switched off reads less than these.
_NO_SALT, _NO_WARMTH = 0.02, 0.01  # g/kg, degC
_COLDEST, _WARMEST = 0.3, 27  # K of supercooling; degF at which a sea has frozen

# What each of a piece's lesser counts means, after the number, in the (singular|plural).
_REMARKS = {
    "flagged": "(cell is|cells are) flagged bad or probably bad, and (was|were) left out. "
    "Give --keep-flagged to use such cells.",
    "kept": "(cell is|cells are) flagged bad or probably bad, and (was|were) used, as --keep-flagged asks.",
    "unusable": "flagged (cell has|cells have) no usable values, and (was|were) left out even so.",
    "empty": "(cell looks|cells look) like an instrument's empty record, with next to no salt, and "
    "(was|were) left out. If that is real water, give --mask 1.",
    "partial": "(cell lacks|cells lack) one of the fields, though not all, and (was|were) left out.",
    "gaps": "(cell|cells) that the mask calls water (has|have) no values, and (was|were) left out.",
    "zeros": "(cell|cells) that the mask calls water (holds|hold) zero in both fields, and (was|were) "
    "taken as fresh water at 0 degC.",
    "fresh": "(cell has|cells have) zero salinity, and (was|were) taken as fresh water. "
    "If that is land, give --mask.",
    "negative": "(cell has|cells have) a slightly negative salinity, and (freezes|freeze) as fresh water.",
    "unplaced": "(cell has|cells have) no position, or one beyond the atlas (86 S), and (uses|use) "
    "Reference Salinity.",
    "cold": f"(row is|rows are) over {_COLDEST} K below freezing, which is unlikely in a sea. Look for a "
    "number that stands for no value, a sensor in air, or a wrong column.",
    "warm": f"(row is|rows are) above {_WARMEST} degrees, with no unit. If that is Fahrenheit, end the "
    "temperature's heading with [degF].",
}


def remarks(counts: Counter[str]) -> list[str]:
    return [
        f"{counts[key]:,} " + re.sub(r"\(([\w ]+)\|([\w ]+)\)", r"\1" if counts[key] == 1 else r"\2", text)
        for key, text in _REMARKS.items()
        if counts[key]
    ]


@dataclass(frozen=True)
class Solved:
    """The wet cells of a piece, and the equilibrium of each."""

    wet: Flags
    fields: dict[str, Values]
    counts: Counter[str]


def equilibrate_piece(survey: Survey, piece: Piece) -> Solved:
    water = survey.water
    heat, salt = water.heat.read(piece), water.salt.read(piece)
    latitude = survey.latitude.read(piece)
    p = survey.vertical.pressure(piece, np.nan_to_num(latitude, nan=_MID_LATITUDE))
    counts: Counter[str] = Counter()
    allowed = survey.land.wet(piece)
    flagged = allowed & survey.quality.flagged(piece)
    keeps_flagged = survey.quality.keeps_flagged
    possible = within(heat, *water.heat.plausible) & within(salt, *water.salt.plausible) & within(p, *_SEA)
    allowed &= ~flagged | (keeps_flagged & possible)
    cells = _Cells(survey, piece, _wet(survey, piece, allowed, heat, salt, p, counts))
    heat, salt, p = cells.of(heat), cells.of(salt), cells.of(p)
    _check(cells, heat, salt, p)

    if water.heat.kind == "bulk":
        SA_bulk, h_pot_bulk = salt, heat
    else:
        SA = _absolute_salinity(cells, salt, p, latitude, counts)
        SA_bulk, h_pot_bulk = SA, cp0 * _conservative_temperature(water.heat.kind, SA, heat, p)
        if water.ice:
            _add_ice(SA_bulk, h_pot_bulk, np.nan_to_num(cells.of(water.ice.read(piece))), p)

    if keeps_flagged:  # a value that is known to be bad must not stop the rest
        unsolved = np.isnan(frazil_properties_potential(np.maximum(SA_bulk, 0), h_pot_bulk, p)[0])
        kept = ~(unsolved & cells.of(flagged))
        cells.wet[cells.wet.copy()] = kept
        SA_bulk, h_pot_bulk, p = SA_bulk[kept], h_pot_bulk[kept], p[kept]
        counts["kept"] = int(np.count_nonzero(flagged & cells.wet))
    counts["unusable" if keeps_flagged else "flagged"] = int(np.count_nonzero(flagged & ~cells.wet))

    frazil = FrazilComponent(Grid(p), {"on_invalid": "flag"})
    state = frazil.step(SA_bulk, h_pot_bulk, 0.0)
    if (first := frazil.report.first_invalid) is not None:
        raise cells.fault(
            first[0],
            f"TEOS-10 has no equilibrium for SA_bulk {SA_bulk[first]:.6g} g/kg, h_pot_bulk "
            f"{h_pot_bulk[first]:.6g} J/kg and p {p[first]:.6g} dbar. Check what each variable was taken as",
        )
    counts["wet"], counts["ice"] = p.size, int(np.count_nonzero(state.w_Ih))
    counts["negative"] = frazil.report.negative_salinity_cells
    supercooling = CT_freezing(np.maximum(SA_bulk, 0), p, survey.saturation_fraction) - h_pot_bulk / cp0
    if survey.layout.is_table:  # it states less than NetCDF does, so more may have been misread
        counts["cold"] = int(np.count_nonzero(supercooling > _COLDEST))
        if water.heat.kind != "bulk" and not units.temperature_scale(survey.layout.lead.units):
            counts["warm"] = int(np.count_nonzero(heat > _WARMEST))
    return Solved(cells.wet, state._asdict() | {"supercooling": supercooling}, counts)


@dataclass(frozen=True)
class _Cells:
    """The wet cells of a piece, in a row."""

    survey: Survey
    piece: Piece
    wet: Flags

    def of(self, values: NDArray[Any]) -> NDArray[Any]:
        return np.broadcast_to(values, self.wet.shape)[self.wet]

    def fault(self, cell: int, cause: str, fix: str = "") -> FrazilError:
        lead, is_table = self.survey.layout.lead, self.survey.layout.is_table
        fix = fix or ("If it is bad, write NaN" if is_table else "If that cell is land, give --mask NAME")
        index = zip(lead.dimensions, self.piece, np.argwhere(self.wet)[cell], strict=True)
        place = ", ".join(f"{name}={part.start + offset}" for name, part, offset in index)
        return FrazilError(f"at ({place}), counting from 0: {cause}. {fix}.")


def _wet(
    survey: Survey, piece: Piece, allowed: Flags, heat: Values, salt: Values, p: Values, counts: Counter[str]
) -> Flags:
    water, land = survey.water, survey.land
    no_heat, no_salt = np.isnan(heat), np.isnan(salt)
    zero_heat, zero_salt = water.heat.is_zero(heat), water.salt.is_zero(salt)
    wet = allowed & ~(no_heat | no_salt | np.isnan(p))
    if land.complete:
        counts["gaps"] = int(np.count_nonzero(allowed & ~wet)) if land.masks else 0
        counts["zeros"] = int(np.count_nonzero(wet & zero_heat & zero_salt))
        return np.asarray(wet)
    marked = (salt == -1) & (water.heat.kind != "bulk")  # a model's undershoot is never so exact
    blank = (no_heat | zero_heat) & (no_salt | zero_salt | marked)
    counts["partial"] = int(np.count_nonzero(allowed & ~wet & ~blank))
    wet &= ~blank
    if water.heat.kind != "bulk":
        empty = zero_heat & (np.abs(salt) < _NO_SALT)
        if water.is_measured and water.has_sea:
            empty = empty | (salt < 0) | ((salt < _NO_SALT) & (heat < _NO_WARMTH))
        counts["empty"] = int(np.count_nonzero(wet & empty))
        wet = wet & ~empty
        fresh = wet & zero_salt
        counts["fresh"] = int(np.count_nonzero(fresh))
        # Were it land, it would turn to ice unnoticed.
        if not water.has_brackish and (doubtful := fresh & (heat < 0)).any():
            name = water.salt.field.variable.name
            raise _Cells(survey, piece, doubtful).fault(
                0,
                f"`{name}` is 0 beside a temperature below 0, in a file with no brackish water",
                f"If zero salinity marks land, give --mask {name}; if it is fresh water, --mask 1",
            )
    return np.asarray(wet)


def _check(cells: _Cells, heat: Values, salt: Values, p: Values) -> None:
    """Refuse what no sea holds, before a conversion can make it look plausible."""
    water, vertical = cells.survey.water, cells.survey.vertical
    for tracer, values in ((water.heat, heat), (water.salt, salt)):
        if (odd := np.flatnonzero(~within(values, *tracer.plausible))).size:
            stored = (values[odd[0]] - tracer.shift) / tracer.factor
            cause = f"{tracer.field.variable} is {stored:.6g}, which cannot be {tracer.account}"
            raise cells.fault(odd[0], cause)
    if (odd := np.flatnonzero(~within(p, *_SEA))).size:
        stored = cells.of(vertical.read(cells.piece))[odd[0]]
        source = f"{vertical.fields[0].variable}, taken as " if vertical.fields else ""
        level = f"a depth of {stored:.6g} m" if vertical.is_depth else f"{stored:.6g} dbar"
        raise cells.fault(odd[0], f"no sea has {level} (from {source}{vertical.account}). Check its units")


def _absolute_salinity(
    cells: _Cells, salt: Values, p: Values, latitude: Values, counts: Counter[str]
) -> Values:
    survey = cells.survey
    if not survey.needs_anomaly:
        return salt
    place = []
    if survey.latitude.known and survey.longitude.known:
        place = [p, cells.of(survey.longitude.read(cells.piece)), cells.of(latitude)]
    function = "SA_from_SP" if survey.water.salt.kind == "practical" else "SA_from_Sstar"
    SA, counts["unplaced"] = atlas.convert(function, salt, place)
    return SA


def _conservative_temperature(kind: str, SA: Values, temperature: Values, p: Values) -> Values:
    if kind == "conservative":
        return temperature
    SA = np.maximum(SA, 0)
    return np.asarray(
        gsw.CT_from_pt(SA, temperature) if kind == "potential" else gsw.CT_from_t(SA, temperature, p)
    )


def _add_ice(SA: Values, h_pot: Values, w_Ih: Values, p: Values) -> None:
    """Turn the seawater's values into the mixture's, in place. The ice is at the freezing point."""
    icy = w_Ih > 0
    w = w_Ih[icy]
    h_pot[icy] = (1 - w) * h_pot[icy] + w * pot_enthalpy_ice_freezing(np.maximum(SA[icy], 0), p[icy])
    SA[icy] *= 1 - w
