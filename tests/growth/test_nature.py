"""What the manual says of growth beside observations."""

import re

import gsw
import numpy as np
import pytest
import yaml
from driver.support import configured, shipped, steps_of
from growth.support import supercooling
from launch import ROOT
from water import cp0

from examples import tank
from frazil_coupler import FrazilComponent, Grid


@pytest.mark.parametrize("run", [0, 1])
def test_the_tank_case_peaks_as_carstens_measured(run):
    surface, growth = {"heat_flux": -0.2 * tank.COOLING[run].item()}, tank.CONFIG["growth"]
    case = shipped(
        "tank", surface=surface, frazil={"growth": growth | {"dissipation": tank.DISSIPATION[run].item()}}
    )
    mK = np.array([1e3 * cp0 / 4219 * o.remaining_supercooling().item() for o in steps_of(configured(case))])
    seconds, peak = tank.PEAKS[run]
    assert mK.max() == pytest.approx(peak, abs=8)
    assert tank.TIMES[1 + mK.argmax()] == pytest.approx(seconds, abs=15)
    assert mK == pytest.approx(tank.supercooling(tank.CONFIG)[run, 1:], abs=0.2)


@pytest.mark.parametrize(("other", "mK"), [({}, 8), ({"nusselt": 8, "max_number": 1e6, "seed": 1.1e-6}, 10)])
def test_the_tank_follows_both_of_his_curves(other, mK, model_data):
    runs = tank.supercooling(tank.CONFIG | {"growth": tank.CONFIG["growth"] | other})
    for number, ours in enumerate(runs, 1):
        minutes, degC = np.loadtxt(model_data / "tank" / f"case{number}.csv", delimiter=",").T
        assert np.interp(60 * minutes, tank.TIMES, ours) == pytest.approx(-1e3 * degC, abs=mK)


def half_life(config, dt):
    """In s, of McMurdo Sound's supercooling among its ice; and the crystals' mean diameter then."""
    radii = np.array([float(size["radius"]) for size in config["rise"]["classes"]])
    growth = config["growth"] | {"seed": 3e-5, "seed_radius": 3e-3, "dissipation": 7.4e-6}
    frazil, w = FrazilComponent(Grid(10.0), config | {"growth": growth}), np.zeros((len(radii), 1))
    SA, h = np.array([34.8]), np.array([cp0 * (gsw.CT_freezing(34.8, 10, 0) - 0.036) - 3.38e5 * 3e-5])
    steps = next(n for n in range(1, 200) if supercooling(*frazil.grow(SA, h, w, dt)[:2], 10) < 0.018)
    return steps * dt, 2 * np.average(radii, weights=w[:, 0])


def test_mcmurdo_sound_keeps_its_supercooling_with_its_own_settings_and_not_with_the_tanks():
    (block,) = re.findall(r"(?s)```yaml\n(.*?)```", (ROOT / "docs/growth.md").read_text())
    seconds, diameter = half_life(yaml.safe_load(block), 600.0)
    assert round(seconds / 3600) == 12
    assert 4e-3 < diameter < 8e-3
    assert 16 < half_life(tank.CONFIG, 10.0)[0] / 60 < 17
