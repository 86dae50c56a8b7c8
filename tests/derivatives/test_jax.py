"""`frazil_coupler.jax`, against the library and against differences. Compiling is slow, so shapes are few."""

import re
import sys
from functools import partial

import gsw
import jax
import jax.numpy as jnp
import numpy as np
import pytest
from launch import ROOT, launch
from polar_sea import DT, Sea, left, random_sea
from water import bulk, cp0, same_bits

import frazil_coupler as fc
from frazil_coupler.jax import export, frazil_properties_potential

CELLS = 600
OWN = {"temperature": "potential", "salinity": "practical", "heat_capacity": 3996}
CONFIGS = {
    "brine": {},
    "heat_only": {"export": {"mode": "heat_only"}, "host": {"temperature": "potential"}},
    "surface": {"export": {"mode": "surface"}},
    "receiver": {"export": {"heat_of_fusion": 3.2e5, "ice_salinity": 4, "max_fraction": 1e-3}, "host": OWN},
}


@pytest.fixture(autouse=True)
def _float64():
    with jax.enable_x64(True):
        yield


def cells(most_ice=0.9):
    """The whole range, with its edges; the last hundred are warm."""
    rng = np.random.default_rng(0)
    SA, p = np.sin(rng.uniform(0, np.pi / 2, (2, CELLS))) ** 2 * [[50], [4010]] - [[0], [10]]
    w = most_ice * np.where(np.arange(CELLS) % 2, rng.random(CELLS), 10 ** rng.uniform(-6, 0, CELLS))
    SA[:20], p[5:15], w[::7] = np.repeat([0, 50], 10), 4000, most_ice
    SA_bulk, h = bulk(SA, p, w)
    SA_bulk[-100:], h[-100:], p[-100:] = rng.uniform([0, 1e3, 0], [200, 1e5, 11000], (100, 3)).T
    return SA_bulk, h, p


def stacked(point):
    return jnp.stack(frazil_properties_potential(*point))


forward, reverse = (jax.jit(jax.vmap(mode(stacked), 1, 2)) for mode in (jax.jacfwd, jax.jacrev))


def test_the_equilibrium_is_the_library_s():
    (SA, CT, w_Ih), wanted = frazil_properties_potential(*cells()), fc.frazil_properties_potential(*cells())
    assert (wanted[2][:-100] > 0).all()
    np.testing.assert_allclose(SA, wanted[0], rtol=0, atol=1e-11, equal_nan=False)
    np.testing.assert_allclose(CT, wanted[1], rtol=0, atol=1e-12)
    np.testing.assert_allclose(w_Ih, wanted[2], rtol=0, atol=1e-13)


@pytest.mark.parametrize("jacobian", [forward, reverse], ids=["forward", "reverse"])
def test_its_derivatives_are_the_library_s(jacobian, engine):
    wanted = np.reshape(fc.frazil_properties_potential_first_derivatives(*cells()), (3, 3, -1))
    assert wanted[2, 1, :-100].all()
    np.testing.assert_allclose(
        jacobian(np.array(cells())), wanted * [[1], [1], [1e4]], rtol=1e-9, equal_nan=False
    )


def test_an_invalid_cell_is_nan_and_has_no_slope():
    bad = [(np.nan, 0, 0), (35, np.inf, 0), (1e20, 1e20, 1e20), (-6, 0, 0), (35, 0, -11), (35, 275 * cp0, 0)]
    beyond = [(51, -2e4, 0), (49, -4e4, 0), (35, -3e4, 4001), (0, -3.1e5, 0), (35, -3.9e5, 0), (500, -2e4, 0)]
    point = np.resize(bad + beyond, (CELLS, 3)).T
    assert np.isnan(frazil_properties_potential(*point)).all()
    assert not reverse(point).any()


def test_an_undershoot_of_salinity_freezes_as_in_step():
    point = np.array([[-0.5], [-4000], [10]]) + np.zeros(CELLS)
    wanted = fc.FrazilComponent(fc.Grid(p=point[2])).step(*point[:2], 0.0)
    assert wanted.w_Ih.all()
    np.testing.assert_allclose(frazil_properties_potential(*point), wanted, rtol=0, atol=1e-12)
    for n, step in enumerate(np.diag([0.1, 1.0, 1.0])[..., None]):
        slope = (stacked(point + step) - stacked(point - step)) / (2 * step[n])
        np.testing.assert_allclose(forward(point)[:, n], slope, rtol=1e-6, atol=1e-15)


