"""The substeps alone, without thermodynamics."""

import numpy as np
import pytest
from growth.support import SIXTEEN, TEN, rates
from scipy.integrate import solve_ivp

from benchmarks.growth import tendency
from frazil_coupler.physics import growth_substeps

TABLES = [
    rates({"rise": SIXTEEN, "growth": {"max_number": 4e6}}),
    rates({"rise": TEN, "growth": {"law": "smedsrud_jenkins", "collisions": "sphere"}}),
]


@pytest.fixture
def substeps(monkeypatch):
    """A list that gains an entry with each substep."""
    taken, substep = [], growth_substeps._substep
    monkeypatch.setattr(growth_substeps, "_substep", lambda *given: taken.append(1) or substep(*given))
    return taken


def cells(tables, n, seed=0):
    """w, gap, feed, R and dissipation."""
    rng = np.random.default_rng(seed)
    w = rng.random((len(tables.share), n)) ** rng.choice([1, 8, 40], n)
    whole, fed = 10 ** rng.uniform(-6, -2.5, n), rng.choice([0, 0.5, 1], n)
    w *= 10 ** rng.uniform(-8, -2.5, n) / w.sum(axis=0)
    return w, whole * (1 - fed), whole * fed, rng.uniform(0.2, 1, n), 10 ** rng.uniform(-6, -2, n)


def solved(tables, direction, w, gap, feed, R, dissipation, dt):
    def slopes(_, y):
        dw_dt = tendency(tables, y[1:], direction * R * y[0], dissipation)
        return np.vstack([feed / dt - direction * dw_dt.sum(axis=0), dw_dt])

    return solve_ivp(slopes, (0, dt), [gap, *w], "LSODA", vectorized=True, rtol=1e-5, atol=1e-15).y[1:, -1]


@pytest.mark.parametrize("way", ["freezing", "melting"])
@pytest.mark.parametrize("tables", TABLES, ids=["sixteen", "ten"])
def test_every_class_follows_a_stiff_solver(tables, way):
    transfer, given = getattr(tables, way), cells(tables, 8)
    new = growth_substeps.advance(tables, transfer, *given, 600.0)
    true = np.transpose(
        [solved(tables, transfer.direction, *(x[..., i] for x in given), 600.0) for i in range(8)]
    )
    W = np.maximum(given[0].sum(axis=0), true.sum(axis=0))
    assert (np.abs(given[0] - true).sum(axis=0) / W).max() > 0.5
    assert (np.abs(new - true).sum(axis=0) / W).max() < 0.02


def test_a_quiet_cell_takes_four_substeps(substeps):
    tables = rates({"rise": SIXTEEN, "growth": {}})
    gap, feed, R, dissipation = np.array([[1e-6], [1e-5], [1], [1e-6]])
    w = 1e-3 * np.eye(16)[:, [12]]
    assert growth_substeps.advance(tables, tables.freezing, w, gap, feed, R, dissipation, 60.0).sum() > 1e-3
    assert len(substeps) == 4


def test_no_cell_takes_more_than_412_substeps(substeps, monkeypatch):
    monkeypatch.setattr(growth_substeps, "PACE", 1e-30)  # so that every cell asks for endless substeps
    tables = TABLES[1]
    growth_substeps.advance(tables, tables.freezing, *cells(tables, 4), 600.0)
    assert len(substeps) == 412


@pytest.mark.parametrize("dt", [0.0, 1e-300, 1e9, 1e308])
@pytest.mark.parametrize("way", ["freezing", "melting"])
def test_nothing_overflows_with_extreme_sizes_and_steps(way, dt):
    radii = [1e-7, 1e-7 * (1 + 1e-12), 1e-5, 0.02]
    config = {"classes": [{"radius": r} for r in radii], "aspect_ratio": 1e-3}
    tables = rates({"rise": config, "growth": {"nusselt": 100, "max_number": 1e12}})
    w, gap, feed, R, _ = cells(tables, 30)
    with np.errstate(all="raise", under="ignore"):
        new = growth_substeps.advance(
            tables, getattr(tables, way), w, 300 * gap, 300 * feed, 15 * R, 1e3 * R, dt
        )
    assert new.min() >= 0
    assert (np.abs((new - w).sum(axis=0)) <= 300 * (gap + feed) * (1 + 1e-12)).all()
