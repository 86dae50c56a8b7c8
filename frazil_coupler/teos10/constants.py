"""The standard's constants, and the limits of valid input. The kernel's copy is generated from these."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]

cp0 = 3991.86795711963  # J/(kg K): the potential enthalpy of seawater is cp0 CT
T0 = 273.15  # K
SSO = 35.16504  # g/kg
sfac = 0.0248826675584615  # kg/g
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

MELT_LAYER_DENSITY = 1028.0  # kg/m3: turns the depth of the melt potential into a mass
