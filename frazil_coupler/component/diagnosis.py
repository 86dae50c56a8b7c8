"""Says what is wrong with an invalid cell, and what is likely to have caused it."""

import math

import numpy as np

from frazil_coupler.component.call import Call
from frazil_coupler.declaration import causes
from frazil_coupler.declaration.arguments import Role
from frazil_coupler.engine.tasks import Tally
from frazil_coupler.errors import FrazilError, Report
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.teos10.constants import Pa_per_dbar

_LIMITS = {(field, limits.declared): limits for limits in causes.LIMITS for field in limits.fields}


def _complaint(limits: causes.Limits, value: float, unit: float) -> str:
    """Nothing, if the value lies within its limits. `unit` about takes it to theirs."""
    if not math.isfinite(value):
        return causes.NOT_FINITE
    if limits.low <= unit * value <= limits.high:
        return ""
    if any(low <= abs(value) < high for low, high in causes.FILL_MAGNITUDES):
        return causes.FILL_VALUE
    return limits.below if unit * value < limits.low else limits.above or limits.below


def report(call: Call, tally: Tally, rank: int, how: Settings) -> Report:
    """The report of a tally with invalid cells. A FrazilError if it has a fault."""
    tile = call.tile
    if tally.first_invalid is None:
        raise FrazilError(causes.NO_MEMORY)
    index = (tile.column_index if call.operation.on_columns else tile.index)(tally.first_invalid)
    if tally.fault:
        raise FrazilError(
            f"top is {'last' if tile.top_is_last else 'first'!r}, but at {tile.dialect.place(index)}, "
            f"{causes.TOP_IS_NOT_LAST if tile.top_is_last else causes.TOP_IS_NOT_FIRST}"
        )
    units = {
        "p": {"Pa": 1 / Pa_per_dbar, "depth": 1.0, "height": -1.0}.get(how.pressure),
        "cell_mass": how.density if how.layers == "thickness" else None,
    }
    values, complaints = [], []
    for name, array in call.arrays.items():
        limits = _LIMITS.get((call.operation.by_name[name.partition(" ")[0]].label, bool(units.get(name))))
        if limits is None or call.role(name) is Role.WRITTEN:
            continue
        value = float(np.broadcast_to(tile.align(name, array), tile.shape)[index])
        if complaint := _complaint(limits, value, units.get(name) or 1.0):
            complaints.append(f"{call.label(name)} {complaint}")
        if complaint or call.role(name) is not Role.CLASSES:
            values.append(f"{call.label(name)} = {value:.10g}")
    count = (
        "1 invalid cell," if tally.invalid_cells == 1 else f"{tally.invalid_cells} invalid cells, the first"
    )
    cause = complaints[0] if complaints else causes.BEYOND_THE_RANGE
    place = tile.dialect.place(index)
    message = f"rank {rank}: {count} at {place}, with {', '.join(values)}. Likely cause: {cause}"
    return Report(*tally[:4], index, message)
