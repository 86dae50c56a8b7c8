"""Each cell's pressure or depth: from a variable, layer thicknesses or a terrain-following axis."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from frazil_coupler.equilibrate import levels, roles, terrain
from frazil_coupler.equilibrate.calibrated import calibrated
from frazil_coupler.equilibrate.choices import Choices, as_number
from frazil_coupler.equilibrate.layout import Gridded, Layout
from frazil_coupler.equilibrate.levels import Vertical
from frazil_coupler.equilibrate.water import Water
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import names, pieces, units
from frazil_coupler.netcdf.variable import Variable

_NOT_A_LEVEL = re.compile(
    r"bathy|floor|sea ?bed|bottom dep|mixed|anomal|perturb"
    r"|\b(air|atmos\w*|surface|dynamic|reference|non ?hydrostatic) pressure"
)
_AN_INDEX = re.compile(r"index|\b(level|layer) number")
_THICKNESS = re.compile(
    r"layerthickness|thkcello|e3t(_0|_1d|_n)?|drf|hnode|hz|dht|(d|δ|del|delta_?)z[tc]?(_\w+)?"
)
_THICKNESS_IN_WORDS = re.compile(r"thick|spacing|\b(cell|layer|box) (height|size|width)")


def find_vertical(water: Water, choices: Choices) -> Vertical:
    layout = water.layout
    if choices.depth is not None and choices.pressure is not None:
        raise FrazilError("give --depth or --pressure, not both.")
    option, given = (
        ("--depth", choices.depth) if choices.pressure is None else ("--pressure", choices.pressure)
    )
    vertical = _found(water, choices) if given is None else _chosen(water, option, given)
    if why := _unfit(water, vertical):
        raise FrazilError(
            f"{vertical.fields[0].variable} {why}, so it is not the cells' level. {_advice(water)}"
        )
    if given is None:
        layout.remarks += _doubts(layout, vertical)
    return vertical


def _doubts(layout: Layout, vertical: Vertical) -> Iterator[str]:
    """Why the user might name another variable than the one that was found."""
    if vertical.is_depth and [field.span for field in vertical.coordinates] == [{layout.vertical}]:
        # The thickness of every cell, as MOM6 and MPAS write it.
        found = [v for v in layout.catalog.variables if v.key in ("h", "layerthickness") and _is_thickness(v)]
        for moving in [field for field in layout.fitting(found) if {layout.vertical} < field.span][:1]:
            yield (
                "Each level is taken to lie at one depth. If the layers move far, as hybrid ones and those "
                f"under ice shelves do, give --depth {moving.name}."
            )
    for field in vertical.fields[:1]:
        if layout.is_table and layout.space and np.ptp(field.variable.head()) == 0:
            yield f"`{field.name}` is the same in all rows. Is it the floor's, or the air's?"


def _unfit(water: Water, vertical: Vertical) -> str | None:
    """Why the values cannot be the cells' levels, if they cannot. It takes a depth, or a vertical axis."""
    layout = water.layout
    if not vertical.is_depth and vertical.fields and _is_too_low(layout, vertical):
        return "is far too low for the depth"
    if layout.vertical is None or layout.vertical not in layout.space or not vertical.coordinates:
        return None
    steps, most, least = np.zeros(3), -np.inf, np.inf  # how many steps fall, stay and rise
    columns = pieces.cut(layout.shape, pieces.piece_shape(layout.shape, whole=layout.vertical))
    for piece in pieces.spread(columns)[: pieces.TRIALS]:
        values = vertical.read(piece)
        values = np.where(values == 0, np.nan, values)  # land
        signs = np.sign(np.diff(values, axis=layout.vertical))
        steps += [np.count_nonzero(signs == sign) for sign in (-1, 0, 1)]
        most, least = np.fmax.reduce(values, None, initial=most), np.fmin.reduce(values, None, initial=least)
    in_dbar = units.dbar(vertical.fields[0].variable.units) in (1, None)
    if not vertical.is_depth and least <= most < max(-least, 0.01 if in_dbar else 1):
        return f"lies between {least:.2g} and {most:.2g} dbar, like an anomaly and unlike the water's weight"
    if steps[1] and not steps[0] + steps[2]:
        return "is the same on all levels"
    if not water.is_measured and min(steps[0], steps[2]) > steps.sum() / 4:
        return f"both rises and falls along `{layout.vertical_name}`"
    return None


