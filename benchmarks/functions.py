"""The functions beside gsw's, on one core, with input checks and the allocation of results included."""

import os
from collections.abc import Iterator
from functools import partial
from unittest import mock

import gsw
import numpy as np

import frazil_coupler as fc
from benchmarks.measure import Work, best_time, best_times, print_table
from frazil_coupler.engine import kernel
from frazil_coupler.teos10.constants import cp0

CELLS, FEW = 200_000, 20_000  # the second for what takes microseconds a cell
EXACT = "frazil_properties_potential"
SCALARS = {
    EXACT: (34.5, -9000.0, 0.0),
    "CT_freezing": (34.5, 0.0, 0.0),
    "pot_enthalpy_ice_freezing_poly": (34.5, 0.0),  # gsw's quickest
}


def arguments(low: list[float], high: list[float]) -> dict[str, tuple[np.ndarray | float, ...]]:
    SA, p, w = np.random.default_rng(0).uniform(low, high, (CELLS, 3)).T.copy()
    t, CT = gsw.t_freezing(SA, p, 0), gsw.CT_freezing(SA, p, 0)
    potential = ((1 - w) * SA, (1 - w) * cp0 * CT + w * gsw.pot_enthalpy_ice_freezing(SA, p), p)
    return {
        EXACT: potential,
        f"{EXACT}_poly": potential,
        "frazil_properties": (
            (1 - w) * SA,
            (1 - w) * gsw.enthalpy_t_exact(SA, t, p) + w * gsw.enthalpy_ice(t, p),
            p,
        ),
        "SA_freezing_from_t": (t, p, 0.0),
        "SA_freezing_from_CT": (CT, p, 0.0),
        "pot_enthalpy_ice_freezing_first_derivatives": (SA, p),
        "CT_freezing": (SA, p, 0.0),
        "t_freezing": (SA, p, 0.0),
    }


def _ns(module: object, name: str, arguments: tuple[np.ndarray | float, ...], repeats: int) -> float:
    slow = (module is gsw and not name.endswith("_poly")) or os.environ.get("FRAZIL_ENGINE") == "numpy"
    cells = FEW if slow else CELLS
    given = [argument[:cells] if isinstance(argument, np.ndarray) else argument for argument in arguments]
    return 1e9 / cells * best_time(partial(getattr(module, name), *given), repeats)


def _ours_and_theirs(name: str, arguments: tuple[np.ndarray | float, ...]) -> tuple[float, float]:
    """In ns a cell, taken in turn."""
    ours, theirs = np.min(
        [(_ns(fc, name, arguments, 30), _ns(gsw, name, arguments, 1)) for _ in range(5)], axis=0
    )
    return ours, theirs


def _ratio(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}"


def _engines(*cases: tuple[np.ndarray | float, ...]) -> Iterator[tuple[str, ...]]:
    """Each one's time over that of the widest instruction set."""
    choices = [("FRAZIL_ISA", isa, 20) for isa in reversed(kernel.instruction_sets())]
    choices.append(("FRAZIL_ENGINE", "numpy", 1))

    def timed(variable: str, value: str, repeats: int) -> list[float]:
        with mock.patch.dict(os.environ, {variable: value}):
            return [_ns(fc, EXACT, given, repeats) for given in cases]

    times = np.min([[timed(*choice) for choice in choices] for _ in range(3)], axis=0)
    for (_, name, _), ratios in zip(choices, times / times[0], strict=True):
        yield name, *map(_ratio, ratios)


def main() -> dict[str, tuple[float, float]]:
    """Print the tables. Return our ns a cold cell and gsw's, by function."""
    cold, whole = arguments([30, 0, 0], [36, 1500, 0.02]), arguments([0, 0, 0], [120, 1e4, 0.9])
    times = {name: _ours_and_theirs(name, given) for name, given in cold.items()}
    wide = _ours_and_theirs(EXACT, whole[EXACT])
    rows = [(f"`{name}`", *pair) for name, pair in times.items()]
    rows[1:1] = [
        ("the same, against gsw's `_poly`", times[EXACT][0], times[f"{EXACT}_poly"][1]),
        ("the same, over the whole range", *wide),
    ]
    for name, cell in SCALARS.items():
        ours, theirs = best_times([Work(partial(getattr(module, name), *cell)) for module in (fc, gsw)], 2000)
        rows.append((f"`{name}` of one scalar", 1e9 * ours, 1e9 * theirs))
    print_table(
        "Functions",
        ["work", "ours, ns a cell", "gsw, ns a cell", "times as fast"],
        [(label, f"{ours:,.1f}", f"{theirs:,.0f}", _ratio(theirs / ours)) for label, ours, theirs in rows],
    )

    header = ["engine", "cold cells, relative time", "the whole range, relative time"]
    print_table(f"Instruction sets: `{EXACT}`", header, _engines(cold[EXACT], whole[EXACT]))
    return times


if __name__ == "__main__":
    main()
