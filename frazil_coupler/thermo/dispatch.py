"""Takes whatever a caller of `gsw` might pass, and gives back the same kind of thing.

xarray, dask, pandas and their like say what a ufunc does to them in `__array_ufunc__`. They are handed a
`Ufunc`, which they call back with the arrays inside. It is not one of NumPy's own, which could not be made
without a compiler, and which dask refuses if it has several results.
"""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from frazil_coupler import engine
from frazil_coupler.declaration.operations import JACOBIAN
from frazil_coupler.engine.tasks import Function, function_named
from frazil_coupler.errors import FrazilError
from frazil_coupler.thermo import arrays

_NUMBERS = frozenset((float, int, bool, np.float64, np.float32, np.int64, np.int32))
_PLAIN = np.ndarray.__array_ufunc__
_XARRAY = ("xarray", "DataArray", "Variable", "Dataset")
_PANDAS = ("pandas", "Series", "DataFrame")
_DASK = ("dask.array", "Array")


def apply(name: str, method: str, values: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """One result, or a tuple of them."""
    function = function_named(name, method)
    if not options and _NUMBERS.issuperset(map(type, values)) and function.operation is not JACOBIAN:
        if function.given[-1] == "saturation_fraction" and (values[-1] < 0 or values[-1] > 1):
            raise FrazilError(arrays.AIR_RANGE)
        results = engine.chosen().evaluate_cell(function, values)
        return results if len(results) > 1 else results[0]
    if options.get("where") is not None:
        values = _with_where(values, options)
    if any(map(_overrides, values)):
        values = _agreeable(function, values)
    return _call(function, values, options, mask_nan=True)


class Ufunc:
    """A function, or only one of its results, with the attributes of a ufunc.

    It pickles by name, and picks its engine where it runs.
    """

    signature = identity = None

    def __init__(self, function: Function, nin: int, only: int | None = None) -> None:
        name, method = function.operation.name, function.method
        self._key, self._only = (name, method), only
        self.__name__ = name if method == "exact" else f"{name}_{method}"
        self.nin, self.nout = nin, len(function.results) if only is None else 1
        self.nargs, self.types = self.nin + self.nout, [f"{'d' * self.nin}->{'d' * self.nout}"]

    def __call__(self, *values: Any, **options: Any) -> Any:
        function = function_named(*self._key)
        if self._only is not None:
            out = _as_tuple(options.get("out")) or (None,)
            options["out"] = tuple(out[0] if n == self._only else None for n in range(len(function.results)))
        # As from gsw, the chunks of a lazy result have their arguments' masks and no more.
        results = _call(function, values, options, mask_nan=False)
        return results if self._only is None else results[self._only]


def _call(function: Function, values: Sequence[Any], options: dict[str, Any], mask_nan: bool) -> Any:
    out, count = _as_tuple(options.pop("out", None)), len(function.results)
    if out and len(out) != count:
        raise arrays.WrongKind(f"out must be a tuple of one array each for {', '.join(function.results)}.")
    if any(target is not None for target in out):
        options["out"] = out
    takers = [value for value in (*values, *out) if _overrides(value)]
    if not takers:
        if len(values) > len(function.given):
            *values, options["where"] = values
        results = arrays.evaluate(function, values, mask_nan, **options)
        return tuple(results) if count > 1 else results[0]
    if count == 1 or options or any(map(_is_labelled, takers)):
        return _offer(Ufunc(function, len(values)), takers, values, options)
    if all(_is(taker, *_DASK) for taker in takers):
        return _several_lazily(Ufunc(function, len(values)), values)
    # Few other classes expect three results.
    return tuple(_offer(Ufunc(function, len(values), n), takers, values, {}) for n in range(count))


def _offer(ufunc: Ufunc, takers: list[Any], values: Sequence[Any], options: dict[str, Any]) -> Any:
    """To each class in turn, and to a subclass before its parents."""
    kinds = {type(taker): taker for taker in takers}
    for kind in sorted(kinds, key=lambda kind: sum(issubclass(other, kind) for other in kinds)):
        if kind.__array_ufunc__ is not None:
            results = kind.__array_ufunc__(kinds[kind], ufunc, "__call__", *values, **options)
            if results is not NotImplemented:
                return results
    raise arrays.WrongKind(
        f"{' with '.join(kind.__name__ for kind in kinds)} cannot be used in this call. Pass one kind of "
        "array, and give quantities as plain numbers in TEOS-10's units, as with `p.m_as('dbar')` in pint."
    )


def _as_tuple(out: Any) -> tuple[Any, ...]:
    return out if isinstance(out, tuple) else () if out is None else (out,)


def _overrides(value: Any) -> bool:
    return getattr(type(value), "__array_ufunc__", _PLAIN) is not _PLAIN


def _is(value: Any, module: str, *classes: str) -> bool:
    """A caller who has not imported a module has none of its objects."""
    return isinstance(value, tuple(getattr(sys.modules.get(module), name, ()) for name in classes))


def _is_labelled(value: Any) -> bool:
    return _is(value, *_XARRAY) or _is(value, *_PANDAS)


def _labels(value: Any) -> list[Any]:
    if _is(value, *_PANDAS):
        return [list(axis) for axis in value.axes]
    return [(name, list(getattr(value, "indexes", {}).get(name, ()))) for name in value.dims]


def _with_where(values: tuple[Any, ...], options: dict[str, Any]) -> tuple[Any, ...]:
    """These libraries align and chunk only a ufunc's arguments, so `where` leaves the options to be one."""
    where = options["where"]
    if isinstance(getattr(where, "dtype", None), np.dtype):  # refused now, and not when it is computed
        if where.dtype.kind in "iu" and _overrides(where):  # a labelled land mask of 0 and 1
            where = options["where"] = where != 0
        arrays.selection(np.zeros(1, where.dtype))
    if not (out := [target for target in _as_tuple(options.get("out")) if target is not None]):
        is_known = any(_is_labelled(value) or _is(value, *_DASK) for value in (*values, where))
        return (*values, options.pop("where")) if is_known else values
    labelled = [*filter(_is_labelled, values)] if _is_labelled(where) else []
    if labelled and (_labels(where), where.shape) != (_labels(labelled[0]), np.shape(out[0])):
        raise FrazilError("with `out`, where needs the results' own labels, in their order. Leave `out` out.")
    if not _is(where, *_DASK):
        options["where"] = arrays.selection(where)
    return values


def _several_lazily(ufunc: Ufunc, values: Sequence[Any]) -> tuple[Any, ...]:
    dask = sys.modules["dask.array"]
    lazy = [dask.asanyarray(value) for value in values]
    samples = ufunc(*(dask.utils.meta_from_array(array, ndim=1) for array in lazy))
    signature = f"{','.join(['()'] * ufunc.nin)}->{','.join(['()'] * ufunc.nout)}"
    return dask.apply_gufunc(ufunc, signature, *lazy, meta=samples, allow_rechunk=True)


def _agreeable(function: Function, values: Sequence[Any]) -> tuple[Any, ...]:
    """The arguments, changed where these libraries would refuse the mixture, or lose a mask or a meaning."""
    in_xarray = [_is(value, *_XARRAY) for value in values]
    labelled = any(map(_is_labelled, values))
    eager = not any(in_xarray) and (labelled or any(np.ma.isMaskedArray(value) for value in values))
    frame = next((value for value in values if _is(value, "pandas", "DataFrame")), None)
    changed = []
    for n, (name, value) in enumerate(zip((*function.given, "where"), values, strict=False)):
        if eager and _is(value, *_DASK):
            value = value.compute()
        if name == "where" and not _overrides(value):
            value = arrays.selection(value)
        elif not _overrides(value) or (labelled and _is(value, "pandas", "Index")):
            checked = arrays.real(name, value)
            if type(value) not in _NUMBERS and (labelled or not np.ma.isMaskedArray(value)):
                value = checked
        elif in_xarray[n] and n > 0:  # the pressure's `valid_min` would hide every freezing point in a file
            value = value.copy(deep=False)
            for part in (value, *getattr(value, "data_vars", {}).values()):
                part.attrs = {}
        elif frame is not None and _is(value, "pandas", "Series"):  # a value for each column
            value = type(frame)(np.broadcast_to(value, (len(frame), len(value))), frame.index, value.index)
        changed.append(value)
    return tuple(changed)
