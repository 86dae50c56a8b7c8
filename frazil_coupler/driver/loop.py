"""The time loop: from a start or a restart, to the end or to a signal."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from frazil_coupler import parallel
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.files.claim import claimed
from frazil_coupler.driver.files.results import HISTORY, Results
from frazil_coupler.driver.files.resuming import resume
from frazil_coupler.driver.model.ledger import Budget
from frazil_coupler.driver.model.ocean import FrozenThrough, Ocean

# Batch systems send SIGTERM at the time limit, and can send SIGUSR1 or SIGUSR2 ahead of it, which mpiexec
# passes on. A terminal that closes sends SIGHUP.
_STOP_SIGNALS = (signal.SIGTERM, signal.SIGUSR1, signal.SIGUSR2, signal.SIGINT, signal.SIGHUP)


class RunEnd(NamedTuple):
    """How a run ended. The same on all ranks."""

    step: int
    stopped_by: signal.Signals | None  # None if it ran to the end
    budgets: dict[str, Budget]
    last_class_share: float | None  # of the suspended ice; None unless crystals grow through several sizes
    seconds: dict[str, float]  # by phase, the mean over ranks
    history: Path
    restart: Path


@contextmanager
def _noting_signals() -> Iterator[list[int]]:
    """Collect stop signals instead of dying of them. A second Ctrl-C interrupts as usual."""
    received: list[int] = []

    def note(number: int, frame: object) -> None:
        if number == signal.SIGINT and number in received:
            raise KeyboardInterrupt
        received.append(number)

    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    heeded = [number for number in _STOP_SIGNALS if not (under_nohup and number == signal.SIGHUP)]
    previous = {number: signal.signal(number, note) for number in heeded}
    try:
        yield received
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def run(
    config: RunConfig,
    folder: Path,
    comm: parallel.Comm = None,
    *,
    resumed: Path | None = None,
    overwrite: bool = False,
    watch: Callable[[Ocean], None] = lambda ocean: None,
) -> RunEnd:
    """Run a case. `watch` sees the ocean before the first step and after each. Collective."""
    with _noting_signals() as received, claimed(folder / HISTORY, comm):
        results = Results(folder, config, comm, resumed, overwrite)
        ocean = Ocean(config, comm)
        if resumed is None:
            ocean.begin()
        else:
            resume(ocean, resumed)
        stopwatch, end = ocean.stopwatch, config.time.steps
        with stopwatch("output"):
            results.open(ocean)
        watch(ocean)
        stop = 0
        while ocean.step < end and not stop:
            try:
                ocean.advance()
            except FrozenThrough:
                results.record(ocean)  # the step is whole, and shows where it happened
                raise
            watch(ocean)
            # A signal may reach one rank only, or the ranks in different steps.
            stop = int(parallel.largest(comm, max(received, default=0)))
            with stopwatch("output"):
                if ocean.step % config.output.history_every == 0:
                    results.record(ocean)
                if ocean.step % config.output.restart_every == 0 and ocean.step < end and not stop:
                    results.save(ocean)
        with stopwatch("output"):
            if ocean.step == end:
                results.record(ocean)
            results.save(ocean)
    clocks = parallel.from_all(comm, stopwatch.seconds)
    return RunEnd(
        ocean.step,
        signal.Signals(stop) if ocean.step < end else None,
        ocean.ledger.budgets(),
        ocean.last_class_share() if ocean.has_sizes else None,
        {phase: sum(clock[phase] for clock in clocks) / len(clocks) for phase in stopwatch.seconds},
        results.history,
        results.restart,
    )
