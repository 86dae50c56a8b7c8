"""`grow_and_rise`: each column with ice goes through `growth` and `rise` in turn, in substeps of its own.

Growth has half a substep at each end, and the rise is centred in time, so the error is of second order. Each
turn of growth takes in its share of the host's cooling. Arrays are (level, column), with the top first.
"""

import numpy as np

from frazil_coupler.declaration.numbers import AMOUNTS
from frazil_coupler.physics import Changes, Effect, crystals, growth, rise, rounding, surfaces
from frazil_coupler.physics import constants as scheme
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.growth_rates import total
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.constants import Array
from frazil_coupler.teos10.equilibrium import within


def apply(how: Settings, given: dict[str, Array], wet: np.ndarray) -> Effect:
    """No ice rises in a column with an invalid cell."""
    sizes = given.pop("sizes")
    cell = given | {name: np.zeros(wet.shape) for name in ("SA", "CT", "w_Ih", "frozen", "melted", *AMOUNTS)}
    valid, _ = _grow(how._replace(dt=0.0, withheld=1.0), sizes, cell, wet)
    reached = wet & np.logical_or.accumulate(cell["w_Ih"][::-1] > 0)[::-1]
    turbulent = ~within(cell.get("friction_velocity", np.zeros(1)), 0.0, c.FRICTION_VELOCITY_MAX) & reached
    cell["rises"] = reached & ~(reached & ~valid | turbulent).any(axis=0)
    needed = substeps(how, sizes, np.where(reached, cell["cell_mass"], 0.0)) * reached.any(axis=0)
    for count in np.unique(needed[needed > 0]).tolist():
        where = np.s_[..., : np.flatnonzero(reached.any(axis=1))[-1] + 1, needed == count]
        some = {name: x[where] for name, x in cell.items()}
        _take_turns(how._replace(single=frozenset()), sizes, some, reached[where], count)
        for name, x in some.items():
            cell[name][where] = x
    for name, amount, unit in (("SA_bulk", "salt", 1e-3), ("h_pot_bulk", "heat", 1.0)):
        stored = rounding.stored(how, name, cell[name])  # the gains are those that the host's fields hold
        cell[amount] += np.where(valid, unit * cell["cell_mass"] * (stored - cell[name]), 0.0)
        cell[name] = stored
    ended, sums = _grow(how._replace(dt=0.0), sizes, cell, wet)
    warm = ended & (cell["memory"] == scheme.WARM_MEMORY)  # such water is to remember its own gap
    below = surfaces.teos10(how.method).CT_freezing(cell["SA"][warm], cell["p"][warm]) - cell["CT"][warm]
    cell["memory"][warm] = np.minimum(c.cp0 * below / scheme.WARM_SLOPE, -scheme.TRACE)
    new: Changes = {name: (cell[name], valid) for name in ("SA_bulk", "h_pot_bulk", "w_classes", "memory")}
    new |= {name: (cell[name], ended) for name in ("SA", "CT", "w_Ih")}
    new |= {name: (total(cell[name]), True) for name in AMOUNTS if len(wet)}
    terms = [*sums[:3], cell["frozen"][valid], cell["melted"][valid]]
    return Effect(new, ended, wet & ~ended | turbulent, ended & (cell["w_Ih"] > 0), terms)


def substeps(how: Settings, sizes: Array, mass: Array) -> np.ndarray:
    """By column: the power of 2 that keeps the fastest crystals' Courant number low in its thinnest cell."""
    thinnest = np.min(mass, axis=0, initial=c.CELL_MASS_MAX, where=mass > c.VANISHED_MASS)
    sweep = max(crystals.velocities(sizes, how)) * how.water_density  # kg/m2 of water passed in a second
    rate = sweep / (scheme.COURANT * np.maximum(thinnest, scheme.THIN_MASS))
    rate = np.maximum(rate, 1 / scheme.LONGEST_SUBSTEP)
    return 2 ** np.frexp(np.clip(min(how.dt, scheme.DT_MAX) * rate, 0.5, scheme.MOST_SUBSTEPS - 1))[1]


def _take_turns(how: Settings, sizes: Array, cell: dict[str, Array], wet: np.ndarray, count: int) -> None:
    dt, left = min(how.dt, scheme.DT_MAX) / count, 2 * count
    for halves in [1, *[2] * (count - 1), 1]:
        _grow(how._replace(dt=dt * halves / 2, withheld=1 - halves / left), sizes, cell, wet)
        if not (left := left - halves):
            return
        moved = rise.apply(how._replace(dt=dt), cell | {"sizes": sizes}, cell["rises"] > 0)
        for name, (values, where) in moved.new.items():
            if name in AMOUNTS:
                cell[name][0] += values
            else:
                np.copyto(cell[name], values, where=where)


def _grow(
    how: Settings, sizes: Array, cell: dict[str, Array], wet: np.ndarray
) -> tuple[np.ndarray, list[Array]]:
    """In place. Which cells are valid, and the terms of their totals."""
    effect = growth.apply(how, {name: x[..., wet] for name, x in cell.items()} | {"sizes": sizes}, wet[wet])
    valid = wet.copy()
    valid[wet] = effect.valid
    for name, (values, where) in effect.new.items():
        cell[name][..., valid] = values[..., where]
    cell["frozen"][valid] += effect.terms[3]
    cell["melted"][valid] += effect.terms[4]
    return valid, list(effect.terms)
