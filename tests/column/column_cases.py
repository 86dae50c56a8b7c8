"""The one table of cases for the column file in both languages, and the library's answers to it."""

from functools import cache
from itertools import product
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np
from launch import launch

import frazil_coupler as fc

LEVELS = 8
MODES = ("brine", "heat_only", "surface")
SIGNALLING = np.uint64(0x7FF4000000000000).view(float)


class Options(NamedTuple):
    """In the order of frazil_options."""

    potential_temperature: bool = False
    practical_salinity: bool = False
    mode: int = 0
    heat_capacity: float = 0.0
    heat_of_fusion: float = 0.0
    ice_salinity: float = 0.0
    max_fraction: float = 1.0
    to_salinity: float = 1.0
    to_degC: float = 1.0
    to_dbar: float = 1.0
    to_mass: float = 1.0


class Tile(NamedTuple):
    """Fields of (level, column)."""

    S: np.ndarray
    T: np.ndarray
    p: np.ndarray
    mass: np.ndarray


TERMS = [
    {},
    {"heat_capacity": 3985.0},
    {"potential_temperature": True, "practical_salinity": True},
    {"potential_temperature": True, "practical_salinity": True, "heat_capacity": 3996.0},
]
RECEIVERS = [
    {},
    {"mode": 1},
    {"mode": 2},
    {"max_fraction": 2e-3},
    {"max_fraction": 0.0},
    {"ice_salinity": 4.0},
    {"heat_of_fusion": 3.337e5, "ice_salinity": 4.0, "max_fraction": 0.1},
    {"heat_of_fusion": 2e5, "max_fraction": 2e-3},
    {"heat_of_fusion": 6e5},
]
OPTIONS = [Options(**terms, **receiver) for terms, receiver in product(TERMS, RECEIVERS)]


def _columns():
    """The names of the columns, their fields, and the cells that are bad or dry."""
    random = np.random.default_rng(22)
    k = np.arange(LEVELS)

    def column(above, S=34.5, p=5.0 + 10 * k, mass=1e4, bad=(), **fields):
        S, above, p, mass = (np.array(np.broadcast_to(x, LEVELS), float) for x in (S, above, p, mass))
        T = fc.CT_freezing(S.clip(0), p.clip(max=1e4)) + above
        values = {"S": S, "T": T, "p": p, "mass": mass}
        for name, value in fields.items():
            values[name[4:]][list(bad)] = value
        return *values.values(), np.isin(k, bad)

    cold_top, cold_bottom = np.where(k < 3, -0.05, 0.4), np.where(k > 5, -0.3, 0.02)
    columns = {
        "warm": column(12.0),
        "cool": column(0.3),
        "land": column(-1.0, mass=0.0),
        "cold top": column(cold_top),
        "cold bottom": column(cold_bottom),
        "all melts": column(np.where(k == 6, -0.1, 0.06)),
        "melts in warm water": column(np.where(k == 6, -1.0, 25.0)),
        "under a shelf": column(cold_top[::-1] - 0.2, p=800 + 10.0 * k, mass=1e4 * (k > 1) * (k < 7)),
        "above sea level": column(cold_top, p=-3.0 + k),
        "lake": column(cold_top, S=0.0),
        "undershoot": column(cold_top, S=np.where(k == 1, -0.5, 3.0)),
        "deep and salty": column(cold_bottom, S=49.0, p=3930 + 10.0 * k),
        "warm beyond the range": column(
            cold_top + 9 * (k > 5), S=np.where(k == 7, 70.0, 35), p=np.where(k > 5, 9e3, k)
        ),
        "abyss": column(np.where(k < 2, -0.1, 5.0), p=850.0 * k),
        "strongly cooled": column(-6.0, S=20.0),
        "thin top": column(-0.4, mass=np.where(k < 4, 2.0, 1e4)),
        "thin and cold": column(-1.5, mass=np.where(k < 7, 5.0, 1e3)),
        "thin floor": column(-0.9, mass=np.where(k < 7, 1e4, 1.0)),
        "vanished layers": column(-0.1, mass=np.where(k % 3, 1e4, 1e-7)),
        "all vanished": column(-0.1, mass=1e-7),
        "vanished and out of order": column(
            -0.1, p=np.where(k == 4, 0, 10.0 * k), mass=1e4 ** (k != 4) / 1e3
        ),
        "too deep": column(-0.2, p=np.where(k == 7, 4100, k), bad=[7]),
        "too salty": column(-0.2, S=np.where(k == 0, 52, 34), bad=[0]),
        "kelvin": column(cold_bottom, bad=[2], bad_T=271.3),
        "pascal": column(cold_bottom, bad=[5], bad_p=5e5),
        "negative mass": column(cold_bottom, bad=[0], bad_mass=-1.0),
        "all warm but for NaN": column(12.0, bad=[3], bad_T=np.nan),
    }
    for name, value in product(Tile._fields, (np.nan, SIGNALLING, -np.inf, 1e308, -9999.0)):
        columns[f"{name} is {value} {len(columns)}"] = column(-0.1, bad=[0, 4], **{f"bad_{name}": value})
    for n in range(40):
        p = np.sort(random.uniform(0, random.choice([100, 4000]), LEVELS))
        S, above = random.uniform(0, 45) + random.random(LEVELS), random.uniform(-0.5, 0.5, LEVELS)
        columns[f"random {n}"] = column(above, S, p, random.uniform(5e3, 1e4, LEVELS))
    *fields, bad = np.moveaxis(list(columns.values()), 0, -1)
    with np.errstate(invalid="ignore"):
        dry = fields[3] == 0
    for field in fields[:3]:
        field[dry] = SIGNALLING
    return list(columns), Tile(*fields), bad > 0, dry


