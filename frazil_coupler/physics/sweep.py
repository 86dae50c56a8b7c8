"""How `export` works up a column, one level at a time."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from frazil_coupler.physics import library_of, rounding
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.host import Cells
from frazil_coupler.physics.mixing import Ice, mix_in_cold, mix_in_ice
from frazil_coupler.physics.surfaces import Surfaces
from frazil_coupler.teos10.constants import VANISHED_MASS, cp0
from frazil_coupler.teos10.equilibrium import surely_warm

Carry = TypeVar("Carry", bound=tuple[Any, ...])  # arrays by column, in named tuples


class Scan(Protocol):
    """Takes `level` through the levels, in the columns where it is `needed`. The others stay as they are."""

    def __call__(
        self,
        level: Callable[[Carry, Cells], tuple[Carry, Cells]],
        needed: Callable[[Carry, Cells], np.ndarray],
        start: Carry,
        cells: Cells,
        upwards: bool,
    ) -> tuple[Carry, Cells]: ...


class Rising(NamedTuple):
    """The ice of a column so far."""

    carried: Ice  # from level to level
    traces: Ice  # of vanished layers, which leaves the column at once


def sweep(how: Settings, surfaces: Surfaces, scan: Scan, cells: Cells) -> tuple[Rising, Cells]:
    """The ice that leaves the top, and the cells afterwards. Ice passes invalid and vanished cells by."""
    xp, mix = library_of(cells.mass), mix_in_ice if how.mode == "brine" else mix_in_cold

    def needed(ice: Rising, cell: Cells) -> np.ndarray:
        arrives = (cell.mass > VANISHED_MASS) & (ice.carried.enthalpy < 0)
        return cell.valid & (arrives | ~surely_warm(cell.SA, cp0 * cell.CT, cell.p))

    def level(ice: Rising, cell: Cells) -> tuple[Rising, Cells]:
        thick = cell.mass > VANISHED_MASS
        arriving = Ice(*(xp.where(thick, amount, 0.0) for amount in ice.carried))
        mixed, leaving = mix(how, surfaces, cell, arriving, rounding.slack(how, cell))
        carried = either(mixed.valid & thick, leaving, ice.carried)
        traces = either(mixed.valid & ~thick, Ice(*map(xp.add, ice.traces, leaving)), ice.traces)
        return Rising(carried, traces), either(mixed.valid, mixed, cell._replace(valid=mixed.valid))

    none = Ice(*xp.zeros((len(Ice._fields), *cells.mass.shape[1:]), dtype=cells.mass.dtype))
    return scan(level, needed, Rising(none, none), cells, upwards=True)


def either(condition: np.ndarray, chosen: Carry, other: Carry) -> Carry:
    """`where`, for each array of two named tuples."""
    xp = library_of(condition)
    return type(chosen)(*(xp.where(condition, *pair) for pair in zip(chosen, other, strict=True)))
