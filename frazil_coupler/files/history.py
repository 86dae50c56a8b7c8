"""A run's history: one file, which gains a record at a time and is readable at every moment."""

import shutil
from collections.abc import Iterable
from pathlib import Path

from frazil_coupler.files import records
from frazil_coupler.files.atomic import replacing, sync, writing

KIND = "history"


def begin(path: Path, header: records.Header, pieces: Iterable[records.Piece]) -> None:
    """Start a history with its first record. Any earlier one stays until this one is whole."""
    with replacing(path) as temporary:
        records.create(temporary, KIND, header, pieces)


def extend(path: Path, pieces: Iterable[records.Piece]) -> None:
    """Add a record, and see it onto the disk: a restart must never be ahead of its history."""
    with writing(path):
        records.append(path, pieces)
        sync(path)


def summary(path: Path) -> tuple[str, list[int]]:
    """The config that made a history, and the step of each record."""
    with records.open_own(path, KIND) as file:
        return file.config, file["step"][:].tolist()


def amend(path: Path, title: str, config: str, drop_last: bool) -> None:
    """Prepare a history for a run that goes on under another config."""
    with replacing(path) as temporary:  # a header cannot be rewritten safely in place
        shutil.copyfile(path, temporary)
        if drop_last:
            records.drop_last(temporary)
        with records.changing(temporary) as file:
            file.setncatts({"title": title or file.title, "config": config})
