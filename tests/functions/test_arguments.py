"""What the functions do with their arguments beyond gsw's ways, which test_kinds.py holds."""

import inspect
import sys
import threading
import tracemalloc
import warnings
from fractions import Fraction

import dask.array as da
import gsw
import netCDF4
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from water import same_bits

import frazil_coupler as fc

pytestmark = pytest.mark.usefixtures("engine")

SA, P = np.array([34.0, 35.0]), np.array([0.0, 500.0])
LAND = np.ma.array([34.0, 0.0], mask=[0, 1])


def test_masks_survive_broadcasting():
    SA = np.ma.masked_array([34.0, 35.0, 36.0], [0, 1, 0])
    p = np.ma.masked_array([[0], [100]], [[0], [1]])
    assert fc.t_freezing(SA, p).mask.tolist() == [[False, True, False], [True, True, True]]
    assert fc.t_freezing(np.ma.masked, 0).mask


@pytest.mark.parametrize("name", sorted(set(fc.__all__) & set(dir(gsw)) - {"__version__"}))
def test_keywords_are_those_of_gsw(name):
    ours, theirs = (inspect.signature(getattr(module, name)).parameters for module in (fc, gsw))
    assert list(ours) == [*(word for word in theirs if word != "kwargs"), "kwargs"]


@pytest.mark.parametrize("air", [-0.01, 1.01, [0, 2], np.inf, np.array(2)])
@pytest.mark.parametrize("first", [1, da.ones(2)], ids=["number", "lazy"])
@pytest.mark.parametrize("name", ["t_freezing", "CT_freezing_first_derivatives_poly", "brineSA_CT"])
def test_a_saturation_fraction_outside_0_to_1_is_a_value_error(name, first, air):
    with pytest.raises(fc.FrazilError, match="saturation_fraction must lie between 0"):
        getattr(fc, name)(first, 0, saturation_fraction=air)


def test_a_missing_saturation_fraction_gives_nan():
    assert np.isnan(fc.t_freezing(35, 0, [0, np.nan])).tolist() == [False, True]
    assert np.isnan(fc.t_freezing(35, 0, np.nan))


@pytest.mark.parametrize(
    ("SA", "cause"), [("35", "real numbers"), (1j, "real numbers"), ([1, 2, 3], "broadcast")]
)
def test_unusable_arguments_are_named(SA, cause):
    with pytest.raises(fc.FrazilError, match=cause):
        fc.t_freezing(SA, [0, 1])


def test_invalid_cells_raise_no_warning():
    with warnings.catch_warnings(action="error"), np.errstate(all="raise"):
        assert np.isnan(fc.frazil_properties([np.nan, -1, 1e300], [0, np.inf, -1e300], 0)).all()
        assert np.isnan(fc.frazil_properties(1e300, -1e300, 0)).all()


@pytest.mark.parametrize(
    ("salt", "p", "kind", "wet"),
    [
        (SA.astype(object), P.astype(np.longdouble), np.ndarray, [1, 1]),
        ([Fraction(34), None], P, np.ndarray, [1, 0]),
        (xr.DataArray(SA), P.tolist(), xr.DataArray, [1, 1]),
        (xr.DataArray(SA), pd.Index(P), xr.DataArray, [1, 1]),
        (LAND, pd.Index(P), pd.Index, [1, 0]),
        (LAND, xr.DataArray(P), xr.DataArray, [1, 0]),
        (LAND, xr.DataArray(P).chunk(1), xr.DataArray, [1, 0]),
        (LAND, pd.Series(P), pd.Series, [1, 0]),
        (LAND, pd.DataFrame([P]), pd.DataFrame, [1, 0]),
        (LAND, da.from_array(P, 1), np.ma.MaskedArray, [1, 0]),
        (pd.Series(SA), da.from_array(P, 1), pd.Series, [1, 1]),
        (pd.DataFrame([SA], columns=["a", "b"]), pd.Series(P[::-1], ["b", "a"]), pd.DataFrame, [1, 1]),
    ],
)
def test_mixtures_that_gsw_refuses_or_strips_keep_their_labels_and_land(salt, p, kind, wet):
    results, plain = (fc.frazil_properties_potential(a, -12000, b) for a, b in ((salt, p), (SA, P)))
    assert plain[2].all()
    for result, expected in zip(results, plain, strict=True):
        assert type(result) is kind
        np.testing.assert_array_equal(np.asarray(result).ravel(), np.where(wet, expected, np.nan))


