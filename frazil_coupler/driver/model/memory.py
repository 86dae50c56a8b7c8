"""Refuse a grid that will not fit, before anything of its size exists."""

import math
import os
import resource
import socket
from pathlib import Path

from frazil_coupler import parallel
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.model.domain import Domain
from frazil_coupler.errors import FrazilError

# The peak of a run with every process switched on; benchmarks/coupled_run.py prints the measured figure.
BYTES_A_CELL = 440
_BYTES_A_CELL_AND_CLASS = 32


def needed(config: RunConfig, cells: int) -> int:
    """Bytes of memory for this many cells."""
    extra = len(config.frazil.rise.classes) - (config.frazil.growth is None)
    return cells * (BYTES_A_CELL + _BYTES_A_CELL_AND_CLASS * extra)


def _control_group_limits() -> list[int]:
    """The limits that a container or a batch job sets on Linux."""
    try:
        groups = [line.split(":", 2) for line in Path("/proc/self/cgroup").read_text().splitlines()]
    except OSError:
        return []
    limits = []
    for _, controllers, group in groups:
        if controllers in ("", "memory"):
            root = Path("/sys/fs/cgroup", controllers)
            name = "memory.limit_in_bytes" if controllers else "memory.max"
            own = Path(group.lstrip("/"))
            for folder in (own, *own.parents):
                try:
                    limits.append(int((root / folder / name).read_text()))
                except (OSError, ValueError):  # no such level, or "max"
                    continue
    return limits


def of_this_machine() -> int:
    """Bytes of memory that the ranks on this machine may share."""
    return min([os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), *_control_group_limits()])


def require(config: RunConfig, domain: Domain) -> None:
    """Raise on all ranks if any machine, or any process, is short of memory. Collective."""
    own, machine = needed(config, math.prod(domain.shape)), socket.gethostname()
    shared = sum(size for name, size in parallel.from_all(domain.comm, (machine, own)) if name == machine)
    limits = [(shared, of_this_machine(), "on one machine")]
    if (address_space := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
        limits.append((own, address_space, "in one process (see ulimit -v)"))
    with parallel.together(domain.comm):
        for size, limit, where in limits:
            if size > limit:
                grid = config.grid
                raise FrazilError(
                    f"a grid of {grid.nx} x {grid.ny} x {grid.nz} cells needs about {size / 1e9:,.1f} GB of "
                    f"memory {where}, where {limit / 1e9:,.1f} GB is the limit. "
                    "Lower grid.nx, grid.ny or grid.nz, or spread the run over more machines."
                )
