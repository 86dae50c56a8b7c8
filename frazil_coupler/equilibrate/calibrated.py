"""Calibrated values, which Argo and the formats made after it keep beside the raw ones as `NAME_ADJUSTED`."""

from collections.abc import Callable
from dataclasses import dataclass

import netCDF4
import numpy as np

from frazil_coupler.equilibrate.layout import Gridded, Layout
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import units
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Flags, Values

SUFFIX = "_adjusted"
# Argo's data modes: real time, real time with an adjustment, and delayed.
_RAW_MODES, _ADJUSTED_MODES = [*b"Rr"], [*b"AaDd"]
_UNUSED_FLAGS = (0, 9)  # "not checked" and "missing", with which some files fill what they never adjusted


@dataclass(frozen=True, kw_only=True)
class Calibrated(Gridded):
    """A raw variable, read as its adjusted twin wherever that applies."""

    adjusted: Gridded
    applies: Callable[[Piece], Flags]
    rule: str
    lenient: bool  # may a raw value stand in for one that calibration left empty?

    def read(self, piece: Piece, plausible: tuple[float, float] | None = None) -> Values:
        raw, adjusted = super().read(piece, plausible), self.adjusted.read(piece, plausible)
        return np.where(self.applies(piece) & ~(self.lenient & np.isnan(adjusted)), adjusted, raw)

    @property
    def name(self) -> str:
        return f"{self.adjusted.name} {self.rule}, else {self.variable.name}"


def twin(layout: Layout, raw: Gridded) -> Gridded | None:
    return layout.keyed(raw.variable.key + SUFFIX)


def calibrated(layout: Layout, field: Gridded, lenient: bool) -> Gridded:
    """Either of a raw variable and its twin, as the pair; any other variable, as it is."""
    key = field.variable.key
    raw = (layout.keyed(key.removesuffix(SUFFIX)) if key.endswith(SUFFIX) else None) or field
    if (adjusted := twin(layout, raw)) is None:
        return field
    for scale in (units.dbar, units.metres, units.temperature_scale):
        if len({scale(raw.variable.units), scale(adjusted.variable.units)} - {None}) > 1:
            raise FrazilError(
                f"{raw.variable} and `{adjusted.name}` differ in their units. Name the one to use with "
                "--temperature, --salinity, --pressure or --depth."
            )
    source, mode = _modes(layout, raw.variable.key)
    flags = layout.keyed(f"{adjusted.variable.key}_qc", text=True)

    def applies(piece: Piece) -> Flags:
        """By whole profiles: within one, an empty adjusted value is one that calibration rejected."""
        columns = tuple(slice(0, layout.shape[a]) if a == layout.vertical else s for a, s in enumerate(piece))
        done = np.isfinite(adjusted.read(columns))
        if flags:
            done = done | ~np.isin(np.nan_to_num(flags.read(columns)), _UNUSED_FLAGS)
        if layout.vertical is not None:
            done = np.asarray(done.any(axis=layout.vertical, keepdims=True))
        modes = mode(piece)
        return np.isin(modes, _ADJUSTED_MODES) | (done & ~np.isin(modes, _RAW_MODES))

    rule = f"where {source} is A or D" if source else "where it is filled in"
    return Calibrated(**vars(raw), adjusted=adjusted, applies=applies, rule=rule, lenient=lenient)


def _modes(layout: Layout, key: str) -> tuple[str, Callable[[Piece], Values]]:
    """The variable that gives each profile's data mode, and a reader of its letters' codes."""
    texts = {v.key: v for v in layout.catalog.everything if v.is_text and v.path == layout.lead.path}
    table, parameters = texts.get("parameter_data_mode"), texts.get("station_parameters")
    if table and parameters and table.dimensions[:1] == layout.lead.dimensions[:1] and len(table.shape) > 1:
        # Synthetic profiles have a mode for each parameter, in an order that may change between profiles.
        codes = table.read(()).reshape(table.shape[:2])
        raw = parameters.raw(())
        listed = netCDF4.chartostring(raw, "latin-1") if parameters.has_letters else raw.astype(str)
        own = np.where(np.char.lower(np.char.strip(listed)) == key, codes, 0).max(axis=1)
        own = own.reshape(-1, *[1] * (len(layout.shape) - 1))
        return table.name, lambda piece: own[piece[0]]
    if mode := layout.keyed(f"{key}_data_mode", text=True) or layout.keyed("data_mode", text=True):
        return mode.name, mode.read
    return "", lambda piece: np.array(np.nan)
