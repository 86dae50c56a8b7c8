"""Unstable water overturns, by TEOS-10's density at the local pressure."""

import gsw
import numpy as np
import pytest
from driver.support import configured, finished, steps_of

from frazil_coupler.driver.model import convection

COOLED = {
    "time": {"dt": 3600, "steps": 120},
    "grid": {"nz": 25, "dz": 20},
    "start": {"SA": 34.6, "above_freezing": 0.02},
    "surface": {"heat_flux": -800},
    "mixing": {"below_top": [30, 50], "vertical": [0.05, 1e-4]},
}


def largest_inversion(ocean, with_ice):
    """In kg/m3, between two cells of a column that are brought to one pressure."""
    SA, CT, w_Ih = (ocean.fields()[name][ocean.domain.interior] for name in ("SA", "CT", "w_Ih"))
    p, wet = ocean.p[ocean.domain.interior], ocean.geometry.wet[ocean.domain.interior]
    p, w_Ih = (p[:-1] + p[1:]) / 2, w_Ih * with_ice
    upper, lower = (
        1 / ((1 - w_Ih[k]) * gsw.specvol(SA[k], CT[k], p) + w_Ih[k] / 917)
        for k in (slice(-1), slice(1, None))
    )
    return (upper - lower)[wet[:-1] & wet[1:]].max()


def after_one_step(SA, CT, dz=10.0, top=0.0, **mixing):
    """A still column's SA, CT and w_Ih."""
    dz = np.broadcast_to(dz, len(SA))
    depth = top + np.cumsum(dz) - dz / 2
    case = {
        "time": {"steps": 1},
        "grid": {"nz": len(SA), "dz": dz.tolist(), "coordinate": "terrain"},
        "geometry": {"draft": top, "bed": top + float(dz.sum())},
        "start": {"depth": depth.tolist(), "SA": SA, "CT": CT},
        "mixing": mixing,
        "frazil": {"rise": {"classes": [{"velocity": 0}]}},
    }
    fields = finished(configured(case)).fields()
    return [fields[name].ravel() for name in ("SA", "CT", "w_Ih")]


@pytest.mark.parametrize("ice_buoyancy", ["on", "off"])
def test_the_brine_of_a_cooled_column_sinks_to_the_bed(ice_buoyancy):
    for ocean in steps_of(configured(COOLED, mixing={"ice_buoyancy": ice_buoyancy})):
        assert largest_inversion(ocean, with_ice=ice_buoyancy == "on") < 0.01
    assert ocean.fields()["w_Ih"].max() > 1e-3
    assert ocean.fields()["SA"][-1].item() > 34.61


@pytest.mark.parametrize("word", ["off", "no", "False", False])
def test_without_convection_the_brine_stays_on_top(word):
    ocean = finished(configured(COOLED, mixing={"convection": word}))
    assert largest_inversion(ocean, with_ice=True) > 0.1
    assert ocean.fields()["SA"][-1].item() == pytest.approx(34.6, abs=1e-9)


def test_the_freezing_of_a_convecting_column_does_not_grow_with_the_substeps():
    case = {**COOLED, "grid": {"nz": 25, "dz": 4}, "mixing": {}}
    few, many = (finished(configured(case, time={"steps": 20, "substeps": n})).ledger.totals for n in (6, 24))
    assert many["frozen"] == pytest.approx(few["frozen"], rel=0.05)


def test_every_column_of_a_box_with_a_shelf_and_land_is_left_stable():
    assert largest_inversion(finished(configured(mixing={"convection": "off"})), with_ice=True) > 2e-3
    assert largest_inversion(finished(configured()), with_ice=True) < 1e-3


def test_dense_water_sinks_only_as_far_as_it_must():
    SA, _, _ = after_one_step([33.0, 34.9, 34.0, 34.2, 34.5, 35.0], 1.0, dz=[5, 10, 20, 10, 5, 5])
    np.testing.assert_allclose(SA, [33.0, 34.275, 34.275, 34.275, 34.5, 35.0], rtol=1e-13)


def test_the_same_two_waters_are_stable_near_the_surface_and_overturn_at_depth():
    """Cold water is the more compressible."""
    SA, CT = [34.5, 34.7], [-1.5, 0.5]
    assert after_one_step(SA, CT)[1] == pytest.approx(CT)
    assert after_one_step(SA, CT, top=2000.0)[1] == pytest.approx([-0.5, -0.5])


def test_fresh_water_below_four_degrees_floats_when_it_is_colder():
    assert after_one_step([0.0, 0.0], [1.0, 3.0])[1] == pytest.approx([1, 3])
    assert after_one_step([0.0, 0.0], [3.0, 1.0])[1] == pytest.approx([2, 2])


def test_ice_holds_up_saltier_water_unless_its_buoyancy_is_off():
    SA, CT = [34.55, 34.5], [-2.1, -1.8]
    _, _, w_Ih = after_one_step(SA, CT)
    assert w_Ih[0] > 2e-3
    assert w_Ih[1] == 0
    assert after_one_step(SA, CT, ice_buoyancy="off")[2].min() > 2e-4


def test_random_columns_end_stable_with_their_salt_and_heat():
    random = np.random.default_rng(0)
    for _ in range(20):
        SA, CT, dz = random.uniform(33, 35, 30), random.uniform(0, 15, 30), random.uniform(0.1, 200, 30)
        new_SA, new_CT, _ = after_one_step(SA.tolist(), CT.tolist(), dz)
        assert [new_SA @ dz, new_CT @ dz] == pytest.approx([SA @ dz, CT @ dz], rel=1e-12)
        p = 1028 * 9.81e-4 * (np.cumsum(dz) - dz / 2)
        p = (p[:-1] + p[1:]) / 2
        assert (gsw.rho(new_SA[:-1], new_CT[:-1], p) - gsw.rho(new_SA[1:], new_CT[1:], p)).max() < 1.001e-3


def test_the_size_of_the_blocks_changes_no_bit(monkeypatch):
    whole = finished(configured()).fields()
    monkeypatch.setattr(convection, "_BLOCK_CELLS", 1)
    assert whole["w_Ih"].max() > 0
    assert finished(configured()).fields()["SA"].tobytes() == whole["SA"].tobytes()
