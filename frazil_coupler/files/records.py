"""NetCDF files that grow by whole records, as a run's history and restart do.

They are in the classic format, not HDF5, for one property: a record is appended past all earlier bytes, and
only then does a count in the header admit it. So a process that dies at any moment spoils nothing.
"""

import errno
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import netCDF4
import numpy as np

from frazil_coupler.errors import FrazilError
from frazil_coupler.files.netcdf import data_end, open_input

TIME = "time"
FILL = netCDF4.default_fillvals["f8"]
FORMAT_VERSION = 1
_LARGEST_CDF2_VARIABLE = 2**32 - 4  # bytes
_HEADER_ROOM = 1 << 15  # bytes


class Variable(NamedTuple):
    dimensions: tuple[str, ...]
    attributes: Mapping[str, Any]
    dtype: str = "f8"


class Header(NamedTuple):
    """All of a file but its values."""

    title: str
    config: str  # YAML
    sizes: Mapping[str, int]
    variables: Mapping[str, Variable]


class Piece(NamedTuple):
    """Some of a variable's values. The index leaves out time."""

    name: str
    where: tuple[slice, ...]
    values: Any


@contextmanager
def changing(
    path: Path, mode: Any = "a", file_format: Any = "NETCDF3_64BIT_OFFSET"
) -> Iterator[netCDF4.Dataset]:
    """Open a file to write, and survive a failure to close it."""
    file = netCDF4.Dataset(path, mode, format=file_format)
    try:
        yield file
        file.sync()  # close alone does not report every failed write
    finally:
        try:
            file.close()
        except (OSError, RuntimeError):
            # The C library has freed the file, but netCDF4 would close it again later, and crash.
            vars(netCDF4.Dataset)["_isopen"].__set__(file, 0)
            raise


def create(path: Path, kind: str, header: Header, pieces: Iterable[Piece]) -> None:
    """Write a file with its first record."""
    is_large = 8 * math.prod(header.sizes.values()) > _LARGEST_CDF2_VARIABLE
    with changing(path, "w", "NETCDF3_64BIT_DATA" if is_large else "NETCDF3_64BIT_OFFSET") as file:
        file.set_fill_off()
        file.setncatts(
            {
                "Conventions": "CF-1.11",
                "title": header.title or f"frazil-coupler {kind}",
                "source": f"frazil-coupler {version('frazil-coupler')}",
                "frazil_format": kind,
                "frazil_format_version": np.int32(FORMAT_VERSION),
                "config": header.config,
                # Each definition that outgrew the header would shift all the data, so make room once.
                "room": " " * _HEADER_ROOM,
            }
        )
        for name, size in {TIME: None, **header.sizes}.items():
            file.createDimension(name, size)
        for number, (name, variable) in enumerate(header.variables.items()):
            attributes = dict(variable.attributes)
            fill = attributes.pop("_FillValue", None)
            file.createVariable(name, variable.dtype, variable.dimensions, fill_value=fill).setncatts(
                attributes
            )
            if number == 0:
                file.delncattr("room")
    append(path, pieces)


def append(path: Path, pieces: Iterable[Piece]) -> None:
    """Add one record. If that fails, the file is as it was."""
    with netCDF4.Dataset(path) as file:
        count, record_bytes = len(file.dimensions[TIME]), _record_bytes(file)
    size = _trim(path) if count else path.stat().st_size
    try:
        _reserve(path, size if count else 0, size + record_bytes)
        with changing(path) as file:
            file.set_fill_off()
            file.set_auto_maskandscale(False)
            for name, where, values in pieces:
                variable = file[name]
                variable[(count, *where) if TIME in variable.dimensions else (*where, ...)] = values
    except BaseException:
        _cut(path, count, size)
        raise


def drop_last(path: Path) -> None:
    """Take the last record off."""
    with netCDF4.Dataset(path) as file:
        count, record_bytes = len(file.dimensions[TIME]), _record_bytes(file)
    _cut(path, count - 1, _trim(path) - record_bytes)


def _trim(path: Path) -> int:
    """Drop what a killed process left past the last whole record. Return the file's length."""
    size, end = path.stat().st_size, data_end(path)
    end += -end % 4  # the format pads each variable
    if size > end:
        os.truncate(path, end)
    return min(size, end)


def _record_bytes(file: netCDF4.Dataset) -> int:
    growing = (variable for variable in file.variables.values() if TIME in variable.dimensions)
    return sum(variable.dtype.itemsize * math.prod(variable.shape[1:]) for variable in growing)


def _reserve(path: Path, start: int, end: int) -> None:
    """Meet a full disk here, and not halfway through a record."""
    if hasattr(os, "posix_fallocate"):
        with path.open("r+b") as file:
            try:
                os.posix_fallocate(file.fileno(), start, end - start)
            except OSError as error:
                if error.errno not in (errno.EOPNOTSUPP, errno.EINVAL):  # not every file system can
                    raise


def _cut(path: Path, count: int, size: int) -> None:
    """The library cannot remove records. Their count follows the magic number, big-endian."""
    with path.open("r+b", buffering=0) as file:
        width = 8 if file.read(4) == b"CDF\x05" else 4
        file.write(count.to_bytes(width, "big"))
        file.truncate(size)


def open_own(path: Path, kind: str) -> netCDF4.Dataset:
    """Open a "history" or a "restart" to read, if it is one that this version understands."""
    file = open_input(path)
    found = getattr(file, "frazil_format", None)
    number = getattr(file, "frazil_format_version", 0)
    fault = None
    if found != kind:
        fault = f"is not a {kind} file of frazil-coupler" + (f": it holds its {found}." if found else ".")
    elif number > FORMAT_VERSION:
        fault = (
            f"has format version {number}, and this frazil-coupler reads up to {FORMAT_VERSION}. "
            "Upgrade frazil-coupler."
        )
    elif "config" not in file.ncattrs() or "step" not in file.variables or not file["step"].size:
        fault = f"is not a whole {kind} file: it lacks its config or its records."
    if fault:
        file.close()
        raise FrazilError(f"{path} {fault}")
    file.set_auto_maskandscale(False)
    return file
