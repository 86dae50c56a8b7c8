"""`FrazilComponent.rise` on one rank: check the columns that hold ice, then let it float up."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from frazil_coupler.budget import Report
from frazil_coupler.component import buoyancy, checks, diagnosis
from frazil_coupler.component.conversion import wet_cells
from frazil_coupler.component.setting import Setting
from frazil_coupler.engine.tasks import Tally
from frazil_coupler.errors import FrazilError
from frazil_coupler.fields import Deposit
from frazil_coupler.grid import Tile
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10.equilibrium import holds_seawater, within

_PIECE = 2048  # columns at a time


class Rise:
    """Making one checks everything and changes nothing. A column with an invalid cell is left out."""

    def __init__(self, setting: Setting, SA_bulk: Any, h_pot_bulk: Any, w_Ih: Any, w_classes: Any) -> None:
        setting.require_bulk_variables("rise")
        self._config = setting.config
        given = {"SA_bulk": SA_bulk, "h_pot_bulk": h_pot_bulk, "w_Ih": w_Ih} | self._classes(w_classes)
        written = {name: checks.output(name, value) for name, value in given.items()}
        checks.same_shape(written)
        self._tile = tile = Tile(setting.grid, written["w_Ih"].shape)
        read = {"p": setting.pressure(setting.grid, tile.shape), "cell_mass": setting.cell_mass("rise")}
        checks.apart(written, read)

        # A last axis of length 1 lets a single column be indexed as many are.
        self._fields = [tile.columns(name, array)[..., None] for name, array in (read | written).items()]
        self._wet = tile.columns("mask", wet_cells(tile, checks.optional("mask", setting.grid.mask)))[
            ..., None
        ]
        self._moves = np.zeros(self._wet.shape[1:], bool)
        with np.errstate(invalid="ignore"):
            for w in self._fields[4:]:
                self._moves |= ((w != 0) & self._wet).any(axis=0)
            tally = self._check()
        self.report = Report(*tally[:4])
        if tally.first_invalid is not None:
            index = tile.column_index(tally.first_invalid)
            self.report = diagnosis.report(tally, setting.rank, tile, index, written | read)

    def _classes(self, w_classes: Any) -> dict[str, Any]:
        count = len(self._config.rise.classes)
        if w_classes is None and count == 1:
            return {}
        if not hasattr(w_classes, "__len__") or len(w_classes) != count:
            raise FrazilError(
                f"the config has {count} size classes: pass w_classes, with one array like w_Ih for each."
            )
        return {f"w_classes[{n}]": w for n, w in enumerate(w_classes)}

    def _pieces(self) -> Iterator[tuple[tuple[Any, ...], np.ndarray, list[np.ndarray]]]:
        """Columns that hold ice: their index, their mask, and their fields with 0 in dry cells."""
        where = np.nonzero(self._moves)
        for start in range(0, where[0].size, _PIECE):
            at: tuple[Any, ...] = (slice(None), *(index[start : start + _PIECE] for index in where))
            wet = np.ascontiguousarray(self._wet[at])
            fields = [np.zeros(wet.shape) for _ in self._fields]
            for piece, field in zip(fields, self._fields, strict=True):
                np.copyto(piece, field[at], where=wet)
            yield at, wet, fields

    def _check(self) -> Tally:
        ice = negative = invalid = 0
        first = None
        for at, _, (p, mass, SA, h, w, *classes) in self._pieces():
            valid = holds_seawater(SA, h, p, c.SA_BULK_MIN) & within(mass, 0.0, c.CELL_MASS_MAX)
            for fraction in (w, *classes):
                valid &= (fraction >= c.W_IN_MIN) & (fraction < c.W_IN_MAX)
            ice += int(np.count_nonzero(valid & (w > 0)))
            negative += int(np.count_nonzero(valid & (SA < 0)))
            invalid += int(np.count_nonzero(~valid))
            self._moves[at[1:]] = valid.all(axis=0)
            if invalid and first is None:
                level, column = np.argwhere(~valid)[0]
                first = (int(level), *(int(index[column]) for index in at[1:-1]))
        return Tally(int(np.count_nonzero(self._wet)), ice, negative, invalid, first)

    @np.errstate(under="ignore")
    def move(self, dt: float) -> Deposit:
        """Change the fields."""
        deposit = np.zeros((len(Deposit._fields), *self._tile.map_shape))
        interior = self._tile.map_interior(deposit)[..., None]
        for at, wet, (p, mass, *fields) in self._pieces():
            moved, interior[at] = buoyancy.float_up(self._config, dt, wet, p, mass, fields)
            for field, values in zip(self._fields[2:], moved, strict=False):
                piece = field[at]
                np.copyto(piece, values, where=wet, casting="same_kind")
                field[at] = piece
        return Deposit(*(deposit[n, ...] for n in range(len(deposit))))
