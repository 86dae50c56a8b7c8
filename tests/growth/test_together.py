"""`grow_and_rise` on columns: its budgets, bits, cost and bad input. test_cases has its accuracy."""

import numpy as np
import pytest
from growth.support import SIXTEEN, supercooling
from water import cp0

from frazil_coupler import CT_freezing, FrazilComponent, Grid, InvalidCells
from frazil_coupler.physics import subcycles

CONFIG = {
    "rise": {"classes": [{"radius": r} for r in (5e-5, 2e-4, 6e-4, 1.5e-3)], "shields": 0.05},
    "growth": {"seed": 1e-6, "seed_radius": 3e-4, "max_number": 1e6, "dissipation": 1e-3},
}


class Sea:
    """Columns of all thicknesses, with shelves, land, vanished layers, ice and undershoots. Levels first."""

    def __init__(self, columns=40, dtype=float, config=CONFIG, part=np.s_[:]):
        rng, shape = np.random.default_rng(1), (6, columns)
        mass = 1028 * rng.choice([1, 3, 10, 30], columns) * rng.choice([0, 1, 1, 1, 2], shape)
        p = np.cumsum(mass, axis=0) / 1e3
        levels = np.arange(6)[:, None]
        wet = (levels >= rng.choice([0, 0, 2, 6], columns)) & (levels < rng.integers(3, 7, columns))
        warm = (np.arange(columns) % 5 == 0) | (levels == 5)
        h = cp0 * (CT_freezing(34.5, p) + np.where(warm, 0.1, rng.uniform(-0.04, 0.01, shape)))
        w = rng.uniform(-2e-5, 5e-5, (4, *shape)) * ~warm
        fields = np.where(wet, [np.full(shape, 34.5), h - 3.3e5 * w.sum(axis=0), *w], np.nan)
        self.fields = np.array(fields[..., part], dtype)
        self.wet, self.mass, self.p = wet[:, part], mass[:, part], p[:, part]
        self.friction = rng.choice([0, 0.003], columns)[part]
        self.frazil = FrazilComponent(Grid(self.p, self.wet, self.mass, vertical_axis=0), config)

    def step(self, dt=120.0, **more):
        given = self.fields[0], self.fields[1], self.fields[2:]
        return self.frazil.grow_and_rise(*given, dt, friction_velocity=self.friction, **more)

    def cooled_twice(self):
        self.step(0.0)
        for _ in range(2):
            self.fields[1, :3] -= 20
            state, deposit = self.step()
        return np.concatenate([*self.fields, *state, deposit, self.frazil.save()["growth_memory"]])

    def held(self):
        """Salt, heat and ice, by column."""
        salt, heat, *ice = np.nansum(self.mass * self.fields.astype(float), axis=1)
        return np.array([1e-3 * salt, heat, sum(ice)])


@pytest.mark.parametrize(("dtype", "of_ice"), [(np.float64, 1e-13), (np.float32, 1e-7)])
def test_the_budgets_of_salt_heat_and_ice_close(dtype, of_ice, engine):
    sea = Sea(dtype=dtype)
    before = sea.held()
    state, deposit = sea.step()
    after, totals = sea.held(), sea.frazil.totals()
    assert min(deposit.ice_mass.sum(), totals.frozen, totals.melted) > 0.1
    np.testing.assert_allclose(before[:2] + np.array([deposit.salt, deposit.heat]), after[:2], rtol=1e-13)
    explained = before[2].sum() + totals.frozen - totals.melted - deposit.ice_mass.sum()
    assert explained == pytest.approx(after[2].sum(), rel=of_ice)
    assert [totals.salt, totals.enthalpy, totals.ice_mass] == pytest.approx(after.sum(axis=1), rel=of_ice)
    assert np.nanmin(sea.fields[2:]) == 0
    np.testing.assert_allclose(state.w_Ih, np.nansum(sea.fields[2:], axis=0), rtol=2 * of_ice)


def test_the_bits_of_a_column_do_not_depend_on_the_others(code_path):
    columns = 20 if code_path == "numpy" else 700
    whole = Sea(columns).cooled_twice()
    assert np.nanmax(whole[12:36]) > 1e-5
    for part in (np.s_[::-3], np.s_[7:8]):
        assert Sea(columns, part=part).cooled_twice().tobytes() == whole[:, part].tobytes()


def test_the_engines_agree(monkeypatch):
    results = []
    for engine in ("fortran", "numpy"):
        monkeypatch.setenv("FRAZIL_ENGINE", engine)
        results.append(Sea().cooled_twice())
    assert np.nanmax(results[0][12:36]) > 1e-5
    np.testing.assert_allclose(*results, rtol=1e-7, atol=1e-12)


def test_levels_last_and_bottom_first_in_metres_give_the_same_bits(engine):
    config = CONFIG | {"host": {"layers": "thickness", "density": 1024}}
    sea, turned = Sea(), Sea()
    fields, p, wet, mass = (
        np.swapaxes(x, -1, -2)[..., ::-1].copy() for x in (turned.fields, sea.p, sea.wet, sea.mass)
    )
    frazil = FrazilComponent(Grid(p, wet, mass / 1024, vertical_axis=1, top="last"), config)
    _, deposit = frazil.grow_and_rise(*fields[:2], fields[2:], 120.0, friction_velocity=sea.friction)
    assert deposit.ice_mass.any()
    np.testing.assert_array_equal(deposit, sea.step()[1])
    np.testing.assert_array_equal(np.swapaxes(fields[..., ::-1], 1, 2), sea.fields)


