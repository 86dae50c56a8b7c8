"""What a host's time loop does to growth: long steps, undershoots, advection, and the choice of classes."""

import warnings

import numpy as np
import pytest
from growth.support import SIXTEEN, ice_free, supercooling

from frazil_coupler import FrazilComponent, FrazilError, Grid

SEEDED = {"rise": SIXTEEN, "growth": {"max_number": 4e6, "seed": 1e-6, "seed_radius": 2e-4}}


def classes(radii, **shape):
    return {"classes": [{"radius": float(radius)} for radius in radii], **shape}


@pytest.mark.parametrize("shape", [{"thickness": 5e-5}, {"aspect_ratio": 0.02}], ids=str)
@pytest.mark.parametrize("radius", [1e-4, 1.7e-4, 3e-4, 5e-4, 1e-3])
def test_the_seed_has_the_mass_and_the_number_of_crystals_of_its_radius(radius, shape, engine):
    radii, w = np.array([1e-4, 3e-4, 1e-3]), np.zeros((3, 1))
    config = {"rise": classes(radii, **shape), "growth": {"seed": 1e-6, "seed_radius": radius}}
    FrazilComponent(Grid(0.0), config).grow(*ice_free(0.01), w, 0.0)
    volume = lambda r: r**2 * shape.get("thickness", 0.04 * r)  # noqa: E731
    assert w.sum() == pytest.approx(1e-6, rel=1e-12)
    assert (w[:, 0] / volume(radii)).sum() == pytest.approx(1e-6 / volume(radius), rel=1e-12)
    assert np.count_nonzero(w > 1e-20) == (1 if radius in radii else 2)


def test_with_a_seed_radius_smaller_classes_hardly_change_the_peak():
    def peak(smallest):
        radii = np.geomspace(smallest, 1e-2, round(5 * np.log10(1e-2 / smallest)) + 1)
        frazil = FrazilComponent(Grid(0.0), {"rise": classes(radii), "growth": {"seed_radius": 2e-4}})
        (SA, h), w, cold = ice_free(0.0), np.zeros((len(radii), 1)), []
        for dt in [0] + [120] * 120:
            h -= 50 / 1028 * dt
            cold.append(supercooling(*frazil.grow(SA, h, w, dt)[:2], 0))
        assert w.sum() > 1e-4
        return np.max(cold)

    assert [peak(1e-5), peak(1e-6)] == pytest.approx([peak(1e-4)] * 2, rel=0.05)


@pytest.mark.parametrize("radius", [5e-6, 0.2])
def test_a_seed_radius_beyond_the_classes_is_refused(radius):
    with pytest.raises(FrazilError, match="seed_radius, in m, must lie from the first"):
        FrazilComponent(Grid(0.0), {"rise": SIXTEEN, "growth": {"seed_radius": radius}})


@pytest.mark.parametrize(
    ("rise", "growth", "warns"),
    [
        (SIXTEEN, {}, True),
        (SIXTEEN, {"seed_radius": 2e-4}, False),
        (SIXTEEN, {"seed": 0}, False),
        (SIXTEEN, None, False),
        ({}, {}, False),
        ({"classes": [{"radius": 1e-4, "share": 0}, {"radius": 1e-3}]}, {}, False),
    ],
)
def test_a_seed_of_no_stated_size_brings_a_warning(rise, growth, warns, recwarn):
    FrazilComponent(Grid(0.0), {"rise": rise, "growth": growth})
    said = [("growth.seed_radius" in str(w.message), w.filename) for w in recwarn]
    assert said == [(True, __file__)] * warns


@pytest.mark.parametrize(
    ("dt", "cold", "warns"), [(3600, 0.01, True), (60, 0.01, False), (3600, -0.01, False)]
)
def test_separate_calls_warn_once_where_ice_crosses_much_of_a_cell_in_a_step(dt, cold, warns, recwarn):
    """The thin cells are dry or without ice."""
    grid = Grid(0.0, mask=[1, 0, 1], cell_mass=[[5140, 10, 10]], vertical_axis=0)
    frazil, w = FrazilComponent(grid, SEEDED), np.zeros((16, 1, 3))
    SA, h = ice_free([[cold, cold, -1]])
    w[:, 0, 1] = 1e-3
    for _ in range(3):
        frazil.rise(SA, h, w.sum(axis=0), dt, w_classes=w)
        frazil.grow(SA, h, w, dt)
    assert [("grow_and_rise" in str(w.message), w.filename) for w in recwarn] == [(True, __file__)] * warns


