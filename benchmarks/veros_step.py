"""What the plugin adds to a step of Veros: `python -m benchmarks.veros_step`.

Both are timed in the same steps of the example, by Veros's own timers, once the polynya is freezing.
"""

import statistics
import time

from veros import logger, runtime_settings

SPIN_UP, STEPS = 12, 15
GRIDS = [(24, 24, 16), (48, 48, 24), (96, 96, 32)]  # the second is the example's own


def measure(nx: int, ny: int, nz: int) -> str:
    """One row of the table."""
    from examples.veros.polynya import Polynya

    model = Polynya(override={"nx": nx, "ny": ny, "nz": nz})
    model.setup()
    state = model.state
    for diagnostic in state.diagnostics.values():
        diagnostic.output_frequency = None
    veros, plugin = [], []
    for step in range(SPIN_UP + STEPS):
        start = time.perf_counter()
        model.step(state)
        elapsed = time.perf_counter() - start
        if step >= SPIN_UP:
            plugin.append(state.timers["plugins"].last_time)
            veros.append(elapsed - plugin[-1])
    freezing = (state.variables.frazil_ice_flux[2:-2, 2:-2] > 0).mean()
    if not freezing:
        raise RuntimeError("no ice formed, so the timing would flatter the plugin")
    alone, added = statistics.median(veros), statistics.median(plugin)
    times = f"{1e3 * alone:.1f} | {1e3 * added:.2f} | {added / alone:.2%}"
    return f"| {nx} x {ny} x {nz} | {freezing:.0%} | {times} |"


def main(grids: list[tuple[int, int, int]] = GRIDS) -> None:
    """Print the table."""
    runtime_settings.diskless_mode = True
    logger.disable("")
    print("| grid | columns freezing | Veros, ms | plugin, ms | added |\n" + "|---" * 5 + "|")
    for grid in grids:
        print(measure(*grid), flush=True)


if __name__ == "__main__":
    main()
