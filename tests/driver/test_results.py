"""What is in a run's files, and when a run may touch files that are there."""

import errno
import os
import shutil

import netCDF4
import numpy as np
import pytest
import xarray as xr
import yaml
from driver.support import assert_same_bits, assert_same_results, configured, contents

from frazil_coupler import FrazilError
from frazil_coupler.driver import loop
from frazil_coupler.driver.files import records, snapshot


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    loop.run(configured(), folder)
    return folder


@pytest.fixture
def half(tmp_path):
    loop.run(configured(time={"steps": 6}), tmp_path / "half")
    return tmp_path / "half"


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_history_is_cf_netcdf_and_holds_its_config(whole):
    with xr.open_dataset(whole / "history.nc") as history:
        assert history.attrs["Conventions"].startswith("CF-")
        assert configured(yaml.safe_load(history.attrs["config"])) == configured()
        assert (history.time.diff("time") == np.timedelta64(3600, "s")).all()
        assert history.p.attrs["units"] == "dbar"
        assert history.CT.attrs["standard_name"] == "sea_water_conservative_temperature"
        assert all("units" in v.attrs and "long_name" in v.attrs for v in history.data_vars.values())
        assert (history.SA_bulk.notnull() == history.mask).all()
        in_cells = (history.w_Ih * history.cell_mass).sum(["z", "y", "x"]) * 500 * 600
        assert (in_cells > 0).all()
        np.testing.assert_allclose(in_cells, history.ice_total, rtol=1e-13)


def test_the_last_step_is_recorded_off_the_usual_interval(half):
    assert contents(half / "history.nc")["step"].tolist() == [0, 4, 6]


def test_a_resumed_run_in_a_new_folder_begins_its_history_at_the_restart(whole, half, tmp_path):
    loop.run(configured(), tmp_path / "new", resumed=half / "restart.nc")
    assert contents(tmp_path / "new" / "history.nc")["step"].tolist() == [6, 8, 12]
    assert_same_bits(whole / "restart.nc", tmp_path / "new" / "restart.nc")


def test_resuming_a_finished_run_changes_nothing(half):
    before = files_in(half)
    loop.run(configured(time={"steps": 6}), half, resumed=half / "restart.nc")
    assert files_in(half) == before


def test_overwrite_does_not_cost_a_resumed_run_its_history(whole, half):
    loop.run(configured(), half, resumed=half / "restart.nc", overwrite=True)
    assert_same_results(whole, half)


def test_earlier_results_are_replaced_only_when_asked(whole, half):
    before = files_in(half)
    with pytest.raises(FrazilError, match=r"holds earlier results.*--overwrite deletes them"):
        loop.run(configured(), half)
    assert files_in(half) == before
    loop.run(configured(), half, overwrite=True)
    assert_same_results(whole, half)


def test_a_run_that_cannot_start_overwrites_nothing(half):
    before = files_in(half)
    with pytest.raises(FrazilError, match=r"time\.dt"):
        loop.run(configured(time={"dt": 1e7}), half, overwrite=True)
    assert files_in(half) == before


def test_changed_forcing_goes_on_in_a_new_folder_only(half, tmp_path):
    before, colder = files_in(half), configured(surface={"heat_flux": -400})
    with pytest.raises(FrazilError, match=r"differs in surface\.heat_flux"):
        loop.run(colder, half, resumed=half / "restart.nc")
    assert files_in(half) == before
    end = loop.run(colder, tmp_path / "colder", resumed=half / "restart.nc")
    assert max(abs(budget.residual) for budget in end.budgets.values()) < 1e-14


def test_an_older_restart_does_not_replace_a_later_one(whole, half, tmp_path):
    shutil.copytree(whole, tmp_path / "copy")
    with pytest.raises(FrazilError, match="its own restart is later"):
        loop.run(configured(), tmp_path / "copy", resumed=half / "restart.nc")


