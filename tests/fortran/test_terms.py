"""frazil_kernel, the C header and the shim on a host's own terms, with traps and signalling NaN on land."""

import numpy as np
import own_terms
import pytest
from compiled import EXAMPLES, HOSTS, SHAPE, STRICT, WATER, build, component, flat, run, stepped, untouched
from launch import launch

import frazil_coupler as fc


@pytest.fixture(scope="module")
def expected():
    return own_terms.expected()


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terms")
    return run(
        build(folder, "gfortran", *STRICT, HOSTS / "support.f90", HOSTS / "terms.f90", part="kernel"), folder
    )


@pytest.fixture(scope="module")
def edges(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edges")
    launch("cc", "-c", HOSTS / "state.c", cwd=folder)
    return run(
        build(
            folder, "gfortran", *STRICT, HOSTS / "support.f90", HOSTS / "edges.f90", "state.o", part="shim"
        ),
        folder,
    )


@pytest.mark.parametrize(
    "label",
    [
        *("export", "export_by_rows", "receiver", "surface", "mesh"),
        *("equilibrate", "bulk", "rise", "grow", "grow_and_rise"),
    ],
)
def test_every_operation_gives_the_bits_of_python(host, expected, label):
    assert host[label].has_bits_of(expected[label])


def test_the_maps_are_those_of_python(host, expected):
    assert expected["export_maps"].any()
    assert host["export_maps"].has_bits_of(expected["export_maps"])


def test_the_elemental_routine_agrees_and_springs_no_trap(host):
    own_terms.assert_elemental_agrees(host)
    assert host["state"].values.all()


def test_mistakes_are_named_and_nothing_is_written(host):
    own_terms.assert_mistakes_are_named(host)


@pytest.mark.parametrize("compiler", [("cc", "-std=c99"), ("c++", "-xc++")], ids=["C", "C++"])
def test_the_c_structures_give_the_bits_of_python(compiler, expected, tmp_path):
    strict = "-Wall", "-Wextra", "-pedantic", "-Werror"
    c = run(build(tmp_path, *compiler, *strict, HOSTS / "structures.c", part="kernel"), tmp_path)
    risen, grown = own_terms.risen_and_grown(None, {}, [10.0])
    assert c["export"].has_bits_of(expected["export"])
    assert c["receiver"].has_bits_of(expected["receiver"][: 3 * WATER.SA.size])
    assert c["levels"].has_bits_of(
        *stepped(untouched(), own_terms.in_metres({"host": own_terms.HEIGHTS}, **own_terms.LEVELS))
    )
    assert c["bulk"].has_bits_of(expected["bulk"])
    assert c["rise"].has_bits_of(risen[: 6 * WATER.SA.size])
    assert c["grow"].has_bits_of(grown)
    assert c["grow_and_rise"].has_bits_of(own_terms.grown_and_risen(None)[: 3 * WATER.SA.size])
    assert c["lacking"][:2] == (
        1,
        "SA is not allocated, or is NULL. A rank without cells passes arrays of size 0.",
    )
    assert c["zeroed"].status == 1
    assert "FRAZIL_EXPORT_DEFAULTS" in c["zeroed"].message


def test_in_real32_the_salt_is_what_the_field_gained_and_a_second_export_makes_no_ice(edges):
    reported, gained, second_ice = edges["real32"].values
    assert gained > 0.1
    assert reported == pytest.approx(gained, rel=1e-12)
    assert second_ice == 0


def test_a_vanished_top_layer_has_no_say(edges):
    with_it, without = edges["vanished"].values.reshape(2, 2)
    assert with_it.tolist() == without.tolist()
    assert without[0] == 0 < without[1]


def test_the_kernel_and_the_shim_take_fields_of_rank_4(edges):
    for label in ("kernel_rank_4", "shim_rank_4"):
        assert edges[label].has_bits_of(*stepped(np.zeros(SHAPE)))
    assert edges["report_rank_4"].has_bits_of([4, 3, 2, 1])


def test_growth_through_the_shim_has_the_bits_of_python_across_a_restart(edges):
    config = {"rise": {"classes": [{"radius": 2e-4}, {"radius": 1e-3}], "shields": 0.05}, "growth": {}}
    frazil = component(
        config, cell_mass=WATER.mass, vertical_axis=2, first_level=1, last_level=5 - 2 * WATER.shelf
    )
    bulk, out, classes = (
        (WATER.SA.copy(), WATER.h.copy()),
        (untouched(), untouched(), WATER.w.copy()),
        np.zeros((2, *SHAPE)),
    )
    for _ in range(2):
        frazil.rise(*bulk, out[2], 600.0, w_classes=classes, friction_velocity=WATER.shelf / 256)
        frazil.grow(*bulk, classes, 20.0, dissipation=1e-3, out=out)
    assert frazil.totals().frozen > 0
    assert edges["grow"].has_bits_of(*out, *classes)
    memory = np.zeros(SHAPE)
    frazil.grow(*bulk, classes, 0.0, out=out, memory=memory)
    _, deposit = frazil.grow_and_rise(*bulk, classes, 600.0, out=out, memory=memory)
    assert deposit.ice_mass.any()
    assert edges["grow_and_rise"].has_bits_of(*bulk, *out, *classes, memory, deposit.ice_mass)
    assert edges["memory_left_out"].status == 1
    assert "pass save and restore `memory`" in edges["memory_left_out"].message


def test_no_call_leaves_the_upper_halves_of_the_vector_registers_in_use(edges):
    if edges["registers"].values[0] < 0:
        pytest.skip("this processor does not say which registers are in use")
    assert edges["registers"].has_bits_of(np.zeros(6))


def test_the_example_of_the_two_phase_step_has_the_bits_of_the_python_component(tmp_path):
    launch(
        build(tmp_path, "gfortran", *STRICT, "-Wall", "-Werror", EXAMPLES / "two_phase.f90", part="kernel"),
        cwd=tmp_path,
    )
    shape, last = (10, 16), np.minimum(2 * np.arange(10), 16) - 1
    wet = np.pad(np.arange(16) <= last[1:-1, None], [(1, 1), (0, 0)])
    sizes = [{"radius": 0.3e-3, "share": 4}, {"radius": 0.6e-3, "share": 2}, {"radius": 1.2e-3}]
    config = {"host": own_terms.HEIGHTS | {"density": 1028}, "rise": {"classes": sizes}}
    z = -1.0 - 2 * np.arange(16)
    frazil = fc.FrazilComponent(
        fc.Grid(z, cell_mass=2.0, halo=(1, 0), vertical_axis=1, last_level=last), config
    )
    p = z * -(1028 * 9.81 / 1e4)
    SA, CT, tracers, ice = np.full(shape, 34.5), np.full(shape, -1.875), np.zeros((6, *shape)), np.zeros(10)
    tracers[:2] = np.where(wet, fc.bulk_properties(SA, CT, 0, p), 0)
    for _ in range(180):
        tracers[1, 1:-1, 0] -= 20
        tracers += np.diff(np.pad(np.diff(tracers) / 4 * wet[:, 1:], [(0, 0), (0, 0), (1, 1)]))
        ice += frazil.rise(*tracers[:3], 120.0, w_classes=tracers[3:]).ice_mass
        frazil.step(*tracers[:3], out=(SA, CT, tracers[2]))
    assert ice[1:-1].all()
    assert tracers[3:, 4, 1].all()
    rho = np.where(wet, fc.bulk_density(1028 + 0.75 * (SA - 34.5), SA, tracers[2], p), 0)
    assert np.array_equal(
        np.fromfile(tmp_path / "two_phase.bin"), flat(*tracers[:3], SA, CT, rho, *tracers[3:], ice)
    )
