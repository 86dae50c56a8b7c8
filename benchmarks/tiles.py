"""The water that the benchmarks work on: a model's tile, and the component's calls on it."""

import math
from collections.abc import Callable

import gsw
import numpy as np

import frazil_coupler as fc
from benchmarks.measure import Work

DT = 600.0
LARGE, SMALL, TINY = ((80, 500, 500), 2), ((75, 30, 30), 4), ((75, 10, 10), 3)  # the interior, and the halo
OWN_VARIABLES = {"host": {"temperature": "potential", "salinity": "practical"}}


class Tile:
    """Fields of (level, row, column), with halos. A fifth of the cells are land, and 5 % are cold.

    The cold cells are the top levels, or scattered at random. The grid has a mask, an area, and full fields
    of pressure and cell mass. With `columns_first`, each column is contiguous, as on an unstructured mesh.
    """

    def __init__(
        self, interior: tuple[int, int, int], halo: int, scattered: bool = False, columns_first: bool = False
    ) -> None:
        levels, rows, row = interior
        shape = (levels, rows + 2 * halo, row + 2 * halo)
        rng = np.random.default_rng(0)
        SA, CT = rng.uniform(30, 36, shape), rng.uniform(0, 20, shape)
        p = np.linspace(0, 1500, levels)[:, None, None] + np.zeros(shape)
        cold = rng.random(shape, np.float32) < 0.05 if scattered else np.zeros(shape, bool)
        cold[: math.ceil(0.05 * levels) * (not scattered)] = True
        CT[cold] = fc.CT_freezing(SA[cold], p[cold]) - rng.uniform(0, 0.1, cold.sum())
        wet = np.ones(shape, bool)
        wet[..., halo + 2 * row // 5 : halo + 3 * row // 5] = False  # a continent across every row

        def laid(field: np.ndarray) -> np.ndarray:
            return np.moveaxis(np.moveaxis(field, 0, 2).copy(), 2, 0) if columns_first else field

        self.cells, self._cold = math.prod(interior), np.nonzero(cold)
        self.SA, self.CT, self.h_pot = laid(SA), laid(CT), laid(fc.cp0 * CT)
        mass, area = laid(np.full(shape, 1028.0 * 1500 / levels)), np.full(shape[1:], 1e8)
        self.grid = fc.Grid(laid(p), laid(wet), mass, area, (0, halo, halo), vertical_axis=0)

    def limit(self) -> Work:
        """Three `np.add(a, 0.0, out=b)`: what the memory allows."""
        pairs = [(a, a.copy("K")) for a in (self.SA, self.h_pot, self.CT)]
        return Work(lambda: [np.add(a, 0.0, out=b) for a, b in pairs])

    def step(self, frazil: fc.FrazilComponent | None = None) -> Work:
        """`step(..., out=)`."""
        frazil = frazil or fc.FrazilComponent(self.grid)
        out = fc.State(*(np.full_like(self.SA, 0.0) for _ in range(3)))
        return _icy(frazil, Work(lambda: frazil.step(self.SA, self.h_pot, out.w_Ih, DT, out=out)))

    def export(self, own_variables: bool = False, check: str = "all") -> Work:
        """`export` in place. The cold cells are cooled again before each call."""
        frazil = fc.FrazilComponent(
            self.grid, {"export": {"check": check}} | (OWN_VARIABLES if own_variables else {})
        )
        fields = [self.SA.copy("K"), self.CT.copy("K")]
        if own_variables:
            fields[0][...], fields[1][...] = gsw.SP_from_SR(self.SA), gsw.pt_from_CT(self.SA, self.CT)
        return _icy(frazil, Work(lambda: frazil.export(fields[0], fields[1], DT), self._restorer(fields)))

    def rise(self) -> Work:
        """`rise`, from the equilibrium each time."""
        frazil = fc.FrazilComponent(self.grid)
        w_Ih = np.zeros_like(self.SA)
        frazil.step(self.SA, self.h_pot, w_Ih, out=(np.empty_like(w_Ih), np.empty_like(w_Ih), w_Ih))
        fields = [self.SA.copy("K"), self.h_pot.copy("K"), w_Ih]
        return _icy(frazil, Work(lambda: frazil.rise(fields[0], fields[1], w_Ih, DT), self._restorer(fields)))

    def _restorer(self, fields: list[np.ndarray]) -> Callable[[], None]:
        depth = self._cold[0].max() + 1
        tops = [field[:depth].copy() for field in fields]

        def restore() -> None:
            for field, top in zip(fields, tops, strict=True):
                field[:depth] = top

        return restore


def _icy(frazil: fc.FrazilComponent, work: Work) -> Work:
    for _ in range(2):
        work.prepare()
        work.run()
    if not frazil.report.ice_cells:
        raise RuntimeError("the benchmark has no ice")
    return work
