"""TEOS-10's published check values, at their published tolerances. They ship inside the gsw package."""

from pathlib import Path

import gsw
import numpy as np
import pytest
from water import cp0

import frazil_coupler as fc

CAST = ("SA_chck_cast", "p_chck_cast")


def final(name):
    return [f"{name}_{result}_final" for result in ("SA", "CT", "w_Ih")]


CHECKS = {
    "frazil_properties_potential": (
        ("SA_bulk", "h_pot_bulk", "p_Arctic"),
        final("frazil_properties_potential"),
    ),
    "frazil_properties_potential_poly": (
        ("SA_bulk", "h_pot_bulk", "p_Arctic"),
        final("frazil_properties_potential_poly"),
    ),
    "frazil_properties": (("SA_bulk", "h_bulk", "p_Arctic"), final("frazil_properties")),
    "pot_enthalpy_ice_freezing": (CAST, ["pot_enthalpy_ice_freezing"]),
    "pot_enthalpy_ice_freezing_poly": (CAST, ["pot_enthalpy_ice_freezing_poly"]),
    "pot_enthalpy_ice_freezing_first_derivatives": (
        CAST,
        ["pot_enthalpy_ice_freezing_SA", "pot_enthalpy_ice_freezing_P"],
    ),
    "pot_enthalpy_ice_freezing_first_derivatives_poly": (
        CAST,
        ["pot_enthalpy_ice_freezing_SA_poly", "pot_enthalpy_ice_freezing_P_poly"],
    ),
    "t_freezing": ((*CAST, 0.5), ["t_freezing"]),
    "t_freezing_first_derivatives": ((*CAST, 0.5), ["tfreezing_SA", "tfreezing_P"]),
    "CT_freezing": ((*CAST, 0.5), ["CT_freezing"]),
    "CT_freezing_poly": ((*CAST, 0.5), ["CT_freezing_poly"]),
    "CT_freezing_first_derivatives": ((*CAST, 0.5), ["CTfreezing_SA", "CTfreezing_P"]),
    "CT_freezing_first_derivatives_poly": ((*CAST, 0.5), ["CTfreezing_SA_poly", "CTfreezing_P_poly"]),
    "SA_freezing_from_t": (("t_freezing", "p_chck_cast", 0.5), ["SA_freezing_from_t"]),
    "SA_freezing_from_CT": (("CT_freezing", "p_chck_cast", 0.5), ["SA_freezing_from_CT"]),
    "SA_freezing_from_CT_poly": (("CT_freezing_poly", "p_chck_cast", 0.5), ["SA_freezing_from_CT_poly"]),
    "brineSA_CT": (("CT_freezing", "p_chck_cast", 0.5), ["SA_freezing_from_CT"]),
}


@pytest.fixture(scope="module")
def published():
    with np.load(Path(gsw.__file__).parent / "tests" / "gsw_cv_v3_0.npz") as values:
        return dict(values)


def test_every_function_of_the_standard_has_check_values():
    assert {*CHECKS, "frazil_properties_potential_first_derivatives"} == {
        name for name in fc.__all__ if name.startswith(("frazil_", "brine")) or "freezing" in name
    }


@pytest.mark.parametrize("name", CHECKS)
def test_function_gives_its_check_values(name, published, code_path):
    arguments, results = CHECKS[name]
    ours = getattr(fc, name)(*(published.get(argument, argument) for argument in arguments))
    for result, values in zip(results, ours if len(results) > 1 else [ours], strict=True):
        known = np.isfinite(published[result])
        assert known.sum() > 70
        assert np.abs(values - published[result])[known].max() <= published[f"{result}_ca"]
        if name != "frazil_properties_potential_poly":  # published as NaN where there is no ice
            assert np.isnan(values[~known]).all()


def test_poly_gives_no_ice_where_its_check_values_are_missing(published, engine):
    w = fc.frazil_properties_potential_poly(
        published["SA_bulk"], published["h_pot_bulk"], published["p_Arctic"]
    )[2]
    missing = np.isnan(published["frazil_properties_potential_poly_w_Ih_final"]) & np.isfinite(
        published["SA_bulk"]
    )
    assert missing.sum() == 17
    assert (w[missing] == 0).all()


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ((34.5, -2.0 * cp0, 0), (34.5498885598, -1.88070681247, 0.00144395718287)),
        ((34.5, -2.5 * cp0, 500), (34.5962149300, -2.27060911242, 0.00278108255928)),
        ((0, 0, 0), (0, 0.017947346065, 0.00021487024014)),
    ],
)
def test_known_equilibria(given, expected, engine):
    assert fc.frazil_properties_potential(*given) == pytest.approx(expected, rel=5e-11)


def test_the_inverses_differ_in_their_default_air(engine):
    assert fc.SA_freezing_from_CT(-1.9, 0) == pytest.approx(34.8813565503, abs=1e-10)
    assert fc.brineSA_CT(-1.9, 0) == pytest.approx(34.8486843756, abs=1e-10)


def test_a_lifted_parcel_grows_the_known_ice(engine):
    w = fc.frazil_properties_potential(34.5, cp0 * fc.CT_freezing(34.5, 1000), [1000, 500, 0])[2]
    assert w[0] == 0
    assert w[1:] == pytest.approx([0.00469366476, 0.00926136614], abs=1e-11)
