"""The Fortran engine. A job describes the caller's arrays by address and strides: nothing is copied."""

from collections.abc import Callable, Sequence

import numpy as np

from frazil_coupler.engine.tasks import ExportFields, ExportSettings, Function, StepFields, Tally
from frazil_coupler.errors import REINSTALL, FrazilError

try:
    from _frazil_native.wrapped import frazil_interface
except ImportError as error:
    raise FrazilError(
        f"the Fortran kernel does not load ({error}). Load the compiler's module that it was built with, "
        f"or set FRAZIL_ENGINE=numpy. Otherwise {REINSTALL}"
    ) from error

NAME = "fortran"
PLANS_HOLD_ARRAYS = False

# All of these mirror fortran_shim/kernel/job.f90, in words of 8 bytes.
_MAX_RANK, _MAX_FIELDS, _LIMBS, _SUMS = 16, 16, 68, 5
_HEADER, _COUNTS = 8, 4
_FIRST_FIELD, _FIELD = _HEADER + _MAX_RANK, 2 + _MAX_RANK
_JOB, _TALLY = _FIRST_FIELD + _MAX_FIELDS * _FIELD, _COUNTS + _MAX_RANK + _SUMS * _LIMBS
_STEP, _EXPORT = 1, 2
_METHODS = ("exact", "poly")
_ELEMENTS = {np.dtype(name): n for n, name in enumerate(["f8", "f4", "i1", "i4", "i8"], 1)} | {
    np.dtype(bool): 3
}
_INSTRUCTION_SETS = ("baseline", "avx2", "avx512")

if frazil_interface.instruction_sets()[2:] != (8 * _JOB, 8 * _TALLY):
    raise FrazilError(f"the installed Fortran kernel belongs to another version of the package: {REINSTALL}")


def instruction_sets() -> tuple[str, ...]:
    """Those that this processor and this build have, slowest first."""
    return _INSTRUCTION_SETS[: frazil_interface.instruction_sets()[0]]


def instruction_set() -> str:
    """The one in use."""
    return _name_of(frazil_interface.instruction_sets()[1])


def _name_of(isa: int) -> str:
    if isa < 0:
        cause = (
            "is not the name of an instruction set" if isa == -1 else "asks for more than this processor has"
        )
        raise FrazilError(
            f"FRAZIL_ISA {cause}. Set it to one of {', '.join(instruction_sets())}, or unset it."
        )
    return _INSTRUCTION_SETS[isa - 1]


def _describe(
    operation: int, method: str, fields: Sequence[np.ndarray | None], axes: Sequence[int]
) -> np.ndarray:
    if len(axes) > _MAX_RANK:
        raise FrazilError(f"the arrays have {len(axes)} long axes. Reshape them to {_MAX_RANK} or fewer.")
    job = np.zeros(_JOB, np.int64)
    job[:3] = operation, _METHODS.index(method), len(axes)
    for n, field in enumerate(fields):
        if field is None:
            continue
        if n == 0:
            job[_HEADER : _HEADER + len(axes)] = [field.shape[axis] for axis in axes]
        strides, start = field.strides, _FIRST_FIELD + n * _FIELD
        words = [field.ctypes.data, _ELEMENTS[field.dtype], *[strides[axis] for axis in axes]]
        job[start : start + len(words)] = words
    return job


def _long_axes(shape: tuple[int, ...]) -> list[int]:
    return [axis for axis, extent in enumerate(shape) if extent != 1]


def _run(job: np.ndarray) -> np.ndarray:
    tally = np.empty(_TALLY, np.int64)
    _name_of(frazil_interface.run(job, tally))
    return tally


def _plan(job: np.ndarray, axes: Sequence[int], ndim: int) -> Callable[[], Tally]:
    def run() -> Tally:
        words = _run(job)
        wet, ice, negative, invalid = words[:_COUNTS].tolist()
        first = None
        if invalid:
            found = dict(zip(axes, words[_COUNTS:].tolist(), strict=False))
            first = tuple(found.get(axis, 0) for axis in range(ndim))
        return Tally(wet, ice, negative, invalid, first, lambda: _sums(words))

    return run


def _sums(tally: np.ndarray) -> list[int]:
    limbs = tally[_COUNTS + _MAX_RANK :].reshape(_SUMS, _LIMBS).tolist()
    return [sum(limb << 32 * n for n, limb in enumerate(row) if limb) for row in limbs]


def evaluate(
    function: Function, method: str, arguments: Sequence[np.ndarray], results: Sequence[np.ndarray]
) -> None:
    """Fill `results` with a function of `arguments`."""
    fields = [*arguments, *[None] * (3 - len(arguments)), *results]
    _run(_describe(function, method, fields, _long_axes(results[0].shape)))


def plan_step(method: str, fields: StepFields) -> Callable[[], Tally]:
    """A step on whatever memory `fields` now views. The caller keeps that memory alive."""
    axes = _long_axes(fields.SA.shape)
    return _plan(_describe(_STEP, method, fields, axes), axes, fields.SA.ndim)


def plan_export(settings: ExportSettings, fields: ExportFields, columns: np.ndarray) -> Callable[[], Tally]:
    """An export likewise. `columns` has a row for each of COLUMN_RESULTS."""
    axes = sorted({0, *_long_axes(fields.SA.shape)})
    results = [columns[n, np.newaxis] for n in range(len(columns))]
    job = _describe(_EXPORT, settings.method, [*fields, *results], axes)
    job[3:6] = 1, 0, settings.heat_only
    job[6:8].view(np.float64)[:] = settings.melt_depth, settings.tendency_dt
    return _plan(job, axes, fields.SA.ndim)
