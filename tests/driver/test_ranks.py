"""The command on real MPI ranks: the same bits for any number of them, and errors that end them all."""

import sys

import pytest
from driver.support import BUSY, GROWING, assert_same_results, contents, saved, shipped
from launch import CLI, launch

# Shortened, and the shelf's water chilled, so that ice forms and settles within the test.
CASES = {
    "parcel": lambda: shipped("parcel", time={"steps": 30}),
    "ice_shelf": lambda: shipped(
        "ice_shelf", time={"steps": 30}, start={"CT": -2.2}, output={"history_every": 10}
    ),
    "polynya": lambda: shipped("polynya", time={"steps": 30}, output={"history_every": 10}),
    "growth": lambda: {**GROWING, "time": BUSY["time"]},
    "vanished layers": lambda: {
        **BUSY,
        "grid": {**BUSY["grid"], "nz": 8, "dz": [0, 2, 1e-10, 3, 5, 10, 15, 25]},
    },
}
# Runs the command on a rank, and leaves that rank's exit status in a file.
NOTING_STATUS = """
import os, pathlib, resource, sys
from mpi4py import MPI
from frazil_coupler.cli import main
if limit := os.environ.get("LARGEST_FILE"):
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(limit), int(limit)))
status = main(sys.argv[1:])
pathlib.Path(f"status.{MPI.COMM_WORLD.rank}").write_text(str(status))
MPI.COMM_WORLD.Barrier()
sys.exit(status)
"""


@pytest.mark.parametrize("name", CASES)
def test_results_are_the_same_bits_on_any_ranks_and_across_a_restart(name, tmp_path):
    case = CASES[name]()
    config = saved(tmp_path / "case.yaml", case)
    launch(CLI, "run", config, "--output", tmp_path / "1")
    for ranks in (2, 3, 4):
        launch(CLI, "run", config, "--output", tmp_path / str(ranks), ranks=ranks)
        assert_same_results(tmp_path / "1", tmp_path / str(ranks))

    resumed = tmp_path / "resumed"
    shorter = saved(tmp_path / "shorter.yaml", case, time={"steps": case["time"]["steps"] - 7})
    launch(CLI, "run", shorter, "--output", resumed, ranks=2)
    assert contents(resumed / "restart.nc")["w_Ih"].max() > 0
    launch(CLI, "run", config, "--output", resumed, "--restart", resumed / "restart.nc", ranks=3)
    assert_same_results(tmp_path / "1", resumed)
    assert (resumed / "history.nc").read_bytes() == (tmp_path / "1" / "history.nc").read_bytes()


def fails_on_all_ranks(folder, *arguments, env=None):
    done = launch(
        sys.executable, "-c", NOTING_STATUS, *arguments, ranks=3, cwd=folder, env=env, timeout=60, check=False
    )
    assert done.returncode != 0
    assert [(folder / f"status.{rank}").read_text() for rank in range(3)] == ["1"] * 3
    assert "Traceback" not in done.stderr
    assert done.stderr.count("frazil-coupler: error:") == 1
    return done.stderr


def test_a_bad_config_is_reported_once(tmp_path):
    config = saved(tmp_path / "case.yaml", time={"stepz": 3})
    assert "steps" in fails_on_all_ranks(tmp_path, "run", config)


def test_a_grid_too_big_for_memory_is_refused(tmp_path):
    config = saved(tmp_path / "case.yaml", grid={"nx": 10**9, "ny": 10**9})
    assert "GB of memory" in fails_on_all_ranks(tmp_path, "run", config)
    assert not (tmp_path / "output").exists()


def test_a_folder_that_cannot_be_written_is_reported_once(tmp_path):
    (tmp_path / "taken").touch()
    message = fails_on_all_ranks(tmp_path, "run", saved(tmp_path / "case.yaml"), "--output", "taken/results")
    assert "cannot write taken/results/history.nc" in message


def test_running_out_of_room_is_reported_once_and_spoils_nothing(tmp_path):
    config = saved(
        tmp_path / "case.yaml", time={"steps": 40}, output={"history_every": 2, "restart_every": 3}
    )
    message = fails_on_all_ranks(tmp_path, "run", config, "--output", "cut", env={"LARGEST_FILE": "250000"})
    assert "cannot write cut/history.nc" in message
    assert 1 < len(contents(tmp_path / "cut" / "history.nc")["step"]) < 21
    launch(CLI, "run", config, "--output", "cut", "--restart", "cut/restart.nc", cwd=tmp_path)
    launch(CLI, "run", config, "--output", "whole", cwd=tmp_path)
    assert_same_results(tmp_path / "whole", tmp_path / "cut")


def test_no_rank_holds_a_whole_global_field_to_write_or_to_read(tmp_path):
    program = """
import pathlib, tracemalloc
from mpi4py import MPI
from frazil_coupler import config
from frazil_coupler.driver.files import resuming
from frazil_coupler.driver.model.ocean import Ocean
from frazil_coupler.driver.files.results import Results
from frazil_coupler.driver.config import RunConfig

case = config.load(RunConfig, "case.yaml")
ocean = Ocean(case, MPI.COMM_WORLD)
ocean.begin()
results = Results(pathlib.Path("out"), case, MPI.COMM_WORLD, None, False)
results.open(ocean)
ocean.advance()
tracemalloc.start()
results.record(ocean)
results.save(ocean)
resuming.resume(ocean, results.restart)
peaks = MPI.COMM_WORLD.gather(tracemalloc.get_traced_memory()[1])
if peaks:
    print(max(peaks))
"""
    saved(tmp_path / "case.yaml", grid={"nx": 96, "ny": 96, "nz": 64, "dz": 1}, restoring={"weight": 0})
    peak = int(launch(sys.executable, "-c", program, ranks=4, cwd=tmp_path).stdout)
    assert 0 < peak < 8 * 96 * 96 * 64


def test_no_step_gathers_from_the_ranks(tmp_path):
    program = """
import pathlib
from mpi4py import MPI
from frazil_coupler import config
from frazil_coupler.driver import loop
from frazil_coupler.driver.config import RunConfig

class Counting(MPI.Intracomm):
    gathers = 0

    def allgather(self, value):
        self.gathers += 1
        return super().allgather(value)

    def gather(self, value):
        self.gathers += 1
        return super().gather(value)

for name in ("equilibrium", "growth"):
    comm, counts = Counting(MPI.COMM_WORLD), []
    case = config.load(RunConfig, f"{name}.yaml")
    loop.run(case, pathlib.Path(name), comm, watch=lambda ocean: counts.append(comm.gathers))
    assert 0 < counts[0] == counts[-1], counts
"""
    for name, case in {"equilibrium": BUSY, "growth": GROWING}.items():
        saved(tmp_path / f"{name}.yaml", case, time={"steps": 3})
    launch(sys.executable, "-m", "mpi4py", "-c", program, ranks=2, cwd=tmp_path)


def test_a_serial_run_loads_no_mpi(tmp_path):
    program = (
        "import sys; from frazil_coupler.cli import main; "
        "assert main(['run', 'case.yaml']) == 0; assert 'mpi4py.MPI' not in sys.modules"
    )
    saved(tmp_path / "case.yaml")
    launch(sys.executable, "-c", program, cwd=tmp_path)
    assert (tmp_path / "output" / "case" / "history.nc").exists()
