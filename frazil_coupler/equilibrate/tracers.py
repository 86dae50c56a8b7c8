"""What kind of temperature or salinity a variable holds, and in what units."""

import math
import re
from dataclasses import dataclass

import numpy as np

from frazil_coupler.equilibrate import roles
from frazil_coupler.equilibrate.choices import Choices, Unclear
from frazil_coupler.equilibrate.layout import Gridded, Layout
from frazil_coupler.netcdf import pieces, units
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Flags, Values, Variable, looks_like_fill

_TO_CELSIUS = {"degC": (1.0, 0.0), "K": (1.0, -273.15), "degF": (5 / 9, -160 / 9)}
_IPTS_68 = 1.00024  # its degrees in one of ITS-90
# Wide enough for any ocean, lagoon or test, and clear of -99 and 99.
_CELSIUS = (-90.0, 90.0)
SALINITY = (-5.0, 300.0)
ENTHALPY = (-5e5, 5e5)  # J/kg
_SAMPLE_PIECES = 6
# The words by which attributes state a kind.
_TEMPERATURES = {
    "conservative": r"conservative|\bcons temp",
    "potential": r"\bpot(ential)?\b|^theta$",
    "in-situ": "in ?situ",
}
_SALINITIES = {
    "absolute": r"absolute|\b(abs|reference) sal",
    "practical": "practical",
    "preformed": "preformed",
}
_OPTIONS = {"temperature": "conservative, potential or in-situ", "salinity": "absolute or practical"}
# For an unclear kind. Beside this temperature, the salinity may be unclear too.
GUESSES = {"temperature": "conservative", "salinity": "practical"}


@dataclass(frozen=True)
class Tracer:
    """A field, with what turns its values into degC, g/kg (or practical salinity) or J/kg."""

    field: Gridded
    kind: str
    account: str  # for the user: what it was taken to be, and why
    plausible: tuple[float, float]
    factor: float = 1.0
    shift: float = 0.0

    def read(self, piece: Piece) -> Values:
        low, high = ((limit - self.shift) / self.factor for limit in self.plausible)
        values = self.field.read(piece, (low, high))
        if (self.factor, self.shift) != (1, 0):
            values = values * self.factor + self.shift
        is_temperature = self.plausible == _CELSIUS
        if is_temperature and (odd := np.abs(values) > _CELSIUS[1]).any():
            # A fill value that was turned into kelvin, or a zero out of kelvin, along with the data.
            rounded = values[odd].round(2)
            values[odd] = np.where(looks_like_fill(rounded) | (rounded == -273.15), np.nan, values[odd])
        return values

    def is_zero(self, values: Values) -> Flags:
        # 273.15 in float32 is 6e-6 short.
        return np.abs(values) <= self.field.variable.rounding * self.factor + (2e-5 if self.shift else 0)