def test_float32_has_the_accuracy_that_the_manual_gives():
    point = np.array(cells(0.1), "f4")[:, 20:-100]
    wanted = fc.frazil_properties_potential(*point)
    slopes = np.reshape(fc.frazil_properties_potential_first_derivatives(*point), (3, 3, -1)) * [
        [1],
        [1],
        [1e4],
    ]
    with jax.enable_x64(False):
        results, jacobian = np.array(frazil_properties_potential(*point)), np.array(forward(point))
    assert results.dtype == np.float32
    assert (abs(results - wanted).max(axis=1) < [1e-5, 2e-6, 5e-8]).all()
    np.testing.assert_allclose(jacobian, slopes, rtol=1e-5)


def sea():
    """With land that holds NaN, shelves, vanished layers and a lake."""
    sea = random_sea(2, (6, 5, 4), vanished=True)
    sea.wet &= sea.mass > 0
    sea.mass[~sea.wet] = 0
    sea.SA[:, 0, 0], sea.CT[:, 0, 0], sea.wet[:, 0, 0] = 0, [-0.1, 0.1, -0.2, 0.1, 0.5, 4], True
    sea.p[:, 0, 0], sea.mass[:, 0, 0] = np.arange(6), 1e3
    return sea


def fields(sea):
    return sea.SA, sea.CT, sea.p, sea.mass


def by_the_library(sea, config):
    after, water = sea.copy(), np.zeros(sea.SA.shape)
    frazil = after.component(config)
    frazil.export(after.SA, after.CT, DT, water=water)
    assert frazil.report.ice_cells > 10
    collected = frazil.collect()
    return after.SA, after.CT, water, fc.Deposit(*(left(collected, name) for name in fc.Deposit._fields))


@pytest.mark.parametrize("name", CONFIGS)
def test_export_is_the_library_s(name):
    results, wanted = export(*fields(sea()), CONFIGS[name]), by_the_library(sea(), CONFIGS[name])
    assert isinstance(results[3], fc.Deposit)
    tolerances = [1e-11, 1e-11, 1e-8, 1e-8, 3e-3, 1e-9, 3e-3]
    for *pair, tolerance in zip(*map(jax.tree.leaves, (results, wanted)), tolerances, strict=True):
        np.testing.assert_allclose(*pair, rtol=0, atol=tolerance)
    warm = wanted[1] == sea().CT
    assert warm.any()
    assert same_bits(results[1][warm], sea().CT[warm])


@partial(jax.jit, static_argnums=0, compiler_options={"xla_backend_optimization_level": 0})
def tangent_and_adjoint(name, point, change, weights):
    function = partial(export, config=CONFIGS[name])
    return jax.jvp(function, point, tuple(change))[1], jax.vjp(function, *point)[1](weights)


@pytest.mark.parametrize("name", ["brine", "surface", "receiver"])  # heat_only is the first half of surface
def test_the_tangent_of_export_is_the_library_s_difference_and_its_adjoint_is_the_transpose(name):
    water, rng = sea(), np.random.default_rng(1)
    thick = water.mass > 1
    change = [rng.random(thick.shape) * size for size in (0.1, 0.01, 0.01 * thick, 0.01 * water.mass)]
    weights = jax.tree.map(lambda x: rng.normal(size=x.shape), by_the_library(water, CONFIGS[name]))
    tangent, adjoint = tangent_and_adjoint(name, fields(water), change, weights)
    assert np.isfinite(adjoint).all()
    terms = np.concatenate(
        jax.tree.leaves(jax.tree.map(lambda *pair: np.multiply(*pair).ravel(), tangent, weights))
    )
    assert abs(terms.sum() - np.vdot(adjoint, change)) < 1e-14 * abs(terms).sum()

    def moved(by):
        point = Sea(*(x + by * dx for x, dx in zip(fields(water), change, strict=True)), water.wet)
        return jax.tree.leaves(by_the_library(point, CONFIGS[name]))

    for ours, above, below in zip(jax.tree.leaves(tangent), moved(1e-4), moved(-1e-4), strict=True):
        wanted = np.where(np.isnan(above), ours, (above - below) / 2e-4)[..., 1:]  # the lake has a kink
        np.testing.assert_allclose(ours[..., 1:], wanted, rtol=0, atol=1e-6 * abs(wanted).max())


def test_the_salinity_of_a_lake_has_the_slope_of_brackish_water():
    change = np.zeros((4, *sea().SA.shape))
    change[0, 2, 0, 0] = 1  # in the deepest cell that freezes
    (SA, *_), _ = tangent_and_adjoint("brine", fields(sea()), list(change), by_the_library(sea(), {}))
    w_Ih = gsw.frazil_properties_potential(0, -0.2 * cp0, 2)[2]
    assert w_Ih > 0
    assert SA[2, 0, 0] == pytest.approx(1 / (1 - w_Ih), rel=1e-12)