def test_one_call_does_not_warn():
    frazil, w = FrazilComponent(Grid(0.0, cell_mass=1e3, vertical_axis=0), SEEDED), np.zeros((16, 1))
    with warnings.catch_warnings(action="error"):
        assert frazil.grow_and_rise(*ice_free(0.01), w, 3600.0)[1].ice_mass > 0


@pytest.mark.parametrize("count", [1, 3])
def test_the_ice_budget_closes_when_advection_leaves_negative_classes(count, engine):
    config = {"rise": classes([1e-4, 3e-4, 1e-3][-count:]), "growth": {"seed": 0}}
    frazil = FrazilComponent(Grid(0.0, cell_mass=1e4, vertical_axis=0), config)
    rng = np.random.default_rng(0)
    (SA, h), w = ice_free(rng.uniform(-0.02, 0.02, (5, 30))), rng.uniform(-3e-5, 3e-5, (count, 5, 30))
    before, W = 1e4 * w.sum(), w.sum(axis=0)
    laid = frazil.rise(SA, h, W, 600.0, w_classes=w).ice_mass.sum()
    assert W.min() < 0 < laid
    np.testing.assert_allclose(w.sum(axis=0), W, rtol=0, atol=1e-19)
    frazil.grow(SA, h, w, 600.0)
    totals = frazil.totals()
    assert 1e4 * w.sum() - before == pytest.approx(totals.frozen - totals.melted - laid, abs=1e-12)


@pytest.mark.parametrize("call", ["grow", "grow_and_rise"])
def test_a_patch_that_is_carried_with_its_memory_freezes_as_it_does_at_rest(call, engine):
    def carried(shift, with_memory):
        frazil = FrazilComponent(Grid(0.0, cell_mass=1e6, vertical_axis=0), SEEDED)
        SA, h = ice_free([np.where(np.arange(9) < 2, 0.03, -0.01)])
        tracers = np.concatenate([[SA, h], np.zeros((17, 1, 9))])
        for dt in (0, 1800, 1800):
            tracers[...] = np.roll(tracers, shift, axis=-1)
            getattr(frazil, call)(*tracers[:2], tracers[3:], dt, memory=tracers[2] if with_memory else None)
        assert ("growth_memory" in frazil.save()) != with_memory
        return np.roll(tracers[3:].sum(axis=0), -3 * shift)[0, :2]

    at_rest = carried(0, False)
    assert 0 < carried(1, False)[1] < 0.7 * at_rest[1]
    np.testing.assert_array_equal(carried(1, True), at_rest)


@pytest.mark.parametrize(
    ("memory", "words"), [(np.zeros(2), r"memory \(2,\)"), ([0.0], "must be a NumPy array")]
)
def test_a_memory_that_is_no_field_is_refused(memory, words):
    with pytest.raises(FrazilError, match=words):
        FrazilComponent(Grid(0.0), SEEDED).grow(*ice_free(0.01), np.zeros((16, 1)), 1.0, memory=memory)


@pytest.mark.parametrize(("dt", "mK"), [(60, 115), (900, 108), (3600, 80)])
def test_the_hosts_own_mixing_changes_the_peak_under_a_lead_as_the_manual_says(dt, mK):
    radii, p = np.geomspace(1e-5, 5e-3, 12), np.arange(2.5, 40, 5)
    growth = {"max_number": 4e6, "seed": 1e-7, "seed_radius": float(radii[5])}
    frazil = FrazilComponent(
        Grid(p, cell_mass=5140.0, vertical_axis=0), {"rise": classes(radii, thickness=5e-5), "growth": growth}
    )
    between = np.diff(np.eye(8), axis=0)
    mix = np.linalg.inv(np.eye(8) + 0.01 * dt / 5**2 * between.T @ between)
    tracers, cold = np.concatenate([ice_free(np.zeros(8)), np.zeros((12, 8))]), []
    for seconds in [0] + [dt] * (21600 // dt):
        tracers[1, 0] -= 400 * seconds / 5140
        tracers[...] = tracers @ mix
        state, _ = frazil.grow_and_rise(*tracers[:2], tracers[2:], seconds)
        cold.append(supercooling(state.SA, state.CT, p))
    assert state.w_Ih.max() > 1e-4
    assert 1e3 * np.max(cold) == pytest.approx(mK, abs=1)
