"""What the history and the restart hold of an ocean."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from frazil_coupler import parallel
from frazil_coupler.component.coupling import MEMORY
from frazil_coupler.driver.files.records import FILL, TIME, Entry, Slab
from frazil_coupler.driver.model import crystals, flow, ledger
from frazil_coupler.driver.model.ocean import Ocean
from frazil_coupler.fields import FIELDS
from frazil_coupler.teos10.constants import cp0
from frazil_coupler.thermo import CT_freezing

_CELLS, _COLUMNS = ("z", "y", "x"), ("y", "x")
TARGETS = ("SA_bulk_target", "h_pot_bulk_target")


def _entry(dimensions: tuple[str, ...], values: Any, long_name: str, units: str, **more: str) -> Entry:
    return Entry(dimensions, values, {"long_name": long_name, "units": units, **more})


def _in_cells(values: Any, about: Mapping[str, Any], dimensions: tuple[str, ...] = (TIME, *_CELLS)) -> Entry:
    return Entry(dimensions, values, {**about, "_FillValue": FILL, "coordinates": "depth"})


def _distance(axis: str, count: int, width: float) -> Entry:
    """Without the standard name of a plane's axis, CF tools take it for a longitude or a latitude."""
    about = {"axis": axis.upper(), "standard_name": f"projection_{axis}_coordinate"}
    return _entry((axis,), (np.arange(count) + 0.5) * width, f"distance along {axis}", "m", **about)


def fixed(ocean: Ocean) -> dict[str, Entry]:
    """The grid, which both files hold."""
    cells, geometry = ocean.config.grid, ocean.geometry
    layer = {"long_name": "layer, from the top", "standard_name": "model_level_number", "units": "1"}
    return {
        "x": _distance("x", cells.nx, cells.dx),
        "y": _distance("y", cells.ny, cells.dy),
        "z": Entry(("z",), np.arange(cells.nz) + 1, {**layer, "axis": "Z", "positive": "down"}, "i4"),
        "draft": _entry(_COLUMNS, geometry.draft, "depth of the ice shelf's base", "m"),
        "bed": _entry(_COLUMNS, geometry.bed, "depth of the sea bed", "m"),
        "mask": Entry(_CELLS, geometry.wet.view(np.int8), FIELDS["mask"].attributes, "i1"),
        "depth": _entry(
            _CELLS, geometry.depth, "depth of the cell's centre", "m", standard_name="depth", positive="down"
        ),
        "thickness": _entry(_CELLS, geometry.thickness, "thickness", "m", standard_name="cell_thickness"),
        "cell_mass": Entry(_CELLS, ocean.cell_mass, FIELDS["cell_mass"].attributes),
        **({} if ocean.config.lift.pressure else {"p": _in_cells(ocean.p, FIELDS["p"].attributes, _CELLS)}),
    }


def streamfunction(ocean: Ocean) -> dict[str, Entry]:
    """The steady flow, for the history's pictures."""
    stream = flow.overturning_in_cells(ocean.config.flow, ocean.geometry) + 0.0  # never -0
    return {"overturning": _entry(_CELLS, stream, "transport along x above the cell's centre", "m2 s-1")}


def _of_a_class(ocean: Ocean, name: str) -> dict[str, Any]:
    about = {"long_name": "ice mass fraction of one size class", "units": "1"}
    if not ocean.grows:
        return about | {"long_name": f"{about['long_name']}, before phase two"}
    radius = ocean.config.frazil.rise.classes[int(name.removeprefix("w_Ih_")) - 1].radius
    return about | {"radius_in_m": radius}


def _state(ocean: Ocean, columns: list[str]) -> dict[str, Entry]:
    since = "seconds since 2000-01-01 00:00:00"
    entries = {
        TIME: _entry((TIME,), ocean.time, "time", since, standard_name="time", axis="T", calendar="standard"),
        "step": Entry((TIME,), ocean.step, {"long_name": "steps taken", "units": "1"}, "i4"),
        **({"p": _in_cells(ocean.p, FIELDS["p"].attributes)} if ocean.config.lift.pressure else {}),
    }
    for name, values in ocean.fields().items():
        about = FIELDS[name].attributes if name in FIELDS else _of_a_class(ocean, name)
        entries[name] = _in_cells(values, about)
    for name in columns:
        if term := ledger.BY_COLUMN.get(name):
            long_name = f"{term.budget} {'gained' if term.sign > 0 else 'lost'} by {term.process}"
            description = f"{long_name} since the start", f"{ledger.UNITS[term.budget]} m-2"
        else:
            description = ledger.DIAGNOSTICS[name]
        entries[name] = _entry((TIME, *_COLUMNS), ocean.ledger.columns[name], *description)
    return entries


