"""What must hold for each kind of sea-ice model, in random seas with thin and vanished layers on top."""

import itertools
from typing import NamedTuple

import gsw
import numpy as np
import pytest
from polar_sea import CP0, DT, Sea, assert_same_bits, column, maps_of

from frazil_coupler import CouplerFields, FrazilComponent, FrazilError, Grid

OWN = {"temperature": "potential", "salinity": "practical"}
HOSTS = {"teos10": {}, "own": OWN, "own budget": OWN | {"heat_capacity": 3974}, "c": {"heat_capacity": 4100}}
# The fields' type, and that of the tendencies if there are any.
TYPES = {"f8": ("f8", None), "f4": ("f4", None), "f8 by f8": ("f8", "f8"), "f4 by f4": ("f4", "f4")}
CASES = list(itertools.product(HOSTS, TYPES))
MPAS = {"heat_of_fusion": 3.337e5, "ice_salinity": 4.0, "max_fraction": 0.1}
RECEIVERS = {
    "brine": {},
    "heat_only": {"mode": "heat_only"},
    "surface": {"mode": "surface"},
    "MPAS": MPAS,
    "more mass": {"heat_of_fusion": 2.8e5},
    "less mass": {"heat_of_fusion": 4e5, "ice_salinity": 20.0},
    "salty": {"ice_salinity": 6.0},
    "slow": {"max_fraction": 1e-3},
    "all slow": MPAS | {"max_fraction": 1e-3},
}
BRINE = [name for name, keys in RECEIVERS.items() if "mode" not in keys]


def thin_topped_sea(seed, dtype):
    """Of (level, column). A few columns are thin all the way down, and a few are far too cold."""
    rng, shape = np.random.default_rng(seed), (6, 150)
    dz = rng.uniform(2, 120, shape)
    dz[:2] *= rng.choice([1, 1, 0, 1e-9, 1e-6, 1e-3], (2, shape[1]))
    dz[:, :12] *= rng.choice([1e-9, 1e-3], 12)
    p, SA = np.cumsum(dz, axis=0) - dz / 2, rng.uniform(30, 35, shape) * rng.choice([1, 1, 1, 0.1], shape[1])
    above = rng.choice([-0.2, -0.02, 0.003, 0.05, 2.0], shape) * rng.random(shape)
    above[:, 8:20] -= rng.uniform(0, 3, 12)
    wet = np.arange(6)[:, None] < rng.integers(1, 12, shape[1])
    return Sea(SA.astype(dtype), (gsw.CT_freezing(SA, p, 0) + above).astype(dtype), p, 1028 * dz, wet)


class Outcome(NamedTuple):
    """In the terms of the budget, before and after; 0 in dry cells."""

    sea: Sea
    c: float
    S: np.ndarray
    T: np.ndarray
    m: np.ndarray
    water: np.ndarray
    fields: CouplerFields
    rounding: float

    def assert_conserved(self, values, lost, floor=0):
        """To the manual's part of the content; in float32, to the rounding of the fields."""
        before, after = self.m * values[0], (self.m + self.water) * values[1]
        content = (abs(before) + abs(after) + floor * self.m).sum(0)
        assert (abs(after.sum(0) + lost - before.sum(0)) <= self.rounding * content).all()

    def assert_energy_closes(self):
        self.assert_conserved(self.T, self.fields.open_water.ice_enthalpy / self.c, floor=1)


def export(case, receiver):
    host, (dtype, rate_type) = HOSTS[case[0]], TYPES[case[1]]
    sea = thin_topped_sea(CASES.index(case), dtype)
    S, T, water = sea.SA.copy(), sea.CT.copy(), np.zeros(sea.p.shape)
    rates = rate_type and [*np.zeros((2, *S.shape), rate_type)]
    frazil = sea.component({"export": RECEIVERS[receiver], "host": host})
    frazil.export(S, T, DT, water=water, tendencies=rates)
    assert frazil.report.ice_cells > 100
    S, T = np.array([sea.SA, S], float), np.array([sea.CT, T], float)
    if rates:
        S[1], T[1], water = S[1] + DT * rates[0].astype(float), T[1] + DT * rates[1].astype(float), DT * water
    if host == OWN:
        T = gsw.CT_from_pt(gsw.SR_from_SP(S), T)
    # A cell may be written twice; a tendency in float32 is rounded away from freezing each time.
    rounding = 1e-14 if dtype == "f8" else 2 * (3 if rates else 1) * 2.0**-24
    m = sea.mass * sea.wet
    return Outcome(sea, host.get("heat_capacity", CP0), S, T, m, water, frazil.collect(), rounding)


def is_plus_zero(*maps):
    return not any(values.view(np.int64).any() for values in maps)


