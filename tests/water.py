"""Seawater for tests. Its freezing points come from gsw, so it owes nothing to the code under test."""

import gsw
import numpy as np

cp0 = 3991.86795711963


def bulk(SA, p, w):
    """SA_bulk and h_pot_bulk of an equilibrium."""
    return (1 - w) * SA, (1 - w) * cp0 * gsw.CT_freezing(SA, p, 0) + w * gsw.pot_enthalpy_ice_freezing(SA, p)


def whole_range(n, seed=0):
    """SA, p and w_Ih over TEOS-10's whole range, with its edges and corners, and the ocean's part of it."""
    rng = np.random.default_rng(seed)
    SA, p, w = rng.uniform([0, -10.1325, 0], [120, 1e4, 0.9], (n, 3)).T.copy()
    ocean, fresh = slice(0, n // 4), slice(n // 4, n // 3)
    SA[ocean], p[ocean], w[ocean] = rng.uniform([18, 0, 0], [47, 3200, 0.12], (n // 4, 3)).T
    SA[fresh] = 10 ** rng.uniform(-12, 1, SA[fresh].size)
    for values, edges in ((SA, [0, 20, 41, 120]), (p, [-10.1325, 0, 3000, 1e4]), (w, [1e-12, 1e-6, 0.9])):
        on_edge = rng.random(n) < 0.15
        values[on_edge] = rng.choice(edges, on_edge.sum())
    return SA, p, w


def ocean(shape, seed=0):
    """A field of cold and warm water with land and a shelf; the vertical axis is first, and the top."""
    rng = np.random.default_rng(seed)
    column = (-1,) + (1,) * (len(shape) - 1)
    p = np.linspace(0, 3500, shape[0]).reshape(column) + rng.uniform(0, 5, shape)
    SA = np.where(rng.random(shape) < 0.1, rng.uniform(0, 60, shape), rng.uniform(33, 35, shape))
    CT = gsw.CT_freezing(SA, p, 0) + rng.uniform(-1, 1, shape)
    level = np.arange(shape[0]).reshape(column)
    wet = (level >= rng.integers(-2, 3, shape[1:])) & (level < rng.integers(0, 2 * shape[0], shape[1:]))
    return {
        "SA_bulk": SA,
        "h_pot_bulk": cp0 * CT,
        "w_Ih": np.where(rng.random(shape) < 0.3, rng.uniform(0, 0.01, shape), 0.0),
        "p": p,
        "mask": wet,
        "cell_mass": rng.uniform(1e2, 1e5, shape),
        "area": rng.uniform(1e6, 1e9, (1, *shape[1:])) + np.zeros(shape),
    }


def step(fields, config=None, comm=None, out=None, **layout):
    """One step on a dict like that of `ocean`. Returns the component and the state."""
    from frazil_coupler import FrazilComponent, Grid

    arrays = {name: fields.get(name) for name in ("p", "mask", "cell_mass", "area")}
    frazil = FrazilComponent(Grid(**arrays, **layout), config, comm)
    return frazil, frazil.step(fields["SA_bulk"], fields["h_pot_bulk"], fields["w_Ih"], dt=600.0, out=out)


def same_bits(a, b):
    """Stricter than ==: it tells -0.0 from 0.0, and finds NaN equal to itself."""
    a, b = np.asarray(a), np.asarray(b)
    return a.shape == b.shape and a.dtype == b.dtype and a.tobytes() == b.tobytes()