def test_a_history_is_never_left_with_a_gap(whole, half):
    with pytest.raises(FrazilError, match="history has steps 0 to 6"):
        loop.run(configured(time={"steps": 20}), half, resumed=whole / "restart.nc")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"grid": {"dx": 400}}, r"grid\.dx"),
        ({"geometry": {"land": []}}, r"geometry\.land"),
        ({"frazil": {"rise": {}}}, r"frazil\.rise\.classes"),
        ({"time": {"steps": 5}}, r"Raise time\.steps"),
    ],
)
def test_a_restart_that_does_not_fit_is_refused(changes, cause, half, tmp_path):
    with pytest.raises(FrazilError, match=cause):
        loop.run(configured(**changes), tmp_path / "new", resumed=half / "restart.nc")


def test_a_newer_a_cut_or_a_wrong_restart_is_refused(half, tmp_path):
    def resume(path):
        loop.run(configured(), tmp_path / "new", resumed=path)

    with pytest.raises(FrazilError, match="not a restart"):
        resume(half / "history.nc")
    (tmp_path / "cut.nc").write_bytes((half / "restart.nc").read_bytes()[:-8])
    with pytest.raises(FrazilError, match=r"cut\.nc"):
        resume(tmp_path / "cut.nc")
    with netCDF4.Dataset(half / "restart.nc", "a") as file:
        file.frazil_format_version = 2
    with pytest.raises(FrazilError, match=r"format version 2.*Upgrade"):
        resume(half / "restart.nc")
    assert not (tmp_path / "new").exists()


def test_a_disk_that_fills_within_a_record_leaves_the_history_as_it_was(half, monkeypatch):
    slabs = snapshot.slabs

    def failing(ocean, entries):
        for slab in slabs(ocean, entries):
            if slab.name == "CT":
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            yield slab

    loop.run(configured(time={"steps": 8}), half, resumed=half / "restart.nc")
    before = contents(half / "history.nc")
    monkeypatch.setattr(snapshot, "slabs", failing)
    with pytest.raises(FrazilError, match="disk is full"):
        loop.run(configured(), half, resumed=half / "restart.nc")
    assert contents(half / "history.nc")["step"].tolist() == [0, 4, 8]
    assert (contents(half / "history.nc")["CT"] == before["CT"]).all()


def test_the_format_for_very_large_grids_resumes_too(whole, tmp_path, monkeypatch):
    monkeypatch.setattr(records, "_LARGEST_CDF2_VARIABLE", 0)
    loop.run(configured(time={"steps": 6}), tmp_path)
    loop.run(configured(), tmp_path, resumed=tmp_path / "restart.nc")
    assert (tmp_path / "history.nc").read_bytes().startswith(b"CDF\x05")
    assert_same_results(whole, tmp_path)


def test_a_second_run_in_the_folder_is_refused_while_the_first_goes_on(whole, tmp_path):
    refusals = []

    def intrude(ocean):
        with pytest.raises(FrazilError, match="another run is writing") as refusal:
            loop.run(configured(), tmp_path, overwrite=True)
        refusals.append(refusal)

    loop.run(configured(), tmp_path, watch=intrude)
    assert len(refusals) == 13
    assert_same_results(whole, tmp_path)


def test_the_history_ends_with_the_step_in_which_the_water_froze_through(tmp_path):
    pond = {
        "time": {"steps": 400},
        "grid": {"dz": 1},
        "start": {"SA": 34, "above_freezing": 0},
        "surface": {"heat_flux": -2e4},
        "frazil": {"rise": {"classes": [{"velocity": 0}]}},
        "output": {"history_every": 1000},
    }
    with pytest.raises(FrazilError, match="freezing through") as failure:
        loop.run(configured(pond), tmp_path)
    history = contents(tmp_path / "history.nc")
    assert f"in step {history['step'][-1]}," in str(failure.value)
    assert history["w_Ih"][-1].max() > 0.5
