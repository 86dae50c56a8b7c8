"""Heights, thicknesses, first and last levels, and a host's own heat capacity; for step and rise too."""

import tracemalloc

import gsw
import numpy as np
import pytest
from polar_sea import CP0, DT, assert_same_bits, column, left, maps_of, random_sea

from frazil_coupler import FrazilComponent, FrazilError, Grid, InvalidCells

OWN = {"temperature": "potential", "salinity": "practical"}
OPERATIONS = ["step", "rise", "export"]


def operate(operation, sea, config=None, **layout):
    """All that an operation gives, as a list of arrays."""
    sea = sea.copy()
    frazil = sea.component(config, **layout)
    if operation == "export":
        frazil.export(sea.SA, sea.CT, DT)
        results = [sea.SA, sea.CT, *maps_of(frazil.collect())]
    else:
        fields = [sea.SA, CP0 * sea.CT, np.full_like(sea.SA, 1e-3)]
        results = [*getattr(frazil, operation)(*fields, DT), *fields]
        results += [np.array(frazil.totals()[:3])]
    assert frazil.report.ice_cells
    return results


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize(("kind", "sign"), [("depth", 1), ("height", -1)])
def test_a_density_turns_depth_into_pressure_and_thickness_into_mass(operation, kind, sign):
    own, sea = random_sea(), random_sea()
    own.p, own.mass = sign * sea.p, sea.mass / 1028
    sea.p, sea.mass = sea.p * (1030 * 9.81 / 1e4), own.mass * 1030
    host = {"pressure": kind, "layers": "thickness", "density": 1030}
    for got, wanted in zip(operate(operation, own, {"host": host}), operate(operation, sea), strict=True):
        assert_same_bits(got, wanted)


@pytest.mark.parametrize(("kind", "sign"), [("depth", 1), ("height", -1)])
def test_depth_and_latitude_give_the_freezing_point_of_gsws_pressure(kind, sign):
    depth, latitude = np.random.default_rng(0).uniform([-5, -90], [9000, 90], (500, 2)).T
    frazil = FrazilComponent(Grid(sign * depth, latitude=latitude), {"host": {"pressure": kind}})
    state = frazil.step(np.full(500, 34.5), np.full(500, CP0 * -12), 0.0)
    assert state.w_Ih.all()
    assert abs(state.CT - gsw.CT_freezing(state.SA, gsw.p_from_z(-depth, latitude), 0)).max() < 1e-12


@pytest.mark.parametrize("above", [-0.5, -1e-9, 1e-9])
def test_potential_temperature_and_practical_salinity_freeze_where_gsw_says(mode, above):
    SP, p = (
        values.reshape(1, -1) for values in np.meshgrid(np.linspace(0, 110, 45), [-10, 0, 500, 4000, 9000])
    )
    SR = gsw.SR_from_SP(SP)
    pt = gsw.pt_from_CT(SR, gsw.CT_freezing(SR, p, 0) + above)
    frazil = FrazilComponent(Grid(p, cell_mass=1e3, vertical_axis=0), {"host": OWN, "export": {"mode": mode}})
    before = SP.copy(), pt.copy()
    frazil.export(SP, pt, DT)
    assert frazil.report.ice_cells == SP.size * (above < 0)
    if above > 0:
        assert_same_bits([SP, pt], before)
    else:
        SR = gsw.SR_from_SP(SP)
        assert abs(gsw.CT_from_pt(SR, pt) - gsw.CT_freezing(SR, p, 0)).max() < 1e-12


def test_in_the_baltic_the_atlas_is_followed_too():
    sea, place = column(0.01, -0.3), {"longitude": 20.0, "latitude": 58.0}
    sea.SA, sea.CT = sea.SA / 5, sea.CT + 1.5
    wanted, _ = sea.exported()
    sea.SA = gsw.SP_from_SA(sea.SA, sea.p, *place.values())
    after, fields = sea.exported({"host": {"salinity": "practical"}}, **place)
    assert fields.Fioo_q > 0
    np.testing.assert_allclose(gsw.SA_from_SP(after.SA, sea.p, *place.values()), wanted.SA, rtol=1e-14)


def test_with_a_heat_capacity_both_kinds_of_host_close_their_own_budgets(mode):
    sea, config = random_sea(vanished=True), {"export": {"mode": mode}, "host": OWN}
    wanted, teos10 = sea.exported(config, shelf_fraction=0)
    after, water = sea.copy(), np.zeros_like(sea.SA)
    frazil = after.component(config | {"host": OWN | {"heat_capacity": 3974}}, shelf_fraction=0)
    frazil.export(after.SA, after.CT, DT, water=water)
    fields = frazil.collect()
    assert fields.Fioo_q.max() > 0
    np.testing.assert_allclose([after.SA, after.CT], [wanted.SA, wanted.CT], rtol=0, atol=5e-3)
    np.testing.assert_allclose(fields.Fioo_q, teos10.Fioo_q, rtol=0.02, atol=1e-3 * abs(teos10.Fioo_q).max())
    mass, S, T, new_S, new_T = (
        np.nan_to_num(x).astype(np.longdouble) for x in (sea.mass, sea.SA, sea.CT, after.SA, after.CT)
    )
    for change, amount, content in [
        (mass * (new_S - S) / 1000, left(fields, "salt"), mass * S / 1000),
        (3974 * mass * (new_T - T), left(fields, "heat"), 3974 * mass * T),
        ((mass + water) * new_S - mass * S, 0, mass * S),
        (3974 * ((mass + water) * new_T - mass * T), -left(fields, "ice_enthalpy"), 3974 * mass * T),
    ]:
        assert (abs(change.sum(axis=0) - amount) <= 1e-14 * abs(content).sum(axis=0)).all()


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize("top", ["first", "last"])
def test_first_and_last_levels_stand_for_a_mask(operation, top):
    sea = random_sea().map(lambda values: np.moveaxis(values[:: 1 if top == "first" else -1], 0, -1))
    first, last = sea.wet.argmax(axis=-1), np.where(sea.wet, np.arange(6), -1).max(axis=-1)
    layout = {"vertical_axis": -1, "top": top, "halo": (1, 2, 0)}
    wanted = operate(operation, sea, **layout)
    first[0], sea.wet = 10**6, np.array(True)  # a halo may hold anything
    for got, values in zip(
        operate(operation, sea, **layout, first_level=first, last_level=last.astype("i4")),
        wanted,
        strict=True,
    ):
        assert_same_bits(got, values)


