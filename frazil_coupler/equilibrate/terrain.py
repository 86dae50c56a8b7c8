"""Depths of terrain-following levels, by the formulas of the CF conventions (appendix D)."""

import re
from collections.abc import Callable
from types import SimpleNamespace

import numpy as np

from frazil_coupler.equilibrate import roles
from frazil_coupler.equilibrate.layout import Gridded, Layout
from frazil_coupler.equilibrate.levels import Vertical
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import names, units
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Values

# Each formula gives the height in m, from its terms `t`. `t.k` is the level's number, from 1.


def _sigma(t: SimpleNamespace) -> Values:
    """NOAA's forecast systems count sigma from 0 to 1, and mark it `positive = "down"`."""
    return t.eta + (-np.abs(t.sigma) if t.positive == "down" else t.sigma) * (t.depth + t.eta)


def _s(t: SimpleNamespace) -> Values:
    surface, floor = np.sinh(t.a * t.s), np.tanh(t.a * (t.s + 0.5)) / np.tanh(t.a / 2) - 1
    C = (1 - t.b) * surface / np.sinh(t.a) + t.b * floor / 2
    return t.eta * (1 + t.s) + t.depth_c * t.s + (t.depth - t.depth_c) * C


def _g1(t: SimpleNamespace) -> Values:
    resting = t.depth_c * t.s + (t.depth - t.depth_c) * t.c
    return resting + t.eta * (1 + resting / t.depth)


def _g2(t: SimpleNamespace) -> Values:
    return t.eta + (t.eta + t.depth) * (t.depth_c * t.s + t.depth * t.c) / (t.depth_c + t.depth)


def _sigma_over_z(t: SimpleNamespace) -> Values:
    """Since CF 1.9, each level lacks one of `sigma` and `zlev`. Before that, `nsigma` told them apart."""
    follows = np.isnan(t.zlev) | (np.isfinite(t.sigma) & (t.k <= getattr(t, "nsigma", np.inf)))
    return np.where(follows, t.eta + t.sigma * (np.minimum(t.depth_c, t.depth) + t.eta), t.zlev)


def _double_sigma(t: SimpleNamespace) -> Values:
    """As CF writes it, it runs from 0 to the positive `depth`, so it is turned over here."""
    f = (t.z1 + t.z2) / 2 + (t.z1 - t.z2) / 2 * np.tanh(2 * t.a / (t.z1 - t.z2) * (t.depth - t.href))
    return -np.where(t.k <= t.k_c, t.sigma * f, f + (t.sigma - 1) * (t.depth - f))


# With the terms that each needs. The free surface, `eta`, may be left out.
_FORMULAS: dict[str, tuple[Callable[[SimpleNamespace], Values], str]] = {
    "ocean_sigma_coordinate": (_sigma, "sigma depth"),
    "ocean_s_coordinate": (_s, "s depth depth_c a b"),
    "ocean_s_coordinate_g1": (_g1, "s depth depth_c c"),
    "ocean_s_coordinate_g2": (_g2, "s depth depth_c c"),
    "ocean_sigma_z_coordinate": (_sigma_over_z, "sigma depth depth_c zlev"),
    "ocean_double_sigma_coordinate": (_double_sigma, "sigma depth z1 z2 a href k_c"),
}
# A model's own names for the terms that its file leaves out or misnames, by the name of its levels.
_USUAL_TERMS = {
    "s_rho": "s: s_rho C: Cs_r eta: zeta depth: h depth_c: hc",
    "siglay": "sigma: siglay eta: zeta depth: h",
}


def _levels(layout: Layout) -> Gridded | None:
    """The variable that states a formula for the grid's levels, or else the one that is named like them."""
    name = layout.vertical_name.lower()
    found = [v for v in layout.catalog.variables if v.key == name or v.standard_name in _FORMULAS]
    fields = [field for field in layout.fitting(found) if layout.vertical in field.span]
    return min(
        fields, key=lambda f: (not f.variable.text("formula_terms"), f.variable.key != name), default=None
    )


def is_followed(layout: Layout) -> bool:
    """Whether the grid's levels follow the terrain."""
    if field := _levels(layout):
        levels = field.variable
        if names.TERRAIN_FORMULA.match(levels.standard_name):
            return True
        if levels.text("formula_terms") and not units.metres(levels.units):
            return True
        if re.search(r"terrain|\bs coordinate|sigma (coord|level|layer)", levels.long_name):
            return True
    return layout.vertical_name.lower() in roles.TERRAIN_FOLLOWING


