"""How variables and dimensions are known by their names. All in lower case, and the best first."""

import re
from dataclasses import dataclass

UNITS_IN_NAME = re.compile(r" *[(\[](.+)[)\]]$")  # as a table's heading has them: "Pressure [dbar]"
ROW = "row"  # the one dimension of a table
UNREADABLE = "frazil_unreadable"  # the attribute that says where a table's column holds no number
# -65.5, 65 30.0 S, S65°30'00". Use it with re.IGNORECASE.
ANGLE = (
    r"(?:[NSEW] ?)?[-+]?(?:\d+[ °º']+(?=\d+(?![-/:\d]))){0,2}\d+(?:[.,]\d+)?"
    r"[ °º'\",;\t]*(?:deg(?:rees?)?[ _]?)?(?:[NSEW]\b|south|west)?"
)


@dataclass(frozen=True)
class Role:
    """How to know a variable: by its name, its CF standard name, or its whole long name."""

    names: tuple[str, ...]
    standard_name: str = "(?!)"
    long_name: str = "(?!)"


def words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


def spaced(text: str) -> str:
    """In lower case, with single spaces between words."""
    return " ".join(re.findall("[a-z0-9]+", text.lower()))


def plain(name: str) -> str:
    """A name without letter case, its units, or the wrapping that MPAS and POP put round it."""
    return re.sub(
        r"^time\w*?_avg_|activetracers_|(?<=temp|salt)_cur$", "", UNITS_IN_NAME.sub("", name).lower()
    )


LATITUDE = Role(
    words("geolat geolat_t tlat lat_rho latcell nav_lat gphit latitude lat lats yc yt_ocean yh lath"),
    "latitude",
    "latitude",
)
LONGITUDE = Role(
    words(
        "geolon geolon_t tlong tlon lon_rho loncell nav_lon glamt longitude lon lons long xc xt_ocean xh lonh"
    ),
    "longitude",
    "longitude",
)


VERTICAL_DIMENSION = re.compile(
    r"z|k|n?z[1t]?|z_?[tlc]|z_aa[cf]|z_t_150m|zmd\d+|depth\w*|o?lev(el)?s?|n_?levels|nav_lev|layers?|[sz]t_ocean"
    r"|nvert(levels|layers)|s_rho|siglay|sigma|pres(sure)?"
)
TERRAIN_FORMULA = re.compile("ocean_(s_|sigma|double_sigma)")  # how its standard name begins
TIME_DIMENSION = re.compile(r"t|\w*time\w*|months?|record")
STRING_DIMENSION = re.compile("str|char|len")