NAMES, COLUMNS, BAD, DRY = _columns()


def _cells():
    """Equilibria over the whole range and on its edges, then warm water. T holds h_pot_bulk."""
    random = np.random.default_rng(23)
    SA, p = np.sin(random.uniform(0, np.pi / 2, (2, LEVELS, 300))) ** 2 * [[[50]], [[4010]]] - [[[0]], [[10]]]
    w = 0.9 * 10 ** random.uniform(-9, 0, SA.shape)
    SA[:, :8], p[:, 4:12:2], w[0] = np.repeat([0, 50], 4), 4000, 0.9
    h = (1 - w) * fc.cp0 * fc.CT_freezing(SA, p) + w * fc.pot_enthalpy_ice_freezing(SA, p)
    w[-1], h[-1] = 0, fc.cp0 * (fc.CT_freezing(SA[-1], p[-1]) + 10 ** random.uniform(-9, 1.5, 300))
    return Tile((1 - w) * SA, h, p, 0 * p)


CELLS = _cells()


@cache
def library(how):
    """What `export` makes of COLUMNS, where the bad cells are land to it."""
    export = {"mode": MODES[how.mode], "heat_of_fusion": how.heat_of_fusion, "ice_salinity": how.ice_salinity}
    export = {key: value for key, value in export.items() if value}
    host = {
        "temperature": "potential" if how.potential_temperature else "conservative",
        "salinity": "practical" if how.practical_salinity else "absolute",
        "heat_capacity": how.heat_capacity or None,
    }
    if how.max_fraction < 1:
        export["max_fraction"] = how.max_fraction
    grid = fc.Grid(COLUMNS.p, mask=~(BAD | DRY), cell_mass=COLUMNS.mass, vertical_axis=0)
    frazil = fc.FrazilComponent(grid, {"host": host, "export": export})
    S, T, water = COLUMNS.S.copy(), COLUMNS.T.copy(), np.zeros(BAD.shape)
    frazil.export(S, T, 1.0, water=water)
    fields = frazil.collect()
    amounts = ("ice_mass", "ice_enthalpy", "salt", "heat")
    ice = [getattr(fields.open_water, name) + getattr(fields.shelf, name) for name in amounts]
    return SimpleNamespace(S=S, T=T, water=water, ice=np.array(ice))


def run(host, cases, dtype=float):
    """The host's results for each pair of options and tile."""
    folder = host.parent
    with (folder / "cases.bin").open("wb") as file:
        for how, tile in cases:
            np.array([*tile.S.shape[::-1], *how], dtype).tofile(file)
            np.array(tile, dtype).tofile(file)
    launch(host, cwd=folder, env={"OMP_NUM_THREADS": "2", "OMP_PROC_BIND": "false"})
    results = []
    with (folder / "results.bin").open("rb") as file:
        for _, tile in cases:
            fields = np.fromfile(file, dtype, 18 * tile.S.size).reshape(18, *tile.S.shape)
            *ice, status = np.fromfile(file, dtype, 5 * tile.S.shape[1]).reshape(5, -1)
            named = dict(zip(("S", "T", "water", "S_alone", "T_alone", "freezing"), fields, strict=False))
            jacobian = fields[9:].reshape(3, 3, *tile.S.shape)
            results.append(
                SimpleNamespace(
                    **named, state=fields[6:9], jacobian=jacobian, ice=np.array(ice), status=status
                )
            )
    return results
