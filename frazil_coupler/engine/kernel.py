"""The Fortran engine. A job describes the caller's arrays by address and strides: nothing is copied."""

import functools
from collections.abc import Hashable, Sequence

import numpy as np

from frazil_coupler.declaration.arguments import Operation, Role
from frazil_coupler.declaration.numbers import ELEMENTS, FAULTS, INSTRUCTION_SETS
from frazil_coupler.engine.tasks import Arrays, Function, Plan, Tally
from frazil_coupler.errors import REINSTALL, FrazilError
from frazil_coupler.physics.generated.settings import Settings

try:
    from _frazil_native._functions import fingerprint, on_arrays, on_numbers
    from _frazil_native.wrapped import frazil_interface, frazil_job
except ImportError as error:
    raise FrazilError(
        f"the Fortran kernel does not load ({error}). Load the compiler's module that it was built with, "
        f"or set FRAZIL_ENGINE=numpy. Otherwise {REINSTALL}"
    ) from error

NAME = "fortran"

_ELEMENTS = {np.dtype(code): getattr(frazil_job, f"{name}_element") for name, code in ELEMENTS.items()}
_ELEMENTS[np.dtype(bool)] = frazil_job.int8_element
_INSTRUCTION_SETS = tuple(INSTRUCTION_SETS)


def instruction_sets() -> tuple[str, ...]:
    """Those that this processor and this build have, slowest first."""
    return _INSTRUCTION_SETS[: frazil_interface.instruction_sets()[0]]


def instruction_set() -> str:
    """The one in use."""
    return _name_of(frazil_interface.instruction_sets()[1])


def _isa_error(isa: int) -> FrazilError:
    unknown = isa == frazil_job.isa_unknown_name
    cause = "is not the name of an instruction set" if unknown else "asks for more than this processor has"
    return FrazilError(f"FRAZIL_ISA {cause}. Set it to one of {', '.join(instruction_sets())}, or unset it.")


def _name_of(isa: int) -> str:
    if isa < 0:
        raise _isa_error(isa)
    return _INSTRUCTION_SETS[isa - 1]


@functools.cache
def _constant(name: str) -> int:
    try:
        return getattr(frazil_job, name.lower())
    except AttributeError:
        raise FrazilError(
            f"the Fortran kernel belongs to another version of the package: {REINSTALL}"
        ) from None


def _check_rank(long_axes: int) -> None:
    if long_axes > frazil_job.max_rank:
        raise FrazilError(
            f"the arrays have {long_axes} long axes. Reshape them to {frazil_job.max_rank} or fewer."
        )


class _Job:
    """The kernel's job_t and tally_t. The views of their arrays last only as long as they do."""

    def __init__(self, operation: Operation, settings: Settings, arrays: Arrays) -> None:
        job = frazil_job.begin_job(frazil_job.slot_count + sum(" " in name for name in arrays))
        self._job, self._how, self._tally = job, job.how, frazil_job.tally_t()
        self._shape = shape = next(iter(arrays.values())).shape
        self._axes = axes = [
            n for n, extent in enumerate(shape) if extent != 1 or (not n and operation.on_columns)
        ]
        _check_rank(len(axes))
        how = self._how
        settings = settings._replace(operation=operation.name, vertical_axis=operation.on_columns)
        for name, value in settings._asdict().items():
            if name != "single":
                getattr(how, name)  # f90wrap renames some members, and would take any name in silence
                word = f"{'op' if name == 'operation' else name}_{value}"
                setattr(how, name, _constant(word) if isinstance(value, str) else value)
        how.axes, how.extent[: len(axes)] = len(axes), [shape[axis] for axis in axes]
        address, element, stride = job.address, job.element, job.stride
        for name, array in arrays.items():
            declared, _, size_class = name.partition(" ")
            slot = frazil_job.slot_count + int(size_class) if size_class else _constant(f"at_{name}") - 1
            address[slot], element[slot] = array.ctypes.data, _ELEMENTS[array.dtype]
            if operation.by_name[declared].role is not Role.TABLE:
                stride[: len(axes), slot] = [array.strides[n] * (array.shape[n] > 1) for n in axes]

    def run(self, dt: float, stage: str = "both") -> Tally:
        tally, first = self._tally, None
        self._how.dt, self._how.stage = dt, _constant(f"stage_{stage}")
        _name_of(frazil_interface.run(self._job, tally))
        invalid, fault = tally.invalid_cells, ("", *FAULTS)[tally.fault]
        if invalid or fault == "upside_down":
            found = dict(zip(self._axes, tally.first_invalid.tolist(), strict=False))
            first = tuple(found.get(axis, 0) for axis in range(len(self._shape)))
        return Tally(
            tally.wet_cells, tally.ice_cells, tally.negative_salinity_cells, invalid, first, self._sums, fault
        )

    def _sums(self) -> list[int]:
        return [
            sum(limb << 32 * n for n, limb in enumerate(row) if limb) for row in self._tally.sums.T.tolist()
        ]


@functools.cache
def _task(function: Function) -> bytes:
    """As wrap/functions.f90 reads it."""
    slots = [f"at_{name}" for name in function.given + function.results]
    names = [f"op_{function.operation.name}", f"method_{function.method}", *slots]
    return np.array([_constant(name) for name in names], np.int64).tobytes()


def evaluate(function: Function, given: Sequence[np.ndarray], results: Sequence[np.ndarray]) -> None:
    """Fill a function's results. Other threads run meanwhile."""
    _check_rank(results[0].ndim - results[0].shape.count(1))
    _name_of(on_arrays(_task(function), (*given, *results)))


def evaluate_cell(function: Function, given: tuple[float, ...]) -> tuple[np.float64, ...]:
    """A function's results for one cell."""
    isa, results = on_numbers(_task(function), given)
    if isa < 0:
        raise _isa_error(isa)
    return results


def memory_key(operation: Operation, arrays: Arrays) -> Hashable:
    """Equal for two calls if one plan serves both."""
    return operation, *arrays, fingerprint(*arrays.values())


def plan(operation: Operation, settings: Settings, arrays: Arrays) -> Plan:
    """The operation on whatever memory `arrays` now view. The caller keeps that memory alive."""
    return _Job(operation, settings, arrays).run
