"""What is likely to have put a value outside its limits."""

from typing import NamedTuple

from frazil_coupler.teos10 import constants as c

_MASK_IT = "If the cell is land or a halo, say so in the mask."
NOT_FINITE = f"is not finite: look at the step before this one. {_MASK_IT}"
FILL_VALUE = f"looks like a fill value. {_MASK_IT}"
FILL_MAGNITUDES = ((99.0, 100.0), (999.0, 1000.0), (9999.0, 10000.0), (1e19, 1e308))
BEYOND_THE_RANGE = (
    f"two fields are swapped, or its equilibrium lies beyond TEOS-10's range (SA {c.SA_MAX:g} g/kg, "
    f"{c.P_MAX:g} dbar, w_Ih {c.W_MAX:g}). Check the cooling, and mix strongly where w_Ih passes 0.2."
)
_UPSIDE_DOWN = (
    "pressure falls downwards, so `top` seems to name the wrong end of the column. Set top to '{}' if the "
    "shallowest level has the {} index. If top is right, mask the land, and check that p holds what "
    "host.pressure declares."
)
TOP_IS_NOT_FIRST = _UPSIDE_DOWN.format("last", "highest")
TOP_IS_NOT_LAST = _UPSIDE_DOWN.format("first", "lowest")
UNUSABLE = (
    "has a type that cannot be used. Give real64 or real32; a mask may also be logical or integer, of up to "
    "8 bytes."
)
UNSTATED = (
    "gfortran 11 hides the type of a scalar that is a dummy argument, a pointer or allocatable: pass a local "
    "variable in its place."
)
ASSUMED_SIZE = (
    "is an assumed-size array, of unknown last extent, or the compiler describes it as one. Pass a section, "
    "as in a(:, :n); an empty one as in a(:, 1:0)."
)
NO_MEMORY = "there is not enough memory for the work arrays. Pass a smaller tile."
SHELF_RANGE = "shelf_fraction must lie from 0 (open water) to 1 (ice shelf) in every wet column."
RECEIVER_NEEDS_BRINE = (
    "heat_of_fusion, ice_salinity and max_fraction apply only where a mass of ice leaves. Leave them out, "
    "or set mode to brine"
)
BULK_NEEDS_TEOS10 = (
    "takes TEOS-10's own variables, but the host declares potential temperature or practical salinity. Use "
    "export, or convert the fields and remove those keys."
)
DEPTH_NEEDS_MORE = "host.pressure is a depth or a height, and gravity varies: set host.density, or"
RADII_IN_METRES = "the smallest radius is over 0.02 m, which is no frazil. Give radii in m, not mm"
GROWTH_NEEDS_RADII = (
    "growth needs every class to have a radius, of 1e-7 m or more and larger than the one before"
)
GROWTH_NEEDS_DISCS = (
    "growth needs discs at least 2e-10 m thick, and under rees_jones_wells at most 5 diameters: change the "
    "thickness, or the first radius"
)
SEED_AMONG_RADII = "growth's seed_radius, in m, must lie from the first class's radius to the last's"
SEED_HAS_NO_SIZE = (
    "the seed's mass is shared equally among the classes, so the supercooling depends strongly on the "
    "smallest radius. Set growth.seed_radius, in m: for example to 2e-4."
)
LEVELS_REVERSED = (
    "first_level is above last_level wherever there could be water. They are the lowest and the highest "
    "wet index, whichever end is the top: swap them."
)


class Limits(NamedTuple):
    """The valid values of some fields, and what is said, after a field's name, of a lower or a higher one."""

    fields: tuple[str, ...]
    low: float
    high: float
    below: str
    above: str = ""  # if it differs
    declared: bool = False  # for a host that declares the field's unit. Such a row follows the usual one


_SALINITY = (
    f"is outside {c.SA_BULK_MIN:g} to {c.SA_BULK_MAX:g} g/kg. Are two fields swapped, or is it an unmasked "
    "fill value?"
)
_COLD = "is colder than ice. Check its units, and the order of the fields."
_HOT = "is above boiling. Is it in kelvin? Use degC: h_pot_bulk is cp0 * CT where there is no ice."
_FRACTION = "is not a mass fraction from 0 to 1. Are two fields swapped, or is it in per cent?"
_SIGN = "has the wrong sign for what host.pressure declares: only a height is negative in the sea."
_TOO_DEEP = "is too large even in the unit that host.pressure declares: below any trench. Is it scaled?"
_THICKNESS = "is no thickness of a layer in m, 0 or more, which is what host.layers declares."
_DENSITY = "is no density of seawater in kg/m3. Give the whole density, not an anomaly."

LIMITS = (
    Limits(("SA_bulk", "SA"), c.SA_BULK_MIN, c.SA_BULK_MAX, _SALINITY),
    Limits(("h_pot_bulk",), c.H_MIN, c.H_MAX, _COLD, _HOT),
    Limits(("CT",), c.H_MIN / c.cp0, c.H_MAX / c.cp0, _COLD, _HOT),
    Limits(
        ("p",),
        c.P_MIN,
        c.P_WARM_MAX,
        "is negative as a pressure or depth, or positive as a height. Give sea pressure in dbar, positive "
        "downwards, or set host.pressure to what p holds.",
        "looks like Pa. Give sea pressure in dbar; or if p is in Pa, set host.pressure to Pa.",
    ),
    Limits(("p",), c.P_MIN, c.P_WARM_MAX, _SIGN, _TOO_DEEP, declared=True),
    Limits(("w_Ih", "w_classes"), c.W_IN_MIN, c.W_IN_MAX, _FRACTION),
    Limits(("cell_mass",), 0.0, c.CELL_MASS_MAX, "must be 0 or more, in kg/m2: density times thickness."),
    Limits(("cell_mass",), 0.0, c.CELL_MASS_MAX, _THICKNESS, declared=True),
    Limits(("area",), 0.0, c.AREA_MAX, "must be 0 or more, in m2."),
    Limits(("friction_velocity",), 0.0, c.FRICTION_VELOCITY_MAX, "must be 0 or more, in m/s."),
    Limits(("dissipation",), 0.0, c.DISSIPATION_MAX, "must be 0 or more, in W/kg."),
    Limits(("rho",), c.RHO_MIN, c.RHO_MAX, _DENSITY),
    Limits(("latitude",), -90.0, 90.0, "is beyond a pole."),
)
