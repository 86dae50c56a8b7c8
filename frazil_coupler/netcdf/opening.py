"""Open a NetCDF file for reading, or say in one line why it cannot be trusted."""

import codecs
import difflib
import math
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import netCDF4

from frazil_coupler.errors import FrazilError

_CLASSIC = (b"CDF\x01", b"CDF\x02", b"CDF\x05")
_TYPE_BYTES = (0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8)  # by the classic format's type number
# xmitgcm fails on a whole folder, unless all its fields were written at the same steps.
_MDS = (
    "it is an MITgcm binary. Convert it with the Python package xmitgcm: "
    "xmitgcm.open_mdsdataset({folder!r}, prefix=[%s]).{out}"
)
_ZARR = "it is a Zarr store. Convert it in Python: xarray.open_zarr({file!r}).{out}"
# What else users bring, by a pattern for its name and one for its first bytes. The first match counts.
_LOOKALIKES = (
    (r".*", rb"\x1f\x8b", "it is gzipped. Unpack it first."),
    (r".*\.xlsx?", rb"", "it is a spreadsheet. Save the sheet as CSV."),
    (r".*", rb"PK\x03\x04", "it is a zip archive. Unpack it first."),
    (r".*", rb"version https", "it is a Git LFS pointer. Fetch the data with `git lfs pull`."),
    (r".*", rb"netcdf ", "it is CDL text. Build the file with `ncgen`."),
    (r".*", rb"(CTD|BOTTLE),\d{8}", "it is in WHP-Exchange format. Download it from CCHDO as NetCDF."),
    (r".*", rb"//<", "it is a table from Ocean Data View. Export it from there as NetCDF."),
    (r"(?![ts]\.).*\.\d{10}\b.*\.(data|meta)", rb"", _MDS % "{prefix!r}"),
    (r".*\.(data|meta)", rb"", _MDS % "'T', 'S'"),
)
_ZARR_MARKS = (".zgroup", ".zarray", ".zmetadata", "zarr.json")

# netCDF4 refuses a path that is not UTF-8, unless it is told an encoding. This one is the system's own.
# With Latin-1 in its place, appending would not find the file, and would replace it.
_PATHS = codecs.CodecInfo(
    lambda path, errors="": (os.fsencode(path), len(path)),
    lambda name, errors="": (os.fsdecode(bytes(name)), len(name)),
    name="frazil_paths",
)
codecs.register({_PATHS.name: _PATHS}.get)


class NotNetCDF(FrazilError):
    """A file of no format that is known here."""


def dataset(path: Path, mode: Any = "r", **options: Any) -> netCDF4.Dataset:
    """`netCDF4.Dataset`, for a path in any encoding."""
    try:
        return netCDF4.Dataset(path, mode, encoding=_PATHS.name, **options)
    except UnicodeDecodeError as error:
        if error.object != os.fsencode(path):
            raise
        raise OSError("the NetCDF library cannot open it") from None  # its own error failed on the name


def path_of(file: netCDF4.Dataset) -> Path:
    return Path(file.filepath(_PATHS.name))


def open_input(path: str | os.PathLike[str]) -> netCDF4.Dataset:
    """Open a local file, read-only. A missing, foreign or truncated one is a FrazilError."""
    path = Path(path)
    try:
        if path.is_dir() and (path.suffix == ".zarr" or any((path / mark).exists() for mark in _ZARR_MARKS)):
            raise _foreign(path, _ZARR)
        with path.open("rb") as file:
            start = file.read(512)
        if start.startswith(_CLASSIC):
            _check_length(path)
    except FileNotFoundError:
        close = difflib.get_close_matches(path.name, [other.name for other in path.parent.glob("*.*")], 1)
        hint = f" Did you mean {path.with_name(close[0])}?" if close else ""
        raise FrazilError(f"{path}: no such file.{hint}") from None
    except OSError as error:
        raise FrazilError(f"{path}: cannot be read: {error.strerror}.") from None
    try:
        return dataset(path.absolute())
    except (OSError, RuntimeError, UnicodeError) as error:
        if not start or start[:3] in (b"CDF", b"\x89HD"):
            cause = getattr(error, "strerror", error) if start else "it is empty"
            raise FrazilError(
                f"{path}: truncated, damaged or still being written ({cause}). Copy it again."
            ) from None
        for name, mark, hint in _LOOKALIKES:
            if re.fullmatch(name, path.name.lower()) and re.match(mark, start):
                raise _foreign(path, hint) from None
        raise NotNetCDF(f"{path}: not a NetCDF file.") from None


def _foreign(path: Path, hint: str) -> FrazilError:
    out = f"to_netcdf({path.stem + '.nc'!r})"
    hint = hint.format(file=str(path), folder=str(path.parent), prefix=path.name.partition(".")[0], out=out)
    return FrazilError(f"{path}: not a NetCDF file: {hint}")


def _check_length(path: Path) -> None:
    """The library reads what is missing from a classic file as zeros, so compare it with its header."""
    try:
        size, needed = path.stat().st_size, data_end(path)
    except (EOFError, IndexError, OverflowError, OSError, ValueError):
        raise FrazilError(f"{path}: truncated or damaged, within its header. Copy it again.") from None
    if size < needed:
        raise FrazilError(f"{path}: truncated: it has {size:,} of its {needed:,} bytes. Copy it again.")


def data_end(path: Path) -> int:
    """The length in bytes that the header of a classic, 64-bit offset or 64-bit data file accounts for."""
    with path.open("rb") as file:
        version = file.read(4)[3]
        count_bytes = 8 if version == 5 else 4

        def integer(width: int = count_bytes) -> int:
            if len(data := file.read(width)) < width:
                raise EOFError
            return int.from_bytes(data, "big")

        def skip(size: int) -> int:
            return file.seek(size + -size % 4, os.SEEK_CUR)

        def entries() -> Iterator[int]:
            """Step past a list's tag, and then past the name of each entry in turn."""
            skip(4)
            return (skip(integer()) for _ in range(integer()))

        def skip_attributes() -> None:
            for _ in entries():
                skip(_TYPE_BYTES[integer(4)] * integer())

        records = integer() % (256**count_bytes - 1)  # a streamed file has all bits set, and any number
        lengths = [integer() for _ in entries()]
        skip_attributes()
        ends, slabs = [0], []
        for _ in entries():
            shape = [lengths[integer()] for _ in range(integer())]
            skip_attributes()
            size = _TYPE_BYTES[integer(4)] * math.prod(length or 1 for length in shape)
            skip(count_bytes)  # the stored size, which overflows for large variables
            begin = integer(4 if version == 1 else 8)
            if shape[:1] == [0]:
                slabs.append((begin, size))
            else:
                ends.append(begin + size)
    # A lone record variable is not padded.
    stride = slabs[0][1] if len(slabs) == 1 else sum(size + -size % 4 for _, size in slabs)
    return max(ends + [begin + (records - 1) * stride + size for begin, size in slabs if records])
