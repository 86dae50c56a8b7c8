"""A table of text or a Sea-Bird cast, as a NetCDF file in memory with one dimension of rows."""

import csv
import itertools
import re
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import names, units
from frazil_coupler.netcdf.variable import Variable

_KIND = r"(?i)\b(air|pot|potential|conservative|in.situ|practical|absolute|reference|preformed)\b"
_SPELLED_OUT = {"tpot": "potential temperature", "depth water": "depth"}  # PANGAEA's
# Above its headings, an Ice-Tethered Profiler's file has: year, day, longitude, latitude, number of rows.
_ITP = r"\A(?:%ITP.*\n)? *\d{4}[ ,;\t]+[\d.]+[ ,;\t]+([^\s,;]+)[ ,;\t]+([^\s,;]+)[ ,;\t]+\d+ *(?=\n%)"
_FILL = r"(?i)(?:bad_flag|(?:missing|fill|no)[ _]?(?:value|data)s?) *[:=] *(-?\d+\.?\d*(?:e[-+]?\d+)?)"
_HEMISPHERE = "(^|_)hem|^(lat|lon|north|east|n_?s$|e_?w$)"  # in a heading
_NEITHER = "not a NetCDF file, a Sea-Bird cast, or a table of text with rows of numbers."
_SEA_BIRD_WIDTH = 11  # of a cell; a long number touches the one before


def open_cast(path: Path) -> netCDF4.Dataset:
    """For a file that is not NetCDF."""
    text = _text(path)
    if not re.search(r"\d[\s,;\"]+[-+.\d]|\*END\*", text):
        raise FrazilError(f"{path}: {_NEITHER}")
    try:
        from frazil_coupler.equilibrate import tables
    except ModuleNotFoundError as error:
        raise FrazilError(
            f"{path} is text, which needs the extra `casts`. Add it with: pip install {error.name}"
        ) from None
    file = netCDF4.Dataset("cast", "w", memory=0)
    if position := re.match(_ITP, text):
        file.longitude, file.latitude = position.groups()
        text = "\n" * position[0].count("\n") + text[position.end() :]
    lines = text.split("\n")
    listed = re.findall(r"(?m)^# name \d+ = *([^:\n]+): *(.*)", text)  # Sea-Bird's columns
    try:
        if listed:
            start = _sea_bird_rows(lines, len(listed))
            table = tables.read(lines, [name for name, _ in listed], start)
        elif found := tables.find(lines):
            table, listed = tables.read(lines, *found), [("", heading) for heading in found[0]]
        else:
            raise FrazilError(_NEITHER)
        if table.empty:
            raise FrazilError("it has no rows of numbers.")
    except (FrazilError, ValueError, csv.Error) as error:
        raise FrazilError(f"{path}: {' '.join(str(error).split())}") from None
    file.createDimension(names.ROW, len(table))
    values, unread = tables.as_numbers(table)
    columns = [_described(*column) for column in listed]
    keys = [name for name, _ in columns]
    for n, (name, attributes) in enumerate(columns):
        name = name if keys.count(name) == 1 else f"{name}_column{n + 1}"
        _add_column(file, name, table[n], values[n], unread[n]).setncatts(attributes)
    header = "\n".join(line for n, line in enumerate(lines, 1) if n not in table.index)
    if bad := re.search(_FILL, header):
        _mark_bad(file, float(bad[1]), is_sea_bird="bad_flag" in bad[0])
    variables = [Variable(path, stored) for stored in file.variables.values()]
    _sign(variables, names.LATITUDE, "north", "south")
    _sign(variables, names.LONGITUDE, "east", "west")
    # Neither the latitude in a formula for depth, nor a label for two numbers, will do.
    _add_position(file, re.sub(r"(?im)^# name .*|\blat\w*[ ,/&]+lon", "", header))
    return file


