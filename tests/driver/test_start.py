"""A NetCDF file as the start of a run."""

import shutil

import numpy as np
import pytest
import xarray as xr
from driver.support import BUSY, assert_same_results, configured, contents, saved
from launch import CLI, launch

from frazil_coupler import FrazilError
from frazil_coupler.cli import main
from frazil_coupler.driver import loop
from frazil_coupler.driver.model.ocean import Ocean


def from_file(path):
    return {**BUSY, "start": {"file": str(path)}}


def begun(case):
    ocean = Ocean(configured(case))
    ocean.begin()
    return {name: field[ocean.domain.interior] for name, field in ocean.fields().items()}


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    folder = tmp_path_factory.mktemp("earlier")
    loop.run(configured(), folder)
    dataset = xr.load_dataset(folder / "history.nc", decode_times=False)
    assert dataset.w_Ih[-1].max() > 0
    return dataset.drop_encoding()


@pytest.mark.parametrize(
    "reshape",
    [
        lambda file: file,
        lambda file: file[["SA", "CT", "w_Ih"]],
        lambda file: file[["SA_bulk", "h_pot_bulk"]].isel(time=-1).transpose("x", "z", "y"),
        lambda file: file.rename(SA_bulk="sa_bulk", x="east", y="north"),
    ],
    ids=["history", "seawater and ice", "other order", "other names"],
)
def test_a_run_starts_from_the_last_record_of_a_file(reshape, history, tmp_path):
    reshape(history).to_netcdf(tmp_path / "start.nc")
    fields = begun(from_file(tmp_path / "start.nc"))
    for name in ("SA", "CT", "w_Ih"):
        np.testing.assert_allclose(fields[name], history[name][-1].fillna(0), rtol=0, atol=1e-11)


def test_a_profile_in_a_file_is_interpolated_like_one_in_the_config(tmp_path):
    xr.Dataset(
        {"SA": ("depth", [np.nan, 34.5, 34.2, 34]), "CT": ("depth", [np.nan, 1, -1, -2])},
        {"depth": ("depth", [-90, -50, -20, 0], {"units": "metres"})},
    ).to_netcdf(tmp_path / "cast.nc")
    expected = begun({**BUSY, "start": {"depth": [0, 20, 50], "SA": [34, 34.2, 34.5], "CT": [-2, -1, 1]}})
    assert expected["w_Ih"].max() > 0
    for name, field in begun(from_file(tmp_path / "cast.nc")).items():
        np.testing.assert_array_equal(field, expected[name])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda file: file[["SA"]], "neither SA_bulk"),
        (lambda file: file.isel(x=slice(5)), "grid.nx is 11"),
        (lambda file: file.isel(z=slice(5)), "not the run's 6 layers"),
        (lambda file: file.isel(z=slice(None, None, -1)), "numbered from the top"),
        (lambda file: file.drop_vars("y").rename(y="row"), "which axis the dimension row"),
        (lambda file: file.assign(SA_bulk=file.SA_bulk.assign_attrs(units="kg/kg")), "Convert it to g/kg"),
        (lambda file: file.assign(SA_bulk=file.SA_bulk.where(file.x < 5000)), r"wet cell .* = \(0, 0, 10\)"),
    ],
)
def test_a_file_that_does_not_fit_is_refused_with_the_cause(spoil, cause, history, tmp_path):
    spoil(history).to_netcdf(tmp_path / "start.nc")
    with pytest.raises(FrazilError, match=cause):
        begun(from_file(tmp_path / "start.nc"))


def test_ranks_read_their_own_columns_of_a_file_named_relative_to_the_config(history, tmp_path):
    history.to_netcdf(tmp_path / "start.nc")
    config = saved(tmp_path / "case.yaml", from_file("start.nc"))
    launch(CLI, "run", config, "--output", tmp_path / "4", ranks=4)
    loop.run(configured(from_file(tmp_path / "start.nc")), tmp_path / "1")
    assert_same_results(tmp_path / "1", tmp_path / "4")