def sample(variable: Variable) -> Values:
    """Values from all over the variable, less zeros and likely fills. Empty only if it has no others."""
    found: list[Values] = []
    for piece in pieces.spread(variable.cut()):
        # The bounds keep round numbers that are real: 300 K, 30 psu, -70 degrees.
        values = variable.read(piece, plausible=(-90, 400))
        values = values[np.isfinite(values) & (np.abs(values) > variable.rounding)]
        if values.size:
            found.append(values[:: values.size // 20_000 + 1])
        if len(found) == _SAMPLE_PIECES:
            break
    return np.concatenate([np.empty(0), *found])


def _kinds(variable: Variable, words: dict[str, str], named: dict[str, tuple[str, ...]]) -> dict[str, str]:
    """Each kind that a variable is said to be, and by what."""
    texts = {"long_name": variable.long_name, "standard_name": variable.standard_name.replace("_", " ")}
    kinds = {
        kind: f"by its {attribute}"
        for attribute, text in texts.items()
        for kind, pattern in words.items()
        if re.search(pattern, text)
    }
    for kind in (kind for kind, known in named.items() if variable.key in known):
        # `thetao` is habit, but a TEOS-10 name is a choice: the attributes may be a template's.
        if not kinds or kind in ("conservative", "absolute"):
            kinds.setdefault(kind, "by its name")
    return kinds


def _settled(variable: Variable, what: str, kinds: dict[str, str], if_none: str) -> tuple[str, str]:
    """The one kind, and why."""
    if len(kinds) == 1:
        return kinds.popitem()
    doubt = "is " + " but ".join(f"{kind} {why}" for kind, why in kinds.items()) if kinds else if_none
    message = f"{variable} {doubt}. Settle it with --{what}-kind {_OPTIONS[what]}."
    raise Unclear(message, **{f"{what}_kind": GUESSES[what]})


def _temperature_kind(layout: Layout) -> tuple[str, str]:
    variable = layout.lead
    kinds = _kinds(variable, _TEMPERATURES, roles.TEMPERATURE_KINDS)
    is_plain = variable.standard_name in ("sea_water_temperature", "sea_surface_temperature")
    if is_plain and set(kinds.values()) <= {"by its name"}:
        kinds["in-situ"] = "by its standard_name"
    if not kinds and layout.model:
        return "potential", f"as is usual in {layout.model}"
    if not kinds and layout.is_table and variable.rank(roles.TEMPERATURE) is not None:
        return "in-situ", "as is usual in a cast"
    return _settled(variable, "temperature", kinds, "does not say what kind of temperature it is")


def as_temperature(layout: Layout, field: Gridded, kind: str | None) -> Tracer:
    variable = layout.lead
    kind, why = (kind, "by --temperature-kind") if kind else _temperature_kind(layout)
    scale = labelled = units.temperature_scale(variable.units)
    seen = sample(variable)
    seen = seen[(np.abs(seen) < 90) | ((seen > 200) & (seen < 360))]
    if seen.size and labelled != "degF":  # no sea is near 273 degC or 0 K, whatever the label says
        scale = "K" if np.median(seen) > 200 else "degC"
    scale = scale or "degC"
    note = "" if scale == labelled else f" (by its values; {_label(variable)})"
    title = "Conservative Temperature" if kind == "conservative" else f"{kind} temperature"
    factor, shift = _TO_CELSIUS[scale]
    if re.search("ip?ts.?68", f"{variable.units} {variable.long_name}".lower()):
        factor, shift, note = factor / _IPTS_68, shift / _IPTS_68, f"{note}, converted from IPTS-68"
    return Tracer(field, kind, f"{title} ({why}), in {scale}{note}", _CELSIUS, factor, shift)


def _salinity_kind(variable: Variable, temperature_kind: str) -> tuple[str, str]:
    kinds = _kinds(variable, _SALINITIES, roles.SALINITY_KINDS)
    # Older models label practical salinity g/kg, so the units decide nothing.
    if not kinds and not (temperature_kind == "conservative" and units.is_grams_per_kg(variable.units)):
        return "practical", "as nothing says otherwise"
    either = "is in g/kg, which beside a Conservative Temperature may be of either kind"
    return _settled(variable, "salinity", kinds, either)


def as_salinity(layout: Layout, field: Gridded, temperature_kind: str, choices: Choices) -> Tracer:
    variable = field.variable
    kind, why = choices.salinity_kind, "by --salinity-kind"
    if kind is None:
        kind, why = _salinity_kind(variable, temperature_kind)
    seen = sample(variable)
    typical = float(np.median(seen)) if seen.size else math.inf
    tiny = 0 < typical < 0.045 and np.quantile(seen, 0.9) < 0.06
    factor, note = 1.0, ""
    if tiny and not variable.is_packed and math.isclose(variable.scale, 1e-3, rel_tol=1e-6):
        # POP stores g/kg, with a scale_factor that leads back to its own g/g.
        factor, note = 1 / variable.scale, ", with its scale_factor of 0.001 left out"
    elif (typical < 0.2 and units.is_mass_fraction(variable.units)) or (tiny and layout.model == "POP"):
        factor, note = 1e3, ", stored as a mass fraction"
    elif tiny and typical > 0.02:
        if choices.salinity is None:
            raise Unclear(
                f"{variable} is near {typical:.3g}, like seawater in kg/kg, but {_label(variable)}. "
                f"If the water is that fresh, confirm it with --salinity {variable.name}; "
                "if not, set its units to kg/kg.",
                salinity=variable.name,
            )
        note = f", and nearly fresh (about {typical:.3g}): if it is in kg/kg, set its units so"
    title = "practical salinity" if kind == "practical" else f"{kind.title()} Salinity"
    return Tracer(field, kind, f"{title} ({why}){note}", SALINITY, factor)


def _label(variable: Variable) -> str:
    return f"its units say `{variable.units}`" if variable.units else "it has no units"
