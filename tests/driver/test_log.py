"""What a run says."""

import os
import subprocess
import termios
from pathlib import Path

import netCDF4
import pytest
import yaml
from driver.support import GROWING, contents, saved
from launch import CLI

from frazil_coupler.cli import main


def test_a_log_has_plain_lines_and_the_budgets_of_the_history(tmp_path, capsys):
    assert main(["run", str(saved(tmp_path / "case.yaml")), "--output", str(tmp_path)]) == 0
    said = capsys.readouterr()
    assert not said.err
    assert said.out.replace("\n", "").isprintable()
    assert "step 12 of 12" in said.out
    rows = {line[:18].strip(): line[18:].split() for line in said.out.splitlines()}
    history = contents(tmp_path / "history.nc")
    assert history["ice_total"][-1] > 0
    assert rows["at the end"] == [
        f"{history[f'{name}_total'][-1]:.9e}" for name in ("salt", "enthalpy", "ice")
    ]
    assert rows["freezing"] == ["-", "-", f"{history['ice_by_freezing'][-1]:+.9e}"]


def test_a_terminal_gets_a_bar(tmp_path):
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    words = [CLI, "run", saved(tmp_path / "case.yaml")]
    done = subprocess.run(
        words, cwd=tmp_path, stdout=subprocess.PIPE, stderr=terminal, timeout=60, check=True
    )
    os.set_blocking(screen, False)
    shown = os.read(screen, 1 << 16)
    os.close(terminal)
    os.close(screen)
    assert b"12/12" in shown
    assert b"step 12 of 12" not in done.stdout


def test_a_log_on_a_full_disk_does_not_cost_the_run(tmp_path):
    words = [CLI, "run", saved(tmp_path / "case.yaml"), "--output", tmp_path]
    with Path("/dev/full").open("w") as log:
        subprocess.run(words, stdout=log, timeout=60, check=True)
    assert contents(tmp_path / "restart.nc")["step"].tolist() == [12]


def test_resuming_a_finished_run_says_how_to_extend_it(tmp_path, capsys):
    words = ["run", str(saved(tmp_path / "case.yaml")), "--output", str(tmp_path)]
    assert main(words) == 0
    assert "raise time.steps" not in capsys.readouterr().out
    assert main([*words, "--restart", str(tmp_path / "restart.nc")]) == 0
    assert "raise time.steps" in capsys.readouterr().out


def test_flagged_cells_bring_one_warning_that_the_budgets_will_not_close(tmp_path, capsys):
    lagoon = {
        "grid": {"dz": 1},
        "start": {"SA": 119, "above_freezing": 0},
        "surface": {"heat_flux": -1000},
        "frazil": {"on_invalid": "flag"},
    }
    assert main(["run", str(saved(tmp_path / "case.yaml", lagoon)), "--output", str(tmp_path)]) == 0
    assert capsys.readouterr().err.count("will not close") == 1
    assert abs(contents(tmp_path / "history.nc")["salt_residual"][-1]) > 0.1


@pytest.mark.parametrize(
    ("mixing", "lines"), [({}, 1), ({"convection": "on"}, 0), ({"convection": "off"}, 0)]
)
def test_a_config_that_does_not_name_convection_is_told_that_it_is_on(mixing, lines, tmp_path, capsys):
    case = saved(tmp_path / "case.yaml", mixing=mixing, time={"steps": 1})
    assert main(["run", str(case), "--output", str(tmp_path)]) == 0
    assert capsys.readouterr().out.count("mixing.convection") == lines


@pytest.mark.parametrize(("convection", "warnings"), [("on", 1), ("off", 0)])
def test_a_run_from_before_convection_goes_on_in_its_folder_and_warns_if_it_now_has_it(
    convection, warnings, tmp_path, capsys
):
    case = saved(tmp_path / "case.yaml", mixing={"convection": "off"}, time={"steps": 4})
    words = ["run", str(case), "--output", str(tmp_path)]
    assert main(words) == 0
    for name in ("history.nc", "restart.nc"):
        with netCDF4.Dataset(tmp_path / name, "a") as file:
            stored = yaml.safe_load(file.config)
            del stored["mixing"]["convection"], stored["mixing"]["ice_buoyancy"]
            file.config = yaml.safe_dump(stored)
    saved(case, mixing={"convection": convection}, time={"steps": 8})
    assert main([*words, "--restart", str(tmp_path / "restart.nc")]) == 0
    assert capsys.readouterr().err.count("set mixing.convection to off") == warnings
    assert contents(tmp_path / "history.nc")["step"].tolist() == [0, 4, 8]


def test_a_seed_of_no_stated_size_brings_one_warning_in_the_log(tmp_path, capsys, recwarn):
    case = saved(tmp_path / "case.yaml", GROWING, time={"steps": 3})
    assert main(["run", str(case), "--output", str(tmp_path)]) == 0
    assert capsys.readouterr().err.count("warning: the seed's mass is shared") == 1
    assert not [warning for warning in recwarn if warning.category is UserWarning]
