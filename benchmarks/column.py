"""The column file at plain `gfortran -O2`, beside a clip at a linear freezing point and beside gsw."""

import subprocess
import tempfile
from pathlib import Path

import gsw
import numpy as np

import frazil_coupler as fc
from benchmarks.measure import best_time, print_table
from frazil_coupler.hosts.fortran import linking

HERE = Path(__file__).parent
SHAPE = (75, 30)  # levels and columns


def _waters() -> tuple[dict[str, np.ndarray], np.ndarray, np.ndarray, np.ndarray]:
    """CT of each kind of water; SA, p and mass."""
    rng = np.random.default_rng(0)
    SA = np.linspace(33.8, 34.7, SHAPE[0])[:, None] + rng.uniform(0, 0.1, SHAPE)
    p = np.linspace(5, 1500, SHAPE[0])[:, None] + np.zeros(SHAPE)
    supercooled = fc.CT_freezing(SA, p) - rng.uniform(0.02, 0.1, SHAPE)
    polar = np.linspace(-1.7, 0.5, SHAPE[0])[:, None] + rng.uniform(0, 0.1, SHAPE)
    polar[:2] = supercooled[:2]
    waters = {
        "warm": rng.uniform(2, 20, SHAPE),
        "polar, the top two levels freezing": polar,
        "all supercooled": supercooled,
    }
    return waters, SA, p, np.full(SHAPE, 1028 * 20.0)


def main() -> None:
    waters, SA, p, mass = _waters()
    h_pot = fc.cp0 * waters["all supercooled"]
    with tempfile.TemporaryDirectory() as name:

        def run(*command: str | Path) -> str:
            return subprocess.run(command, cwd=name, check=True, stdout=subprocess.PIPE, text=True).stdout

        Path(name, "frazil_column.f90").write_text(linking.source("frazil_column.f90"))
        compiling = best_time(lambda: run("gfortran", "-O2", "-c", "frazil_column.f90"), 2)
        host = HERE / "column_clip.f90", HERE / "column_host.f90"
        run("gfortran", "-O2", "-falign-loops=32", *host, "frazil_column.o")  # the clip at its fastest
        rows = []
        for water, CT in waters.items():
            np.array([SA, CT, p, mass, h_pot]).tofile(Path(name, "column.bin"))
            clip, teos10, older, equilibrium, freezing = map(float, run("./a.out").split())
            if freezing != SHAPE[1] * (water != "warm"):
                raise RuntimeError(f"{freezing:g} columns froze in water that is {water}")
            rows.append([water, f"{clip:.2f}", *(f"{ns:.2f} ({ns / clip:.1f}x)" for ns in (teos10, older))])
    print_table(
        f"The column file in heat_only, ns for a cell; it compiles in {compiling:.1f} s",
        ["water", "a clip", "on CT and SA", "on potential temperature and practical salinity"],
        rows,
    )
    peer = best_time(lambda: gsw.frazil_properties_potential_poly(SA, h_pot, p), 200) * 1e9 / SA.size
    print_table(
        "The column file's equilibrium, ns for a cold cell",
        ["frazil_equilibrium", "gsw's _poly", "speed-up"],
        [[f"{equilibrium:.0f}", f"{peer:.0f}", f"{peer / equilibrium:.2f}x"]],
    )


if __name__ == "__main__":
    main()
