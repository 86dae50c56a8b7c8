"""Pieces of Fortran."""

import re
import textwrap
import zlib
from collections.abc import Iterable
from pathlib import Path

ORIGIN = "Made by `python -m fortran_shim.generator`: do not edit."
KERNEL, FACE, SHIM = (Path("fortran_shim", folder, "generated") for folder in ("kernel", "face", "shim"))


def versioned(name: str, code: str) -> str:
    """A module's name, which changes with its code. So a program that was compiled against other arguments
    does not link or start, where it would have crashed."""
    return f"{name}_compile_again_{zlib.crc32(''.join(re.sub('!.*', '', code).split()).encode()):x}"


def real(value: float) -> str:
    return f"{float(value)!r}_dp"


def quoted(text: str) -> str:
    """In pieces that a line can hold. Their spaces are hard, so that `continued` leaves them whole."""
    pieces = textwrap.wrap(text, 80, drop_whitespace=False) or [""]
    return " // ".join(f'"{piece}"'.replace(" ", "\N{NO-BREAK SPACE}") for piece in pieces)


def continued(text: str, indent: int) -> str:
    lines = textwrap.wrap(text, 120 - indent, break_long_words=False, break_on_hyphens=False)
    return " &\n".join(" " * indent + line for line in lines).replace("\N{NO-BREAK SPACE}", " ")


def array(declaration: str, name: str, items: Iterable[object]) -> str:
    return f"  {declaration} :: {name}(*) = [ &\n{continued(', '.join(map(str, items)), 4)}]\n"


def block(lines: Iterable[str], indent: int) -> str:
    """Statements, each with any comment after two spaces; or comments alone."""
    text = ""
    for line in lines:
        statement, _, comment = line.partition("  ! ")
        if line.startswith("! "):
            margin = " " * indent + "! "
            text += textwrap.fill(line[2:], 120, initial_indent=margin, subsequent_indent=margin) + "\n"
        else:
            nested = len(statement) - len(statement.lstrip())
            text += continued(statement.lstrip(), indent + nested).replace(" &\n", " &\n    ")
            text += f"  ! {comment}\n" if comment else "\n"
    return text


def procedure(kind: str, name: str, arguments: Iterable[str], body: Iterable[str], suffix: str = "") -> str:
    """A subroutine or a function, with its prefixes in `kind`."""
    heading = block([f"{kind} {name}({', '.join(arguments)}){suffix}"], 2)
    return f"{heading}{block(body, 4)}  end {kind.split()[-1]} {name}\n"


def module(
    name: str, summary: str, uses: Iterable[str], declared: str, procedures: Iterable[str] = ()
) -> str:
    """All that it does not declare public is private."""
    heading = block([f"! {summary}", f"! {ORIGIN}", f"module {name}"], 0)
    preamble = block([*(f"use {used}" for used in uses), "implicit none (type, external)", "private"], 2)
    if contained := "\n".join(procedures):
        contained = f"\ncontains\n\n{contained}"
    return f"{heading}{preamble}{declared}{contained}end module {name}\n"