def is_axis(layout: Layout, name: str) -> bool:
    """Whether a name is that of the grid's terrain-following levels."""
    levels = _levels(layout)
    own = layout.vertical_name.lower(), levels and levels.name.lower()
    return is_followed(layout) and name.lower() in own


def _pairs(listed: str) -> dict[str, str]:
    return {term.lower(): source for term, source in re.findall(r"(\w+)\s*:\s*([^\s,]+)", listed)}


def _roms_attributes(layout: Layout) -> dict[str, Values]:
    """The terms that UCLA-ROMS and CROCO keep in global attributes. Their levels count from the floor."""
    count = layout.lead.sizes.get("s_rho", 0)
    for file in layout.catalog.files.values():
        if count and np.asarray(getattr(file, "hc", "")).dtype.kind in "fi" and not layout.keyed("hc"):
            terms = {"depth_c": np.asarray(file.hc, float), "s": (np.arange(count) + 0.5) / count - 1}
            stretching = np.ravel(getattr(file, "Cs_r", []))
            # A file that was cut to some of its levels keeps the attributes of them all.
            if stretching.size in (0, count):
                return terms | ({"c": stretching} if stretching.size else {})
    return {}


def by_formula(layout: Layout, instead: Callable[[], str]) -> Vertical:
    """The depths that the file's formula gives. `instead` words the advice for a file that has none."""
    name, levels = layout.vertical_name, _levels(layout)
    formula = levels.variable.standard_name if levels else ""
    stated = _pairs(levels.variable.text("formula_terms")) if levels else {}
    if name.lower() == "siglay":  # FVCOM calls it ocean_sigma/general_coordinate
        formula = formula if formula in _FORMULAS else "ocean_sigma_coordinate"
    elif not (stated and formula in _FORMULAS) and (transform := layout.keyed("vtransform")):
        formula = f"ocean_s_coordinate_g{transform.variable.head().flat[0]:.0f}"
    constants = _roms_attributes(layout)
    if formula not in _FORMULAS and "depth_c" in constants:
        # ROMS-AGRIF lists sc_r, and says when it has the new transform. UCLA-ROMS has that one alone.
        kind = layout.attributes.get("vertcoordtype", "OLD" if "sc_r" in layout.attributes else "NEW")
        formula = f"ocean_s_coordinate_g{2 if kind.strip() in ('NEW', 'SM09') else 1}"
    opening = f"`{name}` in {layout.lead.path} is in terrain-following levels"
    if formula not in _FORMULAS:
        raise FrazilError(f"{opening}, and states none of CF's formulas for their depths. {instead()}")
    height, needed = _FORMULAS[formula]
    usual = _pairs(_USUAL_TERMS.get(name.lower(), "")) | {"draft": "zice"}
    terms = {
        term: field
        for term, source in (*usual.items(), *stated.items())
        if term in (*needed.split(), "eta", "nsigma", "draft") and (field := layout.keyed(source))
    }
    if constants:  # UCLA-ROMS has no variable s_rho, and other tools fill it with level numbers
        terms.pop("s", None)
    if lacking := [(usual | stated).get(t, t) for t in needed.split() if t not in (*terms, *constants)]:
        raise FrazilError(f"{opening}, whose formula needs {', '.join(lacking)}. {instead()}")

    fields = tuple(terms[term] for term in sorted(terms, key=lambda term: term != needed.split()[0]))
    positive = fields[0].variable.text("positive").lower()

    def depth(piece: Piece) -> Values:
        t = SimpleNamespace(eta=0.0, draft=0.0, k=layout.level_numbers(piece), positive=positive)
        for term, values in constants.items():
            setattr(t, term, values[t.k - 1] if values.ndim else values)
        for term, field in terms.items():
            setattr(t, term, field.read(piece) * (units.metres(field.variable.units) or 1.0))
        # Under an ice shelf, ROMS's levels span the cavity alone.
        t.depth = t.depth - np.abs(t.draft)
        with np.errstate(all="ignore"):  # land may have no depth
            return np.abs(t.draft) - height(t)

    account = f"depth by the formula {formula}" + ("" if "eta" in terms else ", with a level surface")
    return Vertical(depth, True, account, fields)
