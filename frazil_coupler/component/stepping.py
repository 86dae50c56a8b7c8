"""`FrazilComponent.step` on one rank."""

from typing import Any

import numpy as np

from frazil_coupler.budget import Report
from frazil_coupler.component import checks, diagnosis
from frazil_coupler.component.plans import Plan, memory_of
from frazil_coupler.component.setting import Setting
from frazil_coupler.engine.tasks import StepFields, Tally
from frazil_coupler.fields import State
from frazil_coupler.grid import Tile

_OUTPUTS = ("out.SA", "out.CT", "out.w_Ih")


def step(setting: Setting, SA_bulk: Any, h_pot_bulk: Any, w_Ih: Any, out: Any) -> tuple[State, Tally, Report]:
    """Check, equilibrate and report."""
    setting.require_bulk_variables("step")
    grid = setting.grid
    SA_bulk, h_pot_bulk = checks.field("SA_bulk", SA_bulk), checks.field("h_pot_bulk", h_pot_bulk)
    shape = SA_bulk.shape
    w_Ih = (
        np.broadcast_to(float(w_Ih), shape) if isinstance(w_Ih, int | float) else checks.field("w_Ih", w_Ih)
    )
    if out is None:
        dtype = np.promote_types(SA_bulk.dtype, h_pot_bulk.dtype)
        out = State(*(np.zeros(shape, dtype, "F" if SA_bulk.flags.fnc else "C") for _ in _OUTPUTS))
    outputs = checks.outputs("out", out, _OUTPUTS)
    given = {
        "SA_bulk": SA_bulk,
        "h_pot_bulk": h_pot_bulk,
        "w_Ih": w_Ih,
        "p": setting.pressure(grid, shape),
        "cell_mass": checks.optional("cell_mass", grid.cell_mass),
        "area": checks.optional("area", grid.area),
    }
    mask = checks.optional("mask", grid.mask)

    def make_plan() -> Plan:
        written = dict(zip(_OUTPUTS, outputs, strict=True))
        checks.same_shape({"SA_bulk": SA_bulk, "h_pot_bulk": h_pot_bulk, "w_Ih": w_Ih} | written)
        read = given | {"mask": mask}
        in_place = memory_of(w_Ih) == memory_of(outputs[2])
        checks.apart(written, (read | {"w_Ih": None}) if in_place else read)
        tile = Tile(grid, shape)
        arrays = read | dict(zip(("SA", "CT", "new_w_Ih"), outputs, strict=True))
        views: dict[str, Any] = {
            name: a if a is None else tile.interior(name, a) for name, a in arrays.items()
        }
        return setting.engine.plan_step(setting.config.method, StepFields(**views))

    tally = setting.plans.get("step", [*given.values(), mask, *outputs], make_plan)()
    state = out if isinstance(out, State) else State(*out)
    if tally.first_invalid is None:
        return state, tally, Report(*tally[:4])
    tile = Tile(grid, shape)
    return state, tally, diagnosis.report(tally, setting.rank, tile, tile.index(tally.first_invalid), given)
