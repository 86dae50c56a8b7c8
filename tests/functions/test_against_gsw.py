"""The functions agree with gsw over the whole range.

Near the far corner gsw stops iterating too soon. There the oracle is its forward functions: an answer is
right if they take it back to the input.
"""

import gsw
import numpy as np
import pytest
from water import bulk, cp0, whole_range

import frazil_coupler as fc

pytestmark = pytest.mark.filterwarnings("ignore:invalid value encountered:RuntimeWarning")

SA, P, W = whole_range(6000)
AIR = np.random.default_rng(1).choice([0, 0.3, 0.77, 1], SA.size)


def error(ours, theirs):
    """The largest difference in each result; NaN if either has a NaN."""
    return np.abs(np.atleast_2d(ours) - np.atleast_2d(theirs)).max(axis=1)


@pytest.mark.parametrize(
    ("name", "tolerances"),
    [
        ("t_freezing", [5e-13]),
        ("CT_freezing", [5e-13]),
        ("CT_freezing_poly", [2e-14]),
        ("t_freezing_first_derivatives", [1e-14, 3e-20]),
        ("CT_freezing_first_derivatives", [1e-14, 3e-20]),
        ("CT_freezing_first_derivatives_poly", [1e-15, 1e-21]),
        ("pot_enthalpy_ice_freezing", [2e-9]),
        ("pot_enthalpy_ice_freezing_poly", [3e-10]),
        ("pot_enthalpy_ice_freezing_first_derivatives", [1e-11, 2e-17]),
        ("pot_enthalpy_ice_freezing_first_derivatives_poly", [2e-12, 5e-19]),
    ],
)
def test_forward_function_agrees(name, tolerances, code_path):
    arguments = (SA, P) if name.startswith("pot") else (SA, P, AIR)
    assert (error(getattr(fc, name)(*arguments), getattr(gsw, name)(*arguments)) <= tolerances).all()
    beyond = ([-1e-9, 120.001, 35, 35, np.nan, 35, np.inf], [0, 0, -10.2, 10001, 0, np.nan, 0])
    assert np.isnan(getattr(fc, name)(*beyond)).all()


def test_the_equilibrium_agrees_wherever_gsw_has_converged(code_path):
    converged = W < 0.87
    given = [values[converged] for values in (*bulk(SA, P, W), P)]
    ours = fc.frazil_properties_potential(*given)
    assert (ours[2] > 0).all()
    assert (error(ours, gsw.frazil_properties_potential(*given)) <= [2e-11, 1e-12, 2e-14]).all()


def test_the_equilibrium_inverts_gsws_forward_functions_everywhere(code_path):
    ours = fc.frazil_properties_potential(*bulk(SA, P, W), P)
    assert (error(ours, [SA, gsw.CT_freezing(SA, P, 0), W]) <= [2e-11, 1e-12, 2e-14]).all()


def test_the_poly_equilibrium_inverts_gsws_poly_surfaces_everywhere(code_path):
    CT = gsw.CT_freezing_poly(SA, P, 0)
    given = (1 - W) * SA, (1 - W) * cp0 * CT + W * gsw.pot_enthalpy_ice_freezing_poly(SA, P), P
    ours = np.array(fc.frazil_properties_potential_poly(*given))
    assert (error(ours, [SA, CT, W]) <= [2e-12, 2e-13, 2e-15]).all()
    theirs = np.array(gsw.frazil_properties_potential_poly(*given))
    assert (error(ours[:, W < 0.87], theirs[:, W < 0.87]) <= [2e-11, 1e-12, 2e-14]).all()


def test_the_in_situ_equilibrium_inverts_gsws_forward_functions_everywhere(code_path):
    t = gsw.t_freezing(SA, P, 0)
    given = (1 - W) * SA, (1 - W) * gsw.enthalpy_t_exact(SA, t, P) + W * gsw.enthalpy_ice(t, P), P
    ours = np.array(fc.frazil_properties(*given))
    assert (ours[2] > 0).all()
    assert (error(ours, [SA, gsw.CT_freezing(SA, P, 0), W]) <= [2e-11, 1e-12, 2e-14]).all()
    converged = (SA < 90) & (W < 0.87)
    theirs = np.array(gsw.frazil_properties(*given))
    assert (error(ours[:, converged], theirs[:, converged]) <= [1e-10, 1e-11, 1e-12]).all()


def test_warm_water_of_known_in_situ_enthalpy_gets_its_temperature(code_path):
    p = 1.2 * np.maximum(P, 0)
    t = np.random.default_rng(2).uniform(0.1, 35, SA.size)
    CT = gsw.CT_from_t(SA, t, p)
    ours = np.array(fc.frazil_properties(SA, gsw.enthalpy_t_exact(SA, t, p), p))
    assert (error(ours[:, CT < 40], np.array([SA, CT, 0 * p])[:, CT < 40]) <= [0, 1e-12, 0]).all()
    hot = gsw.enthalpy_CT_exact(35, [39.9, 40.1, 90], 0)
    assert (np.isnan(fc.frazil_properties(35, hot, 0)) == np.isnan(gsw.frazil_properties(35, hot, 0))).all()


@pytest.mark.parametrize(
    ("name", "forward", "tolerance"),
    [
        ("SA_freezing_from_t", "t_freezing", 3e-10),
        ("SA_freezing_from_CT", "CT_freezing", 2e-11),
        ("SA_freezing_from_CT_poly", "CT_freezing_poly", 2e-8),
    ],
)
def test_inverse_agrees_and_is_nan_in_the_same_places(name, forward, tolerance, code_path):
    temperature = np.random.default_rng(3).uniform(-9, 0.5, P.size) - 8e-4 * P
    ours, theirs = getattr(fc, name)(temperature, P, AIR), getattr(gsw, name)(temperature, P, AIR)
    assert 1000 < np.isnan(theirs).sum() < 4000
    assert (np.isnan(ours) == np.isnan(theirs)).all()
    assert np.nanmax(np.abs(ours - theirs)) <= tolerance

    edge = np.minimum(SA, (1e4 - P) * 7 / 500 + 50)
    assert error(getattr(fc, name)(getattr(gsw, forward)(edge, P, AIR), P, AIR), edge) <= 2e-11
    assert np.isnan(getattr(fc, name)([np.nan, np.inf, -np.inf, 271, -2, -2], [0, 0, 0, 0, -11, 1e6])).all()


@pytest.mark.parametrize("kind", ["t", "CT"])
def test_inverse_then_forward_returns_the_temperature(kind, code_path):
    rng = np.random.default_rng(4)
    salinity, p, air = rng.uniform([0.01, 0, 0], [42, 6000, 1], (5000, 3)).T
    temperature = getattr(gsw, f"{kind}_freezing")(salinity, p, air)
    inverse = getattr(fc, f"SA_freezing_from_{kind}")(temperature, p, air)
    assert error(getattr(fc, f"{kind}_freezing")(inverse, p, air), temperature) <= 2e-14


def test_water_at_its_freezing_point_holds_no_ice_and_colder_water_does(code_path):
    inside = SA < 119
    salinity, p = SA[inside], P[inside]
    h = cp0 * fc.CT_freezing(salinity, p)
    assert (fc.frazil_properties_potential(salinity, h, p)[2] == 0).all()
    assert (fc.frazil_properties_potential(salinity, h - 1e-9, p)[2] > 0).all()