@pytest.mark.parametrize("case", CASES, ids=" ".join)
class TestInEveryHostsTerms:
    def test_heat_only_hands_over_what_the_column_gained_or_exactly_nothing(self, case):
        out = export(case, "heat_only")
        ice = out.fields.open_water
        assert 10 < (ice.heat > 0).sum() < 140
        assert (ice.heat >= 0).all()
        assert (ice.heat == -ice.ice_enthalpy).all()
        assert is_plus_zero(ice.ice_mass, ice.salt, out.water)
        assert_same_bits(*out.S)
        out.assert_energy_closes()
        top = (out.m > 1e-3).argmax(0), np.arange(150)
        warm_top = (out.sea.CT - gsw.CT_freezing(out.sea.SA, out.sea.p, 0))[top] * out.m[top] > 1.1 * (
            out.m * np.maximum(gsw.CT_freezing(out.sea.SA, out.sea.p, 0) + 0.02 - out.sea.CT, 0)
        ).sum(0)
        absorbed = warm_top & (out.T[0] != out.T[1]).any(0) & ~((out.m > 0) & (out.m <= 1e-3)).any(0)
        assert absorbed.any()
        assert is_plus_zero(ice.heat[absorbed], ice.ice_enthalpy[absorbed])
        assert (out.fields.Fioo_q[absorbed] <= 0).all()

    def test_surface_hands_over_nothing_and_cools_the_top_layers_by_half_a_kelvin_at_most(self, case):
        out, lifted = export(case, "surface"), export(case, "heat_only")
        assert is_plus_zero(*out.fields.open_water, out.water)
        assert (out.fields.Fioo_q <= 0).all()
        assert_same_bits(*out.S)
        out.assert_energy_closes()
        thick, owed = out.m > 1e-3, lifted.fields.open_water.heat / out.c
        room = 0.5 * out.m * thick
        wanted = np.clip(owed - (room.cumsum(0) - room), 0, room)
        deepest = 5 - thick[::-1].argmax(0), np.arange(150)
        rest = np.maximum(owed - room.sum(0), 0)
        wanted[deepest] += rest
        bearable = rest <= 20 * (out.m * thick)[deepest]
        assert (bearable & (rest > 0)).any()
        cooled = out.m * (lifted.T[1] - out.T[1])
        assert (abs(cooled - wanted) <= 10 * out.rounding * out.m.sum(0))[:, bearable].all()
        assert out.T[1].min() > -30

    @pytest.mark.parametrize("receiver", BRINE)
    def test_with_brine_water_salt_and_energy_close_with_the_receivers_own_ice(self, case, receiver):
        out, keys = export(case, receiver), RECEIVERS[receiver]
        ice = out.fields.open_water
        assert 10 < (ice.ice_mass > 0).sum() < 140
        assert (abs(out.water.sum(0) + ice.ice_mass) <= 1e-14 * out.m.sum(0)).all()
        out.assert_conserved(out.S, keys.get("ice_salinity", 0) * ice.ice_mass)
        out.assert_energy_closes()

        none = ice.ice_mass == 0
        assert (none & (out.water != 0).any(0)).any()
        assert is_plus_zero(ice.ice_mass[none], ice.ice_enthalpy[none])
        assert (out.fields.Fioo_q[none] <= 0).all()
        assert (ice.ice_mass >= 0).all()
        assert (ice.ice_enthalpy <= 0).all()
        if fusion := keys.get("heat_of_fusion"):
            assert (ice.ice_enthalpy == -fusion * ice.ice_mass).all()
            np.testing.assert_allclose(DT * out.fields.Fioo_q[~none], -ice.ice_enthalpy[~none], rtol=1e-14)
        assert (out.water >= -keys.get("max_fraction", 0.9) * out.m * (1 + 1e-14)).all()
        assert 0 <= out.S[1].min() <= out.S[1].max() < 120
        assert -30 < out.T[1].min() <= out.T[1].max() < 10


@pytest.mark.parametrize("engine", ["fortran"], indirect=True)
@pytest.mark.parametrize("receiver", RECEIVERS)
@pytest.mark.parametrize("host", ["own", "own budget"])
def test_a_columns_bits_are_its_own(receiver, host):
    sea, config = thin_topped_sea(0, "f8"), {"export": RECEIVERS[receiver], "host": HOSTS[host]}
    whole, fields = sea.exported(config)
    assert (whole.CT != sea.CT).any()
    for part in (slice(1, 150), slice(8, 11), slice(13, 14), slice(70, 77)):
        after, own_fields = sea.map(lambda values, part=part: values[:, part]).exported(config)
        assert_same_bits([after.SA, after.CT], [whole.SA[:, part], whole.CT[:, part]])
        assert_same_bits(maps_of(own_fields), maps_of(fields)[:, part])


