"""The file that `equilibrate` writes: SA, CT, w_Ih and the supercooling, on the input's own grid."""

import math
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from frazil_coupler.equilibrate.cells import Solved
from frazil_coupler.equilibrate.coordinates import GridCopy
from frazil_coupler.equilibrate.survey import Survey
from frazil_coupler.errors import FrazilError
from frazil_coupler.fields import FIELDS
from frazil_coupler.netcdf import formats
from frazil_coupler.netcdf.atomic import replacing
from frazil_coupler.netcdf.opening import dataset
from frazil_coupler.netcdf.pieces import Piece

_RESULTS = {name: FIELDS[name].attributes for name in ("SA", "CT", "w_Ih", "supercooling")}


def _define(file: netCDF4.Dataset, survey: Survey, piece: tuple[int, ...]) -> None:
    file.set_fill_off()  # every cell is written
    file.setncatts(_global_attributes(survey))
    on_grid = GridCopy(file, survey, reserved=tuple(_RESULTS)).write()
    dimensions = survey.layout.lead.dimensions
    for name, attributes in _RESULTS.items():
        result = file.createVariable(name, "f8", dimensions, fill_value=np.nan, chunksizes=piece or None)
        result.setncatts(attributes | on_grid)
        result.set_auto_maskandscale(False)
        if piece:
            result.set_var_chunk_cache(size=8 * math.prod(piece))  # a chunk is written once, whole


def write_piece(file: netCDF4.Dataset, piece: Piece, solved: Solved) -> None:
    values = np.full(solved.wet.shape, np.nan)
    for name in _RESULTS:
        values[solved.wet] = solved.fields[name]
        file[name][piece or ...] = values


def _as_utf8(text: str) -> str:
    """A file's name may be in another encoding, which an attribute cannot hold."""
    return text.encode(errors="surrogateescape").decode(errors="replace")


def _global_attributes(survey: Survey) -> dict[str, Any]:
    """No date and no count of ranks: the same input gives the same file."""
    rows = [f"{role}: {account}" for role, account in survey.accounts().items()]
    layout = survey.layout
    inputs = [_as_utf8(path.name) for path in layout.catalog.files]
    feature = layout.attributes.get("featuretype") if any(layout.links) else None
    return {
        "Conventions": "CF-1.11",
        "title": "Seawater and frazil ice in TEOS-10 equilibrium",
        "source": f"frazil-coupler {version('frazil-coupler')} equilibrate",
        **formats.marks("equilibrium"),
        "input_files": ", ".join(inputs),
        "history": f"frazil-coupler equilibrate {' '.join(inputs)}",
        **({"featureType": feature} if feature else {}),
        **({"saturation_fraction": air} if (air := survey.choices.saturation_fraction) else {}),
        "comment": _as_utf8("\n".join(rows + survey.remarks)),
    }


@contextmanager
def open_output(path: Path, survey: Survey, piece: tuple[int, ...]) -> Iterator[netCDF4.Dataset]:
    """The file takes its name only when the block has ended well."""
    with replacing(path) as temporary:
        needed, disk = 8 * len(_RESULTS) * math.prod(survey.layout.shape), shutil.disk_usage(temporary.parent)
        if disk.total and needed > disk.free:
            raise FrazilError(
                f"cannot write {path}: it needs {needed / 1e6:,.1f} MB, and the disk has "
                f"{disk.free / 1e6:,.1f} MB free. Free some space, or write elsewhere."
            )
        try:
            file = dataset(temporary, "w")
        except PermissionError:  # the library's word for any failure here, though the folder is writable
            raise OSError("HDF5 could not write or lock its first bytes") from None
        try:
            _define(file, survey, piece)
            yield file
        except BaseException:
            with suppress(OSError, RuntimeError):  # the first error is the one to tell
                file.close()
            raise
        file.close()
