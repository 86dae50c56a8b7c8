"""Says what is wrong with an invalid cell, and what is likely to have caused it."""

import math
from collections.abc import Mapping

import numpy as np

from frazil_coupler.budget import Report
from frazil_coupler.engine.tasks import Tally
from frazil_coupler.grid import Tile
from frazil_coupler.teos10 import constants as c

_MASK_IT = "If the cell is land or a halo, say so in the Grid's mask or halo"


def _likely_cause(cell: Mapping[str, float]) -> str:
    for name, value in cell.items():
        if not math.isfinite(value):
            return f"{name} is not finite. {_MASK_IT}; otherwise look at the step before this one."
        if abs(value) >= 1e19:
            return f"{name} looks like a fill value. {_MASK_IT}."
    salinity, heat = list(cell)[:2]
    SA, p, w = cell[salinity], cell["p"], cell.get("w_Ih", 0.0)
    h = cell[heat] * (c.cp0 if heat == "CT" else 1.0)
    causes = [
        (
            not c.SA_BULK_MIN <= SA <= c.SA_BULK_MAX,
            f"{salinity} is outside {c.SA_BULK_MIN:g} to {c.SA_BULK_MAX:g} g/kg. Are two fields "
            "swapped, or is it an unmasked fill value?",
        ),
        (
            p > c.P_WARM_MAX,
            "p looks like Pa. Give sea pressure in dbar, or set host.pressure to Pa in the config.",
        ),
        (p < c.P_MIN, "p is negative. Give sea pressure in dbar, positive downwards, not a height."),
        (
            250 < h / c.cp0 < 330,
            f"{heat} looks like a temperature in kelvin. Use degC: "
            "h_pot_bulk is cp0 * CT where there is no ice.",
        ),
        (h > c.H_MAX, f"{heat} is above boiling. Check its units, and the order of the fields."),
        (
            not c.W_IN_MIN <= w < c.W_IN_MAX,
            "w_Ih is not a mass fraction from 0 to 1. Are two fields swapped, or is it in per cent?",
        ),
        (
            not 0 <= cell.get("cell_mass", 0.0) <= c.CELL_MASS_MAX,
            "cell_mass must be 0 or more, in kg/m2: density times thickness.",
        ),
        (not 0 <= cell.get("area", 0.0) <= c.AREA_MAX, "area must be 0 or more, in m2."),
    ]
    beyond = (
        f"its equilibrium lies beyond TEOS-10's range (SA {c.SA_MAX:g} g/kg, {c.P_MAX:g} dbar, "
        f"w_Ih {c.W_MAX:g}). Check the cooling, and mix strongly where w_Ih passes 0.2."
    )
    return next((cause for applies, cause in causes if applies), beyond)


def report(
    tally: Tally, rank: int, tile: Tile, index: tuple[int, ...], fields: Mapping[str, np.ndarray | None]
) -> Report:
    """The report of a tally with invalid cells. `fields` begins with the salinity and the heat."""
    cell = {
        name: float(np.broadcast_to(tile.align(name, array), tile.shape)[index])
        for name, array in fields.items()
        if array is not None
    }
    values = ", ".join(f"{name} = {value:.10g}" for name, value in cell.items())
    count = (
        "1 invalid cell," if tally.invalid_cells == 1 else f"{tally.invalid_cells} invalid cells, the first"
    )
    message = f"rank {rank}: {count} at index {index}, with {values}. Likely cause: {_likely_cause(cell)}"
    return Report(*tally[:4], index, message)