def _depths(layout: Layout) -> list[Gridded]:
    found = _candidates(layout, roles.DEPTH)
    return [field for field in found if levels.metres(field.variable) and not _is_index(field.variable)]


def _is_thickness(variable: Variable) -> bool:
    text = names.spaced(f"{variable.name} {variable.standard_name} {variable.long_name}")
    return bool(_THICKNESS.fullmatch(variable.key) or _THICKNESS_IN_WORDS.search(text))


def _found(water: Water, choices: Choices) -> Vertical:
    layout = water.layout
    follows_terrain = terrain.is_followed(layout)
    pressures = [f for f in _candidates(layout, roles.PRESSURE) if _has_pressure_units(f.variable, water)]
    depths = _depths(layout)
    if follows_terrain:  # a profile is only nominal there
        pressures, depths = ([f for f in found if len(f.span) > 1] for found in (pressures, depths))
    if not all(field.is_shared for field in pressures + depths):  # or it is the station's, or its floor's
        pressures, depths = ([f for f in found if not f.is_shared] for found in (pressures, depths))
    pressures, depths = (
        [calibrated(layout, f, choices.keep_flagged) for f in found[:1]] for found in (pressures, depths)
    )
    if layout.model == "MPAS" and (vertical := _of_mpas(layout, depths, bool(pressures))):
        return vertical
    if pressures:
        vertical = levels.of_pressure(layout, pressures[0])
        if not ((depths or follows_terrain) and (why := _unfit(water, vertical))):
            return _filled(water, vertical, depths[0]) if depths else vertical
        layout.remarks.append(f"{pressures[0].variable} {why}, so it was not taken for sea pressure.")
    if depths:
        return levels.of_depth(depths[0], confirmed=False)
    if follows_terrain:
        return terrain.by_formula(layout, lambda: _advice(water))
    if layout.lead.rank(roles.SURFACE_TEMPERATURE) is not None:
        return Vertical(lambda piece: np.zeros(()), False, "0 dbar, as these are surface fields")
    raise _refusal(water)


def _filled(water: Water, vertical: Vertical, depth: Gridded) -> Vertical:
    """Archives hold a depth for every measurement, and a pressure only for the instruments that had one."""
    layout = water.layout
    is_ours = layout.attributes.get("frazil_format") == "equilibrium"
    may_be_casts = water.is_measured or "featuretype" in layout.attributes or is_ours
    is_sure = depth.variable.standard_name == "depth" or depth.variable.key in ("z", "deph")
    if not (may_be_casts and (is_sure or layout.is_table)):
        return vertical
    other = levels.of_depth(depth, confirmed=True)
    for piece in layout.lead.cut():
        if (np.isnan(vertical.read(piece)) & np.isfinite(water.heat.read(piece) + other.read(piece))).any():
            account = f"{vertical.account}; where it is missing, {depth.name}: {other.account}"
            return replace(vertical, account=account, fields=vertical.fields + other.fields, otherwise=other)
    return vertical


def _refusal(water: Water) -> FrazilError:
    """Say why no variable will do as it is, and advise only options that will work."""
    layout = water.layout
    doubtful = [f.variable for role in (roles.DEPTH, roles.PRESSURE) for f in _candidates(layout, role)]
    own = None if layout.vertical is None else layout.coordinates[layout.vertical]
    if (axis := own or next(iter(doubtful), None)) is None:
        return FrazilError(
            f"found no depth or pressure for {layout.lead}. {_advice(water)} If all cells lie at one level, "
            "give either option a number."
        )
    if _is_index(axis):
        state = "holds level numbers, not depths"
    elif not units.unstated(axis.units):
        state = f"is in `{axis.units}`, not a depth or a pressure"
    elif looks := _looks_unlike_depths(axis):
        state = f"has no units, and {looks} (if they are depths, give it the attribute units = 'm')"
    else:
        ways = [f"--depth {axis.name} (in m)"] * (axis.rank(roles.PRESSURE) is None)
        ways += [f"--pressure {axis.name} (in dbar)"] * (not (ways and layout.is_table))
        return FrazilError(f"the vertical axis {axis} has no units. Settle it with {' or '.join(ways)}.")
    return FrazilError(f"the vertical axis {axis} {state}. {_advice(water)}")


