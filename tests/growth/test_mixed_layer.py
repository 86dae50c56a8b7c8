"""The mixed layer of Rees Jones and Wells (2018), The Cryosphere 12, 25.

The figures are from their code and stored results, at github.com/davidreesjones/frazil-dynamics.
"""

import numpy as np
import pytest
from growth.cell import Cell
from growth.support import rates
from scipy.integrate import solve_ivp
from water import bulk

from benchmarks.growth import tendency
from frazil_coupler.physics.growth_substeps import advance

RHO_W, RHO_I, HEAT_CAPACITY, LATENT_HEAT, THICKNESS = 1030.0, 920.0, 3974.0, 3.35e5, 5e-5
F1, F2, F3 = "rees_jones_wells", "svensson_omstedt", "smedsrud_jenkins"

# Law, depth in m, seeds per m3; the peak's supercooling and time; supercooling and C at 600 and 3,000 s.
RUNS = [
    (F2, 1, 1e6, (0.143862, 562), (0.139765, 0.009075), (2.70400e-4, 1.01131e-3)),
    (F2, 1, 5e5, None, (0.172884, 0.875511), (5.17143e-6, 0.0)),
    (F1, 10, 1e6, (0.106306, 432), (0.040720, 0.000995), (1.66220e-3, 7.09010e-3)),
    (F3, 10, 1e6, (0.176268, 706), (0.164758, 0.001221), (1.45767e-4, 7.54776e-3)),
]
# What is varied; the most seeds that fail; the fewest that explode, and the time of their peak.
THRESHOLDS = [
    ({"depth": 0.345511}, 5.56881e6, 7.31824e6, 699.8),
    ({"depth": 1}, 626052, 822724, 654.2),
    ({"depth": 10}, 2652.95, 3486.37, 1582.3),
    ({"dissipation": 1e-6}, 1.08118e6, 1.31415e6, 832.7),
    ({"dissipation": 1e-2}, 407539, 495354, 946.5),
    ({"dissipation": 1}, 47639.4, 57904.4, 812.2),
    ({"cooling": 100}, 2.18264e6, 2.45375e6, 1715.6),
    ({"cooling": 1e4}, 147738, 166088, 425.8),
    ({"cooling": 1e5}, 28683.2, 32245.9, 215.8),
]


def layer(law, seeds, count=32, largest=0.02):
    """The config, and the first ice."""
    r = np.geomspace(5e-6, largest, count)
    classes = [{"radius": radius, "velocity": 16 * radius} for radius in r.tolist()]
    config = {
        "rise": {"classes": classes, "thickness": THICKNESS, "water_density": RHO_W, "ice_density": RHO_I},
        "growth": {"law": law, "max_number": 4e6, "dissipation": 5e-3, "seed": 0},
    }
    number = seeds * r * np.log(largest / 5e-6) / ((count - 1) * 4e-4) * (r <= 4e-4)
    return config, number * RHO_I * np.pi * r**2 * THICKNESS / RHO_W


def solve(config, w, t, tolerance, depth=1, cooling=1200, dissipation=5e-3):
    """Our rates at their constant freezing point: the supercooling and C at the times t."""
    tables = rates(config)

    def slopes(_, y):
        growing = tendency(tables, y[1:], HEAT_CAPACITY * y[0] / LATENT_HEAT, dissipation)
        heat = cooling / RHO_W - LATENT_HEAT * growing.sum(axis=0)
        return np.vstack([heat / HEAT_CAPACITY, growing - tables.velocity / depth * y[1:]])

    y = solve_ivp(slopes, (0, t[-1]), [0, *w], "BDF", t, vectorized=True, rtol=tolerance, atol=1e-17).y
    return y[0], y[1:].sum(axis=0) * RHO_W / RHO_I


@pytest.mark.parametrize(("law", "depth", "seeds", "peak", "known_cold", "known_C"), RUNS)
def test_the_rates_give_their_runs(law, depth, seeds, peak, known_cold, known_C):
    cold, C = solve(*layer(law, seeds), np.arange(3001), 1e-7, depth)
    assert cold[[600, 3000]] == pytest.approx(known_cold, abs=2e-6)
    assert C[[600, 3000]] == pytest.approx(known_C, rel=1e-4, abs=1e-14)
    peak_cold, peak_time = peak or (known_cold[1], 3000)
    assert cold.max() == pytest.approx(peak_cold, abs=2e-6)
    assert cold.argmax() == pytest.approx(peak_time, abs=1)


@pytest.mark.parametrize(("varied", "fails", "explodes", "peak_time"), THRESHOLDS, ids=str)
def test_the_rates_give_both_sides_of_their_explosion_thresholds(varied, fails, explodes, peak_time):
    t = np.linspace(0, 2400, 9601)
    without_ice = varied.get("cooling", 1200) * t[-1] / (HEAT_CAPACITY * RHO_W)
    few, many = (solve(*layer(F2, seeds, 64, 0.01), t, 1e-4, **varied)[0] for seeds in (fails, explodes))
    assert many[-1] < without_ice / 2 < few[-1]
    assert t[many.argmax()] == pytest.approx(peak_time, rel=5e-3)


def test_the_substeps_give_their_run_at_their_freezing_point():
    law, depth, seeds, (peak, _), known_cold, known_C = RUNS[2]
    config, w = layer(law, seeds)
    tables, dt, one = rates(config), 12.0, np.ones(1)
    half_loss = np.exp(-tables.velocity / depth * dt / 2)
    w, gap, feed, seen = w[:, None], 0 * one, 1200 * dt / (RHO_W * LATENT_HEAT) * one, {}
    for step in range(1, 251):
        before = w * half_loss
        w = advance(tables, tables.freezing, before, gap, feed, one, 5e-3 * one, dt)
        gap = gap + feed - (w - before).sum()
        w *= half_loss
        seen[step * dt] = gap[0] * LATENT_HEAT / HEAT_CAPACITY, w.sum() * RHO_W / RHO_I
    assert max(cold for cold, _ in seen.values()) == pytest.approx(peak, rel=0.01)
    assert np.transpose([seen[600], seen[3000]]) == pytest.approx(np.array([known_cold, known_C]), rel=0.01)


@pytest.mark.parametrize(("row", "dt"), [(0, 1.0), (2, 5.0)])
def test_rise_and_grow_give_their_runs_on_teos10(row, dt):
    law, depth, seeds, peak, known_cold, known_C = RUNS[row]
    config, w = layer(law, seeds)
    cell = Cell(config["rise"], config["growth"], *bulk(34.5, 0, w.sum()), w, 3000, cooling=1200, depth=depth)
    t, cold, w = cell.stepped(dt)
    W = w.sum(axis=0)
    assert (cold.max(), t[cold.argmax()]) == pytest.approx(peak, rel=0.023)
    assert (cold[-1], W[-1] * RHO_W / RHO_I) == pytest.approx((known_cold[1], known_C[1]), rel=0.023)

    # At 600 s the explosion is under way. TEOS-10 brings it on 1 % sooner, which moves the exact solution
    # there up to 10 % from their figures: so that solution is the measure.
    true_cold, true_w = cell.solved(np.array([600.0]))
    assert (*cold[t == 600], *W[t == 600]) == pytest.approx((true_cold[0], true_w.sum()), rel=0.03)
