"""How frazil floats up. Arrays are (level, column), with the top first.

Ice moves upwind and implicitly, so a cell's new content is a weighted mean of its own and of what enters:
stable and non-negative at any Courant number, and in layers of no mass. The same mass of seawater sinks
through each face, by the same rule, so every cell keeps its mass. In the substeps of `grow_and_rise`, the
ice's flux is centred in time, as far as that leaves none negative.
"""

import numpy as np

from frazil_coupler.declaration.numbers import AMOUNTS
from frazil_coupler.physics import TINY, Changes, Effect, crystals, rounding, surfaces
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.physics.growth_rates import total
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.constants import Array
from frazil_coupler.teos10.equilibrium import holds_seawater, within


def apply(how: Settings, given: dict[str, Array], wet: np.ndarray) -> Effect:
    """Only the cells that ice can reach are looked at. A column with an invalid one is left out."""
    fractions = [given["w_Ih"], *given.get("w_classes", ())]
    reached = wet & np.logical_or.accumulate(np.any(np.not_equal(fractions, 0), axis=0)[::-1])[::-1]
    valid = reached & holds_seawater(given["SA_bulk"], given["h_pot_bulk"], given["p"], c.SA_BULK_MIN)
    valid &= within(given["cell_mass"], 0.0, c.CELL_MASS_MAX)
    valid &= within(given.get("friction_velocity", np.zeros(1)), 0.0, c.FRICTION_VELOCITY_MAX)
    for w in fractions:
        valid &= (w >= c.W_IN_MIN) & (w < c.W_IN_MAX)
    invalid, new = reached & ~valid, {}
    if how.stage != "check":
        reached &= ~invalid.any(axis=0)
        near = {name: np.where(reached, x, 0.0) for name, x in given.items() if name != "sizes"}
        new = _float_up(how, given["sizes"], near, reached)
    return Effect(new, valid, invalid, valid & (fractions[0] > 0))


def _share_out(ice: Array, classes: Array, shares: list[float]) -> Array:
    """Make the classes add up to `ice`: new ice by their shares, melting in proportion to their mass."""
    if len(shares) < 2:
        return np.array([ice])
    classes = np.maximum(classes, 0)
    held = total(classes)
    kept = np.minimum(ice, held) / np.maximum(held, TINY)
    new = np.maximum(ice - held, 0) / sum(shares)
    return np.array([w * kept + share * new for w, share in zip(classes, shares, strict=True)])


def _lids(wet: np.ndarray, mass: Array) -> np.ndarray:
    """Under the air or an ice shelf, the first layer that has not vanished."""
    lid, covered = wet & (mass > c.VANISHED_MASS), np.zeros(wet.shape[1], bool)
    for k in range(len(wet)):
        lid[k], covered = lid[k] & ~covered, wet[k] & (covered | lid[k])
    return lid


def _lift(how: Settings, sizes: Array, given: dict[str, Array], wet: np.ndarray, classes: Array) -> Array:
    """Move the classes up, in place. Return the kg/m2 that pass through each cell's top."""
    mass, lid = given["cell_mass"], _lids(wet, given["cell_mass"])
    swept = np.array(crystals.velocities(sizes, how))[:, None] * how.dt * how.water_density  # kg/m2
    leaving, below = np.zeros_like(mass), np.zeros_like(classes[:, 0])
    settles, explicit = np.ones_like(classes), 0.5 * (how.operation == "grow_and_rise")
    held_back = how.shields and "friction_velocity" in given
    if held_back:
        sphere = crystals.sphere_radii(sizes, how)[:, None, None]
        stress = given["friction_velocity"] ** 2 / (how.shields * crystals.reduced_gravity(how) * sphere)
        settles = np.where(lid, np.maximum(1 - stress, 0), 1.0)
    for k in reversed(range(len(wet))):
        early = np.minimum(explicit * swept * settles[:, k], mass[k])  # what leaves with the old content
        room = np.maximum(mass[k] + swept * settles[:, k] - early, TINY)
        w = (mass[k] - early) / room * classes[:, k] + wet[k] * (swept / room) * below
        w = np.where(swept > 0, w, classes[:, k])
        below = settles[:, k] * w + early / np.maximum(swept, TINY) * (classes[:, k] - w)
        if held_back:  # what does not fit settles after all
            most = np.maximum(total(classes[:, k]), c.W_PACKED)
            excess = lid[k] * (swept > 0) * w
            excess *= np.maximum(total(w) - most, 0) / np.maximum(total(excess), TINY)
            w, below = w - excess, below + excess * mass[k] / np.maximum(swept, TINY)
        classes[:, k], leaving[k] = w, total(swept * below)
    return leaving


def _float_up(how: Settings, sizes: Array, given: dict[str, Array], wet: np.ndarray) -> Changes:
    SA_bulk, h_pot_bulk, w_Ih, mass = (given[name] for name in ("SA_bulk", "h_pot_bulk", "w_Ih", "cell_mass"))
    ice = np.maximum(w_Ih, 0)  # an undershoot stays where it is, and so do its classes
    classes = _share_out(ice, given.get("w_classes", ice), sizes[:, 2].tolist())
    leaving, entering = _lift(how, sizes, given, wet, classes), np.zeros_like(ice)
    entering[:-1] = leaving[1:] * wet[:-1]

    SA, h_Ih = SA_bulk / (1 - ice), np.zeros_like(ice)
    h_Ih[ice > 0] = surfaces.teos10(how.method).h_ice(SA[ice > 0], given["p"][ice > 0])
    sea = np.array([SA, (h_pot_bulk - ice * h_Ih) / (1 - ice)])
    # Deposited ice is replaced by seawater like that of the first layer that has not vanished.
    refill = sea.copy()
    for k in reversed(range(len(wet) - 1)):
        h_Ih[k] += entering[k] / np.maximum(mass[k] * ice[k] + entering[k], TINY) * (h_Ih[k + 1] - h_Ih[k])
        refill[:, k] = np.where((mass[k] <= c.VANISHED_MASS) & wet[k + 1], refill[:, k + 1], sea[:, k])
    deposit = np.zeros((4, wet.shape[1]))
    for k in range(len(wet)):
        top = wet[k] & ~wet[k - 1] if k else wet[k]  # under air or an ice shelf
        above, left = np.where(top, refill[:, k], sea[:, k - 1]), leaving[k] * top
        sea[:, k] += leaving[k] / np.maximum(mass[k] * (1 - ice[k]) + leaving[k], TINY) * (above - sea[:, k])
        deposit += [left, left * h_Ih[k], 1e-3 * left * above[0], left * (above[1] - h_Ih[k])]

    new_ice = total(classes)
    touched = (leaving > 0) | (entering > 0) | ((mass == 0) & (ice > 0))
    fields = {"SA_bulk": (1 - new_ice) * sea[0], "h_pot_bulk": (1 - new_ice) * sea[1] + new_ice * h_Ih}
    for row, (name, values), unit in zip(deposit[2:], fields.items(), (1e-3, 1.0), strict=True):
        if len(wet):  # the gains are those that the host's fields hold, after their rounding
            row += total(touched * (unit * mass * (rounding.stored(how, name, values) - values)))
    new: Changes = {name: (values, touched) for name, values in fields.items()}
    classes += np.where(w_Ih < 0, given.get("w_classes", 0.0), 0.0)
    new |= {"w_Ih": (new_ice + (w_Ih - ice), touched), "w_classes": (classes, wet)}
    return new | {name: (x, True) for name, x in zip(AMOUNTS, deposit, strict=True)}
