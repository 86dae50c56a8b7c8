"""The library, the shim and the one file: on small tiles, beside a clip, and on cold cells beside gsw."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import gsw
import numpy as np

import frazil_coupler as fc
from benchmarks.measure import best_time, print_table
from benchmarks.tiles import DT, SMALL, TINY, Tile
from frazil_coupler.hosts.fortran import linking

HOST = Path(__file__).with_name("tile_host.F90")
ROW_HOST = [HOST.with_name("column_clip.f90"), HOST.with_name("row_host.f90")]
COLD = (20, 100, 100)
FLANG = next(filter(shutil.which, ("flang", "flang-new", "flang-new-19")), None)
PLAIN_BUILDS = [("gfortran", "-O3", "-march=native"), ("gfortran", "-O2")]
PLAIN_BUILDS += [(FLANG, "-O3", "-march=native")] if FLANG else []


def _timed(program: Path, halo: int, *fields: np.ndarray) -> dict[str, float]:
    """In ns a cell of the interior, for each way. The fields are those that the program reads."""
    shape = fields[0].shape
    np.concatenate([[*shape[::-1], halo], np.ravel(fields)]).tofile(program.with_name("tile.bin"))
    lines = subprocess.check_output([program], cwd=program.parent, text=True, timeout=600).splitlines()
    cells = shape[0] * (shape[1] - 2 * halo) * (shape[2] - 2 * halo)
    return {way: 1e9 * float(seconds) / cells for way, seconds in map(str.split, lines)}


def _least(rounds: list[dict[str, float]]) -> dict[str, float]:
    return {way: min(times[way] for times in rounds) for way in rounds[0]}


def _small_tiles(library: Path) -> Iterator[tuple[str, ...]]:
    def timed(interior: tuple[int, int, int], halo: int) -> dict[str, float]:
        tile = Tile(interior, halo)
        grid = map(np.asarray, (tile.grid.p, tile.grid.cell_mass, tile.grid.mask))
        return _timed(library, halo, tile.SA, tile.h_pot, *grid)

    rounds = [(timed(*SMALL), timed(*TINY)) for _ in range(4)]
    small, tiny = (_least([pair[n] for pair in rounds]) for n in range(2))
    for way, label in (("array", "`frazil_equilibrate`"), ("shim", "the shim's `step`, with totals")):
        yield label, f"{small[way]:.1f}", f"{tiny[way]:.1f}", f"{tiny[way] / small[way]:.2f}"


def _row(program: Path) -> Iterator[tuple[str, ...]]:
    times = list(map(float, subprocess.check_output([program], text=True, timeout=600).split()))
    labels = "a clip at a linear freezing point", "`frazil_export`", 'with `check="cold"`', "its fixed cost"
    for label, ns in zip(labels, times, strict=True):
        yield label, f"{ns:.2f}", f"{ns / times[0]:.2f}"


def _cold_cells(library: Path) -> Iterator[tuple[str, ...]]:
    SA, p, w = (
        np.random.default_rng(0)
        .uniform([30, 0, 0], [36, 1500, 0.02], (*COLD, 3))
        .transpose(3, 0, 1, 2)
        .copy()
    )
    bulk, ones = fc.bulk_properties(SA, fc.CT_freezing(SA, p), w, p), np.ones(COLD)

    def beside_gsw(program: Path | None) -> dict[str, float]:
        rounds = []
        for _ in range(4):
            theirs = best_time(lambda: gsw.frazil_properties_potential_poly(*bulk, p), 3)
            ours = (
                _timed(program, 0, *bulk, p, ones, ones)
                if program
                else {"array": 1e9 / w.size * best_time(step, 50)}
            )
            rounds.append(ours | {"gsw": 1e9 * theirs / w.size})
        return _least(rounds)

    def row(label: str, times: dict[str, float], way: str = "array") -> tuple[str, ...]:
        return label, f"{times[way]:.1f}", f"{times['gsw']:.0f}", f"{times[way] / times['gsw']:.3f}"

    frazil = fc.FrazilComponent(fc.Grid(p, ones > 0, ones, ones[0], vertical_axis=0))
    out = frazil.step(*bulk, w)

    def step() -> object:
        return frazil.step(*bulk, out.w_Ih, DT, out=out)

    yield row("`step`, from Python, with totals", beside_gsw(None))
    times = beside_gsw(library)
    yield row("the library's `frazil_equilibrate`", times)
    yield row("its elemental routine", times, "elemental")
    for n, command in enumerate(PLAIN_BUILDS):
        folder = library.parent / str(n)
        folder.mkdir()
        (folder / linking.PLAIN).write_text(linking.source(linking.PLAIN))
        began = time.perf_counter()
        subprocess.run([*command, "-c", linking.PLAIN], cwd=folder, check=True)
        seconds = time.perf_counter() - began
        subprocess.run([*command, "-DPLAIN", HOST, "frazil_plain.o", "-o", "host"], cwd=folder, check=True)
        times = beside_gsw(folder / "host")
        yield row(f"the one file, by `{' '.join(command)}`, which takes {seconds:.0f} s", times)
        yield row("its elemental routine", times, "elemental")


def main() -> None:
    """Print the tables."""
    with tempfile.TemporaryDirectory() as folder:
        to_compile, to_link = linking.flags("shim")
        library, row = Path(folder, "host"), Path(folder, "row")
        for sources, program in (([HOST], library), (ROW_HOST, row)):
            options = "-O2", "-falign-loops=32"  # or the clip's time varies by a third with its address
            subprocess.run(
                ["gfortran", *options, *to_compile, *sources, *to_link, "-o", program], cwd=folder, check=True
            )
        print_table("A row of 30 x 75 warm cells", ["call", "ns a cell", "over the clip"], _row(row))
        header = ["call", "75 x 30 x 30, ns a cell", "75 x 10 x 10, ns a cell", "ratio"]
        print_table("Small tiles, from Fortran", header, _small_tiles(library))
        header = ["call", "ns a cell", "gsw's `_poly`, ns a cell", "ratio"]
        print_table("200,000 cells that are all cold", header, _cold_cells(library))


if __name__ == "__main__":
    main()
