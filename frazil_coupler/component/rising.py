"""`FrazilComponent.rise` on one rank: check the cells that ice can reach, then let it float up."""

from typing import Any

import numpy as np

from frazil_coupler.component import coupling
from frazil_coupler.component.call import Call
from frazil_coupler.component.context import Context
from frazil_coupler.declaration.operations import RISE
from frazil_coupler.engine.tasks import Plan
from frazil_coupler.fields import Deposit

_MAPS = (*Deposit._fields, "reach")


class Riser:
    """Keeps the deposit until the host has it. After an interrupted call, the next one returns it too."""

    def __init__(self) -> None:
        self._maps = np.zeros((len(_MAPS), 0))
        self._owed = False

    def call(self, context: Context, fields: dict[str, Any], w_classes: Any, friction_velocity: Any) -> Call:
        """It changes nothing."""
        call = Call(RISE)
        for name, array in fields.items():
            call.write(name, array)
        if w_classes is not None or len(context.sizes) > 1:
            call.write_classes(w_classes, len(context.sizes))
        call.arrays["sizes"] = context.sizes
        if friction_velocity is not None:
            call.arrays["friction_velocity"] = context.steady("friction_velocity", friction_velocity)
        context.lay(call)
        if self._maps.shape[1:] != call.tile.map_shape:
            self._maps = coupling.new_maps(
                len(_MAPS), call.tile.map_shape, coupling.is_fortran(call.arrays["w_Ih"])
            )
        call.arrays |= {name: self._maps[n, ...] for n, name in enumerate(_MAPS)}
        return call

    def move(self, plan: Plan, dt: float) -> Deposit:
        """Once every rank has passed the check."""
        if not self._owed:
            self._maps[:-1] = 0.0
        self._owed = True
        plan(dt, "move")
        maps = self._maps[:-1].copy("K")
        deposit = Deposit(*(maps[n, ...] for n in range(len(maps))))
        self._owed = False
        return deposit
