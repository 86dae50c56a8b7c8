"""Write one source file that a model can copy into its own.

With --column, that is the short file for a column, in Fortran or C. Without it, it is frazil_plain.f90, which
also has suspended ice. Neither needs Python or a build system: compile it with the model.
"""

import argparse
import sys
from pathlib import Path

from frazil_coupler.errors import FrazilError
from frazil_coupler.hosts.fortran import linking
from frazil_coupler.netcdf.atomic import replacing


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Which file, and where it goes."""
    parser.add_argument("--column", action="store_true", help="write frazil_column.f90 or frazil_column.h")
    parser.add_argument(
        "--language", choices=linking.COLUMN, help="of the column file (default: by its suffix, or fortran)"
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path(),
        help="the file, a folder for it, or - for the standard output (default: the current folder)",
    )


def run(args: argparse.Namespace) -> None:
    language = args.language or ("c" if args.output.suffix in (".h", ".hpp", ".cuh") else "fortran")
    if args.language == "c" and not args.column:
        raise FrazilError("only the column file comes in C: add --column.")
    name = linking.COLUMN[language] if args.column else linking.PLAIN
    text = linking.source(name)
    if args.output == Path("-"):
        sys.stdout.write(text)
        return
    path = args.output / name if args.output.is_dir() else args.output
    linking.require_ours(path, name)
    with replacing(path) as partial:
        partial.write_text(text)
    advice = f"Compile it with your model, and `use {Path(name).stem}`"
    print(f"Wrote {path}. {'Include it in your model' if name.endswith('.h') else advice}.")
