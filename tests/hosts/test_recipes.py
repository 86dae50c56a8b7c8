"""The manual's lines for each model, in a mock that has that model's names, layout and units."""

import re

import gsw
import numpy as np
import pytest
from hosts import recipes

from frazil_coupler import cp0

# The constants of mocks/water.inc, and one column. Its last cell is dry, and would be supercooled.
RHO, CP, GRAVITY = 1026.0, 3990.0, 9.8
H = np.array([50.0, 100, 200, 300, 0])
S, T = np.array([34.2, 34.3, 34.4, 34.5, 0]), np.array([-1.85, -1.94, -2.12, -2.32, -1])
P = 1e-4 * RHO * GRAVITY * (H.cumsum() - H / 2)
AREA = np.array([1, 0.9, 0.6, 0.4, 0.4])


def freezing_point(SP, p):
    SA = gsw.SR_from_SP(SP)
    return gsw.pt_from_CT(SA, gsw.CT_freezing(SA, p, 0))


@pytest.mark.parametrize(
    ("model", "mock", "area"),
    [("NEMO", "nemo.F90", 1), ("FESOM", "fesom.F90", AREA), ("MITgcm", "mitgcm.F", 1)],
    ids=["NEMO", "FESOM", "MITgcm"],
)
def test_the_supercooling_moves_to_the_top_and_the_ocean_keeps_its_heat(model, mock, area, tmp_path):
    new = recipes.run(recipes.build(tmp_path, model, mock), H, S, T, AREA)
    assert new[0] < freezing_point(S[0], P[0]) - 0.01
    assert new[1:] == pytest.approx([*freezing_point(S, P)[1:-1], T[-1]], abs=1e-11)
    assert (H * area) @ new == pytest.approx((H * area) @ T, rel=1e-14)


@pytest.mark.parametrize("model", ["MOM6", "ROMS"])
def test_the_ice_model_is_handed_the_heat_that_the_ocean_gained(model, tmp_path):
    *new, heat = recipes.run(recipes.build(tmp_path, model, f"{model.lower()}.F90"), H, S, T, AREA)
    assert heat > 1e6
    assert new == pytest.approx([*freezing_point(S, P)[:-1], T[-1]], abs=1e-11)
    assert RHO * CP * H @ (new - T) == pytest.approx(heat, rel=1e-11)


def test_omega_s_tendencies_lose_the_ice_s_mass_and_energy_and_no_salt(tmp_path):
    out = recipes.run(recipes.build(tmp_path, "Omega", "omega.cpp"), H, S, T, 1e4 * P)
    (ice, energy), (water, salt, heat) = out[-2:], out[:-2].reshape(3, -1)
    assert ice > 1
    SA, CT = ((H * old + change)[:-1] / (H + water)[:-1] for old, change in [(S, salt), (T, heat)])
    assert pytest.approx(gsw.CT_freezing(SA, P[:-1], 0), abs=1e-11) == CT
    assert RHO * water.sum() == pytest.approx(-ice, rel=1e-11)
    assert RHO * cp0 * heat.sum() == pytest.approx(-energy, rel=1e-11)
    assert RHO * salt.sum() == pytest.approx(0, abs=1e-11 * S[0] * ice)


@pytest.mark.parametrize(
    ("model", "elsewhere"), [("NEMO", 0), ("FESOM", 0), ("MITgcm", 1), ("MOM6", 2), ("ROMS", 0)]
)
def test_the_table_counts_the_lines_and_there_are_at_most_15(model, elsewhere):
    count = len(recipes.lines_of(model).splitlines()) + elsewhere
    row = re.search(rf"^\| {model}[ ,].*", recipes.PAGE, re.MULTILINE)[0]
    assert int(row.split("|")[3]) == count <= 15
