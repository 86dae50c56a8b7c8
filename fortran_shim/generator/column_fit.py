"""Fit the small tables of the column file and of the JAX functions. It needs an extended long double."""

import subprocess
import sys
from collections.abc import Callable
from math import comb
from pathlib import Path

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, legendre

from fortran_shim.generator import chebyshev, guesses, surfaces
from frazil_coupler.teos10 import freezing, seawater
from frazil_coupler.teos10.constants import P_MIN, W_MAX, Array, cp0, sfac

SA_MAX, P_MAX = 50.0, 4000.0
TABLES = Path("frazil_coupler/teos10/generated/column_tables.py")
HEAD = '''"""TEOS-10's air-free freezing point, and the ice's potential enthalpy there, as polynomials.

Each surface is the sum of c[i][k] x^i z^k, with x = sqrt(SA / SA_MAX) and z = p / P_MAX. Row 1 is zero, so
the slope with SA is finite in fresh water. CT_FROM_PT has the same form with z = pt / PT_UNIT, and is exact.
The first guess of w_Ih is the sum of c SA_bulk^i p^j func0^k over the rows (i, j, k, c) of FIRST_GUESS, where
func0 = h_pot_bulk - cp0 CT_freezing(SA_bulk, p).

Made by `python -m fortran_shim.generator.column_fit`: do not edit.
"""
'''


def _shortened(c: Array, tolerance: float) -> Array:
    """Round each term as coarsely as the lower ones can make up for, so that the tables print short."""
    unit = [Chebyshev.basis(n, (0, 1)).convert(kind=Polynomial).coef for n in range(20)]
    for i, k in reversed(np.argwhere(c)):
        ripple = np.outer(unit[i], unit[k])  # between -1 and 1
        rounded = round(float(c[i, k]), -int(np.floor(np.log10(tolerance * ripple[-1, -1]))))
        c[: i + 1, : k + 1] += (rounded - c[i, k]) / ripple[-1, -1] * ripple
        c[i, k] = rounded
    return c


def _surface(value: Callable, slopes: Callable, tolerance: float) -> list[list[float]]:
    """The effect of salt is its mean slope times SA: a difference would lose its digits in fresh water."""
    nodes = (1 + np.cos(chebyshev.angles(chebyshev.NODES))) / 2
    SA, p = np.meshgrid(SA_MAX * nodes**2, P_MAX * nodes, indexing="ij")
    roots, weights = legendre.leggauss(12)
    x = (1 + roots) / 2
    mean_slope: Array = slopes(SA[..., None] * x**2, p[..., None])[0] @ (weights * x)
    fresh = chebyshev.fit(value(0 * SA, p), tolerance / 4)
    salt = chebyshev.fit(SA_MAX * mean_slope, tolerance)
    powers = range(chebyshev.NODES)
    shift = np.array([[comb(n, i) * 2**i * (-1) ** (n + i) for n in powers] for i in powers], np.longdouble)
    fresh, salt = (_shortened(shift @ part @ shift.T, tolerance / 4) for part in (fresh, salt))
    c = np.vstack([fresh[0], 0 * fresh[0], salt]).astype(float)
    rows, columns = np.nonzero(c)
    return (c[: rows.max() + 1, : columns.max() + 1] + 0.0).tolist()


def _CT_from_pt() -> list[list[float]]:
    enthalpy = surfaces.potential_enthalpy()
    return (enthalpy * (sfac * SA_MAX) ** (np.indices(enthalpy.shape)[0] / 2) / cp0).round(15).tolist()


def _first_guess() -> list[tuple[float, ...]]:
    """Weighted so that one step of Newton's method is enough for most cells of a model."""
    everywhere = np.linspace([0, P_MIN, 1e-3], [SA_MAX, P_MAX, W_MAX], 12)
    ocean = np.linspace([28, 0, 1e-3], [37, 2000, 0.02], 12)
    samples: Array = np.hstack([np.reshape(np.meshgrid(*box.T), (3, -1)) for box in (everywhere, ocean)])
    SA, p, w = samples
    guess = guesses.ice_fraction(SA, p, w, np.repeat([1, 100], w.size // 2))
    return [(*powers, c) for powers, c in guess.terms.items()]


if __name__ == "__main__":
    tables = {
        "SA_MAX": SA_MAX,
        "P_MAX": P_MAX,
        "PT_UNIT": seawater.T_UNIT,
        "CT_FREEZING": _surface(freezing.CT_freezing, freezing.CT_freezing_first_derivatives, 5e-14),
        "H_IH_FREEZING": _surface(
            freezing.pot_enthalpy_ice_freezing, freezing.pot_enthalpy_ice_freezing_first_derivatives, 1e-9
        ),
        "CT_FROM_PT": _CT_from_pt(),
        "FIRST_GUESS": _first_guess(),
    }
    TABLES.write_text(HEAD + "".join(f"\n{name} = {table}" for name, table in tables.items()))
    subprocess.run([sys.executable, "-m", "ruff", "format", "--quiet", TABLES], check=True)
