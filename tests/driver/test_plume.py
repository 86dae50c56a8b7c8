"""examples/plume, against the results of Rees Jones and Wells (2018) for the same case."""

import numpy as np
import pytest
from matplotlib.image import imread

import frazil_coupler as fc
from examples.plume import plume


@pytest.fixture(scope="module")
def fluxes():
    return plume.without_frazil()


def supercooling(fluxes, x):
    _, _, SA, CT, p = plume.unpack(x, fluxes(x))
    return fc.CT_freezing(SA, p) - CT


def test_without_frazil_it_supercools_within_5_km_of_theirs(fluxes):
    assert supercooling(fluxes, np.arange(1e3, 409.9e3, 400)).max() < 0 < supercooling(fluxes, 419.8e3)


def test_without_frazil_it_holds_their_values_at_300_km(fluxes):
    U, D, SA, CT, _ = plume.unpack(300e3, fluxes(300e3))
    melt = plume.base(300e3, U, D, SA, CT)[0] * plume.YEAR
    assert [U / 0.09068, melt / 0.3508] == pytest.approx([1.03, 1.04], abs=0.005)  # as the manual says
    assert pytest.approx(16.522, rel=0.01) == D
    assert pytest.approx(34.5172, abs=0.01) == SA / plume.G_PER_KG  # it varies by 0.2 along the shelf
    assert pytest.approx(-2.50587, abs=0.02) == CT
    assert supercooling(fluxes, 300e3) == pytest.approx(-36.2e-3, rel=0.05)


def test_it_slows_with_few_collisions_and_speeds_up_with_many(fluxes, tmp_path):
    plumes = {str(cap): plume.with_frazil(fluxes(plume.SEEDED), cap) for cap in (None, *plume.CAPS)}
    equilibrium, none, few, many = plumes.values()
    assert min(each["ice"].max() for each in plumes.values()) > 1e-6
    assert few["speed"][-1] < none["speed"][-1] < none["speed"][0] / 2
    in_the_manual = {
        "supercooling": [38.6, 20.8, 8.4],
        "ice": [2.1e-6, 1.7e-5, 7.1e-4],
        "deposition": [0.058, 0.71, 0.40],
    }
    for name, peaks in in_the_manual.items():
        assert [each[name].max() for each in (none, few, many)] == pytest.approx(peaks, rel=0.025)
    assert [each["speed"][-1] for each in (none, few, many)] == pytest.approx([0.031, 0.02, 0.106], abs=5e-4)
    assert many["speed"][-1] == pytest.approx(equilibrium["speed"][-1], rel=0.03)
    assert np.abs(equilibrium["supercooling"]).max() < 1e-8 < 5 < many["supercooling"].max()
    plume.draw({}, plumes, tmp_path / "plume.png")
    assert imread(tmp_path / "plume.png").std() > 0.05
