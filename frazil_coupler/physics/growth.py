"""Phase two at a finite rate: the size classes grow or melt towards TEOS-10's equilibrium.

Only the classes change, so salt and enthalpy are conserved. Fields are 1-D, and the classes (class, cell).

A host's cooling arrives as one lump a step, and relaxing the lump would leave too little supercooling. So
each cell has a memory: the gap that the last call left, in mass fraction of ice yet to freeze (or, if
negative, to melt). What the host has added to it is fed in evenly. A memory of 0, or a fill value, means that
there was no last call: the whole gap is then there from the start.
"""

import numpy as np

from frazil_coupler.physics import Effect, growth_substeps, rounding, step
from frazil_coupler.physics.constants import (
    LIQUIDUS_SLOPE,
    MEMORY_MAX,
    NEGLIGIBLE,
    TRACE,
    WARM_MEMORY,
    WARMEST_GAP,
)
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.growth_rates import Rates, rates_of, total
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.constants import Array, cp0
from frazil_coupler.teos10.equilibrium import POTENTIAL, Phases, equilibrate, nearest_known, within


def apply(how: Settings, given: dict[str, Array], wet: np.ndarray) -> Effect:
    """One step of `how.dt` seconds, which may be 0. All results are those of the classes as stored."""
    SA_bulk, h_pot_bulk, p, memory = (given[name] for name in ("SA_bulk", "h_pot_bulk", "p", "memory"))
    rates, phases = rates_of(given["sizes"], how), POTENTIAL[how.method]
    classes = rounding.stored(how, "w_classes", given["w_classes"]).copy()
    dissipation = given.get("dissipation", np.full(wet.shape, how.dissipation))
    state = equilibrate(SA_bulk, h_pot_bulk, p, phases, c.SA_BULK_MIN)
    W_eq = state[2].copy()
    valid = (W_eq >= 0) & within(dissipation, 0.0, c.DISSIPATION_MAX)
    valid &= _is_fraction(classes).all(axis=0) & _is_fraction(total(classes))

    # Warm water without ice is done, unless cooling is withheld: then ice may yet rise into it.
    last_gap = np.where(within(memory, -MEMORY_MAX, MEMORY_MAX), memory, 0.0)
    new_memory = np.where(how.withheld, memory, WARM_MEMORY)
    (cells,) = np.nonzero(valid & ((W_eq > 0) | (classes != 0).any(axis=0) | (how.withheld * how.dt > 0)))
    if cells.size:
        w = _crystals(how, rates.share, classes.take(cells, axis=1), W_eq[cells], last_gap[cells])
        gap, R, valid[cells] = _drive(how, SA_bulk[cells], h_pot_bulk[cells], p[cells], total(w), W_eq[cells])
        cells, w, gap, R = (a.compress(valid[cells], axis=-1) for a in (cells, w, gap, R))
        gap -= _yet_to_come(how.withheld, last_gap[cells], gap)

        grown = _relax(rates, w, gap, last_gap[cells], R, dissipation[cells], how.dt)
        classes[:, cells] = rounding.stored(how, "w_classes", _without_traces(grown, W_eq[cells]))
        W = total(classes.take(cells, axis=1))
        SA, h_sea, _ = _seawater(phases, SA_bulk[cells], h_pot_bulk[cells], p[cells], W)
        state[:, cells] = SA, h_sea / cp0, W
        new_memory[cells] = _remembered(gap - (W - total(w)), W, W_eq[cells] + how.withheld)
    state[:, ~valid] = np.nan
    fields = {"SA": state[0], "CT": state[1], "w_Ih": state[2], "w_classes": classes, "memory": new_memory}
    return step.counted(given, total(given["w_classes"]), fields)


def _is_fraction(w: Array) -> np.ndarray:
    return (w >= c.W_IN_MIN) & (w < c.W_IN_MAX)