def test_lazy_land_has_no_ice_and_nothing_is_computed_until_it_is_asked_for():
    computed = []

    def chunk(block):
        computed.append(block.size)
        return block

    lazy = da.from_array(LAND, 1).map_blocks(chunk, meta=LAND[:0])
    w_Ih = fc.frazil_properties_potential(lazy, -9000, 0)[2]
    assert not computed
    assert w_Ih.compute().tolist() == [fc.frazil_properties_potential(34, -9000, 0)[2], None]
    assert w_Ih.compute()[0] > 0


def test_a_lazy_result_masks_only_what_was_masked_as_from_gsw():
    result = fc.CT_freezing(da.from_array(np.ma.array([0, np.nan], mask=[1, 0])), 0).compute()
    assert result.mask.tolist() == [True, False]


@pytest.mark.parametrize("salt", [xr.DataArray(SA, dims="z"), 35.0], ids=["DataArray", "number"])
@pytest.mark.parametrize("in_dataset", [False, True])
def test_the_valid_range_of_the_pressure_does_not_hide_a_saved_result(salt, in_dataset, tmp_path):
    p = xr.DataArray(P, dims="z", attrs={"units": "dbar", "valid_min": 0.0}, name="t")
    given = p.to_dataset() if in_dataset else p
    result = fc.t_freezing(salt, given)
    (result if in_dataset else result.rename("t")).to_netcdf(tmp_path / "t.nc")
    with netCDF4.Dataset(tmp_path / "t.nc") as saved:
        assert saved["t"][:].tolist() == fc.t_freezing(np.asarray(salt), P).tolist()
    assert (given["t"] if in_dataset else given).attrs["valid_min"] == 0


def test_a_quantity_is_refused_with_the_way_to_convert_it():
    p = pint.UnitRegistry().Quantity([50.0], "bar")
    with pytest.raises(fc.FrazilError, match=r"m_as\('dbar'\)"):
        fc.t_freezing(35, p)
    assert fc.t_freezing(35, p.m_as("dbar")) == pytest.approx(-2.29, abs=0.005)


@pytest.mark.parametrize("shift", [0, 1, -1])
def test_results_may_overwrite_the_arguments(shift):
    fields = np.random.default_rng(0).uniform([30, -15000, 0], [36, -9000, 100], (2002, 3)).T.copy()
    given, out = fields[:, 1:-1], fields[::-1, 1 + shift :][:, :2000]
    expected = fc.frazil_properties_potential(*given)
    assert expected[2].min() > 0
    fc.frazil_properties_potential(*given, out=tuple(out))
    assert same_bits(out, expected)


def test_some_results_may_go_to_out_and_the_others_are_nan_where_not_wanted():
    out = np.full(2, 9.0)
    by_SA, by_p = fc.t_freezing_first_derivatives(SA, P, out=(out, None), where=[False, True])
    expected = fc.t_freezing_first_derivatives(SA[1], P[1])
    assert by_SA is out
    np.testing.assert_array_equal([by_SA, by_p], [[9, expected[0]], [np.nan, expected[1]]])


def test_land_is_nan_in_a_plain_out_and_masked_in_the_result():
    out = np.zeros(2)
    assert fc.t_freezing(LAND, 0, out=out).mask.tolist() == np.isnan(out).tolist() == [False, True]


@pytest.mark.parametrize("second", [np.broadcast_to(0.0, 2), np.zeros(2, int), np.zeros(1)])
def test_nothing_is_written_if_any_of_out_is_unusable(second):
    salt = SA.copy()
    with pytest.raises(fc.FrazilError, match="out"):
        fc.t_freezing_first_derivatives(salt, P, out=(salt, second))
    assert same_bits(salt, SA)


def test_the_bulk_functions_take_the_same_kinds():
    w_Ih, out = np.array([0.01, 2]), np.zeros(2)
    rho = fc.bulk_density(1027, 34, w_Ih, 0, out=out)
    np.testing.assert_array_equal(out, [fc.bulk_density(1027, 34, 0.01, 0), np.nan])
    assert rho is out
    lazy = fc.bulk_properties(da.from_array(LAND, 1), -1.9, 0.01, 0)
    assert [result.compute().tolist() for result in lazy] == [
        [value, None] for value in fc.bulk_properties(34, -1.9, 0.01, 0)
    ]


@pytest.mark.parametrize("engine", ["fortran"], indirect=True)
def test_the_kernel_writes_straight_to_out():
    salt, out = np.full(100_000, 35, "f4"), np.empty(100_000)
    fc.t_freezing(35, 0)
    tracemalloc.start()
    try:
        fc.t_freezing(salt, 0, out=out)
        assert tracemalloc.get_traced_memory()[1] < out.nbytes / 4
    finally:
        tracemalloc.stop()
    assert (out == fc.t_freezing(35, 0)).all()


