"""Invalid cells under both policies, and calls that are refused."""

import numpy as np
import pytest
from polar_sea import DT, assert_same_bits, column, left, maps_of, random_sea

from frazil_coupler import FrazilComponent, FrazilError, Grid

pytestmark = pytest.mark.filterwarnings("error")

OLDER = {"temperature": "potential", "salinity": "practical"}
PLACE = {"longitude": -40, "latitude": -70}
FAULTS = [
    ("CT", np.nan, "not finite"),
    ("SA", np.inf, "not finite"),
    ("CT", -np.inf, "not finite"),
    ("p", np.nan, "not finite"),
    ("SA", 1e20, "fill value"),
    ("SA", -20.0, "outside"),
    ("CT", 271.3, "kelvin"),
    ("p", 2.5e5, "looks like Pa"),
    ("p", -25.0, "negative"),
    ("mass", -1.0, "cell_mass"),
]


def spoilt(name="CT", value=np.nan, level=1):
    sea = column(0.01, -0.1, -0.3).map(lambda values: np.tile(values, (1, 2, 3)))
    getattr(sea, name)[level, 1, 2] = value
    return sea


@pytest.mark.parametrize("host", [{}, OLDER], ids=["teos10", "older"])
@pytest.mark.parametrize(("name", "value", "cause"), FAULTS)
class TestAnInvalidCell:
    def test_raises_with_its_index_and_the_likely_cause(self, mode, host, name, value, cause):
        with pytest.raises(FrazilError, match=rf"1 invalid cell, at index \(1, 1, 2\).*{cause}"):
            spoilt(name, value).exported({"export": {"mode": mode}, "host": host}, **PLACE)

    @pytest.mark.parametrize("level", [0, 1])
    def test_when_flagged_is_left_alone_and_the_ice_passes_it_by(self, mode, host, name, value, cause, level):
        config = {"export": {"mode": mode}, "host": host, "on_invalid": "flag"}
        sea, masked = spoilt(name, value, level), spoilt(name, value, level)
        masked.wet[level, 1, 2] = False
        wanted, wanted_fields = masked.exported(config, shelf_fraction=0, **PLACE)
        frazil = sea.component(config, **PLACE)
        frazil.export(sea.SA, sea.CT, DT)
        assert (frazil.report.invalid_cells, frazil.report.first_invalid) == (1, (level, 1, 2))
        assert cause in frazil.report.message
        assert wanted_fields.Fioo_q[1, 2] > 0
        assert_same_bits([sea.SA, sea.CT], [wanted.SA, wanted.CT])
        assert_same_bits(maps_of(frazil.collect()), maps_of(wanted_fields))


@pytest.mark.parametrize(
    ("SA", "CT", "p"), [(34.5, -90.0, 15.0), (130.0, -15.0, 15.0), (34.5, -20.0, 11000.0)]
)
def test_an_equilibrium_beyond_teos10_is_invalid(SA, CT, p):
    sea = column(0.01, 0, -0.3)
    sea.SA[1], sea.CT[1], sea.p[1] = SA, CT, p
    with pytest.raises(FrazilError, match="beyond TEOS-10's range"):
        sea.exported()
    after, fields = sea.exported({"on_invalid": "flag"})
    assert (after.SA[1], after.CT[1]) == (SA, CT)
    assert fields.open_water.ice_mass == sea.map(lambda v: v[::2]).exported()[1].open_water.ice_mass > 0


def test_warm_trenches_and_lagoons_pass_through(mode):
    sea = column(-0.1, 0, 0)
    sea.SA[1], sea.CT[1:], sea.p[2] = 200.0, 2.0, 11500.0
    after, fields = sea.exported({"export": {"mode": mode}})
    assert fields.Fioo_q > 0
    assert_same_bits([after.SA[1:], after.CT[1:]], [sea.SA[1:], sea.CT[1:]])


@pytest.mark.parametrize("host", [{}, OLDER], ids=["teos10", "older"])
def test_a_flagged_cells_tendencies_are_zero(mode, host):
    sea = spoilt()
    rates = np.full((3, *sea.SA.shape), 7.0)
    frazil = sea.component({"export": {"mode": mode}, "host": host, "on_invalid": "flag"})
    frazil.export(sea.SA, sea.CT, DT, tendencies=[*rates[:2]], water=rates[2])
    assert rates[1, 2, 1, 2] > 0
    assert not rates[:, 1, 1, 2].any()


