"""Joins the coupled job, and equilibrates the ocean's fields until YAC's clock runs out."""

import sys
import time
from typing import Any

import numpy as np
import yac

from frazil_coupler import launcher, parallel
from frazil_coupler.component import FrazilComponent
from frazil_coupler.errors import FrazilError
from frazil_coupler.fields import State
from frazil_coupler.grid import Grid
from frazil_coupler.hosts.yac import columns
from frazil_coupler.hosts.yac.config import YacConfig
from frazil_coupler.teos10.constants import cp0

# YAC leaves alone a column that has no match. No ocean sends this number, even on land.
_NOT_RECEIVED = -1.234567e300
_IN_TIME = " The ocean must define its grid and its fields before it calls sync_def."


class Server:
    """One rank of the executable. Making one is collective over the whole job."""

    def __init__(self, config: YacConfig) -> None:
        self._config = config
        self._yac = yac.YAC()
        self._component = self._yac.def_comp(config.component)
        self.comm = self._component.comp_comm

    def serve(self) -> str:
        """Define the coupling and run it; return a summary. After a FrazilError the job must be aborted."""
        config, comm = self._config, self.comm
        launcher.require_same(
            comm, config.model_dump(), "Give every rank of this executable the same config."
        )
        with parallel.together(comm):
            slab = columns.read(config, comm.rank, comm.size)
        positions = comm.gather(np.array(slab[:2]))
        with parallel.together(comm):
            if positions:
                columns.require_distinct(config, *np.concatenate(positions, axis=1))
        self._columns = columns.even_out(slab, comm)
        self._couple()
        return self._run()

    def _ocean_fields(self) -> tuple[int, str]:
        """The number of levels and the time step that all of the ocean's fields share."""
        ocean, coupler = self._config.ocean, self._yac
        others = [name for name in coupler.component_names if name != self._config.component]
        if not others:
            raise FrazilError(
                "there is no other component in this job. Start both in one line, as in "
                "`mpiexec -n 4 ./ocean : -n 2 frazil-coupler yac frazil.yaml`."
            )
        _require("ocean.component", ocean.component, others)
        _require("ocean.grid", ocean.grid, coupler.get_comp_grid_names(ocean.component), _IN_TIME)
        where = ocean.component, ocean.grid
        defined = [n for n in coupler.get_field_names(*where) if coupler.get_field_collection_size(*where, n)]
        found = {}
        for part in ("puts", "gets"):
            for key, name in getattr(ocean, part):
                if name:
                    _require(f"ocean.{part}.{key}", name, defined, _IN_TIME)
                    found[name] = (
                        coupler.get_field_collection_size(*where, name),
                        coupler.get_field_timestep(*where, name),
                    )
        if len(set(found.values())) > 1:
            listed = "; ".join(f"{name} has {levels} and {step}" for name, (levels, step) in found.items())
            raise FrazilError(
                f"the ocean's fields must share their levels and their time step, but {listed}."
            )
        levels, step = found[ocean.puts.SA_bulk]
        for key in ("p", "mask"):
            values = getattr(self._columns, key)
            if values is not None and len(values) != levels and (key == "p" or len(values) > 1):
                raise FrazilError(
                    f"the ocean's fields have {levels} levels, but grid.{key} has {len(values)} in "
                    f"{self._config.grid.file}. Give the file of the ocean's own grid."
                )
        return levels, step

    def _couple(self) -> None:
        config, ocean, coupler = self._config, self._config.ocean, self._yac
        grid_name, place = f"{config.component}_grid", self._columns[:2]
        points = yac.CloudGrid(grid_name, *place).def_points(*place)
        coupler.sync_def()
        with parallel.together(self.comm):
            self._levels, step = self._ocean_fields()
        # One neighbour has the weight 1, so the bits survive.
        same_column = yac.InterpolationStack()
        same_column.add_nnn(yac.NNNReductionType.AVG, 1, np.radians(config.grid.tolerance))

        def couple(name: str, incoming: bool) -> Any:
            field = yac.Field.create(
                name, self._component, points, self._levels, step, yac.TimeUnit.ISO_FORMAT
            )
            ends = [(ocean.component, ocean.grid, name), (config.component, grid_name, name)]
            source, target = ends if incoming else ends[::-1]
            coupler.def_couple(
                *source, *target, step, yac.TimeUnit.ISO_FORMAT, yac.Reduction.TIME_NONE, same_column,
                src_lag=ocean.lag, tgt_lag=ocean.lag,
            )  # fmt: skip
            return field

        self._incoming = {key: couple(name, True) for key, name in ocean.puts if name}
        self._outgoing = [couple(name, False) for _, name in ocean.gets]
        coupler.enddef()

    def _run(self) -> str:
        config, mask = self._config, self._columns.mask
        shape = self._levels, self._columns.longitude.size
        given = {key: np.full(shape, _NOT_RECEIVED) for key in self._incoming}
        bulk = given["SA_bulk"], given["h_pot_bulk"], given["w_Ih"]
        p = given["p"] if self._columns.p is None else self._columns.p
        grid = Grid(p, mask, latitude=np.degrees(self._columns.latitude))
        frazil = FrazilComponent(grid, config.frazil, self.comm)
        state = State(*np.zeros((3, *shape)))
        exchanges, warned = 0, False
        while self._incoming["SA_bulk"].action != yac.Action.OUT_OF_BOUND:
            when = self._incoming["SA_bulk"].datetime
            self._receive(given, when)
            if not exchanges:
                with parallel.together(self.comm):
                    self._require_matches(given)
            if config.frazil.on_invalid == "flag":  # an invalid cell goes back as it came
                for output, values, unit in zip(state, bulk, (1.0, cp0, 1.0), strict=True):
                    np.divide(values, unit, out=output, where=True if mask is None else mask)
            try:
                frazil.step(*bulk, out=state)
            except FrazilError as error:
                failed = next(filter(None, parallel.from_all(self.comm, self._whereabouts(frazil))), "")
                raise FrazilError(f"at {when}{failed}: {error}") from error
            if frazil.report.invalid_cells and not warned:
                warned = True
                where = f"at {when}{self._whereabouts(frazil)}"
                sys.stderr.write(f"frazil-coupler: warning, given once: {where}: {frazil.report.message}\n")
            for field, values in zip(self._outgoing, state, strict=True):
                field.put(values)
            exchanges += 1
        totals = frazil.totals()
        return (
            f"{exchanges} exchanges with {config.ocean.component}. In the last, {totals.ice_cells} of "
            f"{totals.wet_cells} wet cells held ice, and {totals.invalid_cells} were invalid."
        )

    def _receive(self, given: dict[str, np.ndarray], when: str) -> None:
        """Poll: an ocean that finishes early says nothing, and a blocking get would never return."""
        ocean, start = self._config.ocean, time.monotonic()
        for key, field in self._incoming.items():
            field.get(given[key], asyn=True)
        for field in self._incoming.values():
            while not field.test():
                waited = time.monotonic() - start
                if waited > ocean.timeout:
                    raise FrazilError(
                        f"{ocean.component} has not put {field.name} for {when} in {ocean.timeout:g} s. "
                        "If it has finished, check its end date and ocean.lag; or raise ocean.timeout."
                    )
                time.sleep(min(waited / 100, 1e-3))

    def _require_matches(self, given: dict[str, np.ndarray]) -> None:
        missing = np.any([(values == _NOT_RECEIVED).all(axis=0) for values in given.values()], axis=0)
        if missing.any():
            where = columns.position(*self._columns[:2], missing.argmax())
            raise FrazilError(
                f"wet columns of {self._config.grid.file} are not among the ocean's, such as the one at "
                f"{where}. Check the positions and the mask, or raise grid.tolerance."
            )

    def _whereabouts(self, frazil: FrazilComponent) -> str:
        """An index into this executable's share of the columns tells the ocean's user little."""
        cell = frazil.report.first_invalid
        if cell is None:
            return ""
        return f", {columns.position(*self._columns[:2], cell[1])}, level {cell[0]} counting from 0"


def _require(key: str, name: str, known: list[str], advice: str = "") -> None:
    if name not in known:
        listed = ", ".join(sorted(known)) or "none"
        raise FrazilError(f"{key} is {name}, which this job does not define. It has: {listed}.{advice}")
