"""First guesses, the bound on warm water, and conversions.

Made by `python -m fortran_shim.generator`: do not edit.
"""

from frazil_coupler.teos10.constants import Array
from frazil_coupler.teos10.polynomial import Polynomial

_warm_bound = Polynomial.from_rows([(0, 0, 551.0), (1, 0, -233.0), (0, 1, -3.06)])
_w_Ih = Polynomial.from_rows(
    [
        (0, 0, 1, -2.99829e-06),
        (0, 0, 2, 5.217301e-14),
        (0, 0, 3, 7.690076e-19),
        (0, 1, 1, -8.158571e-12),
        (0, 1, 2, -8.505995e-19),
        (0, 2, 1, -5.550052e-16),
        (1, 0, 1, 8.682086e-10),
        (1, 0, 2, -4.918628e-15),
        (1, 1, 1, -3.232206e-15),
        (2, 0, 1, 6.763648e-12),
    ]
)
_SA_from_t = Polynomial.from_rows(
    [
        (0, 0, -0.3879869),
        (0, 1, -0.01447624),
        (0, 2, -5.480831e-07),
        (0, 3, -1.43199e-11),
        (1, 0, -19.5025),
        (1, 1, -0.0007099976),
        (1, 2, -2.59708e-08),
        (2, 0, -0.5106101),
        (2, 1, -8.996178e-06),
        (3, 0, -0.001384918),
    ]
)
_SA_from_CT = Polynomial.from_rows(
    [
        (0, 0, 0.03445572),
        (0, 1, -0.01457825),
        (0, 2, -5.130368e-07),
        (0, 3, 8.303774e-13),
        (1, 0, -19.54038),
        (1, 1, -0.0006951789),
        (1, 2, 2.409738e-08),
        (2, 0, -0.6405821),
        (2, 1, 2.60774e-05),
        (3, 0, -0.005678897),
    ]
)
_surface_gravity = Polynomial.from_rows(
    [
        (0, 9.780327000000002),
        (1, 1.5728098703760408e-05),
        (2, -1.575962829081655e-09),
        (3, 6.058814825886035e-14),
        (4, -1.0205920337859616e-18),
        (5, -2.3048176396421572e-24),
        (6, 6.16552994946295e-28),
        (7, -2.0066580770384953e-32),
        (8, 4.250140190198927e-37),
        (9, -6.765715306140703e-42),
        (10, 8.086531210528774e-47),
        (11, -5.799079714264679e-52),
    ]
)
_p_from_geopotential = Polynomial.from_rows(
    [
        (1, 0.10281070215427832),
        (2, 2.448317869763065e-08),
        (3, -1.4895430963961272e-14),
        (4, -5.5610280248687644e-21),
        (5, 2.797138395549999e-26),
        (6, 5.198459425482148e-32),
        (7, -5.664282071489336e-40),
        (8, -1.257230353064054e-43),
        (9, 2.1358301318287703e-49),
        (10, -8.744542528559163e-55),
        (11, 9.567912892280584e-61),
        (12, 1.1121955204054653e-65),
        (13, -3.323184003091005e-71),
    ]
)


def warm_bound(SA: Array, p: Array) -> Array:
    """A potential enthalpy above that of the freezing point."""
    return _warm_bound(SA, p)


def w_Ih(SA_bulk: Array, p: Array, func0: Array) -> Array:
    """The ice fraction at equilibrium; it vanishes with func0."""
    return _w_Ih(SA_bulk, p, func0)


def SA_from_t(t: Array, p: Array) -> Array:
    """The salinity that freezes at t."""
    return _SA_from_t(t, p)


def SA_from_CT(CT: Array, p: Array) -> Array:
    """The salinity that freezes at CT."""
    return _SA_from_CT(CT, p)


def surface_gravity(latitude_squared: Array) -> Array:
    """Gravity at the sea surface, in m/s2, with no sine to take."""
    return _surface_gravity(latitude_squared)


def p_from_geopotential(geopotential: Array) -> Array:
    """Sea pressure in dbar, from the geopotential below sea level in m2/s2."""
    return _p_from_geopotential(geopotential)
