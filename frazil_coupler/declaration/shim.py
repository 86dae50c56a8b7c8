"""The routines of `type(frazil_component)` that only pass their arguments on to Python."""

from frazil_coupler.declaration.arguments import MESSAGE, STATUS, Argument, Role, Routine, optional
from frazil_coupler.declaration.operations import (
    BULK,
    CELL_MASS,
    DEPOSIT,
    DISSIPATION,
    DT,
    FRICTION_VELOCITY,
    LEVELS,
    MASK,
    MEMORY,
    MIXTURE,
    SEAWATER,
    SHELF_FRACTION,
    STATE,
    TENDENCIES,
    W_CLASSES,
    P,
)

# Read in place, for one call. They replace init's copy.
LENT = optional(P, MASK, CELL_MASS)
ADVECTED = MEMORY._replace(about="for a host that advects it; 0 at the start", optional=True)
COLLECTED = (
    *DEPOSIT,
    *(amount._replace(name=f"shelf_{amount.name}") for amount in DEPOSIT),
    *optional(Argument("Fioo_q", Role.RESULT_MAP, "W/m2"), Argument("t_freezing", Role.RESULT_MAP, "degC")),
)

ROUTINES = (
    Routine(
        "update",
        "New copies of the grid's arrays, when the host's levels or ice shelves move. Not collective.",
        (STATUS, *LENT, *optional(SHELF_FRACTION), MESSAGE, *LEVELS),
    ),
    Routine(
        "step",
        "Phase two: brings every wet cell of the interior to equilibrium.",
        (*BULK, MIXTURE[2], *STATE[:2], DT, STATUS, MESSAGE, *LENT),
    ),
    Routine(
        "rise",
        "For phase one: the ice floats up for dt seconds. The results by column are this call's deposit.",
        (
            *(*MIXTURE, DT, STATUS, MESSAGE, *optional(W_CLASSES)),
            *DEPOSIT,
            *LENT,
            FRICTION_VELOCITY,
        ),
    ),
    Routine(
        "grow",
        "Phase two at a finite rate, in place of step: the size classes grow or melt for dt seconds.",
        (*BULK, W_CLASSES, *STATE, DT, STATUS, MESSAGE, DISSIPATION, *LENT, ADVECTED),
    ),
    Routine(
        "export",
        "For a host that carries no ice: removes supercooling, and adds the ice to what `collect` gives.",
        (*SEAWATER, DT, STATUS, MESSAGE, *TENDENCIES, *LENT),
    ),
    Routine(
        "collect",
        "What export has summed, in open water and under ice shelves. The sums start anew. Not collective.",
        (STATUS, MESSAGE, *COLLECTED, Argument("interval", Role.RESULT_MAP, "s; a scalar", optional=True)),
    ),
    Routine(
        "grow_and_rise",
        "In place of rise and grow: both together. The results by column are this call's deposit.",
        (
            *(*MIXTURE[:2], W_CLASSES, *STATE, DT, STATUS, MESSAGE, DISSIPATION, FRICTION_VELOCITY),
            *(*DEPOSIT, *LENT, ADVECTED),
        ),
    ),
)
