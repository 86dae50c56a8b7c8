"""A coupled run on 1 rank and on 2: its speed-up, its memory, and each phase's share of the time.

The case is configs/polynya.yaml on a larger grid, with one size class, and cold enough at the start for ice
to form at once. The whole run is timed from outside: launch, set-up, history and restart included.

With --quarter-step, it prints instead how much the shipped cases' results change at a quarter of their step.
"""

import argparse
import json
import math
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from frazil_coupler import config as configs
from frazil_coupler import launcher, parallel
from frazil_coupler.driver import loop
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.model import memory
from frazil_coupler.driver.model.domain import Domain
from frazil_coupler.driver.model.ocean import Ocean

ROOT = Path(__file__).resolve().parent.parent
AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}  # as in a container


def _case(nx: int, ny: int, nz: int, steps: int) -> dict[str, Any]:
    case = configs.load(RunConfig, ROOT / "configs" / "polynya.yaml").model_dump(mode="json")
    case["grid"].update(nx=nx, ny=ny, nz=nz, dx=48e3 / nx, dy=48e3 / ny, dz=200 / nz)
    case["time"].update(dt=120, steps=steps)
    case["start"]["above_freezing"] = [-0.01, 0, 0.3]
    case["frazil"]["rise"]["classes"] = [{"radius": 0.5e-3}]
    case["output"]["history_every"] = steps
    return case


def _one_rank_of_a_run(folder: Path) -> None:
    """Run the case, noting the largest piece of a global field that this rank is ever handed."""
    largest, slabs = 0, Domain.slabs

    def noting(domain: Domain, field: Any) -> Iterator[Any]:
        nonlocal largest
        for levels, slab in slabs(domain, field):
            largest = max(largest, slab.size)
            yield levels, slab

    Domain.slabs = noting  # type: ignore[assignment,method-assign]
    comm = launcher.world()
    config = configs.load(RunConfig, folder / "case.yaml")
    end = loop.run(config, folder, comm, overwrite=True)
    own = math.prod(Domain(config.grid.shape, comm).shape)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    ranks = parallel.from_all(comm, (peak, max(own, largest), memory.needed(config, own)))
    if parallel.rank_of(comm) == 0:
        worst = dict(zip(("peak", "cells", "estimate"), map(max, zip(*ranks, strict=True)), strict=True))
        print(json.dumps({"seconds": end.seconds, "ice": end.budgets["ice"].now, **worst}))


def _timed(folder: Path, ranks: int) -> dict[str, Any]:
    started = time.perf_counter()
    command = [
        "mpiexec",
        "-n",
        str(ranks),
        sys.executable,
        "-m",
        "benchmarks.coupled_run",
        "--inside",
        str(folder),
    ]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | AS_ROOT, stdout=subprocess.PIPE, check=True)
    return {"wall": time.perf_counter() - started, **json.loads(done.stdout)}


def _results(name: str, parts: int) -> list[float]:
    """The suspended ice, the ice deposited and the melt of a shipped case, with its step cut into parts."""
    case = configs.load(RunConfig, ROOT / "configs" / f"{name}.yaml").model_dump(mode="json")
    # The substeps shrink too. Left to choose, the run would only take fewer of them.
    substeps = Ocean(configs.load(RunConfig, case)).substeps
    case["time"] = {
        "dt": case["time"]["dt"] / parts,
        "steps": case["time"]["steps"] * parts,
        "substeps": substeps,
    }
    ocean = Ocean(configs.load(RunConfig, case))
    ocean.begin()
    while ocean.step < case["time"]["steps"]:
        ocean.advance()
    columns = ocean.ledger.columns
    return [ocean.ledger.totals["ice_total"], columns["deposited_ice"].sum(), columns["shelf_melt"].sum()]


def _quarter_step() -> None:
    print("| case | suspended ice | ice deposited | shelf melt |\n|---|---|---|---|")
    for name in ("ice_shelf", "polynya", "explosion", "parcel"):
        pairs = zip(_results(name, 1), _results(name, 4), strict=True)
        changes = [f"{100 * (fine / usual - 1):+.1f} %" if usual else "none" for usual, fine in pairs]
        print(f"| `{name}` | {' | '.join(changes)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--grid", type=int, nargs=3, default=(256, 256, 50), metavar=("NX", "NY", "NZ"))
    parser.add_argument("--steps", type=int, default=100)
    parser.add_argument("--repeats", type=int, default=3, help="take the fastest of this many runs")
    parser.add_argument("--quarter-step", action="store_true", help="measure the time step's error instead")
    parser.add_argument("--inside", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.inside:
        _one_rank_of_a_run(args.inside)
        return

    if args.quarter_step:
        _quarter_step()
        return

    nx, ny, nz = args.grid
    with tempfile.TemporaryDirectory() as name:
        Path(name, "case.yaml").write_text(yaml.safe_dump(_case(nx, ny, nz, args.steps)))
        trials = [[_timed(Path(name), ranks) for ranks in (1, 2)] for _ in range(args.repeats)]
    one, two = (min(runs, key=lambda run: run["wall"]) for runs in zip(*trials, strict=True))
    if not one["ice"] == two["ice"] > 0:
        raise SystemExit(f"the runs must end with the same ice, but have {one['ice']} and {two['ice']} kg")

    def share(run: dict[str, Any], phase: str) -> str:
        return f"{run['seconds'][phase]:.2f} s ({run['seconds'][phase] / run['wall']:.0%})"

    for run in (one, two):
        run["seconds"]["launch and set-up"] = run["wall"] - sum(run["seconds"].values())
    print(f"| {nx} x {ny} x {nz} cells, {args.steps} steps | 1 rank | 2 ranks | ratio |\n|---|---|---|---|")
    print(f"| whole run | {one['wall']:.1f} s | {two['wall']:.1f} s | {one['wall'] / two['wall']:.2f} |")
    for phase in sorted(one["seconds"], key=one["seconds"].get, reverse=True):
        ratio = one["seconds"][phase] / two["seconds"][phase]
        print(f"| {phase} | {share(one, phase)} | {share(two, phase)} | {ratio:.2f} |")
    for label, key, scale, unit in (
        ("peak memory of a rank", "peak", 1e-6, " MB"),
        ("memory foreseen before the run", "estimate", 1e-6, " MB"),
        ("most of a 3-D global field on one rank, halos counted", "cells", 100 / (nx * ny * nz), "%"),
    ):
        print(
            f"| {label} | {one[key] * scale:.0f}{unit} | {two[key] * scale:.0f}{unit} "
            f"| {one[key] / two[key]:.2f} |"
        )


if __name__ == "__main__":
    main()