def test_halos_are_left_alone_and_change_no_bit(engine):
    sea, pad = Sea(), [(0, 0), (1, 1), (2, 1)]
    p, wet, mass = (np.pad(x.reshape(6, 5, 8), pad, "edge") for x in (sea.p, sea.wet, sea.mass))
    fields = np.pad(sea.fields.reshape(6, 6, 5, 8), [(0, 0), *pad], "edge")
    expected = fields.copy()
    frazil = FrazilComponent(Grid(p, wet, mass, halo=pad, vertical_axis=0), CONFIG)
    _, deposit = frazil.grow_and_rise(*fields[:2], fields[2:], 120.0)
    sea.friction = None
    assert deposit.ice_mass.any()
    np.testing.assert_array_equal(deposit.ice_mass, np.pad(sea.step()[1].ice_mass.reshape(5, 8), pad[1:]))
    expected[..., 1:-1, 2:-1] = sea.fields.reshape(6, 6, 5, 8)
    np.testing.assert_array_equal(fields, expected)


def test_only_columns_with_ice_take_substeps_and_thick_cells_take_few(monkeypatch):
    monkeypatch.setenv("FRAZIL_ENGINE", "numpy")
    taken = []
    monkeypatch.setattr(subcycles, "_take_turns", lambda *given: taken.append((given[3].shape, given[4])))
    frazil = FrazilComponent(Grid(0.0, cell_mass=[[1028, 10280, 1028]], vertical_axis=0), CONFIG)
    SA = np.full((4, 3), 34.5)
    h = cp0 * (CT_freezing(SA, 0.0) + 0.01)
    h[0, :2] -= 100
    frazil.grow_and_rise(SA, h, np.zeros((4, 4, 3)), 3600.0)
    assert taken == [((1, 1), 16), ((1, 1), 128)]


def test_warm_columns_keep_their_bits_and_deposit_exactly_nothing(engine):
    sea = Sea()
    before = sea.fields.copy()
    _, deposit = sea.step()
    assert sea.fields[..., ::5].tobytes() == before[..., ::5].tobytes()
    assert deposit.ice_mass.any()
    assert not np.array(deposit)[:, ::5].any()


@pytest.mark.parametrize("bad", ["h_pot_bulk", "friction_velocity"])
def test_no_ice_rises_in_a_column_with_an_invalid_cell_and_no_deposit_is_lost(bad, engine):
    sea, sound = Sea(), Sea()
    expected = sound.step()[1].ice_mass
    column = np.argmax(expected * sea.wet[0])
    (sea.fields[1, 0] if bad == "h_pot_bulk" else sea.friction)[column] = np.nan
    with pytest.raises(InvalidCells, match=rf"\(0, {column}\).*{bad} is not finite"):
        sea.step()
    others = np.arange(40) != column
    np.testing.assert_array_equal(sea.fields[..., others], sound.fields[..., others])
    np.testing.assert_array_equal(sea.fields[0, :, column], np.where(sea.wet[:, column], 34.5, np.nan))
    sea.fields[1, 0, column] = sea.friction[column] = 0.0
    np.testing.assert_array_equal(sea.step(0.0)[1].ice_mass, expected * others)


def test_a_column_that_is_upside_down_is_refused_before_anything_changes(engine):
    sea = Sea()
    sea.p[...], before = sea.p[::-1].copy(), sea.fields.tobytes()
    with pytest.raises(ValueError, match="pressure falls downwards"):
        sea.step()
    assert sea.fields.tobytes() == before


@pytest.mark.parametrize("shape", [(0, 3), (3, 0)])
def test_a_rank_may_have_no_cells(shape, engine):
    frazil = FrazilComponent(Grid(0.0, cell_mass=1e3, vertical_axis=0), CONFIG)
    _, deposit = frazil.grow_and_rise(np.zeros(shape), np.zeros(shape), np.zeros((4, *shape)), 60.0)
    assert deposit.ice_mass.tolist() == [0] * shape[1]


@pytest.mark.parametrize(("thickness", "warmth"), [(1, 0), (5, 0), (5, 0.08), (50, 0), (50, 0.005)])
def test_an_hour_in_one_call_is_within_10_per_cent_of_short_separate_calls(thickness, warmth):
    """The top is cooled, from so many K above freezing. Ice rises from supercooled water below."""
    config = {"rise": SIXTEEN, "growth": {"max_number": 4e6, "seed": 1e-6, "seed_radius": 2e-4}}
    p, mass = thickness * np.arange(0.5, 6), 1028.0 * thickness

    def hours(dt):
        frazil = FrazilComponent(Grid(p, cell_mass=mass, vertical_axis=0), config)
        SA, w = np.full(6, 34.5), np.zeros((16, 6))
        h = cp0 * (CT_freezing(SA, p) - [-warmth, -0.01, 0, 0.03, 0.05, -0.01])
        state, laid, seen = frazil.grow_and_rise(SA, h, w, 0.0)[0], 0.0, []
        for step in range(1, round(7200 / dt) + 1):
            h[0] -= 400 * dt / mass
            if dt == 3600:
                laid += frazil.grow_and_rise(SA, h, w, dt, out=state)[1].ice_mass
            else:
                laid += frazil.rise(SA, h, state.w_Ih, dt, w_classes=w).ice_mass
                frazil.grow(SA, h, w, dt, out=state)
            if step * dt % 3600 == 0:
                seen.append([supercooling(state.SA, state.CT, p), state.w_Ih.copy(), np.full(6, laid)])
        return np.array(seen)

    long, short = hours(3600), hours(min(2 * thickness, 20))
    assert short[-1, 2, 0] > 0
    assert (np.abs(long - short).max(axis=(0, 2)) / short.max(axis=(0, 2))).max() < 0.1
