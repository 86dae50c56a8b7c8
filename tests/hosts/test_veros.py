"""The Veros plugin, on the real Veros."""

import pickle
import re
import sys
from pathlib import Path

import gsw
import netCDF4
import numpy as np
import pytest
from launch import ROOT, launch

CP0 = 3991.86795711963
VEROS = Path(sys.executable).with_name("veros")


def run_all(folder, ranks=None, backend="numpy"):
    script = Path(__file__).with_name("veros_runs.py")
    launch(
        sys.executable,
        "-m",
        "mpi4py",
        script,
        "runs.pickle",
        ranks=ranks,
        cwd=folder,
        env={"PYTHONPATH": str(ROOT), "VEROS_BACKEND": backend, "JAX_DISABLE_MOST_OPTIMIZATIONS": "1"},
        timeout=600,  # JAX compiles all of Veros
    )
    return pickle.loads((folder / "runs.pickle").read_bytes())


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    return run_all(tmp_path_factory.mktemp("veros"))


@pytest.fixture(scope="module")
def two_ranks(tmp_path_factory):
    return run_all(tmp_path_factory.mktemp("veros"), ranks=2)


@pytest.fixture(scope="module")
def on_jax(tmp_path_factory):
    return run_all(tmp_path_factory.mktemp("veros"), backend="jax")


def above_freezing(end):
    return (end["temp"] - gsw.CT_freezing(end["salt"], abs(end["zt"]), 0))[end["maskT"]]


def content(state, name):
    return (state["rho_0"] * state["area_t"][..., None] * state["dzt"] * state["maskT"] * state[name]).sum()


def total(state, name):
    return (state["area_t"] * state[name]).sum()


def test_without_the_plugin_the_basin_supercools(runs):
    assert above_freezing(runs["plain"]["end"]).min() < -0.02


@pytest.mark.parametrize(
    "name", ["whole", "deep", "heat_only", "cyclic", "no_energy", "eos1", "eos2", "eos3", "eos5"]
)
class TestWithThePlugin:
    def test_no_wet_cell_is_below_freezing(self, runs, name):
        end = runs[name]["end"]
        assert total(end, "frazil_heat") > 0
        assert abs(end["u"]).max() > 1e-6
        assert above_freezing(end).min() > -1e-11

    def test_heat_and_salt_budgets_close(self, runs, name):
        start, end = runs[name]["start"], runs[name]["end"]
        lost = CP0 * end["rho_0"] * total(end, "forc_temp_surface") * end["time"]
        heat = CP0 * (content(end, "temp") - content(start, "temp"))
        salt = 1e-3 * (content(end, "salt") - content(start, "salt"))
        assert total(end, "frazil_heat") > -0.01 * lost > 0
        assert heat == pytest.approx(
            lost + total(end, "frazil_heat"), rel=0, abs=1e-13 * CP0 * content(end, "maskT")
        )
        assert salt == pytest.approx(total(end, "frazil_salt"), rel=0, abs=1e-16 * content(end, "salt"))

    def test_density_and_stability_are_those_of_the_new_tracers(self, runs, name):
        assert total(runs[name]["end"], "frazil_heat") > 0
        assert runs[name]["stale"] == []


def test_the_config_is_obeyed(runs):
    end = runs["heat_only"]["end"]
    assert end["frazil_Fioo_q"].max() > 0
    assert not end["frazil_ice_mass"].any()
    assert not end["frazil_salt"].any()


def test_the_last_steps_fields_describe_that_step(runs):
    end = runs["eos5"]["end"]
    freezing = end["frazil_ice_flux"] > 0
    assert 0 < freezing.mean() < 1
    np.testing.assert_allclose(end["frazil_ice_flux"] * end["time"], end["frazil_ice_mass"], rtol=1e-15)
    np.testing.assert_allclose(
        end["frazil_Fioo_q"][freezing], 3.3e5 * end["frazil_ice_flux"][freezing], rtol=0.01
    )
    assert (end["frazil_Fioo_q"][~freezing] < 0).all()
    np.testing.assert_allclose(
        end["frazil_t_freezing"], gsw.t_freezing(end["salt"][..., -1], 0, 0), atol=1e-11, rtol=0
    )


LAST_STEP = {"frazil_Fioo_q", "frazil_ice_flux"}


