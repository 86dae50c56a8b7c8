"""The NumPy engine: it hands `physics` a piece of the arrays at a time, so that temporaries stay small."""

import contextlib
import importlib
import math
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from typing import Any

import numpy as np

from frazil_coupler.declaration.arguments import Operation, Role
from frazil_coupler.declaration.numbers import SAVED_MAPS
from frazil_coupler.engine import exact
from frazil_coupler.engine.tasks import Arrays, Function, Plan, Tally
from frazil_coupler.physics import Changes, host
from frazil_coupler.physics.generated.settings import Settings

NAME = "numpy"

_PIECE = 8192  # cells, or columns
_LATEST = SAVED_MAPS[-2:]  # the maps that are never summed


class _Job:
    """An operation on some arrays."""

    def __init__(self, operation: Operation, settings: Settings, arrays: Arrays) -> None:
        self._operation, self._arrays = operation, arrays
        self._roles = {name: operation.by_name[name.partition(" ")[0]].role for name in arrays}
        self._lead = next(iter(arrays.values()))
        single = {name.partition(" ")[0] for name, array in arrays.items() if array.dtype == np.float32}
        self._settings = settings._replace(operation=operation.name, single=frozenset(single))

    def _pieces(
        self, how: Settings, *names: str
    ) -> Iterator[tuple[np.ndarray, np.ndarray, dict[str, Any], np.ndarray]]:
        """Flat indices of some columns and their cells, the arrays' values there, and where it is wet."""
        arrays, on_columns = self._arrays, self._operation.on_columns
        width = math.prod(self._lead.shape[on_columns:])
        for start in range(0, width, _PIECE):
            cells = columns = np.arange(start, min(start + _PIECE, width))
            if on_columns:
                cells = cells + width * np.arange(len(self._lead))[:, np.newaxis]
            wetness = {
                name: arrays[name].flat[cells] for name in arrays if name == "mask" or name.endswith("level")
            }
            wet = np.ones(cells.shape, bool) & host.is_wet(wetness)
            if not on_columns:
                cells, wet = cells[wet], wet[wet]
            given = {
                name: np.where(wet, arrays[name].flat[cells], np.float64(0))
                for name in names
                if name in arrays
            }
            given["p"] = host.pressure(how, given["p"], given.pop("latitude", None))
            if "cell_mass" in given:
                given["cell_mass"] = host.mass(how, given["cell_mass"])
            if classes := [given.pop(name) for name in names if " " in name]:
                given["w_classes"] = np.array(classes)
            yield columns, cells, given, wet

    def _write(self, new: Changes, columns: np.ndarray, cells: np.ndarray) -> None:
        for name, array in self._arrays.items():
            declared, _, size_class = name.partition(" ")
            if declared not in new:
                continue
            values, where = new[declared]
            if self._roles[name] is Role.RESULT_MAP:
                array.flat[columns] = values if name in _LATEST else array.flat[columns] + values
            else:
                where = np.broadcast_to(where, cells.shape)
                array.flat[cells[where]] = (values[int(size_class)] if size_class else values)[where]

    def _index(self, cell: int) -> tuple[int, ...]:
        return tuple(map(int, np.unravel_index(cell, self._lead.shape)))

    @np.errstate(all="ignore")
    def run(self, dt: float, stage: str = "both") -> Tally:
        how = self._settings._replace(dt=dt, stage=stage)
        if self._operation.on_columns and stage != "move":
            for _, cells, given, wet in self._pieces(how, "p", "cell_mass", "latitude"):
                if (falls := host.falls_downwards(given["p"], given["cell_mass"], wet)).any():
                    return Tally(first_invalid=self._index(cells[falls].min()), fault="upside_down")
        physics = importlib.import_module(f"frazil_coupler.physics.{self._operation.module}")
        read = [
            name
            for name, role in self._roles.items()
            if role not in (Role.WRITTEN, Role.RESULT_MAP, Role.TABLE)
        ]
        tables = {name: self._arrays[name] for name, role in self._roles.items() if role is Role.TABLE}
        counts, sums, first = np.zeros(4, int), [0] * 5, self._lead.size
        for columns, cells, given, wet in self._pieces(how, *read):
            effect = physics.apply(how, given | tables, wet)
            if effect.valid is not None:
                negative = effect.valid & (given[read[0]] < 0)
                counts += [np.count_nonzero(flags) for flags in (wet, effect.icy, negative, effect.invalid)]
                first = cells[effect.invalid].min(initial=first)
            for n, terms in enumerate(effect.terms):
                sums[n] += exact.total(terms)
            self._write(effect.new, columns, cells)
        return Tally._make([*counts.tolist(), self._index(first) if counts[-1] else None, sums.copy, ""])


def _uninterrupted(work: Callable[[], Tally]) -> Tally:
    """Python raises KeyboardInterrupt in the main thread alone. In another, fields and sums stay in step."""
    outcome: Future[Tally] = Future()

    def attempt() -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)

    try:
        threading.Thread(target=attempt).start()
        return outcome.result()
    finally:
        while not (outcome.cancel() or outcome.done()):
            with contextlib.suppress(KeyboardInterrupt):
                wait([outcome])


def evaluate(function: Function, given: Sequence[np.ndarray], results: Sequence[np.ndarray]) -> None:
    """Fill a function's results."""
    arrays = [*(np.broadcast_to(array, results[0].shape) for array in given), *results]
    named = dict(zip(function.given + function.results, arrays, strict=True))
    _Job(function.operation, Settings(method=function.method), named).run(0.0)


def evaluate_cell(function: Function, given: tuple[float, ...]) -> tuple[np.float64, ...]:
    """A function's results for one cell."""
    results = np.full((len(function.results), 1), np.nan)
    evaluate(function, [np.array(value, float) for value in given], list(results))
    return tuple(results[:, 0])


def memory_key(operation: Operation, arrays: Arrays) -> None:
    """A plan of this engine holds its arrays, so none is kept."""


def plan(operation: Operation, settings: Settings, arrays: Arrays) -> Plan:
    """The operation on `arrays`."""
    job = _Job(operation, settings, arrays)
    if not operation.arrays(Role.CHANGED):
        return job.run
    return lambda dt, stage="both": _uninterrupted(lambda: job.run(dt, stage))
