"""Write a file whole or not at all."""

import errno
import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from frazil_coupler.errors import FrazilError

_NEARLY_FULL = 1 << 20  # bytes


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path beside `path`; when the block ends, put that file in its place.

    Close the file inside the block. Missing folders are made. If the block fails or the process is
    terminated, the temporary file goes and `path` is as it was. A failure to write is a FrazilError.
    """
    target = Path(os.path.realpath(path))  # write through a link, and leave it a link
    temporary = target.with_name(f"{target.name[:50]}.{secrets.token_hex(4)}.part")
    with _removed_on_exit(temporary), writing(path):
        if target.exists() and not target.is_file():
            what = "a folder" if target.is_dir() else "not a regular file"
            raise FrazilError(f"cannot write {path}: it is {what}. Name a file.")
        target.parent.mkdir(parents=True, exist_ok=True)
        temporary.touch(exist_ok=False)
        yield temporary
        sync(temporary)
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    with suppress(OSError):  # some file systems cannot sync a folder
        sync(target.parent)


@contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[None]:
    """Turn a failure to write `path` into a FrazilError that names the cause."""
    try:
        yield
    except (OSError, RuntimeError) as error:
        if isinstance(error, RuntimeError) and type(error) is not RuntimeError:
            raise  # netCDF4 raises the plain class; a subclass is someone else's fault
        folder = Path(os.path.realpath(path)).parent
        raise FrazilError(f"cannot write {path}: {_cause(error, folder)}") from error


def sync(path: str | os.PathLike[str]) -> None:
    """Wait until a file, or a folder's list of names, is on the disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _cause(error: Exception, folder: Path) -> str:
    code = getattr(error, "errno", None)
    # HDF5 hides the system's error, so look at the disk itself.
    if code in (errno.ENOSPC, errno.EDQUOT) or (
        folder.is_dir() and (usage := shutil.disk_usage(folder)).total > 0 and usage.free < _NEARLY_FULL
    ):
        return "the disk is full, or the quota is used up. Free some space, or write elsewhere."
    if code in (errno.EACCES, errno.EPERM, errno.EROFS):
        return f"the folder {folder} is not writable. Choose another."
    if code in (errno.ENOTDIR, errno.EEXIST):
        return f"a file stands where the folder {folder} should be."
    return f"{getattr(error, 'strerror', None) or error}. Check the disk's space and limits."


@contextmanager
def _removed_on_exit(path: Path) -> Iterator[None]:
    """Also on SIGTERM, which is how batch systems and mpiexec end a job."""

    def remove() -> None:
        with suppress(OSError):
            path.unlink()

    def on_terminate(number: int, frame: object) -> None:
        remove()
        signal.signal(number, previous)
        signal.raise_signal(number)

    previous = signal.getsignal(signal.SIGTERM)
    # A handler of the program's own decides for itself how to end. Ours chain, for nested writes.
    fatal = previous == signal.SIG_DFL or getattr(previous, "__module__", None) == __name__
    with ExitStack() as stack:
        if fatal and threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGTERM, on_terminate)
            stack.callback(signal.signal, signal.SIGTERM, previous)
        stack.callback(remove)
        yield
