"""What a run says: its progress, and its closing tables."""

import os
import sys
from contextlib import AbstractContextManager
from shlex import quote
from time import monotonic
from typing import Any

from tqdm import tqdm

from frazil_coupler import parallel
from frazil_coupler.driver.loop import RunEnd
from frazil_coupler.driver.model.ledger import UNITS
from frazil_coupler.driver.model.ocean import Ocean

_LINES = 10  # in a log, over a whole run
_LONGEST_SILENCE = 60.0  # s


def say(text: str) -> None:
    """Print at once. A closed pipe or terminal, or a log on a full disk, must not cost the run."""
    try:
        print(text, flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _warn(text: str) -> None:
    tqdm.write(f"frazil-coupler: warning: {text}", sys.stderr)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _opening(ocean: Ocean) -> str:
    config, (along_y, along_x) = ocean.config, ocean.domain.parts
    ranks, grid = parallel.size_of(ocean.comm), config.grid
    lines = [config.title] if config.title else []
    lines.append(
        f"{grid.nx} x {grid.ny} x {grid.nz} cells, {ocean.wet_cells:,} wet, on {_count(ranks, 'rank')}"
        + (f" ({along_x} x {along_y} tiles)" if ranks > 1 else "")
        + (f"; the grid is too small for {idle} of them" if (idle := ranks - along_x * along_y) else "")
    )
    lines.append(
        f"{_count(config.time.steps, 'step')} of {config.time.dt:g} s"
        + (f", each in {ocean.substeps} substeps (time.substeps)" if ocean.substeps > 1 else "")
        + (
            f", advection in {parts * ocean.advections} parts"
            if (parts := ocean.transport.substeps) > 1
            else ""
        )
        + (f", resumed at step {ocean.step:,}" if ocean.step else "")
    )
    if grid.nz > 1 and "convection" not in config.mixing.model_fields_set:
        lines.append("unstable water overturns: mixing.convection is not given, and is on by default")
    if 0 < ocean.step == config.time.steps:
        lines.append("no steps are left: raise time.steps, which counts from the first start")
    return "\n".join(lines)


class Progress(AbstractContextManager["Progress"]):
    """Watches a run: a bar on a terminal, and plain lines in a log."""

    def __init__(self, speaks: bool) -> None:
        self._speaks = speaks
        self._bar: Any = None
        self._last_line: float | None = None
        self._warned = False

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def __call__(self, ocean: Ocean) -> None:
        if not self._speaks:
            return
        while ocean.warnings:
            _warn(ocean.warnings.pop(0))
        steps = ocean.config.time.steps
        if self._last_line is None:
            say(_opening(ocean))
            self._last_line = monotonic()
            if sys.stderr.isatty():  # not stdout: Open MPI makes that a terminal even in a batch job
                self._bar = tqdm(total=steps, initial=ocean.step, unit="step", dynamic_ncols=True)
            return
        if ocean.invalid_cells and not self._warned:
            self._warned = True
            _warn(
                f"{_count(ocean.invalid_cells, 'invalid cell')} in step {ocean.step}. The budgets leave such "
                "cells out, and will not close. `on_invalid: raise` would stop and name the cause."
            )
        ice = f"{ocean.ledger.totals['ice_total']:.4e} kg of suspended ice"
        if self._bar is not None:
            self._bar.set_postfix_str(ice, refresh=False)
            self._bar.update()
        elif ocean.step * _LINES % steps < _LINES or monotonic() - self._last_line > _LONGEST_SILENCE:
            say(f"step {ocean.step:>{len(str(steps))}} of {steps}, day {ocean.time / 86400:8.3f}: {ice}")
            self._last_line = monotonic()


def closing(end: RunEnd, steps: int) -> str:
    """The budgets, the shares of the time, and where the results are."""
    budgets = end.budgets.values()
    processes = dict.fromkeys(process for budget in budgets for process in budget.gains)
    rows = [
        ["budget", *(f"{name} ({UNITS[name]})" for name in end.budgets)],
        ["at the start", *(f"{budget.start:.9e}" for budget in budgets)],
        *(
            [process, *(f"{b.gains[process]:+.9e}" if b.gains.get(process) else "-" for b in budgets)]
            for process in processes
            if any(budget.gains.get(process) for budget in budgets)
        ),
        ["at the end", *(f"{budget.now:.9e}" for budget in budgets)],
        ["relative residual", *(f"{budget.residual + 0.0:.1e}" for budget in budgets)],
    ]
    table = [f"{label:<18}" + "".join(f"{cell:>18}" for cell in cells) for label, *cells in rows]
    if end.last_class_share is not None:
        table.append(f"\nthe largest size class holds {end.last_class_share:.1%} of the suspended ice")
    total = sum(end.seconds.values())
    by_cost = sorted(end.seconds.items(), key=lambda item: -item[1])
    shares = ", ".join(f"{phase} {seconds / total:.0%}" for phase, seconds in by_cost)
    ending = f"wrote {end.history} and {end.restart}"
    if end.stopped_by is not None:
        ending += (
            f"\nstopped by {end.stopped_by.name} at step {end.step} of {steps}; "
            f"go on with --restart {quote(str(end.restart))} "
            f"--output {quote(str(end.restart.parent))}"
        )
    return "\n".join(["", *table, "", f"{total:.1f} s: {shares}", ending])
