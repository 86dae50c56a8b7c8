"""A run's restart: its whole state on the global grid, so that any number of ranks can take it up."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from frazil_coupler.errors import FrazilError
from frazil_coupler.files import records
from frazil_coupler.files.atomic import replacing

KIND = "restart"
Reader = Callable[..., Any]


def write(path: Path, header: records.Header, pieces: Iterable[records.Piece]) -> None:
    """The last restart stays in place until this one is whole and on the disk."""
    with replacing(path) as temporary:
        records.create(temporary, KIND, header, pieces)


def summary(path: Path) -> tuple[str, int]:
    """The config that made a restart, and its step."""
    with records.open_own(path, KIND) as file:
        return file.config, int(file["step"][0])


@contextmanager
def reading(path: Path) -> Iterator[Reader]:
    """Yield `read(name, *index)`, which reads only what it is asked for."""
    with records.open_own(path, KIND) as file:

        def read(name: str, *index: Any) -> Any:
            if name not in file.variables:
                raise FrazilError(f"{path} lacks the variable {name}. Use a restart as the run wrote it.")
            values = file[name][(0, *index)]
            if not np.isfinite(values).all():
                raise FrazilError(f"{path} is damaged: {name} is not finite. Use an earlier restart.")
            return values

        yield read
