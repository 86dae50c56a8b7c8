"""For hosts that carry no ice: each column is swept from the bottom, and the ice leaves through its top."""

from collections.abc import Callable
from typing import Any

import numpy as np

from frazil_coupler.physics import Changes, Effect, handover, host, maps, rounding, surfaces
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.host import Cells
from frazil_coupler.physics.sweep import Carry
from frazil_coupler.teos10.constants import WARM_MAX, WARM_MIN, Array
from frazil_coupler.teos10.equilibrium import within


def _each(function: Callable[..., Any], *trees: Any) -> Any:
    """The function of each array, in nested named tuples."""
    if not isinstance(trees[0], tuple):
        return function(*trees)
    return type(trees[0])(*(_each(function, *branches) for branches in zip(*trees, strict=True)))


def scan(
    level: Callable[[Carry, Cells], tuple[Carry, Cells]],
    needed: Callable[[Carry, Cells], np.ndarray],
    start: Carry,
    cells: Cells,
    upwards: bool,
) -> tuple[Carry, Cells]:
    """NumPy's `Scan`, which computes only the columns that are needed."""
    carry, cells = _each(np.copy, start), _each(np.copy, cells)
    for k in range(len(cells.mass))[:: -1 if upwards else 1]:
        whole = carry, _each(lambda field, k=k: field[k], cells)
        if (columns := np.flatnonzero(needed(*whole))).size:
            results = level(*(_each(lambda array, i=columns: array[i], part) for part in whole))
            for part, result in zip(whole, results, strict=True):
                _each(lambda array, values, i=columns: array.put(i, values), part, result)
    return carry, cells


def apply(how: Settings, given: dict[str, Array], wet: np.ndarray) -> Effect:
    teos10 = surfaces.teos10(how.method)
    old = host.cells(how, teos10, given, wet)
    ice, new = handover.export(how, teos10, scan, old)
    written_S, S = rounding.handed_back(how, "SA", old.S, new.S)
    written_T, T = rounding.handed_back(how, "CT", old.T, new.T)
    changes: Changes = {"water": (new.water / (how.dt or 1.0), wet)}
    if how.dt:
        changes |= {"dSA_dt": (written_S, wet), "dCT_dt": (written_T, wet)}
    else:
        changes |= {"SA": (written_S, new.S != old.S), "CT": (written_T, new.T != old.T)}

    new = host.with_teos10_variables(how, teos10, new._replace(S=S, T=T))
    amounts, top = maps.amounts(how, ice, old, new), maps.survey_top(how, teos10, scan, new)
    under_shelf = given.get("shelf_fraction", ~wet[:1]).max(axis=0, initial=0)
    by_column = {
        "latent_heat": (1 - under_shelf) * maps.latent_heat(how, teos10, ice, amounts, top),
        "melt_potential": (1 - under_shelf) * top.melt_potential,
        "top_SA": top.SA,
    }
    for name, amount in amounts._asdict().items():
        by_column |= {name: amount - under_shelf * amount, f"shelf_{name}": under_shelf * amount}
    changes |= {name: (values, True) for name, values in by_column.items()}
    checked = wet
    if how.check == "cold":
        above_ice = np.logical_or.accumulate(new.freezes[::-1])[::-1]
        checked = wet & (above_ice | ~within(given["CT"], WARM_MIN, WARM_MAX))
    return Effect(changes, checked & new.valid, checked & ~new.valid, new.freezes)