@pytest.mark.parametrize(
    ("field", "value"), [("SA", np.nan), ("SA", 70), ("CT", 271), ("p", 1e5), ("mass", -1), ("mass", np.nan)]
)
def test_an_invalid_cell_gives_nan_there_and_in_its_column_s_ice_alone(field, value):
    water = sea()
    water.CT[2, 0, 0] = -5
    getattr(water, field)[2, 0, 0] = value
    *by_cell, ice = export(*fields(water))
    for values in by_cell:
        assert np.argwhere(np.isnan(values) & water.wet).tolist() == [[2, 0, 0]]
    for values in ice:
        assert np.argwhere(np.isnan(values)).tolist() == [[0, 0]]


def test_a_column_that_is_upside_down_is_nan():
    water = sea()
    water.p[:, 0, 0] = water.p[::-1, 0, 0]
    assert np.argwhere(np.isnan(export(*fields(water))[1]) & water.wet).tolist() == [
        [k, 0, 0] for k in range(6)
    ]


def test_profiles_run_along_the_levels_in_the_host_s_terms_and_vmap_gives_the_same():
    host = {"pressure": "height", "layers": "thickness", "density": 1030}
    config = {"host": host, "export": {"mode": "heat_only"}}
    CT, z = np.random.default_rng(3).uniform(-2.5, -1.9, (5, 5)), -10.0 * np.arange(5)
    wanted = by_the_library(Sea(np.full((5, 5), 34.0), CT, z, np.full(5, 10.0), np.ones((5, 5))), config)
    by_column = jax.vmap(lambda CT: export(34, CT, z, 10, config), 1, -1)
    for results in (export(34, CT, z, 10, config), by_column(CT)):
        jax.tree.map(partial(np.testing.assert_allclose, rtol=1e-9), results, wanted)


@pytest.mark.parametrize(("x64", "kelvin"), [(True, 3e-7), (False, 2e-6)])
def test_fields_of_float32_stay_so_and_the_heat_is_what_they_gained(x64, kelvin):
    water = sea().map(lambda x: x.astype("f4"))
    water.wet = water.mass > 0
    wanted = by_the_library(water, {})
    with jax.enable_x64(x64):
        SA, CT, _, ice = jax.tree.map(np.array, export(*fields(water)))
    assert SA.dtype == CT.dtype == np.float32
    np.testing.assert_allclose(CT, wanted[1], rtol=0, atol=kelvin)
    gains = cp0 * water.mass.astype(float) * (CT.astype(float) - water.CT)
    error = abs(ice.heat - np.nansum(gains, axis=0)).max() / np.nanmax(abs(gains))
    assert error < (1e-14 if x64 else 1e-6)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((np.ones(3), 0, 0, 1, {"method": "poly"}), "remove `method`"),
        ((np.ones(3), 0, 0, 1, {"host": {"pressure": "depth"}}), "needs host.density"),
        ((np.ones(3), 0, 0, 1, {"mode": "brine"}), "mode"),
        ((np.ones((3, 2)), 0, np.ones(2), 1), r"\(3, 2\), \(\), \(2,\), \(\). Give"),
        ((np.ones((3, 3, 3)), 0, np.ones((3, 3)), 1), "levels on axis 0"),
        ((35, 0, 0, 1), "levels on axis 0"),
        ((np.ones(3), 1j, 0, 1), "must be real"),
    ],
)
def test_what_cannot_be_right_is_refused(arguments, words):
    with pytest.raises(fc.FrazilError, match=words):
        export(*arguments)


def test_the_example_finds_the_heat_loss_that_makes_the_ice_in_the_library():
    done = launch(sys.executable, ROOT / "examples/jax/heat_flux.py")
    (_, first_ice), *_, (heat_loss, ice) = np.array(re.findall(r"(\S+) W/m2 makes (\S+)", done.stdout), float)
    assert first_ice > 100
    assert ice == 50
    SA, CT = water = np.linspace([34.2, -1.8], [34.4, -1.5], 10).T.copy()
    frazil = fc.FrazilComponent(fc.Grid(np.arange(2.0, 40, 4), cell_mass=4112.0, vertical_axis=0))
    for _ in range(48):
        water += 0.225 * np.diff(water, 2, prepend=water[:, :1], append=water[:, -1:])
        CT[0] -= heat_loss * 1800 / (cp0 * 4112)
        frazil.export(SA, CT, 1800.0)
    assert frazil.collect().open_water.ice_mass == pytest.approx(50, abs=1e-4)