@pytest.mark.parametrize("ranks", [None, 3])
def test_a_resumed_run_restores_towards_its_start_though_the_file_has_changed(ranks, history, tmp_path):
    case = from_file(tmp_path / "start.nc")
    history.to_netcdf(tmp_path / "start.nc")
    loop.run(configured(case), tmp_path / "whole")
    loop.run(configured(case, time={"steps": 5}), tmp_path / "out")
    history.isel(time=[0]).to_netcdf(tmp_path / "start.nc")
    options = "--output", tmp_path / "out", "--restart", tmp_path / "out" / "restart.nc"
    launch(CLI, "run", saved(tmp_path / "case.yaml", case), *options, ranks=ranks)
    assert_same_results(tmp_path / "whole", tmp_path / "out")


@pytest.fixture
def case_folder(history, tmp_path):
    """A config, its start file, and the results of its first 5 steps. Beside it, the run straight through."""
    folder = tmp_path / "first"
    folder.mkdir()
    history.to_netcdf(folder / "start.nc")
    saved(folder / "case.yaml", from_file("start.nc"))
    loop.run(configured(from_file(folder / "start.nc")), tmp_path / "whole")
    loop.run(configured(from_file(folder / "start.nc"), time={"steps": 5}), folder / "out")
    return folder


def resume(folder, restart=None):
    restart = restart or folder / "out" / "restart.nc"
    return main(["run", str(folder / "case.yaml"), "-o", str(folder / "out"), "--restart", str(restart)])


@pytest.mark.parametrize("start_is_kept", [True, False])
@pytest.mark.parametrize("carry", [shutil.move, shutil.copytree])
def test_a_moved_or_copied_case_folder_resumes(carry, start_is_kept, case_folder, tmp_path, capsys):
    carry(case_folder, tmp_path / "second")
    if not start_is_kept:
        (tmp_path / "second" / "start.nc").unlink()
    assert resume(tmp_path / "second") == 0
    assert "taken to have moved" in capsys.readouterr().err
    assert_same_results(tmp_path / "whole", tmp_path / "second" / "out")


def test_another_start_file_of_the_same_name_is_another_run(case_folder, history, tmp_path, capsys):
    other = shutil.copytree(case_folder, tmp_path / "second")
    history.isel(time=[0]).to_netcdf(other / "start.nc")
    assert resume(other) == 1
    assert "differs in start.file" in capsys.readouterr().err

    loop.run(configured(from_file(other / "start.nc"), time={"steps": 5}), other / "out", overwrite=True)
    (case_folder / "start.nc").unlink()
    assert resume(other, case_folder / "out" / "restart.nc") == 1
    assert "differ in start.file" in capsys.readouterr().err


def test_a_resumed_run_that_restores_elsewhere_reads_the_file_again(history, tmp_path):
    case = from_file(tmp_path / "start.nc")
    history.to_netcdf(tmp_path / "start.nc")
    loop.run(configured(case, time={"steps": 5}), tmp_path / "first")
    everywhere = configured(case, restoring={"weight": 1, "timescale": 1e-3})
    loop.run(everywhere, tmp_path / "second", resumed=tmp_path / "first" / "restart.nc")
    salt = contents(tmp_path / "second" / "restart.nc")["SA_bulk"][0]
    np.testing.assert_allclose(salt.filled(np.nan), history.SA_bulk[-1], rtol=0, atol=0.1)


@pytest.mark.parametrize("ranks", [None, 4])
def test_an_invalid_cell_is_named_by_its_place_in_the_box(ranks, history, tmp_path):
    spoiled = history.copy(deep=True)
    spoiled.h_pot_bulk[-1, 2, 5, 9] = 1e6
    spoiled.to_netcdf(tmp_path / "start.nc")
    config = saved(tmp_path / "case.yaml", from_file("start.nc"))
    said = launch(CLI, "run", config, ranks=ranks, cwd=tmp_path, check=False).stderr
    assert "start.nc, rank" in said
    assert "at (z, y, x) = (2, 5, 9)" in said
    assert not (tmp_path / "output").exists()
