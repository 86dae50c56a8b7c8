"""Runs that are stopped or killed go on as if they had not been."""

import os
import signal
import subprocess
import sys
import time

import pytest
from driver.support import assert_same_results, configured, contents, saved
from launch import CLI, MPI_SETTINGS, launch

from frazil_coupler.driver import loop

# Sends one rank a signal halfway through a write: as it hands over a given variable, in a given step.
SIGNALLED = """
import os, sys
from frazil_coupler import parallel
from frazil_coupler.cli import main
from frazil_coupler.driver.files import snapshot

number, name, step, rank = int(sys.argv[1]), sys.argv[2], int(sys.argv[3]), int(sys.argv[4])
slabs = snapshot.slabs

def signalling(ocean, entries):
    for slab in slabs(ocean, entries):
        if (slab.name, ocean.step, parallel.rank_of(ocean.comm)) == (name, step, rank):
            os.kill(os.getpid(), number)
        yield slab

snapshot.slabs = signalling
sys.exit(main(["run", "case.yaml", "--output", "out"]))
"""
EVERY = {"history_every": 2, "restart_every": 3}


def signalled(folder, number, variable, step, rank=0, ranks=None, hangup="--default-signal=HUP"):
    saved(folder / "case.yaml", output=EVERY)
    words = ("env", hangup, sys.executable, "-c", SIGNALLED, int(number), variable, step, rank)
    return launch(*words, ranks=ranks, cwd=folder, timeout=60, check=False)


def assert_resumes(folder, config):
    loop.run(config, folder / "out", resumed=folder / "out" / "restart.nc")
    loop.run(config, folder / "whole")
    assert_same_results(folder / "whole", folder / "out")
    assert sorted(path.name for path in (folder / "out").iterdir()) == ["history.nc", "restart.nc"]


@pytest.mark.parametrize(
    ("variable", "step", "recorded", "restarted"),
    [("surface_salt", 9, [0, 2, 4, 6, 8], 6), ("supercooling", 6, [0, 2, 4], 3)],
    ids=["in the restart", "in the history"],
)
def test_kill_9_during_a_write_leaves_both_files_whole(variable, step, recorded, restarted, tmp_path):
    assert signalled(tmp_path, signal.SIGKILL, variable, step).returncode == -signal.SIGKILL
    assert contents(tmp_path / "out" / "history.nc")["step"].tolist() == recorded
    assert contents(tmp_path / "out" / "restart.nc")["step"].tolist() == [restarted]
    assert_resumes(tmp_path, configured(output=EVERY))


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGTERM, 0), (signal.SIGUSR2, 0), (signal.SIGHUP, 0), (signal.SIGINT, 130)]
)
def test_a_signal_during_a_write_stops_the_run_after_the_next_step(number, status, tmp_path):
    done = signalled(tmp_path, number, "supercooling", 4)
    assert (done.returncode, done.stderr) == (status, "")
    assert f"stopped by {number.name} at step 5" in done.stdout
    assert_resumes(tmp_path, configured(output=EVERY))


def test_under_nohup_a_hangup_does_not_stop_the_run(tmp_path):
    done = signalled(tmp_path, signal.SIGHUP, "supercooling", 4, hangup="--ignore-signal=HUP")
    assert "step 12 of 12" in done.stdout


def test_sigterm_to_one_rank_stops_them_all_cleanly(tmp_path):
    done = signalled(tmp_path, signal.SIGTERM, "ice_total", 4, rank=1, ranks=3)
    assert done.returncode == 0
    assert "stopped by SIGTERM at step 5" in done.stdout
    assert_resumes(tmp_path, configured(output=EVERY))


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGUSR1, signal.SIGUSR2])
def test_a_signal_to_mpiexec_leaves_a_restart(number, tmp_path):
    rarely = {"history_every": 50, "restart_every": 10**6}
    config = saved(tmp_path / "case.yaml", time={"steps": 10**6}, output=rarely)
    words = ["mpiexec", "--timeout", "60", "-n", "2", CLI, "run", config, "--output", tmp_path / "out"]
    with subprocess.Popen(words, env={**os.environ, **MPI_SETTINGS}, stdin=subprocess.DEVNULL) as job:
        while not (tmp_path / "out" / "history.nc").exists():
            assert job.poll() is None
            time.sleep(0.05)
        job.send_signal(number)
    step = int(contents(tmp_path / "out" / "restart.nc")["step"][0])
    assert_resumes(tmp_path, configured(time={"steps": step + 5}, output=rarely))


def test_running_out_of_room_at_any_point_is_an_error_and_never_a_crash(tmp_path):
    program = """
import gc, resource
from frazil_coupler.cli import main

for size in (0, 20, 2000, 20000, 38000, 45000, 60000, 100000):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
    assert main(["run", "case.yaml", "--overwrite"]) == 1
    gc.collect()
"""
    saved(tmp_path / "case.yaml")
    errors = launch(sys.executable, "-B", "-c", program, cwd=tmp_path).stderr.splitlines()
    assert len(errors) == 8
    assert all("error: cannot write output/case/history.nc" in line for line in errors)
    assert not list(tmp_path.rglob("*.part"))
