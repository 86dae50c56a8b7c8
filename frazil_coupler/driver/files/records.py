"""A run's history and restart: NetCDF files that grow by whole records, on the global grid.

They are in the classic format, not HDF5, for one property: a record is appended past all earlier bytes, and
only then does a count in the header admit it. So a process that dies at any moment spoils nothing.
"""

import errno
import math
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import netCDF4

from frazil_coupler import config as configs
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.netcdf import formats
from frazil_coupler.netcdf.atomic import replacing, sync, writing
from frazil_coupler.netcdf.opening import data_end, dataset

TIME = "time"
FILL = float(netCDF4.default_fillvals["f8"])
_LARGEST_CDF2_VARIABLE = 2**32 - 4  # bytes
_HEADER_ROOM = 1 << 15  # bytes


class Entry(NamedTuple):
    """A variable of a file, with this rank's values: a domain's array, or what all ranks share."""

    dimensions: tuple[str, ...]
    values: Any
    attributes: Mapping[str, Any]  # with a _FillValue, dry cells are written as missing
    dtype: str = "f8"


class Slab(NamedTuple):
    """Some of a variable's values. The index leaves out time."""

    name: str
    where: tuple[slice, ...]
    values: Any


@contextmanager
def changing(
    path: Path, mode: Any = "a", file_format: Any = "NETCDF3_64BIT_OFFSET"
) -> Iterator[netCDF4.Dataset]:
    """Open a file to write, and survive a failure to close it."""
    file = dataset(path, mode, format=file_format)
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


def create(
    path: Path, kind: str, config: RunConfig, entries: Mapping[str, Entry], slabs: Iterable[Slab]
) -> None:
    """Write a "history" or a "restart" with its first record. Any earlier one stays until this is whole."""
    text = configs.dump(config)
    config_bytes = 4 * math.ceil(len(text.encode()) / 4)  # with the format's padding
    with replacing(path) as temporary:
        is_large = 8 * math.prod(config.grid.shape) > _LARGEST_CDF2_VARIABLE
        with changing(temporary, "w", "NETCDF3_64BIT_DATA" if is_large else "NETCDF3_64BIT_OFFSET") as file:
            file.set_fill_off()
            file.setncatts(
                {
                    "Conventions": "CF-1.11",
                    "title": config.title or f"frazil-coupler {kind}",
                    "source": f"frazil-coupler {version('frazil-coupler')}",
                    **formats.marks(kind),
                    "config": text,
                    # Each definition that outgrew the header would shift all the data, so make room once.
                    # With the config's length taken off, an extended run has an unbroken one's layout.
                    "room": " " * (2 * _HEADER_ROOM - config_bytes % _HEADER_ROOM),
                }
            )
            for name, size in zip((TIME, *"zyx"), (None, *config.grid.shape), strict=True):
                file.createDimension(name, size)
            for number, (name, entry) in enumerate(entries.items()):
                attributes = dict(entry.attributes)
                fill = attributes.pop("_FillValue", None)
                file.createVariable(name, entry.dtype, entry.dimensions, fill_value=fill).setncatts(
                    attributes
                )
                if number == 0:
                    file.delncattr("room")
        _append(temporary, slabs)


def append(path: Path, slabs: Iterable[Slab]) -> None:
    """Add a record, and see it onto the disk: a restart must never be ahead of its history."""
    with writing(path):
        _append(path, slabs)
        sync(path)


def _append(path: Path, slabs: Iterable[Slab]) -> None:
    """If it fails, the file is as it was."""
    count, record_bytes = _records(path)
    size = _trim(path) if count else path.stat().st_size
    try:
        _reserve(path, size if count else 0, size + record_bytes)
        with changing(path) as file:
            file.set_fill_off()
            file.set_auto_maskandscale(False)
            for name, where, values in slabs:
                variable = file[name]
                variable[(count, *where) if TIME in variable.dimensions else (*where, ...)] = values
    except BaseException:
        _cut(path, count, size)
        raise


def amend(path: Path, config: RunConfig, without_last: bool) -> None:
    """Prepare a history for a run that goes on under another config."""
    with replacing(path) as temporary:  # a header cannot be rewritten safely in place
        shutil.copyfile(path, temporary)
        if without_last:
            drop_last(temporary)
        with changing(temporary) as file:
            file.setncatts({"title": config.title or file.title, "config": configs.dump(config)})


def drop_last(path: Path) -> None:
    """Take the last record off."""
    count, record_bytes = _records(path)
    _cut(path, count - 1, _trim(path) - record_bytes)


def _trim(path: Path) -> int:
    """Drop what a killed process left past the last whole record. Return the file's length."""
    size, end = path.stat().st_size, data_end(path)
    end += -end % 4  # the format pads each variable
    if size > end:
        os.truncate(path, end)
    return min(size, end)


def _records(path: Path) -> tuple[int, int]:
    """How many there are, and the bytes of each."""
    with dataset(path) as file:
        growing = (variable for variable in file.variables.values() if TIME in variable.dimensions)
        return len(file.dimensions[TIME]), sum(x.dtype.itemsize * math.prod(x.shape[1:]) for x in growing)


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
