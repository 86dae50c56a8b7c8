"""Whole runs in memory: what forms, what crosses the boundaries, and what must be conserved."""

import re

import gsw
import numpy as np
import pytest
from driver.support import BUSY, configured, contents, finished, shipped, steps_of

from frazil_coupler import FrazilError
from frazil_coupler.driver import loop
from frazil_coupler.driver.model import mixing
from frazil_coupler.driver.model.ocean import Ocean

THIN_LAYERS = {"nz": 10, "dz": [0, 2, 1e-10, 3, 5, 0, 10, 15, 25, 1e-10]}
FREEZER = {
    "time": {"dt": 3600, "steps": 300},
    "grid": {"nz": 80, "dz": 0.5},
    "start": {"SA": 30, "above_freezing": 0},
    "surface": {"heat_flux": -2000},
    "mixing": {"convection": "off"},
    "frazil": {"rise": {"classes": [{"velocity": 0}]}},
}


def test_the_parcel_holds_the_ice_of_an_adiabatic_lift(tmp_path):
    loop.run(configured(shipped("parcel")), tmp_path)
    history = contents(tmp_path / "history.nc")
    ice_at = dict(zip(history["p"].ravel(), history["w_Ih"].ravel(), strict=True))
    print(ice_at[500], ice_at[0])
    assert ice_at[1000] == pytest.approx(0, abs=1e-14)
    assert ice_at[500] == pytest.approx(0.00469366476, abs=5e-12)
    assert ice_at[0] == pytest.approx(0.00926136614, abs=5e-12)


@pytest.mark.parametrize("grid", [{}, THIN_LAYERS, {**THIN_LAYERS, "coordinate": "terrain"}])
def test_budgets_close_over_1000_steps_even_with_vanished_layers(grid):
    ocean = finished(configured(grid=grid, time={"steps": 1000, "substeps": 1}))
    assert ocean.fields()["w_Ih"].max() > 0
    assert all(np.isfinite(field).all() for field in ocean.fields().values())
    for name, budget in ocean.ledger.budgets().items():
        print(name, budget.residual)
        assert all(budget.gains.values()), f"a process is idle: {budget}"
        assert abs(budget.residual) < 1e-13, name


@pytest.mark.parametrize("coordinate", ["z", "terrain"])
def test_vanished_layers_leave_the_others_as_they_would_be(coordinate):
    plain = finished(configured(grid={"coordinate": coordinate}))
    thin = finished(configured(grid={**THIN_LAYERS, "coordinate": coordinate}))
    assert plain.fields()["w_Ih"].max() > 1e-5
    for name in ("SA", "CT", "w_Ih"):
        kept = thin.fields()[name][thin.geometry.thick_layers]
        np.testing.assert_allclose(kept, plain.fields()[name], rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("field", "budget"), [("SA_bulk", "salt"), ("h_pot_bulk", "enthalpy"), ("w_Ih", "ice")]
)
def test_a_leak_shows_in_its_budget(field, budget):
    ocean = finished(configured())
    ocean.fields()[field] *= 1 - 1e-9
    ocean.advance()
    assert abs(ocean.ledger.budgets()[budget].residual) > 1e-11


def test_surface_fluxes_enter_open_water_at_their_given_rates():
    case = {
        "time": {"dt": 100, "steps": 10},
        "grid": {"nx": 2, "nz": 3, "dx": 10, "dy": 20, "dz": [0.1, 5, 5]},
        "geometry": {"x": [5, 15], "draft": [2, 0]},
        "start": {"SA": 35, "CT": 5},
        "surface": {"heat_flux": 50, "freshwater_flux": 1e-5},
    }
    budgets = finished(configured(case)).ledger.budgets()
    assert budgets["enthalpy"].now - budgets["enthalpy"].start == pytest.approx(50 * 200 * 1000, rel=1e-10)
    assert budgets["salt"].now - budgets["salt"].start == pytest.approx(-1e-5 * 0.035 * 200 * 1000, rel=1e-4)