@pytest.mark.parametrize(
    ("config", "layout", "words"),
    [
        ({}, {"first_level": 1, "last_level": 3}, "indices from 0 to 2, but a column has 1 and 3"),
        ({}, {"first_level": -1}, "indices from 0 to 2"),
        ({}, {"first_level": 2, "last_level": 0, "top": "last"}, "swap them"),
        ({"host": {"layers": "thickness"}}, {}, "need a density"),
        ({"host": {"pressure": "height"}}, {}, "set host.density, or give the Grid a latitude"),
        ({"host": {"density": 1.03}}, {}, "host.density"),
    ],
)
def test_terms_that_cannot_be_right_are_refused(config, layout, words):
    with pytest.raises(FrazilError, match=words):
        column(0.01, -0.1, -0.3).exported(config, **layout)


def test_a_depth_given_as_a_height_is_named():
    with pytest.raises(InvalidCells, match=r"p = 15, .* p has the wrong sign.*host\.pressure"):
        column(0.01, -0.1).exported({"host": {"pressure": "height", "density": 1030}})


@pytest.mark.parametrize("operation", ["rise", "export"])
@pytest.mark.parametrize("policy", ["raise", "flag"])
@pytest.mark.parametrize("between", ["nothing", "dry cells", "vanished layers", "NaN"])
@pytest.mark.parametrize("order", ["C", "F"])
def test_a_column_that_is_upside_down_is_refused_and_nothing_changes(operation, policy, between, order):
    sea = column(0.4, 0.4, -0.2, -0.2, -0.2).map(lambda values: np.tile(values, (1, 3, 700)).copy(order))
    sea.p[:, 2, 650] = [35, 25, 15, 10, 5]
    if between != "nothing":
        field = {"dry cells": sea.wet, "vanished layers": sea.mass, "NaN": sea.p}[between]
        field[1::2, 2, 650] = np.nan if between == "NaN" else 0
    fields = [sea.SA, sea.CT] if operation == "export" else [sea.SA, CP0 * sea.CT, np.full_like(sea.SA, 1e-3)]
    before = np.array(fields)
    with pytest.raises(
        FrazilError, match=r"top is 'first', but at index \(0, 2, 650\), pressure falls"
    ) as error:
        getattr(sea.component({"on_invalid": policy}), operation)(*fields, DT)
    assert not isinstance(error.value, InvalidCells)
    assert_same_bits(fields, before)


def test_an_upside_down_column_is_found_at_the_far_end_of_a_wide_tile():
    sea = column(0.4, -0.2).map(lambda values: np.tile(values, (1, 100, 700)))
    sea.p[:, 99, 650] = [35, 5]
    with pytest.raises(FrazilError, match=r"index \(0, 99, 650\), pressure falls"):
        sea.component().export(sea.SA, sea.CT, DT)


def test_the_same_column_with_its_top_named_exports_its_ice():
    p, SA, CT = np.array([35.0, 25, 15, 5]), np.full(4, 34.5), np.array([-1.5, -1.5, -2.1, -2.1])
    frazil = FrazilComponent(Grid(p, cell_mass=10280, top="last"))
    frazil.export(SA, CT, DT)
    assert frazil.collect().open_water.ice_mass == pytest.approx(52.1, abs=0.05)


@pytest.mark.parametrize("operation", OPERATIONS)
def test_equal_pressures_and_vanished_layers_are_in_order(operation):
    sea = column(0.01, -0.1, -0.1, -0.3, thickness=[5, 5, 1e-10, 5])
    sea.p[:, 0, 0] = [10, 10, 0, 10]
    assert np.any(operate(operation, sea)[2])


@pytest.mark.parametrize("host", [{"pressure": "depth"}, {"pressure": "Pa"}])
def test_a_step_on_the_hosts_pressure_allocates_nothing_of_the_grids_size(host, engine):
    if engine == "numpy":
        pytest.skip("the NumPy engine works on copies of pieces")
    SA, h, p, *out = np.full((6, 20, 100, 100), 30.0)
    h[0] = -1e4
    frazil = FrazilComponent(Grid(p, latitude=np.full((100, 100), 70.0), vertical_axis=0), {"host": host})
    frazil.step(SA, h, 0.0, out=out)
    tracemalloc.start()
    frazil.step(SA, h, 0.0, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert frazil.report.ice_cells
    assert peak < SA.size / 10
