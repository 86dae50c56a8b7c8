"""A function of one cell on NumPy's own arrays, with a ufunc's rules for `out`, `where` and subclasses."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from frazil_coupler import engine
from frazil_coupler.declaration.operations import FUNCTIONS, JACOBIAN
from frazil_coupler.engine import derivatives
from frazil_coupler.engine.tasks import Function
from frazil_coupler.errors import FrazilError

AIR_RANGE = "saturation_fraction must lie between 0 (air-free) and 1 (saturated)."
_READ_IN_PLACE = (np.dtype(np.float64), np.dtype(np.float32))


class WrongKind(FrazilError, TypeError):
    """An argument of a kind that cannot be used. It is a TypeError too, as it is from gsw."""


def real(name: str, value: Any) -> np.ndarray:
    """As an array that the engines can read, with NaN for what is masked."""
    try:
        given = np.asanyarray(value)
        array = np.asarray(given)
        if array.dtype not in _READ_IN_PLACE or not array.flags.aligned:
            if array.dtype.kind not in "fiubO" or value is None:  # within an array, None is a missing value
                raise TypeError("it is None" if value is None else f"its type is {array.dtype}")
            if array.dtype == object and any(isinstance(item, str | bytes) for item in array.flat):
                raise TypeError("it holds text")
            array = array.astype(float)
    except (TypeError, ValueError) as error:
        raise WrongKind(f"{name} must be real numbers: {error}.") from error
    if given is not array and np.ma.is_masked(given):
        array = np.where(np.ma.getmask(given), np.nan, array)
    if name == "saturation_fraction":
        air = array if array.ndim else float(array)
        if np.count_nonzero((air < 0) | (air > 1)):
            raise FrazilError(AIR_RANGE)
    return array


def evaluate(
    function: Function,
    values: Sequence[Any],
    mask_nan: bool,
    /,
    *,
    out: Sequence[Any] = (),
    where: Any = None,
    casting: Any = "same_kind",
    order: str = "K",
    dtype: Any = None,
    subok: bool = True,
) -> list[Any]:
    """The results. If an argument is masked, so are they, and with `mask_nan` also wherever they are NaN."""
    if dtype is not None and np.dtype(dtype) != np.float64:
        raise WrongKind(f"the results are float64, not {np.dtype(dtype)}. Convert them, or pass `out`.")
    given = [real(name, value) for name, value in zip(function.given, values, strict=True)]
    shaped = dict(zip(function.given, given, strict=True))
    if where is not None:
        shaped["where"] = where = selection(where)
    for n, target in enumerate(out):
        if target is not None:
            shaped[f"out[{n}]"] = _writable(target, casting)
    try:
        shape = np.broadcast(*shaped.values()).shape
    except ValueError as error:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in shaped.items())
        raise FrazilError(f"the shapes do not broadcast together: {shapes}.") from error
    if any(target is not None and target.shape != shape for target in out):
        raise FrazilError(f"out must have the shape of the results, {shape}.")

    direct = bool(out) and where is None and _can_take_results(out, given)
    results = [*map(np.asarray, out)] if direct else _allocate(len(function.results), shape, order, given)
    if function.operation not in FUNCTIONS:  # an operation on a tile leaves invalid cells alone
        for result in results:
            result.fill(np.nan)
    (derivatives if function.operation is JACOBIAN else engine.chosen()).evaluate(function, given, results)

    subclassed = [a for a in values if isinstance(a, np.ndarray) and type(a) is not np.ndarray]
    like = max(subclassed, key=lambda value: value.__array_priority__) if subclassed and subok else None
    if like is None and not out and where is None:
        return [result if shape else result[()] for result in results]
    masks = [np.ma.getmask(value) for value in values if isinstance(value, np.ma.MaskedArray)]
    handed = []
    for result, target in zip(results, out or [None] * len(results), strict=True):
        if target is None and where is not None:
            np.copyto(result, np.nan, where=~where)
        if masks and mask_nan:
            mask = np.isnan(result)
        else:
            mask = functools.reduce(np.logical_or, masks, np.zeros(shape, bool))
        if target is not None:
            if not direct:
                np.copyto(np.asarray(target), result, casting, True if where is None else where)
            mask = mask if where is None else np.where(where, mask, np.ma.getmask(target))
        handed.append(_in_kind(result, target, mask, like))
    return handed


def selection(where: Any) -> np.ndarray:
    """As booleans, of which the masked are False. As in NumPy, a list may hold integers, but no array."""
    array = np.ma.filled(np.asanyarray(where), False)
    if array.dtype.kind not in ("b" if hasattr(where, "__array__") else "biu") and array.size:
        raise WrongKind(f"where must hold True and False, but its type is {array.dtype}. Give a comparison.")
    return array.astype(bool, copy=False)


def _writable(target: Any, casting: Any) -> np.ndarray:
    if not isinstance(target, np.ndarray) or not np.can_cast(np.float64, target.dtype, casting):
        kind = target.dtype if isinstance(target, np.ndarray) else type(target).__name__
        raise WrongKind(f"out must be an array that can take float64, not {kind}.")
    if not target.flags.writeable:
        raise FrazilError("out is read-only. Pass an array that can be written.")
    return target


def _can_take_results(out: Sequence[Any], given: list[np.ndarray]) -> bool:
    """Whether an engine may write there as it goes."""
    return all(a is not None and a.dtype == np.float64 and a.flags.aligned for a in out) and not any(
        np.may_share_memory(a, other) for n, a in enumerate(out) for other in (*given, *out[:n])
    )


def _allocate(count: int, shape: tuple[int, ...], order: str, given: list[np.ndarray]) -> list[np.ndarray]:
    # One allocation for all results: fresh pages cost more than the arithmetic, and large ones come cheaper.
    if order == "F" or (order != "C" and any(a.shape == shape and a.flags.fnc for a in given)):
        block = np.empty((count, *shape[::-1]))
        return [block[n, ...].T for n in range(count)]
    block = np.empty((count, *shape))
    return [block[n, ...] for n in range(count)]


def _in_kind(result: np.ndarray, target: Any, mask: np.ndarray, like: Any) -> Any:
    if isinstance(target, np.ma.MaskedArray):
        target.mask = mask
        return target
    if isinstance(like, np.ma.MaskedArray):
        return np.ma.MaskedArray(like.__array_wrap__(result if target is None else target), mask)
    if target is not None:
        return target
    return result[()] if like is None else like.__array_wrap__(result)
