"""What an operation is told besides its arrays.

Made by `python -m fortran_shim.generator`: do not edit.
"""

from typing import NamedTuple


class Settings(NamedTuple):
    """The keys of the config, and the declared arguments."""

    operation: str = ""
    single: frozenset[str] = frozenset()  # the arrays of float32
    method: str = "exact"
    vertical_axis: int = 0  # counted from 1
    totals: str = "none"
    top: str = "first"  # the shallowest index
    mode: str = "brine"
    melt_depth: float = 10.0  # metres of that layer
    dt: float = 0.0  # seconds
    heat_of_fusion: float = 0.0  # J/kg that the ice lacks; with 0, as TEOS-10 has it
    ice_salinity: float = 0.0  # in the host's unit
    max_fraction: float = 1.0  # of a cell's mass, frozen in one call
    check: str = "all"  # the cells that are checked
    maps: str = "new"  # whether results by column add to what is there
    stage: str = "both"  # ranks agree between the two
    classes: int = 0
    withheld: float = 0.0  # the part of the host's cooling that is left for later substeps
    temperature: str = "conservative"  # host
    salinity: str = "absolute"  # host
    pressure: str = "dbar"  # host
    layers: str = "mass"  # host
    density: float = 0.0  # host
    heat_capacity: float = 0.0  # host
    aspect_ratio: float = 0.0  # crystals
    thickness: float = 0.0  # crystals
    water_density: float = 0.0  # crystals
    ice_density: float = 0.0  # crystals
    viscosity: float = 0.0  # crystals
    shields: float = 0.0  # crystals
    law: str = "rees_jones_wells"  # growth
    nusselt: float = 0.0  # growth
    salt_factor: float = 0.0  # growth
    dissipation: float = 0.0  # growth
    max_number: float = 0.0  # growth
    collisions: str = "disc"  # growth
    seed: float = 0.0  # growth
    seed_radius: float = 0.0  # growth
