"""TEOS-10's frazil and freezing functions, which replace those of the same names in `gsw`.

Arguments are scalars, lists, arrays, masked arrays, or xarray, dask or pandas objects, and broadcast
together. Results are float64, and NaN where there is no answer. `kwargs` are those of a NumPy ufunc, such as
`out` and `where`. A `_poly` function has the arguments, results and units of the one that it approximates.

`SA` is Absolute Salinity, from 0 to 120 g/kg, and `p` is sea pressure, from -10.1325 to 10,000 dbar.
`saturation_fraction` is that of dissolved air, from 0 (air-free) to 1 (saturated).
"""

from typing import Any

from numpy.typing import ArrayLike

from frazil_coupler.thermo.dispatch import apply


def frazil_properties_potential(
    SA_bulk: ArrayLike, h_pot_bulk: ArrayLike, p: ArrayLike, **kwargs: Any
) -> tuple[Any, Any, Any]:
    """The equilibrium of seawater and frazil, at fixed salt and potential enthalpy.

    Water that is too warm to hold ice keeps its salinity and enthalpy, and has a w_Ih of 0. An equilibrium
    beyond 120 g/kg, 10,000 dbar or a w_Ih of 0.9 is NaN.

    Args:
        SA_bulk: Absolute Salinity of the mixture, g/kg.
        h_pot_bulk: potential enthalpy of the mixture, J/kg; cp0 * CT where there is no ice.
        p: sea pressure, dbar.

    Returns:
        SA (g/kg) and CT (degC) of the seawater, and w_Ih, the mass fraction of ice.
    """
    return apply("properties_potential", "exact", (SA_bulk, h_pot_bulk, p), kwargs)


def frazil_properties_potential_poly(
    SA_bulk: ArrayLike, h_pot_bulk: ArrayLike, p: ArrayLike, **kwargs: Any
) -> tuple[Any, Any, Any]:
    """`frazil_properties_potential`, by TEOS-10's polynomial approximation."""
    return apply("properties_potential", "poly", (SA_bulk, h_pot_bulk, p), kwargs)


def frazil_properties_potential_first_derivatives(
    SA_bulk: ArrayLike, h_pot_bulk: ArrayLike, p: ArrayLike, **kwargs: Any
) -> tuple[Any, ...]:
    """The exact derivatives of `frazil_properties_potential`. On the freezing line, those of warm water.

    Returns:
        Nine: of SA, then CT, then w_Ih; each per g/kg of SA_bulk, per J/kg of h_pot_bulk, and per Pa.
    """
    return apply("properties_potential_first_derivatives", "exact", (SA_bulk, h_pot_bulk, p), kwargs)


def frazil_properties(
    SA_bulk: ArrayLike, h_bulk: ArrayLike, p: ArrayLike, **kwargs: Any
) -> tuple[Any, Any, Any]:
    """As `frazil_properties_potential`, but from in-situ enthalpy in J/kg. Above 40 degC, CT is NaN."""
    return apply("properties", "exact", (SA_bulk, h_bulk, p), kwargs)


def bulk_properties(
    SA: ArrayLike, CT: ArrayLike, w_Ih: ArrayLike, p: ArrayLike, **kwargs: Any
) -> tuple[Any, Any]:
    """The two bulk fields that a model advects, for seawater that holds ice at its freezing point.

    Args:
        SA: Absolute Salinity of the seawater, g/kg.
        CT: Conservative Temperature of the seawater, degC.
        w_Ih: the mass fraction of ice.
        p: sea pressure, dbar.

    Returns:
        SA_bulk (g/kg) and h_pot_bulk (J/kg).
    """
    return apply("bulk_properties", "exact", (SA, CT, w_Ih, p), kwargs)


def bulk_density(rho: ArrayLike, SA: ArrayLike, w_Ih: ArrayLike, p: ArrayLike, **kwargs: Any) -> Any:
    """The density of seawater and frazil together. Where there is no ice, it is `rho` itself.

    Args:
        rho: the model's own in-situ density of the seawater, kg/m3.
        SA: Absolute Salinity of the seawater, g/kg. It sets the temperature of the ice.
        w_Ih: the mass fraction of ice.
        p: sea pressure, dbar.

    Returns:
        Density, kg/m3.
    """
    return apply("bulk_density", "exact", (rho, SA, w_Ih, p), kwargs)


def pot_enthalpy_ice_freezing(SA: ArrayLike, p: ArrayLike, **kwargs: Any) -> Any:
    """The potential enthalpy of ice in J/kg, at the air-free freezing point of SA (g/kg) and p (dbar)."""
    return apply("pot_enthalpy_ice_freezing", "exact", (SA, p), kwargs)


