"""The committed tables and first guesses match the NumPy reference, and that matches the standard."""

import re
from pathlib import Path

import gsw
import numpy as np
import pytest
from launch import ROOT

from fortran_shim.generator import __main__ as generator
from fortran_shim.generator import fits, guesses, surfaces
from frazil_coupler.teos10 import freezing, ice, poly, seawater
from frazil_coupler.teos10.constants import P_MAX, P_MIN, SA_MAX, cp0
from frazil_coupler.teos10.generated import first_guess
from frazil_coupler.teos10.newton import modified_newton

GENERATED = ROOT / "fortran_shim" / "kernel" / "generated"
NUMBER = r"-?\d[\d.]*(?:e[-+]?\d+)?"


def test_the_kernels_boxes_are_the_generators():
    text = (GENERATED / "tables.f90").read_text()
    for field in surfaces.Box._fields:
        values = re.findall(f"({NUMBER})_dp", re.search(rf"{field}\(\*\) = \[(.*?)\]", text, re.DOTALL)[1])
        assert list(map(float, values)) == [getattr(box, field) for box in surfaces.BOXES.values()]


@pytest.mark.skipif(np.finfo(np.longdouble).eps > 1e-18, reason="needs extended precision")
@pytest.mark.parametrize("box", ["ocean", "wide"])
@pytest.mark.parametrize("name", surfaces.FITTED)
def test_a_fitted_table_matches_the_reference(name, box):
    x, z, air = np.random.default_rng(0).uniform([-1, -1, 0], 1, (500, 3)).T.astype(np.longdouble)
    scale, surface = surfaces.BOXES[box], surfaces.FITTED[name]
    exact = surface.reference(
        (scale.x_centre + x / scale.x_scale) ** 2, scale.z_centre + z / scale.z_scale, air
    )
    fit = sum(
        air**n * np.polynomial.polynomial.polyval2d(x, z, c.astype(x.dtype))
        for n, c in enumerate(fits.committed(box, name))
    )
    assert np.abs(fit - exact).max() < 3 * surface.tolerance  # each power of the air has its own fit


@pytest.mark.parametrize("name", surfaces.published())
def test_a_published_table_matches_the_reference(name):
    expected = surfaces.published()[name]
    found = list(fits.committed("published", name))
    assert not any(table.any() for table in expected[len(found) :])
    for ours, table in zip(found, expected, strict=False):
        padded = np.pad(table, [(0, 30 - n) for n in table.shape])
        np.testing.assert_allclose(ours.astype(float), padded, rtol=1e-13)


def test_every_generated_file_says_what_the_declaration_says():
    assert [path for path, text in generator.copies().items() if (ROOT / path).read_text() != text] == []


def test_both_engines_hold_the_first_guesses_that_the_generator_makes():
    """A new fit is compared by its values, since its smallest terms differ between processors."""
    python = Path(first_guess.__file__).read_text()
    fortran = re.findall(f"({NUMBER})_dp", (GENERATED / "first_guess.f90").read_text())
    assert sorted(map(float, fortran)) == sorted(map(float, re.findall(rf"\d, ({NUMBER})\)", python)))
    fresh = guesses.all_guesses()
    for name, guess in fresh.items():
        at = [-1.5, 700.0, -900.0][: len(guess.arguments)]
        expected = sum(c * np.prod(np.power(at, powers)) for powers, c in guess.terms.items())
        assert getattr(first_guess, name)(*at) == pytest.approx(expected, rel=1e-5)
    for name, end in (("surface_gravity", 90.0**2), ("p_from_geopotential", 1.2e5)):
        x = np.linspace(1, end, 50)
        expected = sum(c * x**n for (n,), c in fresh[name].terms.items())
        assert getattr(first_guess, name)(x) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("method", [freezing, poly])
def test_the_warm_bound_lies_above_the_freezing_surface_everywhere(method):
    """On a grid, by more than the surface can rise above its chords between the points."""
    SA, p = np.meshgrid(np.linspace(0, SA_MAX, 601), np.linspace(P_MIN, P_MAX, 201), indexing="ij")
    h = cp0 * method.CT_freezing(SA, p)
    bulge = sum(np.abs(np.diff(h, 2, axis)).max() for axis in (0, 1))  # 8 times that of a parabola
    assert (first_guess.warm_bound(SA, p) - h).min() > bulge
    assert (np.diff(h, axis=0) < 0).all()  # so the edge of the range bounds what lies beyond it
    assert (np.diff(h, axis=1) < 0).all()


def test_the_gibbs_functions_are_those_of_gsw():
    SA, t, p = np.random.default_rng(1).uniform([0, -40, 0], [120, 5, 1e4], (500, 3)).T
    for ours, order in [
        (ice.g, (0, 0)),
        (ice.g_T, (1, 0)),
        (ice.g_P, (0, 1)),
        (ice.g_TT, (2, 0)),
        (ice.g_TP, (1, 1)),
    ]:
        theirs = gsw.gibbs_ice(*order, t, p)
        assert np.abs(ours(t, p) - theirs).max() < 1e-13 * np.abs(theirs).max()
    mu = gsw.gibbs(0, 0, 0, SA, t, p) - SA * gsw.gibbs(1, 0, 0, SA, t, p)
    assert np.abs(seawater.mu(SA, t, p) - mu).max() < 1e-9
    assert np.abs(seawater.enthalpy(SA, t, p) - gsw.enthalpy_t_exact(SA, t, p)).max() < 1e-9


def test_the_modified_newton_method_outruns_newtons():
    modified = modified_newton(lambda x: x**3 - 2, lambda x: 3 * x**2, np.array(2.0), 3)
    plain = 2.0
    for _ in range(3):
        plain -= (plain**3 - 2) / (3 * plain**2)
    assert abs(modified - 2 ** (1 / 3)) < 1e-3 * abs(plain - 2 ** (1 / 3))
