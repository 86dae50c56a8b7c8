"""One piece of the input, from its stored numbers to its equilibrium."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

import gsw
import numpy as np

from frazil_coupler import atlas
from frazil_coupler.component import FrazilComponent
from frazil_coupler.equilibrate.layout import Mask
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


@dataclass(frozen=True)
class Solved:
    """The wet cells of a piece, and the equilibrium of each."""

    wet: Flags
    fields: dict[str, Values]
    counts: Counter[str]


class Tally:
    """What the pieces add up to."""

    def __init__(self, ranks: int) -> None:
        self.counts: Counter[str] = Counter()
        self.largest = {"w_Ih": 0.0, "supercooling": -np.inf}
        self.wet_by_rank = [0] * ranks

    def add(self, solved: Solved, rank: int) -> None:
        self.counts += solved.counts
        self.wet_by_rank[rank] += solved.counts["wet"]
        for name, so_far in self.largest.items():
            self.largest[name] = float(np.fmax.reduce(solved.fields[name], initial=so_far))

    def remarks(self) -> list[str]:
        return [
            f"{count:,} " + re.sub(r"\(([\w ]+)\|([\w ]+)\)", r"\1" if count == 1 else r"\2", text)
            for key, text in _REMARKS.items()
            if (count := self.counts[key])
        ] + ([] if self.counts["wet"] else ["No cell is wet. Check the lines above."])


def equilibrate_piece(survey: Survey, piece: Piece) -> Solved:
    choices, cells = survey.choices, _Cells(survey, piece)
    allowed = cells.passing(survey.land)
    flagged = allowed & ~cells.passing(survey.flags)
    wet = cells.wet(allowed & (~flagged | (choices.keep_flagged & cells.possible)))
    cells.check(wet)
    SA_bulk, h_pot_bulk, p = cells.bulk(wet)

    if choices.keep_flagged:  # a value that is known to be bad must not stop the rest
        unsolved = np.isnan(frazil_properties_potential(np.maximum(SA_bulk, 0), h_pot_bulk, p)[0])
        kept = ~(unsolved & flagged[wet])
        wet[wet.copy()] = kept
        SA_bulk, h_pot_bulk, p = SA_bulk[kept], h_pot_bulk[kept], p[kept]
    cells.count("kept", flagged & wet)
    cells.count("unusable" if choices.keep_flagged else "flagged", flagged & ~wet)

    frazil = FrazilComponent(Grid(p), {"on_invalid": "flag"})
    state = frazil.step(SA_bulk, h_pot_bulk, 0.0)
    if (first := frazil.report.first_invalid) is not None:
        raise cells.fault(
            np.argwhere(wet)[first],
            f"TEOS-10 has no equilibrium for SA_bulk {SA_bulk[first]:.6g} g/kg, h_pot_bulk "
            f"{h_pot_bulk[first]:.6g} J/kg and p {p[first]:.6g} dbar. Check what each variable was taken as",
        )
    cells.counts.update(wet=p.size, negative=frazil.report.negative_salinity_cells)
    cells.count("ice", state.w_Ih != 0)
    supercooling = CT_freezing(np.maximum(SA_bulk, 0), p, choices.saturation_fraction) - h_pot_bulk / cp0
    if survey.layout.is_table:  # it states less than NetCDF does, so more may have been misread
        cells.count("cold", supercooling > _COLDEST)
        if survey.heat.kind != "bulk" and not units.temperature_scale(survey.layout.lead.units):
            cells.count("warm", wet & (cells.heat > _WARMEST))
    return Solved(wet, state._asdict() | {"supercooling": supercooling}, cells.counts)


class _Cells:
    """The values of a piece, as they were read."""

    def __init__(self, survey: Survey, piece: Piece) -> None:
        self.survey, self.piece = survey, piece
        heat, salt, latitude = survey.heat.read(piece), survey.salt.read(piece), survey.latitude.read(piece)
        p = survey.vertical.pressure(piece, np.nan_to_num(latitude, nan=_MID_LATITUDE))
        self.heat, self.salt, self.p, self.latitude = np.broadcast_arrays(heat, salt, p, latitude)
        self.possible = within(heat, *survey.heat.plausible) & within(salt, *survey.salt.plausible)
        self.possible &= within(p, *_SEA)
        self.counts: Counter[str] = Counter()

    def passing(self, masks: list[Mask]) -> Flags:
        verdicts = (mask.passes(self.piece) for mask in masks)
        return reduce(np.logical_and, verdicts, np.ones_like(self.possible))

    def count(self, key: str, cells: Flags) -> None:
        self.counts[key] = int(np.count_nonzero(cells))

    def fault(self, cell: Iterable[int], cause: str, fix: str = "") -> FrazilError:
        lead, is_table = self.survey.layout.lead, self.survey.layout.is_table
        fix = fix or ("If it is bad, write NaN" if is_table else "If that cell is land, give --mask NAME")
        index = zip(lead.dimensions, self.piece, cell, strict=True)
        place = ", ".join(f"{name}={part.start + offset}" for name, part, offset in index)
        return FrazilError(f"at ({place}), counting from 0: {cause}. {fix}.")

    def wet(self, allowed: Flags) -> Flags:
        """Those of the allowed cells whose values are water's."""
        survey, heat, salt = self.survey, self.heat, self.salt
        no_heat, no_salt = np.isnan(heat), np.isnan(salt)
        zero_heat, zero_salt = survey.heat.is_zero(heat), survey.salt.is_zero(salt)
        wet = allowed & ~(no_heat | no_salt | np.isnan(self.p))
        if survey.masks_all:
            self.count("gaps", allowed & ~wet & bool(survey.land))
            self.count("zeros", wet & zero_heat & zero_salt)
            return np.asarray(wet)
        marked = (salt == -1) & (survey.heat.kind != "bulk")  # a model's undershoot is never so exact
        blank = (no_heat | zero_heat) & (no_salt | zero_salt | marked)
        self.count("partial", allowed & ~wet & ~blank)
        wet &= ~blank
        if survey.heat.kind != "bulk":
            empty = zero_heat & (np.abs(salt) < _NO_SALT)
            if survey.is_measured and survey.has_sea:
                empty = empty | (salt < 0) | ((salt < _NO_SALT) & (heat < _NO_WARMTH))
            self.count("empty", wet & empty)
            wet = wet & ~empty
            self.count("fresh", wet & zero_salt)
            # Were it land, it would turn to ice unnoticed.
            if (doubtful := wet & zero_salt & (heat < 0)).any() and not survey.has_brackish:
                name = survey.salt.field.variable.name
                raise self.fault(
                    np.argwhere(doubtful)[0],
                    f"`{name}` is 0 beside a temperature below 0, in a file with no brackish water",
                    f"If zero salinity marks land, give --mask {name}; if it is fresh water, --mask 1",
                )
        return np.asarray(wet)

    def check(self, wet: Flags) -> None:
        """Refuse what no sea holds, before a conversion can make it look plausible."""
        if not (odd := wet & ~self.possible).any():
            return
        cell, vertical = tuple(np.argwhere(odd)[0]), self.survey.vertical
        for tracer, value in ((self.survey.heat, self.heat[cell]), (self.survey.salt, self.salt[cell])):
            if not within(value, *tracer.plausible):
                stored = (value - tracer.shift) / tracer.factor
                cause = f"{tracer.field.variable} is {stored:.6g}, which cannot be {tracer.account}"
                raise self.fault(cell, cause)
        stored = np.broadcast_to(vertical.read(self.piece), wet.shape)[cell]
        source = f"{vertical.fields[0].variable}, taken as " if vertical.fields else ""
        level = f"a depth of {stored:.6g} m" if vertical.is_depth else f"{stored:.6g} dbar"
        raise self.fault(cell, f"no sea has {level} (from {source}{vertical.account}). Check its units")

    def bulk(self, wet: Flags) -> tuple[Values, Values, Values]:
        """SA_bulk, h_pot_bulk and p of the wet cells, in a row."""
        survey = self.survey
        heat, SA, p = self.heat[wet], self.salt[wet], self.p[wet]
        if survey.heat.kind == "bulk":
            return SA, heat, p
        if survey.needs_anomaly:
            longitude = np.broadcast_to(survey.longitude.read(self.piece), wet.shape)
            place = [p, longitude[wet], self.latitude[wet]] if survey.is_placed else []
            function = "SA_from_SP" if survey.salt.kind == "practical" else "SA_from_Sstar"
            SA, self.counts["unplaced"] = atlas.convert(function, SA, place)
        if survey.heat.kind == "potential":
            heat = gsw.CT_from_pt(np.maximum(SA, 0), heat)
        elif survey.heat.kind == "in-situ":
            heat = gsw.CT_from_t(np.maximum(SA, 0), heat, p)
        h_pot = cp0 * heat
        if survey.ice:
            _add_ice(SA, h_pot, np.broadcast_to(survey.ice.read(self.piece), wet.shape)[wet], p)
        return SA, h_pot, p


def _add_ice(SA: Values, h_pot: Values, w_Ih: Values, p: Values) -> None:
    """Turn the seawater's values into the mixture's, in place. The ice is at the freezing point."""
    icy = w_Ih > 0  # and so not NaN
    w = w_Ih[icy]
    h_pot[icy] = (1 - w) * h_pot[icy] + w * pot_enthalpy_ice_freezing(np.maximum(SA[icy], 0), p[icy])
    SA[icy] *= 1 - w