@pytest.mark.parametrize("engine", ["numpy"], indirect=True)
@pytest.mark.parametrize("receiver", RECEIVERS)
@pytest.mark.parametrize("host", ["own", "own budget"])
def test_the_engines_agree(receiver, host, monkeypatch):
    reference = export((host, "f8"), receiver)
    monkeypatch.setenv("FRAZIL_ENGINE", "fortran")
    fast = export((host, "f8"), receiver)
    for name in ("S", "T"):
        assert abs(fast.m * (getattr(fast, name) - getattr(reference, name))[1]).max() < 1e-11 * 1e5
    np.testing.assert_allclose(maps_of(fast.fields), maps_of(reference.fields), rtol=1e-8, atol=1e-3)


def test_the_energy_decides_the_mass_and_the_top_layer_makes_it_up():
    sea = column(0.0, -0.1, -0.1)
    (fresh, plain), (paid, own) = sea.exported(), sea.exported({"export": MPAS})
    assert plain.open_water.ice_mass > 0
    assert own.open_water.ice_mass == pytest.approx(-plain.open_water.ice_enthalpy / 3.337e5, rel=1e-14)
    assert paid.SA[0] < fresh.SA[0]
    assert_same_bits([paid.SA[1:], paid.CT[1:]], [fresh.SA[1:], fresh.CT[1:]])


def test_what_max_fraction_leaves_supercooled_freezes_in_later_calls():
    sea = column(-0.5)
    frazil, water, frozen = sea.component({"export": {"max_fraction": 0.002}}), np.zeros((1, 1, 1)), []
    for _ in range(4):
        frazil.export(sea.SA, sea.CT, DT, water=water)
        frozen.append(-water.item() / sea.mass.item())
    assert frozen[:2] == pytest.approx([0.002, 0.002], rel=1e-14)
    assert 0 < frozen[2] < 0.002
    assert frozen[3] == 0
    assert abs(sea.above_freezing()) < 1e-12


def test_with_a_max_fraction_of_0_nothing_freezes():
    sea = column(-0.5, -0.5)
    after, fields = sea.exported({"export": MPAS | {"max_fraction": 0}})
    assert_same_bits([after.SA, after.CT], [sea.SA, sea.CT])
    assert is_plus_zero(*fields.open_water)


@pytest.mark.parametrize("receiver", ["surface", "MPAS"])
@pytest.mark.parametrize(("SA", "CT"), [(np.nan, -1.0), (119.0, -60.0)], ids=["NaN", "beyond the range"])
def test_an_invalid_top_cell_pays_nothing(receiver, SA, CT):
    sea = column(0.0, 0.0, -0.1)
    sea.SA[0], sea.CT[0] = SA + 2, CT
    after, _ = sea.exported({"export": RECEIVERS[receiver], "on_invalid": "flag"})
    below, _ = sea.map(lambda values: values[1:]).exported({"export": RECEIVERS[receiver]})
    assert below.CT[1] > sea.CT[2]
    assert_same_bits([after.SA, after.CT], [[sea.SA[0], *below.SA], [sea.CT[0], *below.CT]])


@pytest.mark.parametrize("case", [case for case in CASES if "by" not in case[1]], ids=" ".join)
@pytest.mark.parametrize("melt_depth", [10, 400])
def test_water_at_t_freezing_has_no_melt_potential_at_any_depth(case, melt_depth):
    host, dtype = HOSTS[case[0]], TYPES[case[1]][0]
    S = np.tile(np.random.default_rng(0).uniform(0, 40, 50), (30, 1)).astype(dtype)
    SA = gsw.SR_from_SP(S.astype(float)) if "salinity" in host else S.astype(float)
    T = (gsw.t_freezing if "temperature" in host else gsw.CT_freezing)(SA, 0, 0).astype(dtype)
    T[:, 0] += 0.1
    grid = Grid(np.arange(5.0, 300, 10), cell_mass=10280.0, vertical_axis=0)
    frazil = FrazilComponent(grid, {"host": host, "export": {"melt_depth": melt_depth}})
    frazil.export(S, T, DT)
    flux = frazil.collect().Fioo_q
    assert flux[0] == pytest.approx(-4000 * 1028 * min(melt_depth, 300) * 0.1 / DT, rel=0.06)
    assert is_plus_zero(flux[1:])


@pytest.mark.parametrize("key", MPAS)
@pytest.mark.parametrize("mode", ["heat_only", "surface"])
def test_a_key_that_does_not_apply_to_the_mode_is_refused(mode, key):
    with pytest.raises(FrazilError, match="set mode to brine"):
        column(0.0).component({"export": {"mode": mode, key: MPAS[key]}})


@pytest.mark.parametrize("keys", [{"heat_of_fusion": 334}, {"ice_salinity": -1}, {"max_fraction": 10}])
def test_a_key_in_the_wrong_unit_is_refused(keys):
    with pytest.raises(FrazilError, match=next(iter(keys))):
        column(0.0).component({"export": keys})