def pot_enthalpy_ice_freezing_poly(SA: ArrayLike, p: ArrayLike, **kwargs: Any) -> Any:
    """`pot_enthalpy_ice_freezing`, by TEOS-10's polynomial approximation."""
    return apply("pot_enthalpy_ice_freezing", "poly", (SA, p), kwargs)


def pot_enthalpy_ice_freezing_first_derivatives(
    SA: ArrayLike, p: ArrayLike, **kwargs: Any
) -> tuple[Any, Any]:
    """The slopes of `pot_enthalpy_ice_freezing`, in J/kg per g/kg and J/kg per Pa."""
    return apply("pot_enthalpy_ice_freezing_first_derivatives", "exact", (SA, p), kwargs)


def pot_enthalpy_ice_freezing_first_derivatives_poly(
    SA: ArrayLike, p: ArrayLike, **kwargs: Any
) -> tuple[Any, Any]:
    """`pot_enthalpy_ice_freezing_first_derivatives`, by TEOS-10's polynomial approximation."""
    return apply("pot_enthalpy_ice_freezing_first_derivatives", "poly", (SA, p), kwargs)


def t_freezing(SA: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike = 0, **kwargs: Any) -> Any:
    """The in-situ temperature in degC at which seawater of SA (g/kg) freezes under p (dbar)."""
    return apply("t_freezing", "exact", (SA, p, saturation_fraction), kwargs)


def t_freezing_first_derivatives(
    SA: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike = 0, **kwargs: Any
) -> tuple[Any, Any]:
    """The slopes of `t_freezing`, in K per g/kg and K per Pa.

    With dissolved air they agree with `gsw` and the published check values, which are off by 1 in 100,000.
    """
    return apply("t_freezing_first_derivatives", "exact", (SA, p, saturation_fraction), kwargs)


def CT_freezing(SA: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike = 0, **kwargs: Any) -> Any:
    """The Conservative Temperature in degC at which seawater of SA (g/kg) freezes under p (dbar)."""
    return apply("CT_freezing", "exact", (SA, p, saturation_fraction), kwargs)


def CT_freezing_poly(SA: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike = 0, **kwargs: Any) -> Any:
    """`CT_freezing`, by TEOS-10's polynomial approximation."""
    return apply("CT_freezing", "poly", (SA, p, saturation_fraction), kwargs)


def CT_freezing_first_derivatives(
    SA: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike = 0, **kwargs: Any
) -> tuple[Any, Any]:
    """The slopes of `CT_freezing`, with the units and the limit of `t_freezing_first_derivatives`."""
    return apply("CT_freezing_first_derivatives", "exact", (SA, p, saturation_fraction), kwargs)


def CT_freezing_first_derivatives_poly(
    SA: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike = 0, **kwargs: Any
) -> tuple[Any, Any]:
    """`CT_freezing_first_derivatives`, by TEOS-10's polynomial approximation.

    With dissolved air the slope with SA agrees with `gsw`, which is off by 1 part in 10,000.
    """
    return apply("CT_freezing_first_derivatives", "poly", (SA, p, saturation_fraction), kwargs)


def SA_freezing_from_t(t: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike = 0, **kwargs: Any) -> Any:
    """The Absolute Salinity in g/kg at which seawater freezes at the in-situ t (degC) and p (dbar).

    The result is NaN above fresh water's freezing point, and outside TEOS-10's range: where SA would exceed
    120 g/kg, or `p + SA * 500 / 7` would exceed 13571.43.
    """
    return apply("SA_freezing_from_t", "exact", (t, p, saturation_fraction), kwargs)


def SA_freezing_from_CT(
    CT: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike = 0, **kwargs: Any
) -> Any:
    """As `SA_freezing_from_t`, in g/kg, but from Conservative Temperature (degC) and p (dbar)."""
    return apply("SA_freezing_from_CT", "exact", (CT, p, saturation_fraction), kwargs)


def SA_freezing_from_CT_poly(
    CT: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike = 0, **kwargs: Any
) -> Any:
    """`SA_freezing_from_CT`, by TEOS-10's polynomial approximation."""
    return apply("SA_freezing_from_CT", "poly", (CT, p, saturation_fraction), kwargs)


def brineSA_CT(CT: ArrayLike, p: ArrayLike, saturation_fraction: ArrayLike = 1, **kwargs: Any) -> Any:
    """The older name of `SA_freezing_from_CT`, with its older default: saturated with air."""
    return SA_freezing_from_CT(CT, p, saturation_fraction, **kwargs)