@pytest.mark.parametrize("engine", ["fortran"], indirect=True)
def test_other_threads_run_while_the_kernel_does():
    """With no switching by the clock, this thread can see half-written results only if the GIL is free."""
    out, interval, halfway = np.zeros(4_000_000), sys.getswitchinterval(), False
    sys.setswitchinterval(1000)
    try:
        for _ in range(20):
            out[[0, -1]] = 0
            worker = threading.Thread(target=fc.SA_freezing_from_CT, args=(-2, 0), kwargs={"out": out})
            worker.start()
            while worker.is_alive() and not halfway:
                halfway = out[0] != 0 and out[-1] == 0
                worker.join(1e-4)
            worker.join()
            if halfway:
                break
    finally:
        sys.setswitchinterval(interval)
    assert halfway


SALT = xr.DataArray(np.full((3, 3), 34.5), coords={"x": [10, 20, 30], "z": [0, 1, 2]})
NOT_AT_10 = xr.DataArray([True, True, False], coords={"x": [30, 20, 10]})
WET_ROWS = np.array([[False], [True], [True]])
SELECTED = {
    "xarray": (SALT, NOT_AT_10),
    "xarray, transposed": (SALT, (NOT_AT_10 & (SALT.z >= 0)).T),
    "lazy xarray": (SALT.chunk(x=1), NOT_AT_10.chunk(x=2)),
    "lazy xarray, plain where": (SALT.chunk(x=1), WET_ROWS),
    "pandas": (SALT[:, 0].to_series(), NOT_AT_10.to_series()),
    "pandas frame": (SALT.to_pandas(), (NOT_AT_10 & (SALT.z >= 0)).to_pandas()),
    "dask": (SALT.chunk(x=2).data, WET_ROWS),
    "lazy where": (SALT.values, (SALT * SALT.x > 400).chunk(x=1).data),
    "masked where": (SALT.values, np.ma.array(np.ones((3, 1), bool), mask=~WET_ROWS)),
}


@pytest.mark.parametrize("kind", SELECTED)
def test_where_is_aligned_and_chunked_as_the_arguments_are(kind):
    SA, where = SELECTED[kind]
    ours = fc.CT_freezing(SA, 0, where=where), *fc.frazil_properties_potential(SA, -1e4, 0, where=where)
    cell = fc.CT_freezing(34.5, 0), *fc.frazil_properties_potential(34.5, -1e4, 0)
    for result, expected in zip(ours, cell, strict=True):
        assert hasattr(result, "compute") == ("lazy" in kind or kind == "dask") or "xarray" in kind
        assert np.shape(result) == np.shape(SA)
        assert np.isnan(np.asarray(result)[0]).all()
        assert (np.asarray(result)[1:] == expected).all()


def test_with_out_a_labelled_where_needs_the_results_labels():
    out = np.zeros((3, 3))
    fc.CT_freezing(SALT, 0, out=out, where=SALT * SALT.x > 400)
    assert (out == WET_ROWS * fc.CT_freezing(34.5, 0)).all()
    for where in NOT_AT_10, (SALT > 0).T, (SALT > 0)[::-1]:
        with pytest.raises(fc.FrazilError, match="own labels"):
            fc.CT_freezing(SALT, 0, out=out, where=where)


@pytest.mark.parametrize("SA", [34.5, SALT[0], SALT[0].chunk()], ids=["number", "xarray", "lazy"])
def test_where_of_anything_but_booleans_is_refused(SA):
    land = xr.DataArray([1, np.nan, 0], dims="z")
    for where in land, land.chunk(), land.values, [1, np.nan, 0], np.nan, "False", [True, None, False]:
        with pytest.raises(TypeError, match="where must hold True and False"):
            fc.CT_freezing(SA, 0, where=where)


def test_a_labelled_mask_of_integers_serves_as_where():
    sea = xr.DataArray([1, 0, 2], dims="z")
    for where in sea, sea.chunk(), sea.to_series():
        assert np.isnan(np.asarray(fc.CT_freezing(np.full(3, 34.5), 0, where=where))).tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    "value", [None, "0.5", [0.5, "0.5", None], np.array(["0.5"], object), pd.Series(["0.5"])]
)
def test_none_and_text_are_no_numbers(value):
    for arguments in (value, 0, 0), (34.5, value, 0), (34.5, 0, value):
        with pytest.raises(TypeError, match="must be real numbers"):
            fc.CT_freezing(*arguments)
