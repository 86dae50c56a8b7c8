"""A cell's result depends on that cell alone."""

import gsw
import numpy as np
import pytest
from water import bulk, cp0, same_bits, step, whole_range

import frazil_coupler as fc

FUNCTIONS = [name for name in fc.__all__ if name.startswith(("frazil_", "brine")) or "freezing" in name]


def mixed_cells(name, n):
    """Arguments from every box, with warm and invalid cells among them."""
    rng = np.random.default_rng(5)
    SA, p, w = whole_range(n)
    air = rng.choice([0, 0, 0.4, 1], n)
    if name.startswith("frazil"):
        SA_bulk, h = bulk(SA, p, w)
        h = np.where(rng.random(n) < 0.2, cp0 * rng.uniform(-2, 30, n), h)
        arguments = [SA_bulk, h + (9.7 * p if name == "frazil_properties" else 0), p]
    elif name.startswith(("SA_", "brine")):
        arguments = [gsw.t_freezing(SA, p, 0), p, air]
    else:
        arguments = [SA, p] if name.startswith("pot") else [SA, p, air]
    arguments[0][rng.random(n) < 0.02] = np.nan
    return np.array(arguments)


def answers(name, arguments):
    return np.nan_to_num(np.atleast_2d(getattr(fc, name)(*arguments)), nan=1e300)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_cell_gives_the_same_bits_alone_and_anywhere_among_others(name, code_path):
    n, alone = (300, 4) if code_path == "numpy" else (3000, 400)
    cells = mixed_cells(name, n)
    together = answers(name, cells)
    assert (together[-1] != 1e300).mean() > 0.5
    if name.startswith("frazil"):
        assert ((together[-1] != 0) & (together[-1] < 1)).mean() > 0.5
    rng = np.random.default_rng(6)
    for i in rng.choice(n, alone):
        assert same_bits(answers(name, cells[:, i : i + 1]), together[:, i : i + 1])
        assert same_bits(answers(name, cells[:, i].tolist())[0], together[:, i])
    for length in (7, 33, 449, 2 * n):
        order = rng.integers(0, n, length)
        assert same_bits(answers(name, cells[:, order]), together[:, order])


def test_the_component_gives_the_bits_of_the_function(code_path):
    SA_bulk, h, p = mixed_cells("frazil_properties_potential", 2000)
    expected = np.array(fc.frazil_properties_potential(SA_bulk, h, p))
    wet = np.isfinite(expected[2])
    _, state = step({"SA_bulk": SA_bulk, "h_pot_bulk": h, "w_Ih": 0.0, "p": p, "mask": wet})
    assert state.w_Ih.any()
    assert same_bits(state, np.where(wet, expected, 0.0))


@pytest.mark.parametrize(("variable", "value"), [("FRAZIL_ISA", "avx9"), ("FRAZIL_ENGINE", "cuda")])
@pytest.mark.parametrize("SA", [35, [35]])
def test_a_wrong_environment_variable_is_named(variable, value, SA, monkeypatch):
    monkeypatch.setenv(variable, value)
    with pytest.raises(fc.FrazilError, match=f"{variable}.*Set it to"):
        fc.CT_freezing(SA, 0)