def test_shelf_melt_cools_and_freshens_as_ice_melting_into_seawater_does():
    case = {
        "time": {"dt": 60, "steps": 1},
        "grid": {"dz": 510},
        "geometry": {"draft": 500},
        "start": {"SA": 34.6, "CT": -1},
        "surface": {"shelf_exchange": 1e-4},
    }
    ocean = finished(configured(case))
    SA, CT, at_the_base = ocean.fields()["SA"].item(), ocean.fields()["CT"].item(), 1028 * 9.81e-4 * 500
    warming = CT + 1
    assert warming == pytest.approx(-1e-4 * 60 / 10 * (-1 - gsw.CT_freezing(34.6, at_the_base, 0)), rel=1e-3)
    ratio = gsw.melting_ice_SA_CT_ratio(34.6, -1, at_the_base, gsw.t_freezing(34.6, at_the_base, 0))
    assert ratio * warming == pytest.approx(SA - 34.6, rel=5e-3)


def test_strong_mixing_starts_at_a_fifth_of_ice_and_holds_it_below_a_half():
    ice = np.array([ocean.fields()["w_Ih"].flatten() for ocean in steps_of(configured(FREEZER))])
    passed = np.argmax(ice.max(axis=1) > 0.2)
    assert passed > 0
    assert ice[: passed + 1, 2:].max() < 1e-12  # below the metre that is cooled
    assert ice[passed + 1, 2:].max() > 1e-3
    assert ice.max() < 0.5


def test_without_that_mixing_the_run_stops_at_a_half(monkeypatch):
    monkeypatch.setattr(mixing, "STRONG_DIFFUSIVITY", 0)
    with pytest.raises(FrazilError, match="freezing through"):
        finished(configured(FREEZER))


@pytest.mark.parametrize("flux", [{"heat_flux": -5e4}, {"freshwater_flux": -0.1}])
def test_a_flux_too_strong_for_the_step_is_refused_with_a_limit_that_works(flux):
    with pytest.raises(FrazilError, match=f"surface.{next(iter(flux))}") as refusal:
        Ocean(configured(FREEZER, surface=flux))
    limit = float(re.search(r"below (\S+),", str(refusal.value))[1])
    assert (
        finished(configured(FREEZER, surface=flux, time={"dt": limit, "steps": 1})).fields()["w_Ih"].max() > 0
    )


def test_the_ice_shelf_melts_at_depth_and_gains_as_much_marine_ice_as_the_manual_says():
    for ocean in steps_of(configured(shipped("ice_shelf"))):
        if ocean.step == 580:
            before = ocean.ledger.columns["deposited_ice"].copy()
    laid, melted = (
        ocean.ledger.columns[name][ocean.domain.interior][0] for name in ("deposited_ice", "shelf_melt")
    )
    draft = ocean.geometry.draft[ocean.domain.interior][0]
    metres = (ocean.ledger.columns["deposited_ice"] - before).max() / 917
    assert metres * 365.25 / 5 == pytest.approx(1.3, abs=0.05)
    assert ocean.fields()["w_Ih"].max() * 1028 / 917 == pytest.approx(8.4e-5, abs=0.05e-5)
    assert draft[np.argmax(melted - laid)] > 800 > draft[np.argmax(laid - melted)]


def test_the_polynya_rejects_brine_and_holds_as_much_frazil_as_the_manual_says():
    ocean = finished(configured(shipped("polynya")))
    budgets = ocean.ledger.budgets()
    ice = -budgets["ice"].gains["deposition"]
    assert ice > 0
    assert budgets["salt"].gains["deposition"] / ice == pytest.approx(0.0343, rel=0.01)
    SA, w_Ih = (ocean.fields()[name][ocean.domain.interior] for name in ("SA", "w_Ih"))
    least = SA.min(axis=0, where=SA > 0, initial=99)
    assert SA[0].max() > 34.35
    assert (SA[0] - least).max() == pytest.approx(0.008, abs=0.0005)
    assert 1028 * w_Ih.max() == pytest.approx(0.21, abs=0.005)
    assert min(ocean.config.flow.overturning) >= 0  # offshore at the surface


def test_a_box_without_water_is_refused():
    with pytest.raises(FrazilError, match="no water"):
        Ocean(configured(BUSY, geometry={"draft": 100}))