@pytest.mark.parametrize(("name", "left_out"), [("whole", set()), ("deep", LAST_STEP)])
def test_one_and_two_ranks_agree(runs, two_ranks, name, left_out):
    """Veros's own flow rounds differently on 2 ranks. Convection amplifies that, most in one step's flux."""
    one, two = runs[name]["end"], two_ranks[name]["end"]
    assert one["frazil_ice_mass"].any()
    for key in one.keys() - left_out:
        np.testing.assert_allclose(
            two[key], one[key], rtol=0, atol=1e-11 * np.abs(one[key]).max(), err_msg=key
        )


def test_one_and_two_ranks_give_the_same_bits_in_water_at_rest(runs, two_ranks):
    one, two = runs["at_rest"]["end"], two_ranks["at_rest"]["end"]
    assert all(one[key].max() > 0 for key in LAST_STEP)
    for key in one.keys() - {"u"}:
        np.testing.assert_array_equal(two[key], one[key], key)


@pytest.mark.parametrize("stage", ["usual", "salty"])
def test_both_back_ends_give_the_same_ice_and_ocean(runs, on_jax, stage):
    assert all(on_jax[stage][key].max() > 0 for key in LAST_STEP)
    for key, values in runs["stages"][stage].items():
        tolerance = 1e-9 * np.abs(values).max()
        np.testing.assert_allclose(on_jax[stage][key], values, rtol=0, atol=tolerance, err_msg=key)


def test_on_jax_fields_are_copied_out_only_for_cells_that_are_invalid_or_beyond_its_range(on_jax):
    assert (on_jax["copies when usual"], on_jax["copies when salty"]) == (0, 1)
    assert "outside -5 to 500 g/kg" in on_jax["error"]


def test_the_averaged_ice_flux_adds_up_to_the_ice(runs):
    end = runs["averaged"]["end"]
    assert end["frazil_ice_mass"].any()
    np.testing.assert_allclose(
        runs["averaged"]["mean_flux"] * end["time"], end["frazil_ice_mass"], rtol=1e-14
    )


def test_a_restart_gives_the_same_bits(runs):
    assert runs["half"]["end"]["frazil_ice_mass"].any()
    for key, values in runs["whole"]["end"].items():
        np.testing.assert_array_equal(runs["rest"]["end"][key], values, key)
        np.testing.assert_array_equal(runs["rest"]["start"][key], runs["half"]["end"][key], key)


def test_the_plugin_can_be_turned_on_or_off_at_a_restart(runs):
    on = runs["turned_on"]
    np.testing.assert_array_equal(on["start"]["temp"], runs["plain"]["end"]["temp"])
    assert not on["start"]["frazil_ice_mass"].any()
    assert on["end"]["frazil_ice_mass"].any()
    np.testing.assert_array_equal(runs["on_again"]["start"]["frazil_ice_mass"], on["end"]["frazil_ice_mass"])
    np.testing.assert_array_equal(runs["turned_off"]["start"]["temp"], runs["half"]["end"]["temp"])


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("eos4", "eq_of_state_type 4 has no salinity"),
        ("bad_key", "bad_key.yaml, line 1"),
        ("pressure", "remove host.pressure"),
        ("potential", "remove host.temperature"),
        ("newer", "format version 2"),
        ("raise", "outside -5 to 500 g/kg"),
    ],
)
def test_what_cannot_be_right_is_refused(runs, name, words):
    assert words in runs[name]["error"]


def test_an_invalid_cell_stops_all_ranks_together(two_ranks):
    assert "invalid cells" in two_ranks["raise"]["error"]


def test_flagged_cells_give_one_warning_and_the_run_goes_on(runs):
    assert sum("invalid cells" in message for message in runs["flag"]["warnings"]) == 1
    assert runs["flag"]["end"]["time"] == 2


def test_the_example_runs_as_it_stands_and_writes_the_frazil_fields(tmp_path):
    done = launch(
        VEROS,
        "run",
        ROOT / "examples/veros/polynya.py",
        "-s",
        "runlen",
        3 * 3600,
        cwd=tmp_path,
        env={"PYTHONPATH": str(ROOT)},
    )
    logged = float(re.search(r"Frazil so far: (\S+) kg of ice", done.stdout)[1])
    assert "The coldest cell is +0.000000 K" in done.stdout
    with netCDF4.Dataset(tmp_path / "polynya.snapshot.nc") as file:
        assert file["frazil_ice_mass"].units == "kg m-2"
        assert logged > 0
        assert (file["frazil_ice_mass"][-1] * file["area_t"][:]).sum() == pytest.approx(logged, rel=1e-6)
