"""What export does to a column: against gsw, and against the budgets."""

from fractions import Fraction

import gsw
import numpy as np
import pytest
from polar_sea import CP0, DT, assert_same_bits, column, expected, left, maps_of, random_sea

SEAS = {
    "deep ice melts wholly": lambda: column(0.5, 0.5, 0.01, -0.1),
    "deep ice melts partly": lambda: column(0.01, 0.02, 0.01, -0.3),
    "deep ice melts and new ice forms": lambda: column(-0.05, 1.0, -0.1, 0.3),
    "a kilometre of rise": lambda: column(*[0.001] * 19, -0.5, thickness=50.0),
    "shelves and land": random_sea,
}
THIN = {
    "vanished layers": lambda: random_sea(2, vanished=True),
    "vanished top and bottom": lambda: column(3, -1, 0.01, -0.3, 2, -1, thickness=[0, 1e-9, 5, 5, 1e-9, 0]),
    "a thin layer under much ice": lambda: column(0.01, 5, -1.5, thickness=[5, 1e-3, 500]),
}


def exactly(sea, values):
    """Rational numbers, so that the check itself does not round."""
    return np.vectorize(Fraction, otypes=[object])(np.where(sea.wet, values, 0.0))


def assert_budgets_close(before, after, water, fields):
    mass, water = exactly(before, before.mass), exactly(before, water)
    SA, CT, new_SA, new_CT = (exactly(before, v) for v in (before.SA, before.CT, after.SA, after.CT))
    salt, heat = mass * SA / 1000, mass * CT * Fraction(CP0)
    changes = {
        "mass": (water, -left(fields, "ice_mass"), mass),
        "salt": ((mass + water) * new_SA / 1000 - salt, 0.0, salt),
        "enthalpy": ((mass + water) * new_CT * Fraction(CP0) - heat, -left(fields, "ice_enthalpy"), heat),
        "salt at fixed mass": (mass * new_SA / 1000 - salt, left(fields, "salt"), salt),
        "enthalpy at fixed mass": (mass * new_CT * Fraction(CP0) - heat, left(fields, "heat"), heat),
    }
    for name, (change, reported, content) in changes.items():
        error = abs(change.sum(axis=0).astype(float) - reported)
        scale = np.maximum(abs(content).sum(axis=0).astype(float), 1e-200)
        assert (error / scale).max() <= 1e-14, name


@pytest.mark.parametrize("name", SEAS)
def test_fields_and_ice_agree_with_gsw(name, mode):
    sea = SEAS[name]()
    after, fields = sea.exported({"export": {"mode": mode}})
    wanted, maps = expected(sea, mode)
    assert sea.above_freezing().min() < -0.04
    assert maps["ice_enthalpy"].any() == (name != "deep ice melts wholly")
    np.testing.assert_allclose(after.SA, wanted.SA, rtol=0, atol=1e-11)
    np.testing.assert_allclose(after.CT, wanted.CT, rtol=0, atol=1e-11)
    np.testing.assert_allclose(left(fields, "ice_mass"), maps["ice_mass"], rtol=1e-11, atol=1e-8)
    np.testing.assert_allclose(left(fields, "ice_enthalpy"), maps["ice_enthalpy"], rtol=1e-11, atol=3e-3)


@pytest.mark.parametrize("shelf_fraction", [0, 0.5, 1])
@pytest.mark.parametrize("name", SEAS | THIN)
def test_budgets_close_and_no_cell_stays_supercooled(name, mode, shelf_fraction):
    sea = (SEAS | THIN)[name]()
    after, water = sea.copy(), np.full(sea.SA.shape, np.nan)
    frazil = after.component({"export": {"mode": mode}}, shelf_fraction=shelf_fraction)
    frazil.export(after.SA, after.CT, DT, water=water)
    assert frazil.report.ice_cells > 0
    assert after.above_freezing().min() > -1e-12
    assert_budgets_close(sea, after, water, frazil.collect())


@pytest.mark.parametrize("how", ["in place", "assigned"])
def test_budgets_close_when_cell_masses_change_between_calls(mode, how):
    sea, rng = random_sea(3), np.random.default_rng(0)
    frazil, water = sea.component({"export": {"mode": mode}}), np.zeros_like(sea.SA)
    for _ in range(4):
        mass = (sea.mass + water) * rng.uniform(0.5, 2, water.shape)
        if how == "assigned":
            sea.mass = frazil.grid.cell_mass = mass
        sea.mass[...] = mass
        sea.CT -= 0.02
        before = sea.copy()
        frazil.export(sea.SA, sea.CT, DT, water=water)
        fields = frazil.collect()
        assert left(fields, "ice_enthalpy").min() < 0
        assert_budgets_close(before, sea, water, fields)


