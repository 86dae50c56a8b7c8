"""Units, however they are spelled, but always matched whole: `Pa/s` is no pressure, and `ms` no length.

Each function gives None for a spelling that is not of its kind.
"""

import re
import unicodedata
from functools import partial
from typing import TypeVar

T = TypeVar("T")

_METRE = "met(er|re)s?"
_METRES = {
    f"m|{_METRE}": 1.0,
    f"cm|centi{_METRE}": 0.01,
    f"mm|milli{_METRE}": 1e-3,
    f"km|kilo{_METRE}": 1e3,
    "ft|feet|foot": 0.3048,
}
_DBAR = {
    "db|(d|deci)[ -]?bars?( 10000 pascals)?": 1.0,
    "bars?": 10.0,
    "(m|milli) ?bars?|hpa": 0.01,
    "pa|pascals?|n m-2|kg m-1 s-2": 1e-4,
    "kpa": 0.1,
    "mpa": 100.0,
    "psig?": 0.689475729,
}
_GRAM, _KILOGRAM = "(g|grams?)", "(kg|kilograms?)"
_JOULES_PER_KG = {f"(j|joules?) {_KILOGRAM}-1|m2 s-2": 1.0, f"kj {_KILOGRAM}-1": 1e3}
_DEGREE = "(deg(ree)?s?|o)"
_SCALES = {
    f"({_DEGREE}[ -]?)?({words})( {_DEGREE})?": scale
    for scale, words in (("degC", "c|cel[sc]ius|centigrade"), ("K", "k|kelvins?"), ("degF", "f|fahrenheit"))
}
_BEARINGS = {
    "(decimal ?)?deg(ree)?s?[ -]?(n|north)": "north",
    "(decimal ?)?deg(ree)?s?[ -]?(e|east)": "east",
    "(decimal ?)?deg(ree)?s?": "degrees",
    "rad|radians?": "radians",
}
# What may stand beside a unit without changing it.
_ASIDES = (
    r"(?<=\w)\s*[(\[][^-\d].*[)\]]$|(below|from|positive)\b.*|its.?90|ipts.?68|\b(of )?(salt|sea ?water)\b"
)


def _plain(units: str) -> str:
    """In lower case, with single spaces, and with `/m^2` or `per m**2` as `m-2`."""
    text = unicodedata.normalize("NFKC", units).lower().replace("_", " ").replace("\N{MINUS SIGN}", "-")
    text = re.sub(_ASIDES, " ", text.replace("\N{DEGREE SIGN}", " deg "))
    text = re.sub(r"\*\*|[\^{}()\[\]$]", "", text)
    text = re.sub(r"(?:/|\bper\b) *([a-z]+)(\d?)", lambda over: f" {over[1]}-{over[2] or 1}", text)
    return " ".join(re.findall(r"[a-z0-9/-]+", text))


def _lookup(table: dict[str, T], units: str) -> T | None:
    text = _plain(units)
    return next((value for pattern, value in table.items() if re.fullmatch(pattern, text)), None)


def _is(pattern: str, units: str) -> bool:
    return re.fullmatch(pattern, _plain(units)) is not None


metres = partial(_lookup, _METRES)  # metres in one of these units
dbar = partial(_lookup, _DBAR)
joules_per_kg = partial(_lookup, _JOULES_PER_KG)
temperature_scale = partial(_lookup, _SCALES)  # degC, K or degF
bearing = partial(_lookup, _BEARINGS)  # north, east, degrees (with no direction) or radians
is_grams_per_kg = partial(_is, f"{_GRAM} ?{_KILOGRAM}-1")
is_mass_fraction = partial(_is, f"{_KILOGRAM} {_KILOGRAM}-1|{_GRAM} {_GRAM}-1|msu")  # a thousandth of that
is_conductivity = partial(_is, "(m|u|milli|micro)? ?(s|siemens|mhos?) (cm|m|(centi)?met(er|re))-1")


def unstated(units: str) -> bool:
    return re.sub(r"[\W_]", "", units.lower()) in ("", "none", "unknown", "na", "unspecified")


def is_unit(text: str) -> bool:
    """Whether a word is the unit of something that a cast holds."""
    is_salinity = _is("psu|ppt|pss.?(78)?|1e-3", text) or is_grams_per_kg(text)
    return bool(is_salinity or metres(text) or dbar(text) or temperature_scale(text) or bearing(text))


def is_mechanical(units: str) -> bool:
    """Whether these are plainly the units of a length, a pressure, a time, a rate or a flux."""
    rate = re.search(r"\b(s|sec|seconds?|days?|years?)-[12]\b|\bm-2\b|^(m?s|seconds|days)$", _plain(units))
    return bool(rate or metres(units) or dbar(units))
