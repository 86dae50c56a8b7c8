"""The Veros plugin: after each step it removes supercooling, and counts the ice that leaves the surface.

    from frazil_coupler.hosts import veros as frazil

    class MySetup(VerosSetup):
        __veros_plugins__ = (frazil,)

Its setting, its variables and its diagnostic are public. Its functions and submodules are not.
"""

import importlib.util

if importlib.util.find_spec("veros") is None:
    raise ModuleNotFoundError(
        'the Veros plugin needs Veros: run `pip install ".[veros]"` in frazil-coupler\'s source folder.',
        name="veros",
    )

from frazil_coupler.hosts.veros import declarations, diagnostic, stepping

__VEROS_INTERFACE__ = {
    "name": "frazil",
    "setup_entrypoint": stepping.set_up,
    "run_entrypoint": stepping.step,
    "settings": declarations.SETTINGS,
    "variables": declarations.VARIABLES,
    "diagnostics": [diagnostic.Frazil],
}
