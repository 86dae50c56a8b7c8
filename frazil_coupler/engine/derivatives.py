"""The derivatives of the equilibrium, put together from the chosen engine's other functions."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from frazil_coupler import engine
from frazil_coupler.engine.tasks import Function, function_named
from frazil_coupler.physics.derivatives import Sloped, jacobian

_PIECE = 8192  # cells at a time, so that temporaries stay in the cache


def evaluate(function: Function, given: Sequence[np.ndarray], results: Sequence[np.ndarray]) -> None:
    """Fill the nine results, as an engine does."""

    def run(name: str, *arguments: np.ndarray) -> np.ndarray:
        part = function_named(name, function.method)
        answers = np.empty((len(part.results), len(arguments[0])))
        air_free = [*arguments, np.zeros(())][: len(part.given)]
        engine.chosen().evaluate(part, air_free, list(answers))
        return answers

    arrays = [*given, *results]
    roles: Any = [["readonly"]] * len(given) + [["writeonly"]] * len(results)
    with np.nditer(arrays, ["external_loop", "buffered", "zerosize_ok"], roles, buffersize=_PIECE) as pieces:
        for SA_bulk, h_pot_bulk, p, *targets in pieces:
            SA, _, w_Ih = run("properties_potential", SA_bulk, h_pot_bulk, p)
            CT, h_Ih = (
                Sloped(*run(name, SA, p), *run(f"{name}_first_derivatives", SA, p))
                for name in ("CT_freezing", "pot_enthalpy_ice_freezing")
            )
            for target, values in zip(targets, np.concatenate(jacobian(SA, w_Ih, CT, h_Ih)), strict=True):
                target[...] = np.where(np.isnan(w_Ih), np.nan, values)
