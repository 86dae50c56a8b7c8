"""What the coupler collects, and its way through a restart."""

import gsw
import numpy as np
import pytest
from polar_sea import CP0, DT, assert_same_bits, column, expected, left, maps_of, random_sea

from frazil_coupler import FrazilError


def cool(frazil, sea, steps, dt=DT):
    for _ in range(steps):
        sea.CT -= 0.01
        frazil.export(sea.SA, sea.CT, dt)


@pytest.mark.parametrize("melt_depth", [0, 10, 150, 12000])
def test_Fioo_q_is_the_latent_heat_or_else_the_negative_melt_potential(mode, melt_depth):
    sea = random_sea()
    _, fields = sea.exported({"export": {"mode": mode, "melt_depth": melt_depth}}, shelf_fraction=0)
    _, maps = expected(sea, mode, melt_depth)
    wanted = np.where(maps["latent_heat"] > 0, maps["latent_heat"], -maps["melt_potential"]) / DT
    assert wanted.max() > 0
    assert (wanted.min() < 0) == (melt_depth > 0)
    np.testing.assert_allclose(fields.Fioo_q, wanted, rtol=1e-10, atol=1e-5)
    np.testing.assert_allclose(fields.t_freezing, maps["t_freezing"], rtol=0, atol=1e-12)


def test_Fioo_q_is_the_heat_that_a_fixed_volume_gains():
    sea = column(-0.05, -0.02, 0.3)
    exact, brine = (sea.exported({"export": {"mode": mode}})[1] for mode in ("heat_only", "brine"))
    assert exact.Fioo_q * DT == pytest.approx(CP0 * 10280 * 0.07, rel=1e-11)
    assert exact.Fioo_q * DT == pytest.approx(exact.open_water.heat, rel=1e-13)
    assert brine.Fioo_q * DT == pytest.approx(brine.open_water.heat, rel=1e-3)


def test_the_melt_potential_is_the_last_steps_spread_over_the_interval():
    sea = column(0.5, 1.0, thickness=8.0)
    frazil = sea.component()
    cool(frazil, sea, 3)
    warmth = (sea.CT - gsw.CT_freezing(sea.SA, 0, 0)).ravel()
    assert frazil.collect().Fioo_q == pytest.approx(-CP0 * 1028 * (warmth @ [8, 2]) / (3 * DT), rel=1e-11)


def test_ice_from_any_step_of_the_interval_outweighs_the_melt_potential():
    sea = column(-0.1, 1.0)
    frazil = sea.component({"export": {"mode": "heat_only"}})
    frazil.export(sea.SA, sea.CT, 100.0)
    sea.CT += 1
    frazil.export(sea.SA, sea.CT, 300.0)
    assert frazil.collect().Fioo_q == pytest.approx(CP0 * 10280 * 0.1 / 400, rel=1e-11)


def test_sums_cover_the_interval_and_start_anew_when_collected(mode):
    sea, twin, config = random_sea(), random_sea(), {"export": {"mode": mode}}
    frazil, stepwise = sea.component(config), twin.component(config)
    for steps in [(100.0, 250.0, 50.0), (700.0,)]:
        parts = []
        for dt in steps:
            cool(frazil, sea, 1, dt)
            cool(stepwise, twin, 1, dt)
            parts.append(maps_of(stepwise.collect()))
        fields = frazil.collect()
        assert fields.interval == sum(steps)
        assert fields.shelf.heat.max() > 0
        assert_same_bits(maps_of(fields)[:8], sum(parts)[:8])
    again = frazil.collect()
    assert again.interval == 0
    assert not maps_of(again)[:9].any()
    assert_same_bits(again.t_freezing, fields.t_freezing)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_the_shelf_fraction_splits_the_ice_and_changes_no_water(mode, dtype):
    sea, config = random_sea(), {"export": {"mode": mode}}
    fraction = np.random.default_rng(0).choice([0, 0.1, 0.5, 1], sea.SA.shape[1:]).astype(dtype)
    wanted, whole = sea.exported(config, shelf_fraction=0)
    after, fields = sea.exported(config, shelf_fraction=np.where(sea.wet.any(axis=0), fraction, np.nan))
    fraction = fraction.astype(float)
    assert all(whole.open_water.ice_enthalpy[fraction == value].any() for value in (0, 0.5, 1))
    assert not np.any(whole.shelf)
    assert_same_bits(after.CT, wanted.CT)
    np.testing.assert_allclose(fields.shelf, fraction * whole.open_water, rtol=1e-15)
    np.testing.assert_allclose(fields.open_water, (1 - fraction) * whole.open_water, rtol=1e-15)
    np.testing.assert_allclose(fields.Fioo_q, (1 - fraction) * whole.Fioo_q, rtol=1e-15)


