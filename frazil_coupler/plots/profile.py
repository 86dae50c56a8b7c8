"""The panels of a cast: its temperature beside its freezing point."""

import numpy as np
from matplotlib.axes import Axes

from frazil_coupler.netcdf import units
from frazil_coupler.netcdf.catalog import Catalog
from frazil_coupler.netcdf.variable import Values, Variable
from frazil_coupler.plots.style import BLUE, INK, RED
from frazil_coupler.thermo import CT_freezing

_NEAR = 0.02  # K above freezing, or above the coldest cell: the limit of the second panel


def levels(catalog: Catalog, long: list[str]) -> Variable | None:
    """The pressure or depth of cells that lie along one dimension."""
    along = [v for v in catalog.variables if [name for name in v.dimensions if v.sizes[name] > 1] == long]
    found = [v for v in along if units.dbar(v.units)] + [v for v in along if v.text("positive")]
    return found[0] if found and len(long) == 1 else None


def draw(whole: Axes, near: Axes, cells: Values, label: str, air: float) -> None:
    """`cells` has the rows SA, CT, w_Ih, supercooling and level. The water is drawn as it was read."""
    SA, CT, w_Ih, supercooling, level = cells
    # Water with ice is at its air-free freezing point, and the ice has made it saltier.
    shift = CT_freezing(SA.clip(0) * (1 - w_Ih), 0, air) - CT_freezing(SA.clip(0), 0)
    freezing = np.where(w_Ih > 0, CT + shift, CT + supercooling)
    whole.plot(freezing - supercooling, level, ".", color=RED, markersize=3, label="the water")
    whole.plot(
        freezing, level, ".", color=INK, markersize=3, label="its freezing point" + ", with air" * bool(air)
    )
    whole.set(title="Profile", xlabel="CT (degC)", ylabel=label)
    whole.legend()
    is_cold = supercooling > 0
    is_near = supercooling > min(supercooling.max(), 0) - _NEAR
    for shown, colour in ((is_cold, BLUE), (is_near & ~is_cold, RED)):
        near.plot(1e3 * supercooling[shown], level[shown], ".", color=colour)
    near.axvline(0, color=INK, linewidth=1)
    near.set(title="Nearest to freezing", xlabel="supercooling (mK; negative: above freezing)", ylabel=label)
    for axes in (whole, near):
        axes.yaxis.set_inverted(bool(level.mean() > 0))
