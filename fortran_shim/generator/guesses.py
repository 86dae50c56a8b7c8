"""Least-squares first guesses, the plane that lets most warm water through at once, and two conversions."""

from itertools import product
from typing import NamedTuple

import gsw
import numpy as np

from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10 import freezing, poly
from frazil_coupler.teos10.constants import Array, cp0

Terms = dict[tuple[int, ...], float]  # coefficients, by the powers of the arguments


class Guess(NamedTuple):
    """A polynomial."""

    arguments: tuple[str, ...]
    terms: Terms
    summary: str


def _least_squares(variables: list[Array], target: Array, weight: Array, degree: int) -> Terms:
    powers = [term for term in product(range(degree + 1), repeat=len(variables)) if sum(term) <= degree]
    columns = np.array([np.prod([v**n for v, n in zip(variables, term, strict=True)], 0) for term in powers])
    scale = np.abs(columns).max(axis=1)
    solution = np.linalg.lstsq((columns * weight).T / scale, target * weight)[0] / scale
    return {term: float(f"{value:.6e}") for term, value in zip(powers, solution, strict=True)}


def _samples() -> tuple[Array, Array, Array, Array]:
    """Equilibria (SA, p, w_Ih) and their weights: all the range, and heavier, where ocean models live."""
    everywhere = np.meshgrid(
        np.linspace(0, c.SA_MAX, 16), np.linspace(0, c.P_MAX, 16), np.linspace(1e-3, c.W_MAX, 16)
    )
    ocean = np.meshgrid(np.linspace(20, 42, 16), np.linspace(0, 3000, 16), np.linspace(1e-3, 0.05, 16))
    SA, p, w = (np.concatenate([a.ravel(), b.ravel()]) for a, b in zip(everywhere, ocean, strict=True))
    return SA, p, w, np.repeat([1.0, 200.0], SA.size // 2)


def ice_fraction(SA: Array, p: Array, w: Array, weight: Array) -> Guess:
    """Fitted to these equilibria."""
    SA_bulk = (1 - w) * SA
    h_pot_bulk = (1 - w) * cp0 * freezing.CT_freezing(SA, p) + w * freezing.pot_enthalpy_ice_freezing(SA, p)
    func0 = h_pot_bulk - cp0 * freezing.CT_freezing(SA_bulk, p)
    terms = _least_squares([SA_bulk, p, func0], w / func0, weight, 2)
    return Guess(
        ("SA_bulk", "p", "func0"),
        {(i, j, k + 1): value for (i, j, k), value in terms.items()},
        "The ice fraction at equilibrium; it vanishes with func0.",
    )


def _SA_from(name: str) -> Guess:
    SA, p, _, weight = _samples()
    SA = np.minimum(SA, (c.P_CORNER - p) * 7 / 500)
    temperature = getattr(freezing, f"{name}_freezing")(SA, p)
    terms = _least_squares([temperature, p], SA, weight**0.5, 3)
    return Guess((name, "p"), terms, f"The salinity that freezes at {name}.")


def _warm_bound() -> Guess:
    """A plane over the exact and `_poly` surfaces, as low as can be at (34.5 g/kg, 0 dbar).

    Between the points of the grid neither surface can rise above its chords by the margin: it bends by less
    than 1e-3 K over a cell.
    """
    SA, p = np.meshgrid(np.linspace(0, c.SA_MAX, 241), np.linspace(c.P_MIN, c.P_MAX, 101))
    h = cp0 * np.maximum(freezing.CT_freezing(SA, p), poly.CT_freezing(SA, p))
    margin = 2e-3 * cp0
    planes = [
        (np.ceil((h - per_SA * SA - per_p * p).max() + margin), per_SA, per_p)
        for per_SA, per_p in product(np.arange(-240.0, -200.0), np.arange(-320, -280) / 100)
    ]
    constant, per_SA, per_p = min(planes, key=lambda plane: plane[0] + 34.5 * plane[1] + 1e-3 * plane[2])
    terms: Terms = {(0, 0): float(constant), (1, 0): float(per_SA), (0, 1): float(per_p)}
    return Guess(("SA", "p"), terms, "A potential enthalpy above that of the freezing point.")


def _close_fit(x: Array, y: Array, degree: int, lowest: int = 0) -> Terms:
    """The coefficients of powers of x from the `lowest` on, to full precision."""
    fit = np.polynomial.Chebyshev.fit(x, y / x**lowest, degree).convert(kind=np.polynomial.Polynomial)
    return {(n,): float(a.real) for n, a in enumerate(fit.coef, lowest)}


def _gravity(latitude: Array | float) -> Array:
    """At the sea surface: Eqn. D.3 of TEOS-10's manual."""
    sin2 = np.sin(np.radians(latitude)) ** 2
    return 9.780327 * (1 + (5.2792e-3 + 2.32e-5 * sin2) * sin2)


def _surface_gravity() -> Guess:
    latitude = 90 * np.cos(np.linspace(0, np.pi / 2, 200))
    terms = _close_fit(latitude**2, _gravity(latitude), 11)
    return Guess(("latitude_squared",), terms, "Gravity at the sea surface, in m/s2, with no sine to take.")


def _p_from_geopotential() -> Guess:
    """Of the standard ocean, with `gsw` as the oracle. That refuses heights over 5 m."""
    depth = max(c.DEPTH_MIN, -5) + c.DEPTH_MAX * (1 - np.cos(np.linspace(0, np.pi, 200))) / 2
    geopotential = _gravity(70.0) * depth * (1 + c.GRAVITY_GRADIENT / 2 * depth)
    terms = _close_fit(geopotential, gsw.p_from_z(-depth, 70.0), 12, lowest=1)
    return Guess(
        ("geopotential",), terms, "Sea pressure in dbar, from the geopotential below sea level in m2/s2."
    )


def all_guesses() -> dict[str, Guess]:
    """Every guess, by the name of its function."""
    return {
        "warm_bound": _warm_bound(),
        "w_Ih": ice_fraction(*_samples()),
        "SA_from_t": _SA_from("t"),
        "SA_from_CT": _SA_from("CT"),
        "surface_gravity": _surface_gravity(),
        "p_from_geopotential": _p_from_geopotential(),
    }
