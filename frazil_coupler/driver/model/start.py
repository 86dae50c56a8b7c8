"""The water at the start of a run: profiles from the config, or the fields of a NetCDF file."""

import numpy as np

from frazil_coupler.driver.config import Start
from frazil_coupler.driver.model.domain import Array, Domain
from frazil_coupler.driver.model.geometry import Geometry, interpolate
from frazil_coupler.driver.model.start_file import read_start
from frazil_coupler.errors import FrazilError
from frazil_coupler.teos10.constants import cp0
from frazil_coupler.thermo import CT_freezing, bulk_properties


def starting_water(
    start: Start, geometry: Geometry, p: Array, domain: Domain, classes: int
) -> dict[str, Array]:
    """`SA_bulk` and `h_pot_bulk` in a domain's interior, with 0 in dry cells.

    For a run that grows so many size `classes`, also the ice that a file gives.
    """
    wet, depth, p = geometry.wet[domain.interior], geometry.depth[domain.interior], p[domain.interior]
    if start.file is not None:
        given = read_start(start.file, domain, depth, classes)
        for name, values in given.items():
            if (missing := wet & ~np.isfinite(values)).any():
                k, j, i = (int(n) for n in np.argwhere(missing)[0])
                raise FrazilError(
                    f"{start.file}: {name} has no value in the wet cell (z, y, x) = "
                    f"{(k, j + domain.window[0].start, i + domain.window[1].start)}. "
                    "Fill it, or make the run's geometry that of the file."
                )
    else:
        given = {"SA": interpolate(depth, start.depth, start.SA or ())}
        given["CT"] = interpolate(depth, start.depth, start.CT or start.above_freezing or ())
        if start.CT is None:
            given["CT"] += CT_freezing(given["SA"], p)
            if np.isnan(given["CT"][wet]).any():
                raise FrazilError("start.above_freezing has no meaning past 10,000 dbar. Give start.CT.")

    if "SA_bulk" in given:
        bulk = given["SA_bulk"], given["h_pot_bulk"]
    elif "w_Ih" in given:
        bulk = bulk_properties(given["SA"], given["CT"], given["w_Ih"], p)
    else:
        bulk = given["SA"], cp0 * given["CT"]
    water = {"SA_bulk": bulk[0], "h_pot_bulk": bulk[1]}
    water |= {name: values for name, values in given.items() if classes and name.startswith("w_Ih")}
    return {name: np.where(wet, values, 0) for name, values in water.items()}
