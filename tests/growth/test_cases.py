"""Five cells, against a stiff solver on gsw: relaxing, rising, a polynya, melting, and an explosion."""

import re
from functools import cache

import numpy as np
import pytest
from growth.cell import Cell
from growth.support import SIXTEEN, TEN
from launch import ROOT

THIN = {"law": "smedsrud_jenkins", "collisions": "sphere"}
EIGHTH = np.eye(16)[7]
AT_FREEZING = 34.4999655, -7496.28102398, 1e-6 * EIGHTH
CROWDED = {"max_number": 4e6}
CASES = {
    "relax": Cell(TEN, THIN, 34.4999655, -9121.69144002, np.full(10, 1e-7), 3600, p=500),
    "parcel": Cell(
        SIXTEEN, {"salt_factor": 175}, 34.499999655, -9355.19489935, 1e-8 * EIGHTH, 108000, p=600, ascent=1e-3
    ),
    "polynya": Cell(SIXTEEN, CROWDED | {"dissipation": 1e-4}, *AT_FREEZING, 21600, cooling=50, depth=10),
    "melt": Cell(TEN, THIN, 34.48275, -9126.36278225, np.full(10, 5e-5), 3600, p=500),
    "explosion": Cell(SIXTEEN, CROWDED | {"dissipation": 5e-3}, *AT_FREEZING, 7200, cooling=1200, depth=10),
}
CASES |= {f"{name} {D}": CASES[name]._replace(depth=D) for name in ("polynya", "explosion") for D in (3, 1)}
# The manual's table: each row's title, its cases, and whether `grow_and_rise` is called.
STEPS = [60, 600, 1800, 3600]
ROWS = [
    ("`grow`: a closed cell that relaxes, rises or melts", ["relax", "parcel", "melt"], False),
    ("`grow_and_rise`, 10 m", ["polynya", "explosion"], True),
    ("`grow_and_rise`, 3 m", ["polynya 3", "explosion 3"], True),
    ("`grow_and_rise`, 1 m", ["polynya 1", "explosion 1"], True),
    ("`rise`, then `grow`, 10 m", ["polynya", "explosion"], False),
    ("`rise`, then `grow`, 3 m", ["polynya 3", "explosion 3"], False),
]
# From a separate implementation, solved to 1e-10: t in s, supercooling in mK, W, mass-mean radius in mm.
KNOWN = {
    "relax": [
        (150, 17.631743, 2.903210e-05, 0.16305),
        (300, 13.917817, 7.298913e-05, 0.18685),
        (900, 3.268925, 1.990049e-04, 0.22773),
        (3600, 0.001235, 2.376672e-04, 0.23646),
    ],
    "parcel": [
        (4500, 3.543657, 1.476583e-08, 0.25204),
        (9000, 7.085446, 3.258820e-08, 0.41949),
        (27000, 21.211822, 4.961754e-07, 1.72667),
        (108000, 4.840386, 9.468296e-04, 3.75782),
    ],
    "polynya": [
        (900, 10.827546, 2.472955e-06, 0.37329),
        (1800, 21.164324, 8.807878e-06, 0.77184),
        (5400, 0.897244, 5.490960e-04, 0.46148),
        (21600, 0.157196, 1.483913e-03, 0.15269),
    ],
    "melt": [
        (75, -3.271516, 3.021400e-04, 0.83540),
        (150, -1.517275, 2.813867e-04, 0.86236),
        (450, -0.119808, 2.648536e-04, 0.88466),
        (1800, -0.000002, 2.634362e-04, 0.88662),
    ],
    "explosion": [
        (300, 87.225990, 6.781618e-06, 0.62494),
        (600, 161.514357, 1.626424e-04, 0.79636),
        (1800, 1.359719, 5.408380e-03, 0.38625),
        (7200, 0.222886, 1.895855e-02, 0.14455),
    ],
}
EVERY = 15  # s between the solver's outputs
pytestmark = pytest.mark.filterwarnings("ignore:with a dt of")


@cache
def solved(name):
    """The supercooling in K and the classes, at each multiple of EVERY."""
    return CASES[name].solved(np.arange(0, CASES[name].end + 1, EVERY))


def mean_radius(case, w):
    return np.array([size["radius"] for size in case.rise["classes"]]) @ w / w.sum(axis=0)


@cache
def errors(name, dt, together=False):
    """The largest errors at the end of any step: of supercooling, W and mean radius, each over its peak."""
    case = CASES[name]
    t, cold, w = case.stepped(dt, together)
    assert w.sum(axis=0).max() > 0
    true_cold, true_w = solved(name)
    pairs = [(cold, true_cold), (w.sum(axis=0), true_w.sum(axis=0))]
    pairs += [] if case.depth else [(mean_radius(case, w), mean_radius(case, true_w))]
    return [np.abs(ours - true[t // EVERY]).max() / np.abs(true).max() for ours, true in pairs]


@pytest.mark.parametrize("name", KNOWN)
def test_the_equations_that_judge_us_give_the_known_values(name):
    t, mK, W, mm = np.transpose(KNOWN[name])
    cold, w = (values[..., t.astype(int) // EVERY] for values in solved(name))
    assert 1e3 * cold == pytest.approx(mK, rel=1e-5, abs=2e-6)
    assert w.sum(axis=0) == pytest.approx(W, rel=1e-5)
    assert 1e3 * mean_radius(CASES[name], w) == pytest.approx(mm, abs=2e-5)


@pytest.mark.parametrize("dt", STEPS)
@pytest.mark.parametrize("name", ["relax", "parcel", "melt"])
def test_the_mean_radius_of_a_closed_cell_is_right_to_1_per_cent(name, dt):
    assert errors(name, dt)[2] < 0.01


@pytest.mark.parametrize("dt", STEPS)
@pytest.mark.parametrize(("row", "names", "together"), ROWS, ids=[row for row, *_ in ROWS])
def test_the_errors_are_those_of_the_manual(row, names, together, dt):
    """Its figures are rounded up, so a test fails as well if they could be lower."""
    (line,) = re.findall(rf"(?m)^\| {row} \|(.*)\|$", (ROOT / "docs/growth.md").read_text())
    claimed = line.split("|")[STEPS.index(dt)].split("/")
    found = 100 * np.max([errors(name, dt, together)[:2] for name in names], axis=0)
    for figure, error in zip(map(float, claimed), found, strict=True):
        assert figure - (1 if figure > 10 else 0.1) < error <= figure
