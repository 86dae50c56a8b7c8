"""`step` beside the memory's limit, its cost against size, its memory, and `export` beside `step`."""

import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import frazil_coupler as fc
from benchmarks.measure import LEVELS, Model, best_time, best_times, print_table
from frazil_coupler.teos10.constants import cp0

LARGE = 20_000_000
SIZES = (1_000, 10_000, 100_000, 1_000_000, 5_000_000, 20_000_000, 50_000_000)


def _steps_and_limits(cases: list[tuple[Model, fc.Grid | None]]) -> list[tuple[float, float]]:
    """In ns a cell: `step(..., out=)`, and three `np.add(a, 0.0, out=b)`."""

    def three_adds(model: Model) -> Callable[[], object]:
        pairs = [(a, a.copy()) for a in (model.SA, model.h_pot, model.p)]
        return lambda: [np.add(a, 0.0, out=b) for a, b in pairs]

    works = [work for model, grid in cases for work in (model.stepper(grid)[0], three_adds(model))]
    times = np.reshape(best_times(works, 25), (-1, 2))
    return [tuple(1e9 * pair / model.SA.size) for pair, (model, _) in zip(times, cases, strict=True)]


def _layouts() -> Iterator[tuple[str, tuple[float, float]]]:
    model = Model.of(LARGE)
    mass, area = np.full_like(model.p, 1e4), np.full(model.p.shape[1:], 1e8)
    cases = {
        "with a mask": (model, None),
        "with land scattered at random": (Model.of(LARGE, scattered_land=True), None),
        "with pressure as a profile": (model, fc.Grid(model.p[:, :1, :1].copy(), model.wet)),
        "with cell mass, area and halos": (model, fc.Grid(model.p, model.wet, mass, area, (0, 2, 2))),
    }
    return zip(cases, _steps_and_limits(list(cases.values())), strict=True)


def _resident(name: str) -> int:
    """VmRSS or its peak VmHWM, in bytes."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(1024 * int(line.split()[1]) for line in lines if line.startswith(name))


def _overheads() -> Iterator[tuple[str, str]]:
    tiny = Model(np.full(8, 34.5), np.linspace(-8000, 8000, 8), np.zeros(8), np.ones(8, bool))
    step, _ = tiny.stepper(fc.Grid(tiny.p, tiny.wet, np.ones(8), np.ones(8)))
    yield "fixed cost of a call", f"{1e6 / 200 * best_time(lambda: [step() for _ in range(200)], 50):.1f} µs"
    step, _ = Model.of(LARGE).stepper()
    tracemalloc.start()
    step()
    yield (
        "peak of Python's and NumPy's allocations",
        f"{tracemalloc.get_traced_memory()[1] / LARGE:.5f} bytes a cell",
    )
    tracemalloc.stop()
    if Path("/proc/self/clear_refs").exists():
        Path("/proc/self/clear_refs").write_text("5")  # resets this process's peak
        before = _resident("VmRSS")
        step()
        yield (
            "growth of the peak resident memory",
            f"{max(_resident('VmHWM') - before, 0) / LARGE:.5f} bytes a cell",
        )


def _export(axis: int) -> tuple[str, ...]:
    model = Model(*(np.ascontiguousarray(np.moveaxis(a, 0, axis)) for a in Model.of(LARGE)))
    grid = fc.Grid(model.p, model.wet, np.full_like(model.p, 1028.0 * 1500 / LEVELS), vertical_axis=axis)
    step, (SA, CT, _) = model.stepper(grid)
    frazil = fc.FrazilComponent(grid)
    given = model.SA, model.h_pot / cp0

    def cool_again() -> None:
        SA[...], CT[...] = given

    rounds = [
        (
            best_time(step, 1),
            best_time(lambda: frazil.export(SA, CT, 600.0), 1, cool_again),
            best_time(lambda: frazil.export(*given, 600.0, tendencies=(SA, CT)), 1),
        )
        for _ in range(12)
    ]
    stepping, in_place, tendencies = np.min(rounds, axis=0)
    if not frazil.collect().open_water.ice_mass.any():
        raise RuntimeError("the benchmark exported no ice")
    layout = "levels contiguous: (i,j,k)" if axis == 0 else "columns contiguous: (k,cell)"
    return (
        layout,
        f"{1e9 * stepping / LARGE:.2f}",
        f"{in_place / stepping:.2f}",
        f"{tendencies / stepping:.2f}",
    )


def main() -> dict[int, tuple[float, float]]:
    """Print the tables. Return the ns a cell of `step` and of the limit, by size."""
    header = ["`step`, ns a cell", "three `np.add`, ns a cell", "ratio"]

    def row(label: str, ours: float, limit: float) -> tuple[str, ...]:
        return label, f"{ours:.2f}", f"{limit:.2f}", f"{ours / limit:.2f}"

    print_table(
        "`step` on 20 million cells", ["grid", *header], (row(label, *pair) for label, pair in _layouts())
    )
    by_size = dict(zip(SIZES, _steps_and_limits([(Model.of(cells), None) for cells in SIZES]), strict=True))
    print_table(
        "`step` against size", ["cells", *header], (row(f"{n:,}", *pair) for n, pair in by_size.items())
    )
    print_table("What `step(..., out=)` adds", ["what", "how much"], _overheads())
    print_table(
        "`export` on 20 million cells",
        ["layout", header[0], "`export` in place, over `step`", "with tendencies, over `step`"],
        map(_export, (0, 2)),
    )
    return by_size


if __name__ == "__main__":
    main()
