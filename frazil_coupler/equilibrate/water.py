"""Which variables hold the water's salt and heat."""

import math
import re
from dataclasses import dataclass

import numpy as np

from frazil_coupler.equilibrate import roles, tracers
from frazil_coupler.equilibrate.calibrated import SUFFIX, Calibrated, calibrated
from frazil_coupler.equilibrate.choices import Choices, Unclear
from frazil_coupler.equilibrate.layout import Gridded, Layout, Misfit
from frazil_coupler.equilibrate.tracers import Tracer
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import pieces, units
from frazil_coupler.netcdf.catalog import Catalog
from frazil_coupler.netcdf.variable import Variable, looks_like_fill

_ROLES = {
    "temperature": (roles.TEMPERATURE, roles.SURFACE_TEMPERATURE),
    "salinity": (roles.SALINITY, roles.SURFACE_SALINITY),
}
_HINTS = {
    "temperature": ", and give --temperature-kind unless its attributes state it",
    "salinity": ". A conductivity will not do: convert it first, as with gsw.SP_from_C",
}
_BRACKISH = 5.0  # g/kg
_NINES = (99, 99.9, 99.99, 99.999)  # a brine could be this salty, but not so exactly
_POSSIBLE_NINES, _APART = (9.99, 9.999, 9.9999, *_NINES), 1.0  # water may have these values too
_FEWEST_FILLED = 5  # cells; a tight packing puts the coldest, freshest cell at the integers' limit too


@dataclass(frozen=True, kw_only=True)
class Water:
    layout: Layout
    heat: Tracer  # of kind "bulk", "conservative", "potential" or "in-situ"
    salt: Tracer  # of kind "bulk", "absolute", "preformed" or "practical"
    ice: Gridded | None = None  # ice that is already there, beside a temperature and a salinity
    has_brackish: bool = True
    has_sea: bool = True
    shared_fills: tuple[float, ...] = ()

    @property
    def is_measured(self) -> bool:
        """Instruments give in-situ temperature, and few models do."""
        return self.heat.kind == "in-situ" and self.layout.model is None


def find_water(catalog: Catalog, choices: Choices) -> Water:
    """Bulk fields if there are any and the user names no others; otherwise temperature and salinity."""
    if choices.temperature is None and choices.salinity is None and (water := _bulk(catalog)):
        return water
    temperature = _pick(catalog, "temperature", choices.temperature)
    layout = Layout(catalog, temperature)
    salinity = _pick(catalog, "salinity", choices.salinity, layout)
    if salinity is temperature:
        raise FrazilError(f"{salinity} cannot be both: check --temperature and --salinity.")
    if _is_no_salinity(salinity):
        label = f"in `{salinity.units}`" if salinity.units else "named like a conductivity"
        raise FrazilError(
            f"{salinity} is {label}, so it is no salinity: check --salinity{_HINTS['salinity']}."
        )
    warmth, saltiness = layout.fit(temperature), _beside(layout, salinity)
    shared_fills = _shared_fills(warmth, saltiness)
    for variable in (temperature, salinity):
        variable.found_fills += shared_fills
    if not salinity.is_packed:
        salinity.found_fills += _NINES
    # A variable that the user names is taken as it is.
    warmth = warmth if choices.temperature else calibrated(layout, warmth, choices.keep_flagged)
    saltiness = saltiness if choices.salinity else calibrated(layout, saltiness, choices.keep_flagged)
    heat = tracers.as_temperature(layout, warmth, choices.temperature_kind)
    if heat.kind == "in-situ" or layout.is_table:
        for field in (warmth, saltiness):
            _add_lone_nines(field)
    salt = tracers.as_salinity(layout, saltiness, heat.kind, choices)
    seen = tracers.sample(salinity) * salt.factor
    return Water(
        layout=layout,
        heat=heat,
        salt=salt,
        ice=next(iter(layout.fitting(catalog.playing(roles.ICE))), None),
        has_brackish=seen.size == 0 or bool(np.any((seen > 0) & (seen < _BRACKISH))),
        has_sea=bool(np.any(seen >= _BRACKISH)),
        shared_fills=shared_fills,
    )


def _add_lone_nines(field: Gridded) -> None:
    """In measurements, 9.999 and its like stand for no value, unless other values come near them."""
    for variable in [field.variable, *([field.adjusted.variable] if isinstance(field, Calibrated) else [])]:
        seen = tracers.sample(variable)
        others = seen[~np.isin(seen.round(4), _POSSIBLE_NINES)]
        if others.size and not variable.is_packed:
            variable.found_fills += [n for n in _POSSIBLE_NINES if np.abs(others - n).min() > _APART]