def _advice(water: Water) -> str:
    """How to give the levels, with the file's variables that the options would accept."""
    layout, usable = water.layout, []
    for field in layout.fitting(layout.catalog.variables):
        variable = field.variable
        is_length = units.metres(variable.units) or _is_thickness(variable)
        is_level = layout.vertical in field.span and not terrain.is_axis(layout, variable.name)
        is_level &= not (variable.is_coordinate or _NOT_A_LEVEL.search(variable.long_name))
        if is_level and (is_length or units.dbar(variable.units)):
            option = "--depth" if is_length else "--pressure"
            with suppress(FrazilError):
                if not _unfit(water, _chosen(water, option, variable.name)):
                    usable.append(f"{option} {variable.name}")
    return (
        ("Name a column" if layout.is_table else "Add the model's grid file, or name a variable")
        + " that holds each cell's level with --depth NAME (in m; layer thicknesses will do, if the "
        "file calls them so) or --pressure NAME (in dbar)."
        + (f" These might serve: {', '.join(list(dict.fromkeys(usable))[:4])}." if usable else "")
    )


def _looks_unlike_depths(variable: Variable) -> str | None:
    """What the values of a list of levels look like, if they are not likely to be depths."""
    if sum(length > 1 for length in variable.shape) != 1 or variable.rank(roles.PRESSURE) is not None:
        return None
    values = np.sort(np.abs(variable.head().ravel()))
    is_cut = values[0] % 1 == 0 and values.size > 2 and re.fullmatch("k|lev(el)?s?|layers?", variable.key)
    if (values[0] in (0, 1) or is_cut) and (np.diff(values) == 1).all():
        return f"its values, {values[0]:g} to {values[-1]:g}, look like level numbers"
    return "its values look like fractions of the water's depth" if values[-1] <= 1 else None


def _is_index(variable: Variable) -> bool:
    """Whether its attributes call it a number of levels. One in metres must also look like it."""
    text = f"{variable.standard_name} {variable.long_name}".replace("_", " ")
    is_length = units.metres(variable.units) or units.dbar(variable.units)
    return bool(_AN_INDEX.search(text) and (not is_length or _looks_unlike_depths(variable)))


def _is_too_low(layout: Layout, pressure: Vertical) -> bool:
    """Whether a pressure is nowhere near the weight of the water: a model's `p` may be a small part of it."""
    # Only sea pressure is in dbar; the depth may be the floor's.
    if units.dbar(pressure.fields[0].variable.units) in (1, None):
        return False
    try:
        depths = [levels.of_depth(field, confirmed=True) for field in _depths(layout)[:1]]
        depth = depths[0] if depths else terrain.by_formula(layout, str)
    except FrazilError:  # there is none to compare it with
        return False
    compared = False
    for piece in pieces.spread(layout.lead.cut()):
        p, metres = np.broadcast_arrays(pressure.read(piece), depth.read(piece))
        deep = (metres > levels.HIGHEST_TIDE) & np.isfinite(p)
        if np.any(deep & (p > metres / 2)):
            return False
        compared |= bool(deep.any())
    return compared


