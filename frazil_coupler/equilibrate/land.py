"""Which cells the files' masks and level counts call water."""

import re

import numpy as np

from frazil_coupler.equilibrate import quality, roles
from frazil_coupler.equilibrate.choices import as_number
from frazil_coupler.equilibrate.layout import Gridded, Layout, Mask, Misfit
from frazil_coupler.equilibrate.water import Water
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import names, pieces
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Flags, Variable

_LEAST_FILL = 999
_SEA = "(?:sea|ocean|water|wet)"


def _flagged(field: Gridded, piece: Piece) -> Flags:
    """Where a mask is set. In one of a usual name, -1, -999 and 9999 are fill values."""
    values = field.read(piece)
    if field.variable.key in (*roles.WET_MASKS, *roles.LAND_MASKS):
        return (values > 0) & (values < _LEAST_FILL)
    return np.abs(values) > 0


def _by_levels(layout: Layout, field: Gridded) -> Mask:
    """By the number of each column's first or last wet level."""
    shift = roles.LAST_LEVELS.get(field.variable.key)

    def wet(piece: Piece) -> Flags:
        level = layout.level_numbers(piece)
        if layout.bottom_first:
            level = layout.lead.sizes[layout.vertical_name] + 1 - level
        return level >= field.read(piece) if shift is None else level <= field.read(piece) + shift

    return Mask(field, f"each column's {'first' if shift is None else 'last'} wet level", wet)


def find_land(water: Water, given: str | None) -> tuple[list[Mask], bool]:
    """The masks, and whether they speak for every cell, so that a zero within them is a real zero."""
    layout, catalog = water.layout, water.layout.catalog
    if quality.named_flag(layout, given):
        given = None
    if (number := as_number(given)) is not None:
        if number == 0:
            raise FrazilError("--mask 0 leaves no water. Give a variable's name, or 1 for water everywhere.")
        return [], True
    if given is not None:
        fields = {given: layout.named(given, "--mask")}
    else:
        found = catalog.playing(roles.MASK)
        found += [variable for variable in catalog.variables if _counts_levels(layout, variable)]
        fields = {field.variable.key: field for field in reversed(layout.fitting(found))}
        for variable in (v for v in found if v.key not in fields):
            try:
                layout.fit(variable)
            except Misfit as misfit:
                layout.remarks.append(f"A mask was not used: {misfit}")
        # A mask of an unusual name may be of anything: a basin, the ice, the velocity points.
        likely = [v for v in catalog.variables if re.search("ma?sk", f"{v.key} {v.long_name}")]
        listed = ", ".join(dict.fromkeys(field.name for field in layout.fitting(likely) if field.span))
        if listed and not fields:
            advice = f"If one of these marks the land, name it with --mask: {listed}."
            layout.remarks.append(f"No mask was used. {advice}")
    # Level counts leave the cells under an ice shelf, or cut out of a subset, to be told by their zeros.
    complete = any(layout.space <= f.span and not _counts_levels(layout, f.variable) for f in fields.values())
    return [_mask(water, field, chosen=given is not None) for field in fields.values()], complete


def _counts_levels(layout: Layout, variable: Variable) -> bool:
    return layout.vertical is not None and variable.key in roles.LAST_LEVELS | roles.FIRST_LEVELS


def _mask(water: Water, field: Gridded, chosen: bool) -> Mask:
    variable = field.variable
    if _counts_levels(water.layout, variable):
        return _by_levels(water.layout, field)
    meanings = _meanings(variable)
    if 0 not in meanings and (codes := [code for code, word in meanings.items() if word == "land"]):
        account = f"{' or '.join(f'{code:g}' for code in codes)} is land"
        return Mask(field, account, lambda piece: np.isfinite(v := field.read(piece)) & ~np.isin(v, codes))
    says = [verdict for verdict in (_by_data(water, field), _by_attributes(variable)) if verdict is not None]
    if not says and variable.key in roles.EITHER_MASKS and not chosen:
        raise FrazilError(
            f"{variable} does not say whether it marks land or water. If nonzero is water, confirm it with "
            f'--mask {variable.name}; if not, give it the attribute standard_name = "land_binary_mask".'
        )
    marks_land = says[0] if says else variable.key in roles.LAND_MASKS
    account = f"{'0' if marks_land else 'nonzero'} is water"
    return Mask(field, account, lambda piece: _flagged(field, piece) != marks_land)


def _by_data(water: Water, field: Gridded) -> bool | None:
    """Whether a mask marks land, if the salinity lies on one side of it alone."""
    seen = set()  # pairs: is a cell marked, and has it salt?
    for piece in pieces.spread(water.layout.lead.cut())[: pieces.TRIALS]:
        salt, marked = water.salt.read(piece), _flagged(field, piece)
        present = np.isfinite(salt) & ~water.salt.is_zero(salt)
        seen |= {divmod(int(code), 2) for code in np.unique(2 * marked + present)}
    salty = [mark for mark, has_salt in seen if has_salt]
    return salty == [0] if len(salty) == 1 and len({mark for mark, _ in seen}) == 2 else None


def _meanings(variable: Variable) -> dict[float, str]:
    codes = variable.numbers("flag_values") or variable.numbers("flag_masks")
    return dict(zip(codes, variable.text("flag_meanings").lower().split(), strict=False))


def _by_attributes(variable: Variable) -> bool | None:
    zero = _meanings(variable).get(0, variable.text("option_0").lower())
    if re.search(f"land|{_SEA}", zero):
        return "land" not in zero
    remarks = names.spaced(f"{variable.long_name} {variable.text('comment')}")
    # The legend's first pair: "1 = land, 0 = sea", "0 if land", "land: 1".
    for order in (
        rf"\b(?P<n>[01]) (?:\w+ )?(?P<w>land|{_SEA})\b",
        rf"\b(?P<w>land|{_SEA}) (?:is )?(?P<n>[01])\b",
    ):
        pairs = list(re.finditer(order, remarks))
        if pairs and len(pairs) == min(2, len(re.findall(r"\b[01]\b", remarks))):
            return (pairs[0]["w"] == "land") == (pairs[0]["n"] == "1")
    return {"land_binary_mask": True, "sea_binary_mask": False}.get(variable.standard_name)