def _shared_fills(temperature: Gridded, salinity: Gridded) -> tuple[float, ...]:
    """Undeclared fill values that unpack to possible water: -1, or -9999 in packed integers.

    They give themselves away as one round number, stored in both fields of many cells.
    """
    if salinity.links or all(
        field.variable.is_packed and field.variable.declared_fills for field in (temperature, salinity)
    ):
        return ()
    found = []
    for piece in pieces.spread(temperature.variable.cut())[: pieces.TRIALS]:
        stored = temperature.raw(piece)
        possible = (np.abs(temperature.read(piece)) < 400) & (salinity.read(piece) >= tracers.SALINITY[0])
        found.append(stored[possible & (stored == salinity.raw(piece))].astype(np.float64))
    values, counts = np.unique(np.concatenate(found), return_counts=True)
    values = values[(counts >= _FEWEST_FILLED) & (values != 0)]
    if values.size > 1:  # two profiles of one shape, packed alike
        return ()
    # 20 degC at a salinity of 20 is a fair test case, and so is 20000 in thousandths.
    is_limit = np.isin(values, (9999, 32767, 65535))
    is_round = (values < 0) & (values != -32766) & looks_like_fill(values)  # NCO packs extremes to 32766
    return tuple(values[is_round | is_limit].tolist())


def _bulk(catalog: Catalog) -> Water | None:
    enthalpies, salinities = catalog.playing(roles.BULK_ENTHALPY), catalog.playing(roles.BULK_SALINITY)
    if not (enthalpies and salinities):
        return None
    enthalpy, salinity = _only(enthalpies), _only(salinities)
    factor = 1.0 if units.unstated(enthalpy.units) else units.joules_per_kg(enthalpy.units)
    if factor is None:
        raise FrazilError(f"{enthalpy} is in `{enthalpy.units}`, but a potential enthalpy is in J/kg.")
    layout = Layout(catalog, enthalpy)
    account = f"bulk potential enthalpy, in {'J/kg' if factor == 1 else 'kJ/kg'}"
    heat = Tracer(layout.fit(enthalpy), "bulk", account, tracers.ENTHALPY, factor)
    unit, factor = ("kg/kg", 1e3) if units.is_mass_fraction(salinity.units) else ("g/kg", 1.0)
    account = f"bulk Absolute Salinity, in {unit}"
    salt = Tracer(_beside(layout, salinity), "bulk", account, tracers.SALINITY, factor)
    return Water(layout=layout, heat=heat, salt=salt)


def _pick(catalog: Catalog, what: str, name: str | None, layout: Layout | None = None) -> Variable:
    if name is not None:
        return _only(catalog.named(name, f"--{what}"))
    keys = {variable.key for variable in catalog.variables}
    for role in _ROLES[what]:
        found = [variable for variable in catalog.playing(role) if not _is_something_else(variable, what)]
        found = [v for v in found if not (v.key.endswith(SUFFIX) and v.key.removesuffix(SUFFIX) in keys)]
        if layout:
            found = [v for v in found if math.prod(v.shape) == math.prod(layout.shape)] or found
        if not found:
            continue
        # A full field, rather than its surface values or its mean.
        found = [v for v in found if len(v.shape) == max(len(other.shape) for other in found)]
        best = [variable for variable in found if variable.rank(role) == found[0].rank(role)]
        if len(rivals := dict.fromkeys(variable.name for variable in best)) > 1:
            message = f"the {what} could be any of {', '.join(rivals)}. Choose with --{what} NAME."
            raise Unclear(message, **{what: best[0].name})
        return _only(best)
    # To learn what else is unclear, the largest variable that has no other part stands in.
    taken = [layout.lead] if layout else catalog.playing(roles.SALINITY)
    spare = [v for v in catalog.variables if v not in taken and not v.is_coordinate]
    largest = max(spare, key=lambda v: (math.prod(v.shape), not _is_something_else(v, what)), default=None)
    raise Unclear(
        f"found no {what} in {catalog}. Add the file that holds it, or name it with --{what} NAME"
        f"{_HINTS[what]}. There are: {catalog.listing()}.",
        **({what: largest.name, f"{what}_kind": tracers.GUESSES[what]} if largest else {}),
    )


def _is_something_else(variable: Variable, what: str) -> bool:
    """Short names are shared: `T` may be time or a thickness, `to` a tendency and `temp` the air's."""
    foreign = variable.standard_name.startswith(("air_", "sea_ice_", "time", "tendency_", "surface_air"))
    other = re.search(r"\b(anomaly|tendency|air|speed)\b", variable.long_name)
    has_other_units = units.is_mechanical(variable.units) or " since " in variable.units
    has_other_units |= what == "salinity" and _is_no_salinity(variable)
    return bool(variable.is_coordinate or foreign or other or has_other_units)


def _is_no_salinity(variable: Variable) -> bool:
    """In cold water, a conductivity in mS/cm has much the same values."""
    conducts = units.is_conductivity(variable.units) or variable.key.startswith(("cond", "cndc"))
    return bool(conducts or units.temperature_scale(variable.units) or variable.units == "%")


def _only(variables: list[Variable]) -> Variable:
    if len(variables) > 1:
        first, other = variables[0], variables[1].path
        where = f"two groups of {other}" if other == first.path else f"both {first.path} and {other}"
        raise FrazilError(
            f"`{first.name}` is in {where}. Files are joined only if they follow each other in time, "
            "with one grid, packing and unit of time. Run these one at a time, or join them first."
        )
    return variables[0]


def _beside(layout: Layout, salinity: Variable) -> Gridded:
    field = layout.fit(salinity, insist=True)
    if field.is_shared or (not field.links and math.prod(salinity.shape) != math.prod(layout.shape)):
        raise Misfit(
            f"{salinity} has shape {salinity.shape}, but {layout.lead} has {layout.shape}. "
            "Name a matching pair with --temperature and --salinity."
        )
    return field
