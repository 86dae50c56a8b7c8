"""What the plugin adds to a Veros state."""

import os

from veros.settings import Setting
from veros.variables import T_HOR, Variable

from frazil_coupler.errors import FrazilError
from frazil_coupler.fields import FIELDS, Deposit


def _path(value: str | os.PathLike[str] | None) -> str | None:
    """Veros hashes its settings and writes them as JSON, so a mapping will not do."""
    if value is not None and not isinstance(value, str | os.PathLike):
        raise FrazilError(f"frazil_config is a {type(value).__name__}. Give the path of a YAML file.")
    return None if value is None else os.fspath(value)


SETTINGS = {"frazil_config": Setting(None, _path, "Path of frazil-coupler's YAML config")}


def _map(units: str, meaning: str) -> Variable:
    return Variable(f"Frazil: {meaning}", T_HOR, units, meaning, dtype="float64")


VARIABLES = {
    f"frazil_{name}": _map(FIELDS[name].units, f"{FIELDS[name].long_name}, {span}")
    for names, span in [(Deposit._fields, "since the start"), (("Fioo_q", "t_freezing"), "in the last step")]
    for name in names
} | {"frazil_ice_flux": _map("kg m-2 s-1", f"{FIELDS['ice_mass'].long_name}, per second of the last step")}
