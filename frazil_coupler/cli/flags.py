"""Print what a Fortran, C or C++ host needs on its compile line.

As in: mpif90 host.f90 $(frazil-coupler flags shim). `kernel` needs neither Python nor MPI at run time; `shim`
includes it. `prefix` prints the folder for CMAKE_PREFIX_PATH, which holds lib/pkgconfig and src too.
"""

import argparse

from frazil_coupler.hosts.fortran import linking


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The part, and for makefiles either half of its flags."""
    parser.add_argument("part", choices=["kernel", "shim", "prefix"])
    half = parser.add_mutually_exclusive_group()
    half.add_argument("--compile", action="store_true", help="only the flags for compiling")
    half.add_argument("--link", action="store_true", help="only the flags for linking")


def run(args: argparse.Namespace) -> None:
    if args.part == "prefix":
        print(linking.prefix())
    else:
        to_compile, to_link = linking.flags(args.part)
        print(*(to_compile if args.compile else to_link if args.link else to_compile + to_link))
