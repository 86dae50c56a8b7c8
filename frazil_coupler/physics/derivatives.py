"""The exact derivatives of the equilibrium, from differentiating the two budgets that it closes."""

from typing import NamedTuple

from frazil_coupler.physics import library_of
from frazil_coupler.teos10.constants import Array, cp0


class Sloped(NamedTuple):
    """A freezing surface at one point, with its slopes."""

    value: Array
    by_SA: Array
    by_p: Array


def jacobian(SA: Array, w_Ih: Array, CT: Sloped, h_Ih: Sloped) -> list[list[Array]]:
    """Of SA, CT and w_Ih, each by SA_bulk, h_pot_bulk and pressure, in the unit of the slopes.

    The step has a kink on the freezing line. There, with no ice, these are the derivatives of warm water.
    """
    xp, liquid = library_of(SA), 1 - w_Ih
    A = cp0 * CT.by_SA + w_Ih / liquid * h_Ih.by_SA
    B = liquid * cp0 * CT.by_p + w_Ih * h_Ih.by_p
    D = cp0 * CT.value - h_Ih.value - SA * A  # J/kg: the heat that melting takes; at least 3.19e5

    def change(dSA_bulk: float, dh: float, dp: float) -> list[Array]:
        dw = xp.where(w_Ih > 0, (A * dSA_bulk - dh + B * dp) / D, 0.0)
        dSA = (dSA_bulk + SA * dw) / liquid
        return [dSA, xp.where(w_Ih > 0, CT.by_SA * dSA + CT.by_p * dp, dh / cp0), dw]

    return [list(row) for row in zip(change(1, 0, 0), change(0, 1, 0), change(0, 0, 1), strict=True)]