def _candidates(layout: Layout, role: names.Role) -> list[Gridded]:
    """What could give the cells' level: those that vary most first, then the grid's own coordinates."""
    catalog = layout.catalog
    own = [v for a, v in enumerate(layout.coordinates) if v and layout.directions[a] == "vertical"]
    own += [
        variable
        for variable in catalog.variables
        if layout.lists(variable)
        and (variable.text("positive") or variable.text("axis").upper() == "Z")
        and not _is_thickness(variable)
    ]
    others = [v for v in catalog.playing(role) if not _NOT_A_LEVEL.search(f"{v.standard_name} {v.long_name}")]
    fields = [field for field in layout.fitting(own + others) if _tells_levels(layout, field)]
    return sorted(fields, key=lambda field: -len(field.span & layout.space))


def _tells_levels(layout: Layout, field: Gridded) -> bool:
    """A map of the sea floor, or of the air's pressure, often has the same name as the levels."""
    if layout.vertical is not None:
        return layout.vertical in field.span or (
            layout.shape[layout.vertical] == 1 and not field.span & layout.space
        )
    if layout.space <= field.span or layout.lists(field.variable):
        return True
    places = layout.fitting(layout.catalog.playing(names.LATITUDE) + layout.catalog.playing(names.LONGITUDE))
    across = {axis for place in places for axis in place.span}
    return len(field.span & layout.space) < 2 and (bool(field.span - across) or layout.space <= across)


def _chosen(water: Water, option: str, given: str) -> Vertical:
    layout, is_depth = water.layout, option == "--depth"
    if (number := as_number(given)) is not None:
        level = np.array(abs(number) if is_depth else number)
        account = f"{level:g} {'m' if is_depth else 'dbar'} (by {option})"
        return Vertical(lambda piece: level, is_depth, account)
    if is_depth and terrain.is_axis(layout, given):
        return terrain.by_formula(layout, lambda: _advice(water))
    field = layout.named(given, option)
    variable = field.variable
    if _is_index(variable):
        raise FrazilError(
            f"{option}: {variable} holds level numbers, which are no {option[2:]}s. Name a variable that "
            "holds each cell's level, or add the model's grid file."
        )
    if layout.vertical in layout.space and layout.vertical not in field.span and field.span:
        raise FrazilError(
            f"{option} {given}: it does not vary along `{layout.vertical_name}`. "
            "Name the variable that gives each cell's level, not the sea floor."
        )
    if not units.unstated(variable.units) and not (units.metres if is_depth else units.dbar)(variable.units):
        other = "--pressure" if is_depth else "--depth"
        fits_other = (units.dbar if is_depth else units.metres)(variable.units)
        raise FrazilError(
            f"{option} {given}: its units are `{variable.units}`, which is no {option[2:]}. "
            + (f"Use {other} {given}." if fits_other else "Name another variable, or correct its units.")
        )
    if is_depth and _is_thickness(variable):
        return levels.of_thickness(layout, field)
    if is_depth and variable.key == "refbottomdepth":
        return levels.of_floors(layout, field)
    if units.unstated(variable.units) and (looks := _looks_unlike_depths(variable)):
        layout.remarks.append(
            f"Warning: `{variable.name}` was taken as a {option[2:]}, as asked, but {looks}."
        )
    return levels.of_depth(field, confirmed=True) if is_depth else levels.of_pressure(layout, field)


def _has_pressure_units(variable: Variable, water: Water) -> bool:
    """Bulk fields go by TEOS-10's names, and its `p` is in dbar."""
    by_name = water.heat.kind == "bulk" and variable.key == "p" and units.unstated(variable.units)
    return by_name or units.dbar(variable.units) is not None


def _of_mpas(layout: Layout, depths: list[Gridded], has_pressure: bool) -> Vertical | None:
    """Its levels move, far under ice shelves, so its reference levels come last."""
    if depths and len(depths[0].span) > 1:
        return levels.of_depth(depths[0], confirmed=True)
    thickness, floors = layout.keyed("layerthickness"), layout.keyed("refbottomdepth")
    if thickness and layout.keyed("ssh"):
        return levels.of_thickness(layout, thickness)
    if has_pressure or depths:
        return None
    if floors:
        return levels.of_floors(layout, floors)
    return levels.of_thickness(layout, thickness) if thickness else None
