"""The standard's constants, and the limits of valid input. The kernel's copy is generated from these."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]

cp0 = 3991.86795711963  # J/(kg K)
"""TEOS-10's heat capacity, about 3992 J/(kg K). The potential enthalpy of seawater is `cp0 * CT`."""
T0 = 273.15  # K: 0 degC
SSO = 35.16504  # g/kg: the standard ocean's salinity
sfac = 0.0248826675584615  # kg/g: the Gibbs function is a polynomial in sqrt(sfac SA)
Pa_per_dbar = 1e4

# Where TEOS-10 knows an equilibrium.
SA_MAX = 120.0  # g/kg
P_MIN = -10.1325  # dbar: a vacuum
P_MAX = 10_000.0  # dbar
W_MAX = 0.9
CT_MAX = 40.0  # degC: as far as in-situ enthalpy gives a temperature
# The inverse functions stop at the line p + SA * 500 / 7 = P_CORNER.
P_CORNER = P_MAX + 50 * 500 / 7  # dbar
# An answer that rounding has carried just past a limit still counts.
SA_SLACK = 1e-9  # g/kg
W_SLACK = 1e-11
T_SLACK = 1e-12  # K

# What a wet cell may hold. Warm water beyond TEOS-10's range passes through; more than this is a mistake.
SA_BULK_MIN = -5.0  # g/kg: advection undershoots at rivers
SA_BULK_MAX = 500.0  # g/kg: saltier than any lake
P_WARM_MAX = 12_000.0  # dbar: deeper than any trench
H_MIN = -4e5  # J/kg: colder than pure ice at any freezing point
H_MAX = 100 * cp0  # J/kg: boiling
W_IN_MIN = -0.1  # an advected ice fraction undershoots too
W_IN_MAX = 1.0
CELL_MASS_MAX = 1e9  # kg/m2: a hundred times the deepest column
AREA_MAX = 1e16  # m2: twenty times the Earth
FRICTION_VELOCITY_MAX = 10.0  # m/s
DISSIPATION_MAX = 1e3  # W/kg: far beyond any surf
RHO_MIN = 500.0  # kg/m3: less is an anomaly, or in other units
RHO_MAX = 2000.0  # kg/m3

MELT_LAYER_DENSITY = 1028.0  # kg/m3: turns the depth of the melt potential into a mass
GRAVITY = 9.81  # m/s2
GRAVITY_GRADIENT = 2.26e-7  # 1/m: its relative gain with depth
DEPTH_MIN = -20.0  # m: from here
DEPTH_MAX = 12_500.0  # m: to here, depth and latitude give a pressure
PT_MARGIN = 5e-3  # K: a potential temperature this far above the bound on warm water is warm
WARM_MIN = 0.03  # degC, conservative or potential: no warmer water freezes
WARM_MAX = 50.0  # degC: `check: cold` passes over the cells between the two
SALINITY_RATIO_MIN = 1.002  # the least Absolute Salinity for each unit of practical salinity

VANISHED_MASS = 1e-3  # kg/m2: a layer with no more than this, a micron of water, has vanished
ORDER_SLACK = 1e-3  # dbar: pressure may fall downwards by this much, by rounding
ROUNDING_SLACK = 2e-13  # K: export leaves so little supercooling alone, and that of a host's own rounding
SINGLE_ROUNDING = 2.0**-24  # the relative rounding of float32
LATENT_HEAT_MIN = 3.3e5  # J/kg: turns that supercooling into ice
MELT_SLACKS = 8.0  # water within so many times that slack of freezing has no melt potential
FUSION_MIN = 1e5  # J/kg: a heat of fusion that is less is in other units
FUSION_MAX = 1e6  # J/kg
ICE_SALINITY_MAX = 50.0
PAID_FRACTION_MAX = 0.1  # the most of its water, and of its salt, that a layer gives to make up the ice
PAID_COOLING_MAX = 0.5  # K: the most that `surface` cools a layer, unless it is the deepest
LAST_COOLING_MAX = 20.0  # K: if that one would be cooled by more, all layers share the rest
W_PACKED = 0.5  # turbulence keeps no more ice than this from settling
