"""What a compiled host needs in order to build against this installation, wherever it now stands."""

import importlib.util
import sys
import sysconfig
from pathlib import Path

from frazil_coupler.errors import REINSTALL, FrazilError

PLAIN = "frazil_plain.f90"
COLUMN = {"fortran": "frazil_column.f90", "c": "frazil_column.h"}
_OR_VENDOR = f"For a Fortran host, `frazil-coupler vendor` writes {PLAIN}, which any compiler takes."


def source(name: str) -> str:
    """A file that a model can copy: the one file, as the build made it, or one of COLUMN."""
    if name != PLAIN:
        return (Path(__file__).parent / "generated" / name).read_text()
    found = importlib.util.find_spec("_frazil_plain")
    for folder in (found and found.submodule_search_locations) or ():
        return Path(folder, PLAIN).read_text()
    raise FrazilError(f"this installation lacks {PLAIN}: {REINSTALL}")


def require_ours(path: Path, name: str) -> None:
    """Only an earlier copy of a file may be replaced by it."""
    if path.is_file() and path.stat().st_size:
        with path.open(errors="replace") as file:
            if not file.readline(100).lstrip("!/ ").startswith(f"{name}, of frazil-coupler"):
                raise FrazilError(
                    f"{path} exists, and is not a copy of {name}. Name another file, or move that one."
                )


def prefix() -> Path:
    """The folder that holds include/, lib/ and src/."""
    found = importlib.util.find_spec("_frazil_native")
    if found is None or found.origin is None:
        raise FrazilError(
            f"frazil-coupler was installed without a Fortran compiler. {_OR_VENDOR} "
            f"Otherwise install gfortran, then {REINSTALL}"
        )
    folder = Path(found.origin).resolve().parent
    if not (folder / "lib").is_dir():
        raise FrazilError(
            "this installation has no libraries for hosts: they do not work with the Fortran compiler that "
            f"built it. {_OR_VENDOR} Otherwise set FC to gfortran 11 or newer, then {REINSTALL}"
        )
    return folder


def _require_libpython() -> None:
    """Looks where fortran_shim/shim/locate.c will."""
    tag = sysconfig.get_config_var("LDVERSION")
    name = f"libpython{tag}.dylib" if sys.platform == "darwin" else f"libpython{tag}.so.1.0"
    base = Path(getattr(sys, "_base_executable", sys.executable)).resolve().parent.parent
    folders = ("lib", "lib64", f"lib/{sysconfig.get_config_var('MULTIARCH') or ''}")
    if not any((base / folder / name).exists() for folder in folders):
        raise FrazilError(
            f"the shim embeds Python, but the Python in {base} has no shared library {name}. Install it "
            f"(on Debian, libpython{tag}), or use a Python built with --enable-shared. "
            "`frazil-coupler flags kernel` needs none."
        )


def flags(part: str) -> tuple[list[str], list[str]]:
    """The flags to compile and to link against the "kernel" or the "shim", which includes the kernel."""
    folder = prefix()
    if any(character.isspace() or character in ",:" for character in str(folder)):
        raise FrazilError(
            f"a compile line cannot carry the space, comma or colon in {folder}. "
            "Install into another folder, or use CMake with `frazil-coupler flags prefix`."
        )
    libraries = ["-lfrazil_kernel"]
    if part == "shim":
        _require_libpython()
        libraries.insert(0, "-lfrazil_shim")
    return [f"-I{folder}/include"], [f"-L{folder}/lib", f"-Wl,-rpath,{folder}/lib", *libraries]
