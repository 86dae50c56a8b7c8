"""`export.check: cold` gives the bits of `all`, and passes over what is warm by its temperature alone."""

import numpy as np
import pytest
from polar_sea import DT, assert_same_bits, column, maps_of, random_sea

from frazil_coupler import CT_freezing, FrazilError

OLDER = {"temperature": "potential", "salinity": "practical"}
COLD = {"export": {"check": "cold"}}
# The kernel takes levels of many columns, a short row's levels together, and contiguous columns.
LAYOUTS = [((9, 5, 70), "C"), ((75, 1, 30), "C"), ((20, 9, 7), "F")]
ON_THE_KERNEL = pytest.mark.parametrize("engine", ["fortran"], indirect=True)


def mostly_warm(shape, order, share):
    """Of the cells, `share` are near freezing. Some of the others are fresh, and near 0 degC."""
    sea, rng = random_sea(shape=shape, vanished=True), np.random.default_rng(2)
    sea.p /= 4
    warm, fresh = rng.random(shape) > share, rng.random(shape) < share / 4
    sea.CT[warm] += 4
    sea.SA[fresh], sea.CT[fresh] = 0, rng.uniform(-0.1, 0.2, fresh.sum())
    return sea.map(lambda values: np.array(values, order=order))


def results(sea, config, tendencies, **layout):
    sea = sea.copy()
    frazil = sea.component(config, **layout)
    water, dSA, dCT = (np.full_like(sea.SA, -3) for _ in range(3))
    frazil.export(sea.SA, sea.CT, DT, water=water, tendencies=(dSA, dCT) if tendencies else None)
    assert frazil.report.ice_cells > 0
    return [sea.SA, sea.CT, water, dSA, dCT], maps_of(frazil.collect()), frazil.report


@pytest.mark.parametrize(
    ("engine", "shape", "order"),
    [*(("fortran", *layout) for layout in LAYOUTS), ("numpy", (3, 5, 20), "C")],
    indirect=["engine"],
)
@pytest.mark.parametrize("share", [0.03, 0.5])
@pytest.mark.parametrize(("host", "tendencies"), [({}, False), (OLDER, True)], ids=["teos10", "older"])
@pytest.mark.parametrize("mode", ["brine", "heat_only", "surface"])
def test_valid_input_gives_the_bits_of_all(shape, order, share, host, tendencies, mode):
    sea = mostly_warm(shape, order, share)
    wanted, got = (
        results(sea, {"export": {"mode": mode, "check": check}, "host": host}, tendencies)
        for check in ("all", "cold")
    )
    assert_same_bits(got[0], wanted[0])
    assert_same_bits(got[1], wanted[1])
    assert got[2] == wanted[2]


@ON_THE_KERNEL
@pytest.mark.parametrize("check", ["all", "cold"])
@pytest.mark.parametrize("top", ["first", "last"])
@pytest.mark.parametrize("width", [1, 30, 63])
def test_a_short_row_gives_the_bits_that_it_has_in_a_tile(check, top, width):
    sea, config = mostly_warm((75, 2, 63), "C", 0.2), {"export": {"check": check}}
    sea.wet[:, 0, 0], step = sea.wet.any(axis=(1, 2)), 1 if top == "first" else -1
    sea = sea.map(lambda values: np.nan_to_num(values[::step]))
    sea.p[:, 0, 0], sea.mass[:, 0, 0], sea.CT[:, 0, 0] = np.arange(75)[::step], 1e3, -0.01
    fields, maps, _ = results(sea, config, False, top=top)
    got, got_maps, _ = results(sea.map(lambda values: values[:, 0, :width]), config, False, top=top)
    assert_same_bits(got, np.array(fields)[:, :, 0, :width])
    assert_same_bits(got_maps, maps[:, 0, :width])


def test_the_warmest_water_that_can_freeze_is_found():
    sea = column(0.0)
    sea.SA[:], sea.p[:] = 0, -10.13
    sea.CT[:] = CT_freezing(0, -10.13) - 1e-6
    assert sea.exported(COLD)[1].open_water.ice_mass > 0


@pytest.mark.parametrize("name", ["SA", "p", "mass"])
def test_a_fault_in_a_warm_cell_is_noticed_only_when_ice_reaches_it(name):
    sea = column(5.0, -0.5, 5.0)
    wanted, _ = sea.exported()
    getattr(sea, name)[2] = np.nan
    with pytest.raises(FrazilError, match=r"1 invalid cell, at index \(2, 0, 0\)"):
        sea.exported()
    assert_same_bits(sea.exported(COLD)[0].CT, wanted.CT)
    getattr(sea, name)[0] = np.nan
    with pytest.raises(FrazilError, match=r"1 invalid cell, at index \(0, 0, 0\)"):
        sea.exported(COLD)


@pytest.mark.parametrize("width", [1, 100])
@pytest.mark.parametrize(("name", "value"), [("CT", np.nan), ("CT", 275.0), ("CT", -1e20), ("SA", np.nan)])
def test_a_bad_temperature_or_a_bad_cold_cell_is_noticed(name, value, width):
    sea = column(5.0, 5.0).map(lambda values: np.tile(values, (1, 1, width)))
    sea.CT[1, 0, 0] = 0.0
    getattr(sea, name)[1, 0, 0] = value
    with pytest.raises(FrazilError, match=r"1 invalid cell, at index \(1, 0, 0\)"):
        sea.exported(COLD)


@pytest.mark.parametrize(("shape", "order"), LAYOUTS)
@pytest.mark.parametrize("top", ["first", "last"])
def test_a_warm_tile_that_is_upside_down_is_refused(shape, order, top):
    sea = mostly_warm(shape, order, 0)
    sea = sea.map(lambda values: np.array(values[:: -1 if top == "first" else 1], order=order))
    with pytest.raises(FrazilError, match="pressure falls"):
        sea.exported(COLD, top=top)


@pytest.mark.parametrize("level", [1, 27, 74])
def test_all_finds_one_cell_out_of_order_in_a_short_row(level):
    sea = column(*[5.0] * 75).map(lambda values: np.tile(values, (1, 1, 30)))
    sea.p[level, 0, 29] -= 15
    with pytest.raises(FrazilError, match="pressure falls"):
        sea.exported()
