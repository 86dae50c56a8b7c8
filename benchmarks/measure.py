"""Timing, tables, and the water that the benchmarks work on."""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

import frazil_coupler as fc
from frazil_coupler.teos10.constants import cp0

LEVELS, ROW = 50, 500


def best_time(
    work: Callable[[], object], repeats: int, prepare: Callable[[], object] = lambda: None
) -> float:
    """The shortest of several runs, in seconds."""
    times = []
    for _ in range(repeats):
        prepare()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def best_times(works: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The same for peers, taken in turn, so that a busy spell on the machine falls on all of them."""
    return np.min([[best_time(work, 2) for work in works] for _ in range(rounds)], axis=0).tolist()


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """In Markdown, as docs/performance.md carries it."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


class Model(NamedTuple):
    """A model's fields, (level, row, column), each in full."""

    SA: np.ndarray
    h_pot: np.ndarray
    p: np.ndarray
    wet: np.ndarray

    @classmethod
    def of(cls, cells: int, scattered_land: bool = False) -> "Model":
        """5 % of the cells are cold, at random, which is the worst case for the kernel. A fifth are land."""
        row = min(ROW, cells // LEVELS)
        shape = (LEVELS, cells // (LEVELS * row), row)
        rng = np.random.default_rng(0)
        SA = rng.uniform(30, 36, shape)
        p = np.linspace(0, 1500, LEVELS)[:, None, None] + np.zeros(shape)
        CT = rng.uniform(0, 20, shape)
        cold = rng.random(shape, np.float32) < 0.05
        CT[cold] = fc.CT_freezing(SA[cold], p[cold]) - rng.uniform(0, 0.1, cold.sum())
        wet = rng.random(shape, np.float32) > 0.2 if scattered_land else np.ones(shape, bool)
        if not scattered_land:
            wet[..., 2 * row // 5 : 3 * row // 5] = False  # a continent across every row
        CT *= cp0
        return cls(SA, CT, p, wet)

    def stepper(self, grid: fc.Grid | None = None) -> tuple[Callable[[], object], fc.State]:
        """A call of `step(..., out=)`, and its outputs. It has run once."""
        frazil = fc.FrazilComponent(grid or fc.Grid(self.p, self.wet))
        out = fc.State(*(np.full_like(self.SA, 0.0) for _ in range(3)))

        def step() -> object:
            return frazil.step(self.SA, self.h_pot, out.w_Ih, dt=600.0, out=out)

        step()
        if not frazil.report.ice_cells:
            raise RuntimeError("the benchmark made no ice")
        return step, out
