"""Start programs as a user would, serially or on real MPI ranks, always with a time limit."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CLI = str(Path(sys.executable).parent / "frazil-coupler")

# Open MPI 4 and 5 need leave to run as root and to start more ranks than there are cores.
MPI_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
}


def launch(*command, ranks=None, cwd=None, env=None, timeout=300, check=True):
    """Run a command, under mpiexec if `ranks` is given, and return it finished, with its output as text."""
    words = [str(word) for word in command]
    if ranks is not None:
        words = ["mpiexec", "--timeout", str(timeout), "-n", str(ranks), *words]
    done = subprocess.run(
        words,
        cwd=cwd,
        env={**os.environ, **MPI_SETTINGS, **(env or {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=timeout + 10,
        check=False,
    )
    if check:
        assert done.returncode == 0, f"{words} gave {done.returncode}\n{done.stdout}\n{done.stderr}"
    return done
