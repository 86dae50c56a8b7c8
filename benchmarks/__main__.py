"""Everything beside its peer: the tables and the picture of docs/performance.md."""

import argparse
import subprocess
import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks import column, component, fortran, functions, growth, ranks

OURS, PEER = "#0b6fa4", "#7f888f"


def draw(times: dict[str, tuple[float, float]], by_size: dict[int, tuple[float, float]], path: Path) -> None:
    """Our cost beside the peer's."""
    figure = Figure(figsize=(12, 4.2), layout="constrained")
    dots, sizes = figure.subplots(1, 2, width_ratios=(3, 2))
    ours, theirs = np.transpose(list(times.values()))
    y = np.arange(len(times))
    dots.hlines(y, ours, theirs, color=PEER, linewidth=0.5)
    for values, color, label in ((ours, OURS, "frazil-coupler"), (theirs, PEER, "gsw")):
        dots.plot(values, y, "o", color=color, label=label)
        for point in zip(values, y, strict=True):
            dots.annotate(f"{point[0]:,.0f}", point, (0, 5), textcoords="offset points", ha="center")
    dots.set(xscale="log", xlim=(1, 3 * theirs.max()), xlabel="ns a cold cell", title="Functions")
    dots.xaxis.set_major_formatter("{x:,g}")
    dots.set_yticks(y, list(times))
    dots.set_ylim(len(y) - 0.5, -0.9)
    dots.legend(loc="lower right")

    ours, limit = np.transpose(list(by_size.values()))
    sizes.semilogx(list(by_size), ours, "o-", color=OURS, label="step(..., out=)")
    sizes.semilogx(list(by_size), limit, "o-", color=PEER, label="three np.add: the memory's limit")
    sizes.set(xlabel="cells, 5 % of them cold", ylabel="ns a cell", ylim=0, title="The component")
    sizes.legend(frameon=False)
    for axes in (dots, sizes):
        axes.spines[["top", "right"]].set_visible(False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100)


parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument(
    "--plot", type=Path, default=Path("output/performance.png"), help="where the picture goes"
)
plot = parser.parse_args().plot
draw(functions.main(), component.main(), plot)
column.main()
fortran.main()
growth.main()
ranks.main()
subprocess.run([sys.executable, "-m", "benchmarks.in_jax"], check=True)
print(f"\nThe picture is {plot}.")
