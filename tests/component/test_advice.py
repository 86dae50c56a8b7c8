"""An error does not advise a setting that the caller has made."""

import numpy as np
import pytest

from frazil_coupler import FrazilComponent, FrazilError, Grid


@pytest.mark.parametrize(
    ("host", "grid", "words", "followed"),
    [
        ({"pressure": "Pa"}, {"p": 1e12}, "p is too large even in the unit", "set host.pressure"),
        ({"pressure": "depth"}, {"p": -500.0}, "p has the wrong sign", "dbar"),
        ({"layers": "thickness"}, {"cell_mass": -5.0}, "cell_mass is no thickness", "kg/m2"),
        ({}, {"p": [15.0, 5.0]}, "Set top to 'last'", "to 'first'"),
        ({}, {"p": [5.0, 15.0], "top": "last"}, "Set top to 'first'", "to 'last'"),
        ({}, {"p": [5.0] * 5}, "give it 2 axes", "vertical_axis"),
    ],
)
def test_advice_fits_what_the_host_has_declared(host, grid, words, followed):
    grid = Grid(**{"p": 5.0, "cell_mass": 10.0, "vertical_axis": 0} | grid)
    frazil = FrazilComponent(grid, {"host": host | {"density": 1027}})
    with pytest.raises(FrazilError, match=words) as refusal:
        frazil.export(np.full((2, 3), 34.5), np.full((2, 3), -2.5), 600.0)
    assert followed not in str(refusal.value)
