"""A run's output folder: what may be written there, and when."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from frazil_coupler import config as configs
from frazil_coupler import parallel
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.driver.files import records, snapshot
from frazil_coupler.driver.files.records import Entry, Slab
from frazil_coupler.driver.files.resuming import changed_keys, restart_step, summary
from frazil_coupler.driver.model.ocean import Ocean
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf.atomic import writing

HISTORY = "history.nc"


class Results:
    """`history.nc` and `restart.nc` in one folder. Rank 0 writes; every method is collective.

    Building it only looks: it raises if the run would overwrite results unasked.
    """

    def __init__(
        self, folder: Path, config: RunConfig, comm: parallel.Comm, resumed: Path | None, overwrite: bool
    ) -> None:
        self.history, self.restart = folder / HISTORY, folder / "restart.nc"
        self._config, self._comm, self._resumed = config, comm, resumed
        self._is_writer = parallel.rank_of(comm) == 0
        self._amend: Callable[[], None] | None = None
        recorded = None
        with parallel.together(comm):
            if self._is_writer:
                recorded = self._look(overwrite)
        # The step of the history's last record; None if the history is to begin anew.
        self._recorded = parallel.from_all(comm, recorded)[0]

    def _look(self, overwrite: bool) -> int | None:
        folder = self.history.parent
        with writing(self.history):
            is_empty = not (self.history.exists() or self.restart.exists())
        step = 0 if self._resumed is None else restart_step(self._resumed, self._config)
        if is_empty:
            return None
        if self._resumed is None:
            reason = "holds earlier results"
            if self.restart.exists():
                reason += f", which --restart {self.restart} would continue"
        else:
            try:
                return self._continuation(self._resumed, step)
            except FrazilError as error:
                reason = f"holds results that this run does not continue: {str(error).rstrip('.')}"
        if not overwrite:
            raise FrazilError(
                f"{folder} {reason}. To keep them, choose another --output. "
                "--overwrite deletes them, the whole history included."
            )
        return None

    def _same_run(self, path: Path, kind: str) -> tuple[RunConfig, str, list[int]]:
        old, text, steps = summary(path, kind)
        if changed := changed_keys(old, self._config):
            raise FrazilError(f"{path.name} differs in {', '.join(changed)}")
        return old, text, steps

    def _continuation(self, resumed: Path, step: int) -> int | None:
        """The last step of the history that a resumed run keeps. Raises if the folder is another run's."""
        if self.restart.exists() and not self.restart.samefile(resumed):
            *_, (latest, *_) = self._same_run(self.restart, "restart")
            if latest > step:
                raise FrazilError(f"its own restart is later, at step {latest}")
        if not self.history.exists():
            return None
        old, text, steps = self._same_run(self.history, "history")
        every = old.output.history_every
        theirs, *_ = self._same_run(resumed, "restart")
        # A restart from elsewhere may be of another run, whose start file only has the same name.
        if theirs.start.file != old.start.file and not resumed.parent.samefile(self.history.parent):
            raise FrazilError(f"{self.history.name} and {resumed} differ in start.file")
        if not steps[0] <= step < steps[-1] - steps[-1] % every + every:
            raise FrazilError(f"its history has steps {steps[0]} to {steps[-1]}, and the restart step {step}")
        end = self._config.time.steps
        if end < steps[-1]:
            raise FrazilError(f"its history reaches step {steps[-1]}, past time.steps")
        # The closing record of a shorter run is one that a run straight through would not have.
        drop_last = len(steps) > 1 and steps[-1] % every != 0 and steps[-1] == old.time.steps < end
        if text != configs.dump(self._config):
            self._amend = lambda: records.amend(self.history, self._config, drop_last)
        return steps[-2] if drop_last else steps[-1]

    def open(self, ocean: Ocean) -> None:
        """Begin the history, or take up the one that is there."""
        if self._recorded is None:
            entries = snapshot.streamfunction(ocean) | snapshot.history_record(ocean)
            self._create("history", self.history, ocean, entries)
        with parallel.together(self._comm), writing(self.history):
            if self._amend:
                self._amend()
            if self._is_writer:
                self._tidy()
        if self._recorded is None:
            self._recorded = ocean.step

    def _tidy(self) -> None:
        """Remove what a killed run left half written, and the restart of a run that this one replaces."""
        for path in (self.history, self.restart):
            for part in path.parent.glob(f"{path.name}.????????.part"):
                part.unlink()
        is_replaced = self._recorded is None and self.restart.exists()
        if is_replaced and not (self._resumed and self.restart.samefile(self._resumed)):
            self.restart.unlink()

    def record(self, ocean: Ocean) -> None:
        """Add this step to the history, unless the run had come so far before it was stopped."""
        if self._recorded is not None and ocean.step > self._recorded:
            entries = snapshot.history_record(ocean)
            self._write(lambda slabs: records.append(self.history, slabs), ocean, entries)
            self._recorded = ocean.step

    def save(self, ocean: Ocean) -> None:
        """Write the restart."""
        self._create("restart", self.restart, ocean, snapshot.restart_record(ocean))

    def _create(self, kind: str, path: Path, ocean: Ocean, record: Mapping[str, Entry]) -> None:
        entries = {**snapshot.fixed(ocean), **record}
        self._write(lambda slabs: records.create(path, kind, self._config, entries, slabs), ocean, entries)

    def _write(
        self, write: Callable[[Iterator[Slab]], None], ocean: Ocean, entries: Mapping[str, Entry]
    ) -> None:
        slabs = snapshot.slabs(ocean, entries)
        failure = None
        try:
            if self._is_writer:
                write(slabs)
        except FrazilError as error:
            failure = error
        deque(slabs, maxlen=0)  # the others send all their slabs, so a writer that failed takes them still
        parallel.agree(self._comm, failure)
