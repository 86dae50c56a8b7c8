"""`step`, `export` and `rise` beside the memory's limit; the step's cost against size; and its memory."""

import os
import tracemalloc
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

from benchmarks.measure import Work, best_time, best_times, print_table
from benchmarks.tiles import LARGE, SMALL, TINY, Tile
from frazil_coupler.engine import kernel

ROWS = (4, 12, 36, 112, 250, 500)  # of square tiles with 80 levels


def _ns(tile: Tile, *works: Work) -> list[float]:
    """In ns a cell of the interior: the limit, and then each work."""
    times = best_times([tile.limit(), *works], min(max(100_000_000 // tile.cells, 12), 300))
    return [1e9 * time / tile.cells for time in times]


def _row(label: str, tile: Tile, on_columns: bool = True) -> tuple[str, ...]:
    works = [tile.step()]
    if on_columns:
        works += [tile.export(), tile.export(check="cold"), tile.export(own_variables=True), tile.rise()]
    limit, *times = _ns(tile, *works)
    return label, f"{limit:.1f}", *(f"{time / limit:.2f}" for time in times), *[""] * (5 - len(times))


def _tiles() -> Iterator[tuple[str, ...]]:
    large = Tile(*LARGE)
    yield _row("20 million cells", large)
    if kernel.instruction_set() == "avx512":
        with mock.patch.dict(os.environ, FRAZIL_ISA="avx2"):
            yield _row("the same, pinned to AVX2", large)
    del large
    yield _row("the same, with the cold cells scattered", Tile(*LARGE, scattered=True), on_columns=False)
    yield _row("the same, with contiguous columns", Tile(*LARGE, columns_first=True))
    yield _row("75 x 30 x 30, with halos of 4", Tile(*SMALL))
    yield _row("75 x 10 x 10, with halos of 3", Tile(*TINY))


def _resident(name: str) -> int:
    """VmRSS or its peak VmHWM, in bytes."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(1024 * int(line.split()[1]) for line in lines if line.startswith(name))


def _overheads() -> Iterator[tuple[str, str]]:
    step = Tile((2, 2, 2), 0).step().run
    yield "fixed cost of a call", f"{1e6 / 200 * best_time(lambda: [step() for _ in range(200)], 50):.1f} µs"
    tile = Tile(*LARGE)
    step = tile.step().run
    tracemalloc.start()
    step()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield "peak of Python's and NumPy's allocations", f"{peak / tile.cells:.5f} bytes a cell"
    if Path("/proc/self/clear_refs").exists():
        Path("/proc/self/clear_refs").write_text("5")  # resets this process's peak
        before = _resident("VmRSS")
        step()
        growth = max(_resident("VmHWM") - before, 0)
        yield "growth of the peak resident memory", f"{growth / tile.cells:.5f} bytes a cell"


def main() -> dict[int, tuple[float, float]]:
    """Print the tables. Return the ns a cell of `step` and of the limit, by size."""
    header = ["tile", "the limit, ns a cell", "`step`", "`export`", "with `check: cold`"]
    header += ["on a model's variables", "`rise`"]
    print_table("The component, over the limit", header, _tiles())
    by_size = {}
    for row in ROWS:
        tile = Tile((80, row, row), 0)
        limit, step = _ns(tile, tile.step())
        by_size[tile.cells] = step, limit
    del tile
    print_table("What `step(..., out=)` adds", ["what", "how much"], _overheads())
    return by_size


if __name__ == "__main__":
    main()
