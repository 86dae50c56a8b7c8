"""The column file in Fortran. It is written by hand; this puts in its version, tables and polynomials."""

import re
import textwrap
from pathlib import Path

import numpy as np

from frazil_coupler.teos10.constants import Array
from frazil_coupler.teos10.generated import column_tables as tables
from frazil_coupler.teos10.polynomial import Polynomial

ROOT = Path(__file__).parents[2]
SOURCE, GENERATED = ROOT / "fortran_shim/column", Path("frazil_coupler/hosts/fortran/generated")
# For each surface and power of p: the terms in 1, s^1.5, s, s^2.5, s^2 and so on, up to the last one.
SURFACES = [
    [np.trim_zeros(np.ravel([terms[:18:2], terms[3::2]], "F"), "b").tolist() for terms in padded.T]
    for padded in (np.pad(c, [(0, 20 - len(c)), (0, 0)]) for c in (tables.CT_FREEZING, tables.H_IH_FREEZING))
]


def _real(value: float) -> str:
    return f"{float(value)!r}_dp".replace("e-0", "e-")


def _table() -> str:
    rows = [terms for surface in SURFACES for terms in surface]
    padded = (", ".join([*map(_real, terms), f"zeros(:{18 - len(terms)})"]) for terms in rows)
    return f"reshape([{', '.join(padded).replace(', zeros(:0)', '')}], [2, 9, 10, 2], pad=zeros)"


def _horner(c: Array, variables: list[str]) -> str:
    if not variables:
        return _real(float(c))
    text = ""
    for row in c[::-1]:
        higher = text and f"{variables[0]} * " + (f"({text})" if " + " in text else text)
        text = " + ".join(filter(None, [_horner(row, variables[1:]) if row.any() else "", higher]))
    return re.sub(r"\+ (\w+ \* )-", r"- \1", text)


def fortran() -> str:
    """In the source, a name that ends in `_from_the_fit` stands for a table or a polynomial."""
    text = (SOURCE / "frazil_column.f90").read_text()
    for name, value in {
        "surfaces": _table(),
        "CT": _horner(np.array(tables.CT_FROM_PT), ["x", "y"]),
        "w": _horner(Polynomial.from_rows(tables.FIRST_GUESS).c.T, ["func0", "p", "SA"]),
    }.items():
        (start,) = re.findall(rf"(.* = ){name}_from_the_fit", text)
        lines = textwrap.wrap(start + value, 118, subsequent_indent=" " * 6, break_on_hyphens=False)
        text = text.replace(f"{start}{name}_from_the_fit", " &\n".join(lines))
    return text.replace("VERSION", (ROOT / "frazil_coupler/version.txt").read_text().strip())
