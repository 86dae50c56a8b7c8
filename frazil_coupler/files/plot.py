"""Pictures of our own files."""

from pathlib import Path

import matplotlib as mpl

from frazil_coupler.errors import FrazilError
from frazil_coupler.files import history, plot_equilibrium, plot_history, plot_style, records
from frazil_coupler.files.atomic import replacing
from frazil_coupler.files.netcdf import open_input


def draw(source: Path, picture: Path, record: int | None = None) -> None:
    """Draw one time record (by default the last) of a history, or of the output of `equilibrate`."""
    picture_format = picture.suffix.lower().lstrip(".")
    if picture_format not in plot_style.FORMATS:
        raise FrazilError(f"cannot draw to {picture}: end its name in .{', .'.join(plot_style.FORMATS)}.")
    with open_input(source) as file:
        kind = getattr(file, "frazil_format", None)
    if kind == "restart":
        raise FrazilError(f"{source} is a restart. Plot the run's history.nc.")
    if kind not in (history.KIND, "equilibrium"):
        raise FrazilError(
            f"{source} was not written by frazil-coupler. Plot the output of `frazil-coupler equilibrate`, "
            "or a run's history.nc."
        )
    with mpl.rc_context(plot_style.STYLE):
        try:
            if kind == history.KIND:
                with records.open_own(source, kind) as file:
                    figure = plot_history.figure(file, record)
            else:
                with open_input(source) as file:
                    figure = plot_equilibrium.figure(file, record)
        except LookupError as error:
            raise FrazilError(f"{source} is not as frazil-coupler wrote it: {error}") from error
        with replacing(picture) as temporary:
            figure.savefig(temporary, format=picture_format, metadata=plot_style.FORMATS[picture_format])