def test_without_a_shelf_fraction_a_dry_top_cell_means_a_shelf():
    sea = random_sea()
    _, fields = sea.exported()
    assert fields.shelf.ice_mass.any()
    assert fields.open_water.ice_mass.any()
    assert_same_bits(maps_of(fields), maps_of(sea.exported(shelf_fraction=~sea.wet[0])[1]))
    assert not maps_of(fields)[:, ~sea.wet.any(axis=0)].any()


@pytest.mark.parametrize("steps_before", [0, 2, 5])
def test_a_save_and_restore_within_an_interval_keeps_every_bit(mode, steps_before, tmp_path):
    sea, twin, config = random_sea(), random_sea(), {"export": {"mode": mode}}
    unbroken, first = twin.component(config), sea.component(config)
    cool(unbroken, twin, 5, 0.1)
    cool(first, sea, steps_before, 0.1)
    np.savez(tmp_path / "sums.npz", **first.save())
    second = sea.component(config)
    with np.load(tmp_path / "sums.npz") as saved:
        second.restore(saved)
    cool(second, sea, 5 - steps_before, 0.1)
    got, wanted = second.collect(), unbroken.collect()
    assert wanted.Fioo_q.min() < 0 < wanted.Fioo_q.max()
    assert got.interval == wanted.interval
    assert_same_bits(maps_of(got), maps_of(wanted))
    assert_same_bits([sea.SA, sea.CT], [twin.SA, twin.CT])


@pytest.fixture
def halfway():
    sea = random_sea()
    frazil = sea.component()
    cool(frazil, sea, 2)
    return sea, frazil


def test_what_was_saved_or_collected_does_not_change_later(halfway):
    sea, frazil = halfway
    saved, fields = frazil.save(), frazil.collect()
    kept = maps_of(fields)
    cool(frazil, sea, 1)
    for _ in range(2):
        frazil.restore(saved)
        assert_same_bits(maps_of(frazil.collect()), kept)
    assert left(fields, "ice_mass").any()
    assert_same_bits(maps_of(fields), kept)


@pytest.mark.parametrize("fill", [np.nan, 1e20, -1e34, np.ma.masked])
def test_a_restart_file_may_put_fill_values_on_land(halfway, fill):
    sea, frazil = halfway
    saved = {name: np.ma.array(values) for name, values in frazil.save().items()}
    land = ~sea.wet.any(axis=0)
    assert land.any()
    for values in saved.values():
        if values.ndim:
            values[land] = 5.0
            values[land] = fill
    wanted = maps_of(frazil.collect())
    frazil.restore(saved)
    assert_same_bits(maps_of(frazil.collect()), wanted)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda saved: saved | {"format_version": 3}, "version 3.*Upgrade"),
        (lambda saved: saved | {"format_version": 2}, "version 2, but lack growth_memory"),
        (lambda saved: saved | {"format_version": "one"}, "damaged"),
        (lambda saved: saved | {"interval": -1.0}, "damaged"),
        (lambda saved: saved | {"interval": np.zeros(3)}, "damaged"),
        (lambda saved: saved | {"shelf_salt": np.zeros(3)}, "damaged"),
        (lambda saved: saved | {"shelf_salt": saved["shelf_salt"] + np.nan}, "damaged"),
        (lambda saved: {k: v for k, v in saved.items() if k != "shelf_salt"}, "lack shelf_salt"),
        (lambda saved: {}, "not saved sums"),
        (lambda saved: None, "not saved sums"),
    ],
)
def test_damaged_sums_are_refused_and_the_present_ones_kept(halfway, damage, words):
    _, frazil = halfway
    saved = frazil.save()
    with pytest.raises(FrazilError, match=words):
        frazil.restore(damage(saved))
    np.testing.assert_equal(frazil.save(), saved)


def test_sums_of_another_tile_are_refused_before_any_water_changes(halfway):
    sea = halfway[0].map(lambda values: values[:, :3])
    sea.CT -= 0.1
    frazil, before = sea.component(), sea.copy()
    frazil.restore(halfway[1].save())
    with pytest.raises(FrazilError, match="own tile"):
        frazil.export(sea.SA, sea.CT, DT)
    assert_same_bits(sea.CT, before.CT)


def test_collecting_before_any_export_says_what_to_do():
    with pytest.raises(FrazilError, match="call export or restore first"):
        random_sea().component().collect()