def _without_traces(w: Array, W_eq: Array) -> Array:
    """Melting is exponential, and would never end by itself."""
    return np.where((w < TRACE) | ((W_eq == 0) & (total(w) < NEGLIGIBLE)), 0.0, w)


def _yet_to_come(part: float, last: Array, gap: Array) -> Array:
    """A part of what the host has added to the gap. Supercooling that it took away is gone at once."""
    start = np.where(last < WARMEST_GAP, np.maximum(last, np.minimum(gap, 0)), last)
    return np.where(last == 0, 0.0, part * (gap - np.minimum(start, np.maximum(gap, 0))))


def _crystals(how: Settings, share: Array, w: Array, W_eq: Array, last_gap: Array) -> Array:
    """The classes that a step starts from: none negative, and with the seed."""
    # The other classes pay for an undershoot. Dropping it would make ice, and its latent heat would warm.
    W, w = np.maximum(total(w), 0), np.maximum(w, 0)
    w = _without_traces(w * (W / np.maximum(total(w), TRACE)), W_eq)
    # Cooling that is withheld seeds nothing yet, but for a speck that marks the cell as icy.
    due = np.maximum(W_eq - _yet_to_come(how.withheld, last_gap, W_eq - W), NEGLIGIBLE)
    return w + share * np.maximum(np.minimum(np.minimum(how.seed, W_eq), due) - total(w), 0)


def _seawater(phases: Phases, SA_bulk: Array, h: Array, p: Array, W: Array) -> tuple[Array, Array, Array]:
    """SA and cp0 CT between the crystals, and the potential enthalpy of the ice, at the freezing point."""
    SA = SA_bulk / (1 - W)
    h_Ih = phases.h_Ih(*nearest_known(SA, p))
    return SA, (h - W * h_Ih) / (1 - W), h_Ih


def _drive(
    how: Settings, SA_bulk: Array, h: Array, p: Array, W: Array, W_eq: Array
) -> tuple[Array, Array, np.ndarray]:
    """The gap; R, which makes it the drive; and whether what lies between the crystals can be seawater."""
    phases = POTENTIAL[how.method]
    SA, h_sea, h_Ih = _seawater(phases, SA_bulk, h, p, W)
    possible = (SA <= c.SA_BULK_MAX) & (h_sea <= c.H_MAX)
    SA, p = nearest_known(SA, p)
    h_freezing = phases.h_sea(SA, p)
    L = h_freezing - h_Ih
    brine = LIQUIDUS_SLOPE * SA * cp0  # J/kg: rejected salt lowers the freezing point
    slope = (L + brine) / (1 - W)  # the supercooling in J/kg that a unit of W removes
    # Warm water could melt more ice than there is.
    gap = np.where(W_eq > 0, W_eq - W, np.minimum((h_freezing - h_sea) / slope, -W))
    return gap, slope / (L + how.salt_factor * brine), possible


def _relax(
    rates: Rates, w: Array, gap: Array, last_gap: Array, R: Array, dissipation: Array, dt: float
) -> Array:
    """The classes after `dt`. A cell either freezes or melts for the whole step."""
    new = w.copy()
    icy = total(w) > 0
    melts = gap < -NEGLIGIBLE  # at equilibrium, rounding must not choose between the two
    for transfer, chosen in ((rates.freezing, ~melts), (rates.melting, melts)):
        (cells,) = np.nonzero(icy & chosen)
        if not cells.size:
            continue
        whole, last = np.maximum(transfer.direction * gap[cells], 0), transfer.direction * last_gap[cells]
        start = np.where(last == 0, whole, np.clip(last, 0, whole))
        new[:, cells] = growth_substeps.advance(
            rates, transfer, w.take(cells, axis=1), start, whole - start, R[cells], dissipation[cells], dt
        )
    return new


def _remembered(gap: Array, W: Array, W_eq: Array) -> Array:
    """The memory of a gap, which is never 0."""
    return np.where((W == 0) & (W_eq == 0), WARM_MEMORY, np.where(np.abs(gap) < TRACE, TRACE, gap))
