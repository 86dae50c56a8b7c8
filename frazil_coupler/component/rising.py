"""`FrazilComponent.rise` on one rank: check the cells that ice can reach, then let it float up."""

import warnings
from typing import Any

import numpy as np

from frazil_coupler.component import coupling
from frazil_coupler.component.call import Call
from frazil_coupler.component.context import Context
from frazil_coupler.declaration.operations import RISE
from frazil_coupler.fields import Deposit
from frazil_coupler.physics import crystals, host
from frazil_coupler.teos10.constants import VANISHED_MASS

_MAPS = (*Deposit._fields, "reach")
_COURANT = 0.1  # in the manual's cases, `rise` and `grow` in turn are over 10 % off only beyond this


class Riser:
    """Keeps the deposit until the host has it. After an interrupted call, the next one returns it too."""

    def __init__(self) -> None:
        self._maps = np.zeros((len(_MAPS), 0))
        self._owed = self.beside_grow = self.has_warned = False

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
        return self.with_maps(call)

    def with_maps(self, call: Call) -> Call:
        """Add the arrays for the deposit to a call that has been laid."""
        declared = call.operation.by_name
        if self._maps.shape[1:] != call.tile.map_shape:
            self._maps = coupling.new_maps(
                len(_MAPS), call.tile.map_shape, coupling.is_fortran(call.arrays["w_Ih"])
            )
        call.arrays |= {name: self._maps[n, ...] for n, name in enumerate(_MAPS) if name in declared}
        return call

    @np.errstate(all="ignore")
    def warn_of_a_long_step(self, context: Context, call: Call, dt: float) -> None:
        """If the fastest crystals would cross much of a cell with ice, before `grow` has its turn."""
        how, icy = context.how, call.tile.interior("w_Ih", call.arrays["w_Ih"]) > 0
        names = {"cell_mass", "mask", "level", "first_level", "last_level"} & set(call.arrays)
        given = {name: call.tile.interior(name, call.arrays[name])[icy] for name in names}
        mass = host.mass(how, given["cell_mass"].astype(float))
        metres = mass[host.is_wet(given) & (mass > VANISHED_MASS)].min(initial=np.inf) / how.water_density
        if dt > (longest := _COURANT * metres / max(crystals.velocities(context.sizes, how))):
            self.has_warned = True
            warnings.warn(
                f"with a dt of {dt:g} s and ice in a cell {metres:.3g} m thick, separate calls of rise and "
                "grow can be over 10 % off. Call grow_and_rise in place of both, or keep dt below "
                f"{0.99 * longest:.3g} s.",
                stacklevel=4,
            )

    def begin(self) -> None:
        """Before the ice moves."""
        if not self._owed:
            self._maps[:-1] = 0.0
        self._owed = True

    def hand_over(self) -> Deposit:
        """After it has moved."""
        maps = self._maps[:-1].copy("K")
        deposit = Deposit(*(maps[n, ...] for n in range(len(maps))))
        self._owed = False
        return deposit