def _text(path: Path) -> str:
    """Empty if the file is binary. Each line of PANGAEA's `/* comment */` gets a mark of its own."""
    with path.open("rb") as file:
        start = file.read(4096)
    wide = {b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16"}.get(start[:2])
    if re.search(rb"[\x01-\x08]", start) and not wide and b"Sea-Bird" not in start:
        return ""
    try:
        text = path.read_text(wide or "utf-8-sig")
    except UnicodeError:
        text = path.read_text("cp1252", errors="replace")
    text = text.translate(str.maketrans("\N{MINUS SIGN}\N{NO-BREAK SPACE}", "- ", "\0\x1a"))
    return re.sub(r"(?s)\A/\*.*?\*/", lambda comment: "#" + comment[0].replace("\n", "\n#"), text)


def _sea_bird_rows(lines: list[str], count: int) -> int:
    """Part the cells that touch, in place, and return the index of the first row."""
    start = next((n for n, line in enumerate(lines, 1) if line.startswith("*END*")), 0)
    if not start or any(re.match("# file_type *= *binary", line) for line in lines[:start]):
        raise FrazilError("this Sea-Bird cast is cut short, or binary. Have SBE Data Processing write ASCII.")
    for n, line in enumerate(lines[start:], start):
        if len(line) == _SEA_BIRD_WIDTH * count and len(line.split()) < count:
            lines[n] = " ".join(re.findall("." * _SEA_BIRD_WIDTH, line))
    return start


def _described(name: str, heading: str) -> tuple[str, dict[str, str]]:
    """A column's name and attributes, from a heading such as `Temp [°C] (sensor 1)` or `depth_m`."""
    stem, *asides = (part.strip() for part in re.split(r"[(\[]", re.sub(r"[)\]]", "", heading)))
    for cut in re.finditer(r"[\s_/,]+|(?=°)", stem):
        if not any(map(units.is_unit, asides)) and cut.start() and units.is_unit(stem[cut.end() :]):
            stem, asides = stem[: cut.start()], [stem[cut.end() :]]
    asides = [re.sub(r"^(salt|fresh) water, *|, *lat *=.*", "", aside) for aside in asides]  # of a depth
    unit = next(filter(units.is_unit, asides), asides[0] if asides else "")
    unit += " IPTS-68" * any(re.fullmatch("(?i)ip?ts.?68", aside) for aside in asides if aside != unit)
    words = names.spaced(re.sub(_KIND, "", stem.replace("_", " ")))
    long_name = " ".join([*re.findall(_KIND, heading.replace("_", " "))[:1], _SPELLED_OUT.get(words, words)])
    name = re.sub(r"\W+", "_", name or stem).strip("_")[:60] or "column"
    return name, {"long_name": long_name} | ({"units": unit} if unit else {})


def _add_column(file: netCDF4.Dataset, name: str, cells: Any, values: Any, unread: Any) -> Any:
    """A cell that is no number is a fault only if its column is used. The last three are pandas' series."""
    is_text = unread.any() and not cells.str.contains(r"\d").any()
    variable = file.createVariable(name, str if is_text else "f8", names.ROW)
    variable[:] = cells.to_numpy(dtype=object) if is_text else values.to_numpy()
    if unread.any() and not is_text:
        line = unread.idxmax()
        advice = "Write NaN or a plain number there, with the table's decimal mark and none for thousands."
        variable.setncattr(names.UNREADABLE, f"line {line} has `{cells[line][:40]}`. {advice}")
    return variable


def _mark_bad(file: netCDF4.Dataset, bad: float, is_sea_bird: bool) -> None:
    """A number that stands for no value. In Sea-Bird's column `flag`, it marks a bad row."""
    for name, variable in file.variables.items():
        if name == "flag" and is_sea_bird:
            variable[:] = variable[:] == bad
            variable.setncatts({"flag_values": [0, 1], "flag_meanings": "good bad"})
        elif variable.dtype is not str:
            variable.setncatts(
                {"missing_value": bad} | ({"ancillary_variables": "flag"} if is_sea_bird else {})
            )


def _sign(columns: list[Variable], role: names.Role, plus: str, minus: str) -> None:
    """Give an angle the hemispheres of a column that stands beside it, or is headed so."""
    for (n, angle), (m, sides) in itertools.permutations(enumerate(columns), 2):
        is_its = sides.is_text and (abs(m - n) == 1 or re.search(_HEMISPHERE, sides.key))
        if not is_its or angle.is_text or re.search("wind|station|site", sides.key):
            continue
        if angle.rank(role) is not None or units.bearing(angle.units) == plus:
            said, old = np.char.lower(sides.raw(()).astype(str)), angle.stored[:]
            is_plus, is_minus = np.isin(said, (plus, plus[0])), np.isin(said, (minus, minus[0]))
            if is_minus.any() and 2 * np.sum(is_plus | is_minus) > np.sum(said != ""):
                angle.stored[:] = np.select([is_minus, is_plus | (old < 0)], [-abs(old), old], np.nan)


def _add_position(file: netCDF4.Dataset, header: str) -> None:
    """Every position that the comments state, less defaults. A ship's own comes before a typed one."""
    for what, spelled in (("latitude", "lat(?:itude)?"), ("longitude", "lon(?:g|gitude)?")):
        unit = r" ?[(\[](?:decimal|deg(?:rees?)?|north|east|[NE°+_ ])+[)\]]"
        label = rf"(?i)(?<!default )(?<!end )(?<!median )\b{spelled}\b(?: start|{unit})?"
        value = rf"[ \t:=,;\"]+({names.ANGLE})"
        stated = re.findall(f"(?i)NMEA {spelled}{value}", header) or re.findall(label + value, header)
        if stated:
            file.setncattr(what, "|".join(stated))
