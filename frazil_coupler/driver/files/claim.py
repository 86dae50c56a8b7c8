"""One run at a time in a folder."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from frazil_coupler import launcher, parallel
from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf.atomic import writing


@contextmanager
def claimed(result: Path, comm: parallel.Comm) -> Iterator[None]:
    """Hold the folder of `result` against other runs. Collective.

    The lock is the system's, on the folder itself, so a killed run leaves none behind. Folders that are made
    for it go again if they stay empty.
    """
    with ExitStack() as held:
        with parallel.together(comm), writing(result):
            if parallel.rank_of(comm) == 0:
                _lock(Path(os.path.realpath(result)).parent, held, comm)
        yield


def _lock(folder: Path, held: ExitStack, comm: parallel.Comm) -> None:
    new = [path for path in (folder, *folder.parents) if not path.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(folder, os.O_RDONLY)
    held.callback(os.close, descriptor)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        fix = "Wait for it, stop it, or choose another --output."
        if cause := launcher.why_apart(comm):
            fix = f"It is most likely another task of this job: {cause}"
        raise FrazilError(f"another run is writing to {folder}. {fix}") from None
    except OSError:  # some network file systems have no such locks
        pass
    held.callback(_remove_empty, new)


def _remove_empty(folders: list[Path]) -> None:
    with suppress(OSError):
        for folder in folders:
            folder.rmdir()
