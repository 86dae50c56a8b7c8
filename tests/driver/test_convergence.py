"""Melt and the suspended ice depend on the physics, not on the time step or the grid."""

import re

import gsw
import numpy as np
import pytest
from driver.support import configured, finished

from frazil_coupler import cp0
from frazil_coupler.driver.model import substeps
from frazil_coupler.driver.model.ocean import Ocean

UNDER_A_SHELF = {
    "grid": {"dz": 1, "coordinate": "terrain"},
    "geometry": {"draft": 500, "bed": 600},
    "start": {"SA": 34.5, "CT": -1.27},
    "surface": {"shelf_exchange": 2e-4},
}
LEAD = {
    "grid": {"nz": 40, "dz": 0.5},
    "start": {"SA": 34.5, "above_freezing": 0},
    "surface": {"heat_flux": -400},
    "mixing": {"vertical": 0.01},
    "frazil": {"rise": {"classes": [{"velocity": 3e-3}]}},
}


def melt_by_theory(diffusivity, seconds):
    """A slab of 100 m that loses heat through one face, as the sum of its cosine modes. In kg/m2."""
    p = 1028 * 9.81e-4 * 500
    # Meltwater raises the freezing point, by 2.4 % as much as it cools the water.
    biot = 1.024 * 2e-4 * 100 / diffusivity
    turns = roots = np.pi * np.arange(200)
    for _ in range(200):
        roots = (roots + turns + np.arctan2(biot, roots)) / 2
    weights = 2 * biot**2 / (roots**2 * (roots**2 + biot**2 + biot))
    lost = weights @ (1 - np.exp(-(roots**2) * diffusivity * seconds / 100**2))
    heat = 1028 * 100 * cp0 * (-1.27 - gsw.CT_freezing(34.5, p, 0)) * lost / 1.024
    return heat / (cp0 * -1.27 - gsw.pot_enthalpy_ice_freezing(34.5, p))


@pytest.mark.parametrize(
    ("diffusivity", "dt", "nz"),
    [(1, 9000, 1), (1, 9000, 5), (1, 9000, 100), (1, 9000, 500), (1, 90, 100), (0.01, 9000, 100)],
)
def test_shelf_melt_is_that_of_theory_on_any_grid(diffusivity, dt, nz):
    changes = {
        "time": {"dt": dt, "steps": 9000 // dt},
        "grid": {"nz": nz},
        "mixing": {"vertical": diffusivity},
    }
    melt = finished(configured(UNDER_A_SHELF, **changes)).ledger.columns["shelf_melt"].item()
    assert melt == pytest.approx(melt_by_theory(diffusivity, 9000), rel=0.03)


def test_shelf_melt_needs_no_substeps():
    changes = {
        "time": {"dt": 9000, "steps": 1, "substeps": 1},
        "grid": {"nz": 500},
        "mixing": {"vertical": 1},
    }
    melt = finished(configured(UNDER_A_SHELF, **changes)).ledger.columns["shelf_melt"].item()
    assert melt == pytest.approx(melt_by_theory(1, 9000), rel=0.03)


@pytest.mark.parametrize("dt", [3600, 900, 60])
def test_the_suspended_ice_is_that_of_the_balance_of_mixing_and_rise(dt):
    ocean = finished(configured(LEAD, time={"dt": dt, "steps": 14400 // dt}))
    assert ocean.ledger.totals["ice_total"] / 1e6 == pytest.approx(400 * 0.01 / (3.3e5 * 3e-3**2), rel=0.1)


def test_a_step_that_needs_too_many_substeps_brings_a_warning_with_a_limit_that_works():
    ocean = Ocean(configured(LEAD, time={"dt": 20000}))
    assert ocean.substeps == substeps.MOST
    (warning,) = ocean.warnings
    shorter = Ocean(configured(LEAD, time={"dt": float(re.search(r"below (\S+),", warning)[1])}))
    assert (shorter.substeps >= 98, shorter.warnings) == (True, [])
    told = Ocean(configured(LEAD, time={"dt": 20000, "substeps": 300}))
    assert (told.substeps, told.warnings) == (300, [])