@pytest.mark.parametrize("saltiest", [0.5, 12])
def test_in_nearly_fresh_water_heat_closes_to_1e_14_K(mode, saltiest):
    sea = random_sea()
    above = sea.CT - gsw.CT_freezing(sea.SA, sea.p, 0)
    sea.SA = (sea.SA - 30) / 5 * saltiest
    sea.CT = gsw.CT_freezing(sea.SA, sea.p, 0) + above
    after, water = sea.copy(), np.zeros_like(sea.SA)
    frazil = after.component({"export": {"mode": mode}})
    frazil.export(after.SA, after.CT, DT, water=water)
    gone = left(frazil.collect(), "ice_enthalpy") / CP0
    mass, water, CT, new_CT = (exactly(sea, values) for values in (sea.mass, water, sea.CT, after.CT))
    change = ((mass + water) * new_CT - mass * CT).sum(axis=0).astype(float)
    assert gone.min() < 0
    assert (abs(change + gone) <= 1e-14 * mass.sum(axis=0).astype(float)).all()


def test_vanished_layers_make_no_difference(mode):
    config = {"export": {"mode": mode}}
    sea = column(0.01, 3, -1, 0.02, 3, -0.3, -1, thickness=[5, 0, 1e-13, 5, 1e-13, 5, 0])
    after, fields = sea.exported(config)
    wanted, wanted_fields = sea.map(lambda values: values[[0, 3, 5]]).exported(config)
    assert fields.Fioo_q > 0
    np.testing.assert_allclose(after.CT[[0, 3, 5]], wanted.CT, rtol=1e-12)
    np.testing.assert_allclose(maps_of(fields), maps_of(wanted_fields), rtol=1e-11)


def test_cells_that_see_no_ice_keep_their_bits(mode):
    sea = column(0.123, 1e-9, 0.7, -0.1, 1e-9, 0.321)
    after, _ = sea.exported({"export": {"mode": mode}})
    assert (after.CT != sea.CT).ravel().tolist() == [False, False, True, True, False, False]
    assert_same_bits(after.SA[[0, 1, 4, 5]], sea.SA[[0, 1, 4, 5]])


def test_heat_only_moves_no_salt_and_no_mass():
    sea = random_sea()
    after, fields = sea.exported({"export": {"mode": "heat_only"}})
    assert left(fields, "heat").max() > 0
    assert_same_bits(after.SA, sea.SA)
    assert not left(fields, "ice_mass").any()
    assert not left(fields, "salt").any()


def test_tendencies_lead_to_the_same_fields_and_leave_the_hosts_alone(mode):
    sea, config = random_sea(vanished=True), {"export": {"mode": mode}}
    after, water = sea.copy(), np.zeros_like(sea.SA)
    in_place = after.component(config)
    in_place.export(after.SA, after.CT, DT, water=water)

    given, frazil = sea.copy(), sea.component(config)
    given.SA.flags.writeable = given.CT.flags.writeable = False
    dSA, dCT, dwater = rates = np.full((3, *water.shape), 7.0)
    frazil.export(given.SA, given.CT, DT, tendencies=(dSA, dCT), water=dwater)
    assert frazil.report == in_place.report
    assert frazil.report.ice_cells > 0
    assert_same_bits([given.SA, given.CT], [sea.SA, sea.CT])
    assert (rates[:, ~sea.wet] == 7).all()
    changes = np.array([after.SA - sea.SA, after.CT - sea.CT, water])
    np.testing.assert_allclose(DT * rates[:, sea.wet], changes[:, sea.wet], rtol=1e-15, atol=1e-300)
    np.testing.assert_allclose(maps_of(frazil.collect()), maps_of(in_place.collect()), rtol=1e-12, atol=1e-9)


def test_poly_gives_the_standards_poly_answer():
    sea = column(-0.2)
    after, fields = sea.exported({"method": "poly"})
    SA, CT, w = gsw.frazil_properties_potential_poly(sea.SA, CP0 * sea.CT, sea.p)
    assert abs(CT - sea.exported()[0].CT) > 1e-6
    np.testing.assert_allclose([after.SA, after.CT], [SA, CT], rtol=0, atol=1e-10)
    np.testing.assert_allclose(fields.open_water.ice_mass, (w * sea.mass)[0], rtol=1e-9)


def test_slightly_negative_salinity_freezes_as_fresh_water_and_is_counted():
    sea = column(0, 0)
    sea.SA[:], sea.CT[:] = -0.5, -0.1
    after, water = sea.copy(), np.zeros_like(sea.SA)
    frazil = after.component()
    frazil.export(after.SA, after.CT, DT, water=water)
    assert frazil.report[:4] == (2, 2, 2, 0)
    assert abs(after.above_freezing()).max() < 1e-12
    assert_budgets_close(sea, after, water, frazil.collect())
