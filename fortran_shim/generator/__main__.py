"""Write every copy of frazil_coupler/declaration/. With --refit, also the tables and the first guesses."""

import argparse
from pathlib import Path

from fortran_shim.generator import blocks, c_face, column, column_c, fits, fortran_faces, job
from fortran_shim.generator.text import FACE, KERNEL, SHIM


def copies() -> dict[Path, str]:
    """The text of each file, by its path from the project's root."""
    return {
        KERNEL / "constants.f90": fits.constants_module(),
        KERNEL / "potential.f90": fits.potential_module(),
        KERNEL / "job.f90": job.job_module(),
        Path("frazil_coupler/physics/generated/settings.py"): job.settings_class(),
        KERNEL / "run.f90": job.run_module(),
        KERNEL / "numbers.h": job.numbers_header(),
        FACE / "causes.f90": fortran_faces.causes_module(),
        FACE / "config.f90": blocks.fortran_module(),
        FACE / "calls.f90": fortran_faces.calls_module(),
        FACE / "frazil_kernel.f90": fortran_faces.kernel_module(blocks.BLOCKS),
        FACE / "c_interface.f90": c_face.module_text(),
        FACE / "frazil_kernel.h": c_face.header(),
        SHIM / "bindings.inc": fortran_faces.shim_bindings(),
        SHIM / "routines.inc": fortran_faces.shim_routines(),
        column.GENERATED / "frazil_column.f90": column.fortran(),
        column.GENERATED / "frazil_column.h": column_c.header(),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m fortran_shim.generator", description=__doc__)
    parser.add_argument("--refit", action="store_true")
    if parser.parse_args().refit:
        fits.refit()
    for path, text in copies().items():
        path.write_text(text)
