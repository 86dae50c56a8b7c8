"""The standard's functions of one cell, with NaN where there is no answer."""

import numpy as np

from frazil_coupler.declaration.arguments import Role
from frazil_coupler.declaration.operations import OPERATIONS
from frazil_coupler.physics import Effect
from frazil_coupler.physics.generated.settings import Settings
from frazil_coupler.teos10 import constants as c
from frazil_coupler.teos10 import equilibrium, freezing, inverse, poly
from frazil_coupler.teos10.constants import Array
from frazil_coupler.teos10.equilibrium import within


def apply(how: Settings, given: dict[str, Array], wet: np.ndarray) -> Effect:
    answers = _answers(how.operation, how.method, *given.values())
    names = [argument.name for argument in OPERATIONS[how.operation].arrays(Role.WRITTEN)]
    return Effect({name: (values, True) for name, values in zip(names, answers, strict=True)})


def _answers(name: str, method: str, *given: Array) -> Array:
    if name == "properties_potential":
        return equilibrium.equilibrate(given[0], given[1], given[2], equilibrium.POTENTIAL[method])
    if name == "properties":
        return equilibrium.equilibrate_in_situ(*given)
    if hasattr(inverse, name):
        function = getattr(inverse, f"{name}_poly" if method == "poly" else name)
        valid = within(given[0], -20.0, 1.0)
    else:
        function = getattr(poly if method == "poly" else freezing, name)
        valid = within(given[0], 0.0, c.SA_MAX + c.SA_SLACK)
    valid &= within(given[1], c.P_MIN, c.P_MAX) & within(given[-1], -np.inf, np.inf)
    return np.where(valid, np.atleast_2d(function(*given)), np.nan)
