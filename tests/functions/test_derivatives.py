"""The derivatives of the equilibrium: against differences of gsw, and as a tangent and an adjoint."""

import dask.array as da
import gsw
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from water import bulk, cp0, same_bits, whole_range

import frazil_coupler as fc

pytestmark = pytest.mark.usefixtures("engine")

derivatives = fc.frazil_properties_potential_first_derivatives
SA, P = np.array([34.0, 35.0]), np.array([0.0, 500.0])


def jacobian(*given):
    """Of (result, argument, cell), by dbar."""
    return np.reshape(derivatives(*given), (3, 3, -1)) * [[1], [1], [1e4]]


def differences(function, point, steps):
    """Central, of the fourth order."""

    def at(n, multiple):
        return np.array(function(*(x + (k == n) * multiple * steps[n] for k, x in enumerate(point))))

    slopes = [(8 * (at(n, 1) - at(n, -1)) - (at(n, 2) - at(n, -2))) / (12 * steps[n]) for n in range(3)]
    return np.stack(slopes, axis=1)


def test_they_agree_with_differences_of_gsw():
    SA, p, w = np.random.default_rng(0).uniform([1, 0, 0.002], [50, 4000, 0.5], (300, 3)).T
    point = (*bulk(SA, p, w), p)
    assert gsw.frazil_properties_potential(*point)[2].min() > 0
    wanted = differences(gsw.frazil_properties_potential, point, (0.01, 50.0, 5.0))
    np.testing.assert_allclose(jacobian(*point), wanted, rtol=1e-6)


def test_over_the_whole_range_they_invert_the_differences_of_the_bulk_fields():
    """gsw's own iteration does not converge everywhere, but its freezing surfaces need none."""
    SA, p, w = np.random.default_rng(1).uniform([0.5, 0, 1e-6], [119.9, 9980, 0.9], (300, 3)).T
    forward = differences(lambda SA, w, p: (*bulk(SA, p, w), p), (SA, w, p), (0.02, 0.01, 5.0))
    by_SA, by_w, by_p = np.moveaxis(np.linalg.inv(np.moveaxis(forward, -1, 0)), 0, -1)
    CT_SA, CT_P = gsw.CT_freezing_first_derivatives(SA, p, 0)
    wanted = np.array([by_SA, CT_SA * by_SA + 1e4 * CT_P * by_p, by_w])
    np.testing.assert_allclose(jacobian(*bulk(SA, p, w), p), wanted, rtol=1e-6)


def test_they_are_finite_on_the_edges_of_the_range():
    SA, p, w = whole_range(400)
    assert np.isfinite(derivatives(*bulk(SA, p, w), p)).all()


def test_they_give_the_check_values():
    salty = [
        [9.7978009327e-01, -1.0324934136e-04, -3.3038529565e-04],
        [-5.7521186367e-02, 6.0615893786e-06, -7.8333342049e-04],
        [-6.9716488231e-04, -2.9687796699e-06, -9.4997327443e-06],
    ]
    fresh = [
        [-6.1334576199e-02, 0, -7.3895625754e-04],
        [-7.3208452301e-04, -2.9991615858e-06, -8.829942022e-06],
    ]
    np.testing.assert_allclose(jacobian(34.5, -3 * cp0, 1000)[..., 0], salty, rtol=1e-9)
    np.testing.assert_allclose(jacobian(0, -0.5 * cp0, 0)[1:, :, 0], fresh, rtol=1e-9)


@pytest.mark.parametrize("cell", [(35, 0, 0), (0, 4e4, 100), (200, 0, 11000)])
def test_warm_water_passes_changes_through_even_beyond_the_range(cell):
    assert derivatives(*cell) == (1, 0, 0, 0, 1 / cp0, 0, 0, 0, 0)


def test_at_the_freezing_line_they_are_those_of_the_side_that_the_equilibrium_takes():
    h = cp0 * fc.CT_freezing(35, 100) + 2e-12 * np.arange(-500, 500)
    icy = fc.frazil_properties_potential(35, h, 100)[2] > 0
    assert 0 < icy.mean() < 1
    cold_side = -gsw.frazil_properties_potential(35, h[500] - 0.1, 100)[2] / 0.1
    np.testing.assert_allclose(derivatives(35, h, 100)[7], np.where(icy, cold_side, 0), rtol=1e-6)


def test_where_there_is_no_equilibrium_all_nine_are_nan():
    cells = [(np.nan, 0, 0), (-1, 0, 0), (35, 1e20, 0), (35, -3.9e5, 0), (35, -6e4, 11000), (35, 0, np.inf)]
    with np.errstate(all="raise"):
        assert np.isnan(derivatives(*np.transpose(cells))).all()


@pytest.mark.parametrize(
    "kind", [np.ma.array, xr.DataArray, pd.Series, da.from_array, lambda x: xr.DataArray(x).chunk(1)]
)
def test_each_kind_of_array_comes_back_as_that_kind(kind):
    for result, plain in zip(derivatives(kind(SA), -12000, P), derivatives(SA, -12000, P), strict=True):
        assert type(result) is type(kind(SA))
        assert plain.all()
        assert same_bits(result, plain)


def test_land_stays_masked_and_out_and_where_are_obeyed():
    assert [x.mask.tolist() for x in derivatives(np.ma.array(SA, mask=[0, 1]), -12000, P)] == [[0, 1]] * 9
    out = np.full((9, 2), 7.0)
    derivatives(SA, -12000, P, out=tuple(out), where=[False, True])
    assert out.T.tolist() == [[7] * 9, list(derivatives(35, -12000, 500))]


def test_large_strided_fields_of_float32_broadcast():
    salt = np.asfortranarray(np.random.default_rng(2).uniform(30, 35, (2, 3, 3000)).astype("f4"))[:, ::-1]
    h = np.where(np.arange(3000) % 100, 0, -12000)
    results = np.array(derivatives(salt, h, P[:, None, None]))
    assert results[7].any()
    assert same_bits(results[:, 1, 2], derivatives(salt[1, 2].astype(float), h, 500))
    assert np.shape(derivatives(np.empty((0, 2)), 0, P)) == (9, 0, 2)
