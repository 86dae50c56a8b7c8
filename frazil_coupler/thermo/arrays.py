"""Takes whatever a caller of `gsw` might pass, and gives back the same kind of thing."""

import functools
import sys
from typing import Any

import numpy as np

from frazil_coupler import engine
from frazil_coupler.engine.tasks import Function
from frazil_coupler.errors import FrazilError


def apply(function: Function, method: str, **arguments: Any) -> Any:
    """One result, or a tuple of them."""
    results = _on_any(function, method, tuple(arguments), *arguments.values())
    return results if function.results > 1 else results[0]


def _on_any(function: Function, method: str, names: tuple[str, ...], *arguments: Any) -> tuple[Any, ...]:
    # A caller who has not imported xarray or pandas has none of their objects.
    xarray, pandas = sys.modules.get("xarray"), sys.modules.get("pandas")
    if xarray and any(isinstance(a, xarray.DataArray | xarray.Variable | xarray.Dataset) for a in arguments):
        results = xarray.apply_ufunc(
            lambda *values: apply(function, method, **dict(zip(names, values, strict=True))),
            *arguments,
            output_core_dims=[()] * function.results,
            join=xarray.get_options()["arithmetic_join"],
            keep_attrs="drop_conflicts",
            dask="parallelized",
            output_dtypes=[float] * function.results,
        )
        return results if function.results > 1 else (results,)
    if pandas and any(isinstance(a, pandas.Series | pandas.DataFrame) for a in arguments):
        like = functools.reduce(np.add, arguments)  # pandas aligns the labels
        values = [a.reindex_like(like) if isinstance(a, type(like)) else a for a in arguments]
        return tuple(type(like)(result, *like.axes) for result in _on_arrays(function, method, names, values))
    results = _on_arrays(function, method, names, arguments)
    if any(isinstance(a, np.ma.MaskedArray) for a in arguments):
        return tuple(np.ma.MaskedArray(result, np.isnan(result)) for result in results)
    return tuple(result if result.ndim else result[()] for result in results)


def _real(name: str, value: Any) -> np.ndarray:
    try:
        array = np.asarray(value)
        if array.dtype.kind not in "fiubO":
            raise TypeError(f"its type is {array.dtype}")
        if array.dtype not in (np.float64, np.float32) or not array.flags.aligned:
            array = array.astype(float)
    except (TypeError, ValueError) as error:
        raise FrazilError(f"{name} must be real numbers: {error}.") from error
    if np.ma.is_masked(value):
        array = np.where(value.mask, np.nan, array)
    if name == "saturation_fraction" and ((array < 0) | (array > 1)).any():
        raise FrazilError("saturation_fraction must lie between 0 (air-free) and 1 (saturated).")
    return array


def _on_arrays(function: Function, method: str, names: tuple[str, ...], values: Any) -> list[np.ndarray]:
    arrays = [_real(name, value) for name, value in zip(names, values, strict=True)]
    try:
        shape = np.broadcast(*arrays).shape
    except ValueError as error:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(names, arrays, strict=True))
        raise FrazilError(f"the shapes do not broadcast together: {shapes}.") from error
    # One allocation for all results: fresh pages cost more than the arithmetic, and large ones come cheaper.
    if any(array.shape == shape and array.flags.fnc for array in arrays):
        block = np.empty((function.results, *shape[::-1]))
        results = [block[n].T for n in range(function.results)]
    else:
        block = np.empty((function.results, *shape))
        results = [block[n, ...] for n in range(function.results)]
    arrays = [array if array.shape == shape else np.broadcast_to(array, shape) for array in arrays]
    engine.chosen().evaluate(function, method, arrays, results)
    return results
