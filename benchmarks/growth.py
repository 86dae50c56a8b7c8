"""`grow` with 16 classes: without ice, beside reading its arrays; on icy cells, beside Radau on gsw."""

import time

import gsw
import numpy as np
from scipy.integrate import solve_ivp

import frazil_coupler as fc
from benchmarks.measure import Work, best_time, best_times, print_table
from benchmarks.tiles import DT, Tile
from frazil_coupler.config import Config, load
from frazil_coupler.physics.growth_rates import Rates, collision_volume, rates_of, targets, total

RADII = 1e-5 * 2 ** (0.6 * np.arange(16))
DISSIPATION = 1e-4
CONFIG = {
    "rise": {"classes": [{"radius": radius} for radius in RADII.tolist()], "thickness": 5e-5},
    "growth": {"dissipation": DISSIPATION, "max_number": 4e6, "seed_radius": 2e-4},
}
CELLS, SAMPLE = 20_000, 20
SA_BULK, P = 34.5, 100.0


def _without_ice() -> tuple[float, float]:
    """In ns a cell: `grow`, and reading each of its inputs and outputs once."""
    tile = Tile((80, 200, 200), 2)
    np.abs(tile.h_pot, out=tile.h_pot)
    frazil = fc.FrazilComponent(tile.grid, CONFIG)
    w = np.full((RADII.size, *tile.SA.shape), 0.0)
    out = frazil.grow(tile.SA, tile.h_pot, w, 0.0)
    grid, memory = tile.grid, frazil.save()["growth_memory"]
    arrays = [tile.SA, tile.h_pot, w, *out, memory, grid.p, grid.cell_mass, grid.mask, grid.area]
    grow = Work(lambda: frazil.grow(tile.SA, tile.h_pot, w, DT, out=out))
    ours, reading = best_times([grow, Work(lambda: [np.asarray(array).max() for array in arrays])], 8)
    return 1e9 * ours / tile.cells, 1e9 * reading / tile.cells


def _icy_cells() -> tuple[np.ndarray, np.ndarray]:
    """From 10 mK too warm to 50 mK too cold, with 1e-6 to 1e-3 of ice about a size of their own."""
    rng = np.random.default_rng(0)
    w = np.exp(-(((np.arange(RADII.size)[:, None] - rng.uniform(3, 12, CELLS)) / 2) ** 2))
    w *= 10 ** rng.uniform(-6, -3, CELLS) / w.sum(axis=0)
    W = w.sum(axis=0)
    SA = SA_BULK / (1 - W)
    return fc.bulk_properties(SA, fc.CT_freezing(SA, P) - rng.uniform(-0.01, 0.05, CELLS), W, P)[1], w


def tendency(rates: Rates, w: np.ndarray, drive: np.ndarray, dissipation: float) -> np.ndarray:
    """dw/dt in 1/s: the equations that `growth_substeps` integrates, for any other solver."""
    chipped = collision_volume(rates, dissipation) * targets(rates, w) * w
    dw_dt = -chipped
    dw_dt[0] += total(chipped)
    for transfer in (rates.freezing, rates.melting):
        leaving = np.maximum(transfer.direction * drive, 0) * transfer.leaving * w
        dw_dt += np.roll(transfer.gain * leaving, transfer.direction, axis=0) - leaving
    return dw_dt


def _radau(h_pot_bulk: np.ndarray, start: np.ndarray, tolerance: float) -> np.ndarray:
    config = load(Config, CONFIG)
    rates = rates_of(config.rise.sizes, config.settings)

    def slopes(_: float, w: np.ndarray, h: float) -> np.ndarray:
        W = w.sum(axis=0)
        SA = SA_BULK / (1 - W)
        h_freezing, h_Ih = fc.cp0 * gsw.CT_freezing(SA, P, 0), gsw.pot_enthalpy_ice_freezing(SA, P)
        drive = (h_freezing - (h - W * h_Ih) / (1 - W)) / (h_freezing - h_Ih)
        return tendency(rates, w, drive, DISSIPATION)

    def solved(h: float, w: np.ndarray) -> np.ndarray:
        atol = 0.01 * tolerance * w.sum()
        return solve_ivp(
            slopes, (0, DT), w, "Radau", vectorized=True, args=(h,), rtol=tolerance, atol=atol
        ).y[:, -1]

    return np.transpose([solved(h, w) for h, w in zip(h_pot_bulk, start.T, strict=True)])


def _on_ice() -> list[tuple[str, ...]]:
    h_pot_bulk, start = _icy_cells()
    frazil, SA_bulk, w = fc.FrazilComponent(fc.Grid(P), CONFIG), np.full(CELLS, SA_BULK), start.copy()
    new = frazil.save()

    def again() -> None:
        w[...] = start
        frazil.restore(new)

    ours = best_time(lambda: frazil.grow(SA_bulk, h_pot_bulk, w, DT), 8, again) / CELLS
    sample = h_pot_bulk[:SAMPLE], start[:, :SAMPLE]
    true = _radau(*sample, 1e-7)

    def error(classes: np.ndarray) -> float:
        return np.mean(abs(classes - true).sum(axis=0) / np.maximum(true.sum(axis=0), sample[1].sum(axis=0)))

    for tolerance in (0.1, 0.03, 0.01, 0.003, 0.001):  # the loosest that is as accurate as we are
        began = time.process_time()
        theirs_error = error(_radau(*sample, tolerance))
        theirs = (time.process_time() - began) / SAMPLE
        if theirs_error <= error(w[:, :SAMPLE]):
            break
    return [
        ("`grow`", f"{1e6 * ours:,.2f}", f"{error(w[:, :SAMPLE]):.1e}", "1"),
        (
            f"Radau, with a tolerance of {tolerance}",
            f"{1e6 * theirs:,.0f}",
            f"{theirs_error:.1e}",
            f"{theirs / ours:,.0f}",
        ),
    ]


def main() -> None:
    """Print the tables."""
    ours, reading = _without_ice()
    row = f"{ours:.1f}", f"{reading:.1f}", f"{ours / reading:.2f}"
    print_table("`grow` without ice", ["ns a cell", "reading its arrays, ns a cell", "ratio"], [row])
    print_table(
        "One step of 600 s in icy cells", ["solver", "µs a cell", "error", "relative time"], _on_ice()
    )


if __name__ == "__main__":
    main()
