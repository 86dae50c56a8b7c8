"""The manual's lines for MPAS-Ocean close water, salt and energy by that model's own constants."""

from types import SimpleNamespace

import numpy as np
import pytest
from hosts import recipes

# E3SM's values. Its coupler gives each kg of frazil -FUSION joules, and 4 g of salt in open water.
RHO, CP, FUSION, ICE_DENSITY, DT = 1026.0, 3996.0, 3.337e5, 1000.0, 600.0
S = np.array([34.2, 34.4, 34.5, 34.6])
COLUMNS = {
    "melting on the way": ([10, 10, 10, 10], [-1.92, -1.86, -2.05, -1.5]),
    "a thin top layer": ([1e-3, 10, 20, 40], [-1.9, -2.0, -2.1, -2.2]),
}


@pytest.fixture(scope="module")
def step(tmp_path_factory):
    host = recipes.build(tmp_path_factory.mktemp("mpas"), "MPAS-Ocean", "mpas.F90")

    def step(h, T, shelf=False, limit=0.1):
        out = recipes.run(host, RHO, CP, FUSION, ICE_DENSITY, DT, limit, shelf, h, S, T)
        water, salt, heat = RHO * DT * out[:-2].reshape(3, -1)
        return SimpleNamespace(
            water=water, salt=salt, heat=CP * heat, ice=ICE_DENSITY * out[-2], ice_salt=RHO * out[-1]
        )

    return step


@pytest.mark.parametrize("shelf", [False, True], ids=["open water", "land ice"])
@pytest.mark.parametrize("column", COLUMNS)
def test_the_ocean_loses_what_the_coupler_gives_the_ice(step, column, shelf):
    gained = step(*COLUMNS[column], shelf)
    assert gained.ice > 1
    salt = (0 if shelf else 4) * gained.ice
    assert gained.water.sum() == pytest.approx(-gained.ice, rel=1e-11)
    assert gained.heat.sum() == pytest.approx(FUSION * gained.ice, rel=1e-11)
    assert gained.salt.sum() == pytest.approx(-salt, abs=1e-11 * S[0] * gained.ice)
    assert gained.ice_salt == pytest.approx(salt, rel=1e-11)


def test_no_layer_freezes_more_than_the_model_s_limit(step):
    h, T = np.full(4, 10.0), np.full(4, -2.2)
    assert (-step(h, T).water / (RHO * h)).max() > 2e-3
    assert (-step(h, T, limit=1e-3).water / (RHO * h)).max() == pytest.approx(1e-3, rel=1e-11)


def test_water_above_freezing_gets_no_tendency_and_no_ice(step):
    assert not np.hstack(list(vars(step(np.full(4, 10.0), np.full(4, -1.5))).values())).any()
