"""Both of Carstens's (1966) tank runs, with the crystals of configs/tank.yaml.

python examples/tank.py [PICTURE]
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from matplotlib.figure import Figure

import frazil_coupler as fc

CONFIG = yaml.safe_load((Path(__file__).parent.parent / "configs" / "tank.yaml").read_text())["frazil"]
COOLING, DISSIPATION = np.array([1400.0, 550.0]), np.array([1.2e-3, 3.8e-4])  # W/m3; W/kg
PEAKS = [(241, 62), (390, 40)]  # as published: s, and mK to about 10
WATER, HEAT_CAPACITY = 1000.0, 4219.0  # kg/m3 and J/(kg K), of fresh water
TIMES = np.arange(0, 601, 5)  # s


def supercooling(config: dict[str, Any]) -> np.ndarray:
    """In mK, as a thermometer reads it, by run and time. Each run is one cell."""
    frazil = fc.FrazilComponent(fc.Grid(p=0.0), config)
    SA_bulk, w_classes = np.zeros(2), np.zeros((len(config["rise"]["classes"]), 2))
    freezing = fc.CT_freezing(SA_bulk, 0.0)
    h_pot_bulk, cold = fc.cp0 * freezing, []
    for dt in np.diff(TIMES, prepend=0).tolist():
        h_pot_bulk -= COOLING / WATER * dt
        cold.append(freezing - frazil.grow(SA_bulk, h_pot_bulk, w_classes, dt, dissipation=DISSIPATION).CT)
    return 1000 * fc.cp0 / HEAT_CAPACITY * np.transpose(cold)


def main(picture: str = "tank.png") -> None:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    fitted = supercooling(CONFIG)
    default = supercooling(CONFIG | {"growth": {"seed_radius": CONFIG["growth"]["seed_radius"]}})
    for run, axes in enumerate(figure.subplots(1, 2, sharey=True)):
        axes.plot(TIMES, fitted[run], label="configs/tank.yaml")
        axes.plot(TIMES, default[run], "--", color="0.5", label="the same crystals, with default growth")
        axes.errorbar(*PEAKS[run], yerr=10, fmt="o", color="C3", label="the peak that Carstens measured")
        axes.set(title=f"cooled by {COOLING[run]:,.0f} W/m³", xlabel="s", xlim=(0, 600), ylim=(0, 120))
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].set_ylabel("supercooling (mK)")
    figure.axes[1].legend(frameon=False, loc="upper left")
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