def _growth(ocean: Ocean) -> dict[str, Entry]:
    """The supercooling that the crystals have left, and their sizes. Collective."""
    cold = ocean.remaining_supercooling()
    counts = (ocean.geometry.wet & np.isfinite(cold))[ocean.domain.interior]
    coldest = parallel.largest(ocean.comm, cold[ocean.domain.interior][counts].max(initial=-np.inf))
    return {
        "remaining_supercooling": _in_cells(
            cold, {"long_name": "supercooling of the water between the crystals", "units": "K"}
        ),
        "largest_supercooling": _entry((TIME,), coldest, "largest remaining supercooling in the box", "K"),
        "mean_radius": _in_cells(
            crystals.mean_radius(ocean.classes, ocean.config.frazil.rise, FILL),
            {"long_name": "radius of the crystals, weighted by their mass", "units": "m"},
        ),
        "last_class_share": _entry(
            (TIME,),
            ocean.last_class_share(),
            "part of the suspended ice that is in the largest size class",
            "1",
        ),
    }


def history_record(ocean: Ocean) -> dict[str, Entry]:
    """One record of the history. Collective."""
    entries = _state(ocean, ["deposited_ice", *ledger.DIAGNOSTICS])
    cold = CT_freezing(entries["SA_bulk"].values, ocean.p) - entries["h_pot_bulk"].values / cp0
    entries["supercooling"] = _in_cells(cold, FIELDS["supercooling"].attributes)
    if ocean.grows:
        entries |= _growth(ocean)
    for name, budget in ocean.ledger.budgets().items():
        units = ledger.UNITS[name]
        entries[f"{name}_total"] = _entry((TIME,), budget.now, f"{name} in the water", units)
        for process, gain in budget.gains.items():
            entries[f"{name}_by_{process.replace(' ', '_')}"] = _entry(
                (TIME,), gain, f"{name} gained by {process} since the start", units
            )
        entries[f"{name}_residual"] = _entry(
            (TIME,), budget.residual, f"unexplained {name}, relative to the budget's largest entry", "1"
        )
    return entries


def restart_record(ocean: Ocean) -> dict[str, Entry]:
    """All that changes in a run."""
    entries = _state(ocean, list(ocean.ledger.columns))
    for name, total in ocean.ledger.totals.items():
        budget = ledger.IN_TOTAL[name].budget if name in ledger.IN_TOTAL else name.partition("_")[0]
        entries[name] = _entry((TIME,), total, f"{name.replace('_', ' ')}, whole box", ledger.UNITS[budget])
    if ocean.grows:
        about = {"long_name": "ice that growth had yet to freeze in its last call", "units": "1"}
        entries[MEMORY] = _in_cells(ocean.frazil.save()[MEMORY], about)
    # A start file may be gone or rewritten by the time that the run resumes.
    if ocean.config.start.file is not None and any(ocean.config.restoring.weight):
        for name, values in zip(TARGETS, ocean.forcing.targets(), strict=True):
            units = FIELDS[name.removesuffix("_target")].attributes["units"]
            entries[name] = _entry(
                (TIME, *_CELLS), values, "what restoring relaxes towards, where it acts", units
            )
    return entries


def slabs(ocean: Ocean, entries: Mapping[str, Entry]) -> Iterator[Slab]:
    """The entries' global values, a little at a time. Collective: only rank 0's slabs are whole."""
    for name, (dimensions, values, attributes, _) in entries.items():
        if dimensions[-2:] != _COLUMNS:
            yield Slab(name, (), values)
            continue
        field = np.where(ocean.geometry.wet, values, FILL) if "_FillValue" in attributes else values
        for levels, slab in ocean.domain.slabs(field):
            yield Slab(name, (levels,), slab)