@pytest.mark.parametrize("tendencies", [False, True])
def test_a_call_that_raised_can_be_repeated_and_counts_its_ice_and_time_once(mode, tendencies):
    sea, config = spoilt(level=0), {"export": {"mode": mode}}
    frazil = sea.component(config)
    rates = [*np.zeros((2, *sea.SA.shape))] if tendencies else None
    with pytest.raises(FrazilError):
        frazil.export(sea.SA, sea.CT, DT, tendencies=rates)
    sea.wet[0, 1, 2], frazil.grid.shelf_fraction = False, 0
    frazil.export(sea.SA, sea.CT, DT, tendencies=rates)
    fields = frazil.collect()
    _, wanted = spoilt(level=0).exported(config | {"on_invalid": "flag"})
    assert fields.interval == DT
    assert wanted.Fioo_q.min() > 0
    np.testing.assert_allclose(maps_of(fields), maps_of(wanted), rtol=1e-10)


def test_the_index_is_the_hosts_own():
    sea = spoilt(level=0).map(lambda values: np.pad(np.moveaxis(values[::-1], 0, 1), 1))
    with pytest.raises(FrazilError, match=r"index \(2, 3, 3\)"):
        sea.exported(vertical_axis=1, top="last", halo=(1, 1, 1))


def read_only(values):
    return np.broadcast_to(values, values.shape)


@pytest.mark.parametrize("policy", ["raise", "flag"])
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda sea: {"CT": sea.CT[1:]}, "one shape"),
        (lambda sea: {"SA": sea.SA[:, 1:], "CT": sea.CT[:, 1:]}, "does not broadcast"),
        (lambda sea: {"CT": read_only(sea.CT)}, "read-only"),
        (lambda sea: {"CT": sea.CT.tolist()}, "NumPy array"),
        (lambda sea: {"SA": np.ones(sea.SA.shape, int)}, "dtype"),
        (lambda sea: {"CT": sea.SA}, "shares memory"),
        (lambda sea: {"water": sea.mass}, "shares memory"),
        (lambda sea: {"water": sea.wet}, "shares memory"),
        (lambda sea: {"tendencies": (sea.SA, sea.CT)}, "shares memory"),
        (lambda sea: {"tendencies": (sea.SA.copy(),)}, "2 arrays"),
        (lambda sea: {"dt": 0}, "positive"),
        (lambda sea: {"dt": np.nan}, "positive"),
    ],
)
def test_a_wrong_call_changes_nothing_and_leaves_the_component_usable(policy, change, words):
    sea = random_sea(shape=(2, 5, 6))
    sea.wet = sea.wet.astype(float)
    frazil, before = sea.component({"on_invalid": policy}), sea.copy()
    with pytest.raises(FrazilError, match=words):
        frazil.export(**{"SA": sea.SA, "CT": sea.CT, "dt": DT} | change(sea))
    assert_same_bits([*vars(sea).values()], [*vars(before).values()])
    frazil.export(sea.SA, sea.CT, DT)
    fields = frazil.collect()
    assert left(fields, "ice_mass").any()
    assert_same_bits(maps_of(fields), maps_of(before.exported()[1]))


@pytest.mark.parametrize(
    ("grid", "words"),
    [
        ({"cell_mass": None}, "give the Grid a cell_mass"),
        ({"vertical_axis": None}, "give the Grid a vertical_axis"),
        ({"shelf_fraction": 50}, "from 0"),
        ({"shelf_fraction": np.nan}, "from 0"),
        ({"shelf_fraction": np.zeros((3, 2, 3))}, "one value a column"),
    ],
)
def test_a_grid_that_export_cannot_use_is_refused(grid, words):
    sea = spoilt(value=-2.0)
    frazil = FrazilComponent(Grid(sea.p, **{"cell_mass": sea.mass, "vertical_axis": 0} | grid))
    with pytest.raises(FrazilError, match=words):
        frazil.export(sea.SA, sea.CT, DT)
    assert_same_bits(sea.CT, spoilt(value=-2.0).CT)
