"""However a host lays out its water, export gives the same bits."""

import numpy as np
import pytest
from polar_sea import DT, assert_same_bits, column, maps_of, random_sea

from frazil_coupler import FrazilComponent, Grid

OLDER = {"temperature": "potential", "salinity": "practical"}
# The vertical axis, the memory order, the top and the halos' width.
LAYOUTS = [
    (0, "C", "last", 1),
    (0, "F", "first", 1),
    (1, "C", "first", 1),
    (1, "F", "last", 0),
    (2, "C", "last", 1),
    (2, "C", "first", 0),
    (2, "F", "first", 1),
]


def results(sea, config, tendencies, **layout):
    """The fields or their tendencies, the water, and the coupler's maps."""
    frazil = sea.component(config, **layout)
    water, dSA, dCT = (np.zeros_like(sea.SA) for _ in range(3))
    frazil.export(sea.SA, sea.CT, DT, water=water, tendencies=(dSA, dCT) if tendencies else None)
    assert frazil.report.ice_cells > 0
    return [dSA, dCT, water] if tendencies else [sea.SA, sea.CT, water], maps_of(frazil.collect())


@pytest.mark.parametrize("host", [{}, OLDER], ids=["teos10", "older"])
@pytest.mark.parametrize("tendencies", [False, True])
def test_axes_memory_order_direction_and_halos_change_no_bit(mode, tendencies, host):
    sea, config = random_sea(shape=(4, 7, 11), vanished=True), {"export": {"mode": mode}, "host": host}
    fraction = np.random.default_rng(0).random(sea.SA.shape[1:])
    fields, maps = results(sea.copy(), config, tendencies, shelf_fraction=fraction)
    for axis, order, top, width in LAYOUTS:
        halo = [(width, 2 * width), (2 * width, 0)]
        halo_3d = [*halo[:axis], (width, 0), *halo[axis:]]

        def lay(values, fill=-3, axis=axis, top=top, halo_3d=halo_3d, order=order):
            moved = np.moveaxis(values[:: 1 if top == "first" else -1], 0, axis)
            return np.array(np.pad(moved, halo_3d, constant_values=fill), order=order)

        layout = {"vertical_axis": axis, "top": top, "halo": halo_3d}
        layout["shelf_fraction"] = np.pad(fraction, halo, constant_values=np.nan)
        got, got_maps = results(sea.map(lay), config, tendencies, **layout)
        fills = [0, 0, 0] if tendencies else [-3, -3, 0]
        assert_same_bits(got, [lay(values, fill) for values, fill in zip(fields, fills, strict=True)])
        assert_same_bits(got_maps, np.pad(maps, [(0, 0), *halo]))


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("shape", [(-1,), (2, 3, -1)])
def test_a_mesh_or_a_stack_of_blocks_gives_the_same_bits(mode, shape, order):
    sea, config = random_sea(shape=(5, 30, 37)), {"export": {"mode": mode}}  # many of the kernel's blocks
    fields, maps = results(sea.copy(), config, False)
    got, got_maps = results(sea.map(lambda v: np.array(v.reshape(5, *shape), order=order)), config, False)
    assert_same_bits(np.ravel(got), np.ravel(fields))
    assert_same_bits(got_maps.ravel(), maps.ravel())


def test_a_wide_tile_gives_the_bits_of_its_pieces(mode):
    sea, config = random_sea(shape=(3, 120, 500)), {"export": {"mode": mode}}  # the kernel marks it in groups
    fields, maps = results(sea.copy(), config, False)
    for rows in (slice(0, 50), slice(50, 120)):
        got, got_maps = results(sea.map(lambda values, rows=rows: values[:, rows].copy()), config, False)
        assert_same_bits(got, np.array(fields)[:, :, rows])
        assert_same_bits(got_maps, maps[:, rows])


def test_each_column_alone_gives_the_same_bits(mode):
    sea, config = random_sea(shape=(6, 1, 12)), {"export": {"mode": mode}}
    after, fields = sea.exported(config)
    assert fields.Fioo_q.max() > 0
    for x in range(12):
        alone, alone_fields = sea.map(lambda values, x=x: values[:, 0, x]).exported(
            config, vertical_axis=None
        )
        assert_same_bits([alone.SA, alone.CT], [after.SA[:, 0, x], after.CT[:, 0, x]])
        assert_same_bits(maps_of(alone_fields), maps_of(fields)[:, 0, x])


def test_interleaved_time_levels_are_changed_where_they_lie():
    sea = random_sea()
    wanted, _ = sea.exported()
    levels = np.stack([sea.SA, sea.CT, sea.SA, sea.CT], axis=-1)
    sea.component().export(levels[..., 2], levels[..., 3], DT)
    assert (wanted.CT > sea.CT).any()
    assert_same_bits(np.moveaxis(levels, -1, 0), [sea.SA, sea.CT, wanted.SA, wanted.CT])


@pytest.mark.parametrize("dtype", [bool, np.int8, np.int32, np.int64, np.float32, np.float64])
def test_profiles_and_masks_of_any_type_stand_for_whole_fields(dtype):
    sea = column(0.01, -0.1, 0.02, -0.2).map(lambda values: np.tile(values, (1, 4, 3)))
    sea.wet[3, 1] = sea.wet[0, 2] = False
    wanted, fields = sea.exported()
    frazil = FrazilComponent(Grid(sea.p[:, 0, 0], sea.wet.astype(dtype), 10280, vertical_axis=0))
    frazil.export(sea.SA, sea.CT, DT)
    assert fields.shelf.ice_mass.any()
    assert_same_bits(sea.CT, wanted.CT)
    assert_same_bits(maps_of(frazil.collect()), maps_of(fields))


def test_float32_is_computed_in_float64_and_rounded_once(mode):
    config = {"export": {"mode": mode}}
    single = random_sea().map(lambda values: values.astype("f4"))
    wanted, wanted_fields = single.map(lambda values: values.astype("f8")).exported(config)
    after, fields = single.exported(config)
    assert fields.Fioo_q.max() > 0
    assert_same_bits([after.SA, after.CT], np.array([wanted.SA, wanted.CT], "f4"))
    ice = [0, 1, 4, 5] if mode == "brine" else [0, 4]  # the rest are those of the rounded fields
    assert_same_bits(maps_of(fields)[ice], maps_of(wanted_fields)[ice])


@pytest.mark.parametrize("host", [{}, OLDER], ids=["teos10", "older"])
@pytest.mark.parametrize("cut", [np.s_[:0], np.s_[:, :0], np.s_[:, :, :0]])
def test_an_empty_tile_exports_nothing(cut, host):
    sea = random_sea().map(lambda values: values[cut])
    _, fields = sea.exported({"host": host})
    assert fields.interval == DT
    assert_same_bits(maps_of(fields), np.zeros((10, *sea.SA.shape[1:])))
