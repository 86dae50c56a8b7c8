"""The kernel's constants and tables, and both engines' first guesses."""

import inspect
import re
import subprocess
import sys
import textwrap
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fortran_shim.generator import surfaces
from fortran_shim.generator.guesses import Guess, Terms, all_guesses
from fortran_shim.generator.text import KERNEL, ORIGIN, array, block, procedure, real
from frazil_coupler.physics import constants as scheme
from frazil_coupler.teos10 import constants, seawater
from frazil_coupler.teos10.constants import Array

_CONSTANT = (
    r"(?m)^((?:# .*\n)*)(\w+) = .*?(?:  # (.*))?$"  # the comment above it, its name, and that beside it
)


def _module(name: str, summary: str, body: str, uses: str = "frazil_constants, only: dp") -> str:
    return f"! {summary}\n! {ORIGIN}\nmodule {name}\n  use {uses}\n  implicit none\n{body}end module {name}\n"


def constants_module() -> str:
    """With the comments that they have in Python, which the reader of the one file lacks."""
    body = ""
    for source in (constants, scheme, surfaces):
        for above, name, beside in re.findall(_CONSTANT, inspect.getsource(source)):
            if isinstance(value := getattr(source, name), float):
                body += "\n" * bool(above) + block(above.replace("# ", "! ").splitlines(), 2)
                line = f"  real(dp), parameter :: {name} = {real(value)}"
                comment = f"\n{' ' * len(line)}  ! ".join(textwrap.wrap(beside, 120 - len(line)))
                body += f"{line}  ! {comment}\n" if comment else f"{line}\n"
    summary = "The constants of TEOS-10 and of the schemes, and the limits of valid input."
    return _module("frazil_constants", summary, body, "iso_c_binding, only: dp => c_double")


def _rows(table: Array) -> list[Array]:
    """For each power of x, the coefficients from the highest power of z down; at least two."""
    rows = [row[np.flatnonzero(row).max(initial=1) :: -1] for row in np.pad(table, (0, 1))]
    return rows[: np.flatnonzero(table.any(axis=1)).max(initial=1) + 1]


def committed(box: str, surface: str) -> list[Array]:
    """The tables c[i, k] of a surface as they stand in the kernel; none if it is new."""
    text = (KERNEL / "tables.f90").read_text()
    if f" {box}_{surface}_0(" not in text:
        return []
    arrays = {
        name: re.findall(r"[^\s,&]+", items.replace("_dp", ""))
        for name, items in re.findall(r":: (\w+)\(\*\) = \[(.*?)\]", text, re.DOTALL)
    }
    number = {name: int(value) for name, value in re.findall(r":: (\w+) = (\d+)", text)}
    c = np.array([value for name in arrays["coefficients"] for value in arrays[name]], float)
    table, row, term = (np.array(arrays[f"first_{part}"], int) - 1 for part in ("table", "row", "term"))
    n = (number[f"{box}_box"] - 1) * number["surface_count"] + number[f"{surface}_surface"] - 1
    tables = np.zeros((table[n + 1] - table[n], 30, 30))
    for dense, t in zip(tables, range(table[n], table[n + 1]), strict=True):
        for i, r in enumerate(range(row[t], row[t + 1])):
            dense[i, : term[r + 1] - term[r]] = c[term[r] : term[r + 1]][::-1]
    return list(tables)


def _tables() -> str:
    """A table that exists is kept, and so are results' bits: processors differ in extended precision."""
    by_box = {
        box: {
            name: committed(box, name) or surfaces.fitted(surface, surfaces.BOXES[box])
            for name, surface in surfaces.FITTED.items()
        }
        for box in ("ocean", "wide")
    }
    by_box["published"] = {
        name: committed("published", name) or new for name, new in surfaces.published().items()
    }
    kinds = list(dict.fromkeys(name for tables in by_box.values() for name in tables))

    body = "".join(f"  integer, parameter :: {box}_box = {n}\n" for n, box in enumerate(by_box, 1))
    body += "".join(f"  integer, parameter :: {kind}_surface = {n}\n" for n, kind in enumerate(kinds, 1))
    body += f"  integer, parameter :: surface_count = {len(kinds)}\n"
    for field in surfaces.Box._fields:
        body += array(
            "real(dp), parameter", field, (real(getattr(b, field)) for b in surfaces.BOXES.values())
        )

    names, tables_in, rows_in, terms_in = [], [], [], []
    for box, tables in by_box.items():
        for kind in kinds:
            layers = list(tables.get(kind, []))
            while layers and not layers[-1].any():
                layers.pop()
            tables_in.append(len(layers))
            for power, table in enumerate(layers):
                rows = _rows(table)
                rows_in.append(len(rows))
                terms_in += [len(row) for row in rows]
                names.append(f"{box}_{kind}_{power}")
                body += array("real(dp), parameter, private", names[-1], map(real, np.concatenate(rows)))

    body += array("real(dp), parameter", "coefficients", names)
    for name, counts in (("first_table", tables_in), ("first_row", rows_in), ("first_term", terms_in)):
        body += array("integer, parameter", name, np.cumsum([1, *counts]))
    body += f"  integer, parameter :: max_degree = {max(rows_in) - 1}\n"
    return _module(
        "frazil_tables", "The freezing surfaces, stored as the module of the surfaces describes.", body
    )


def _horner(terms: Terms, arguments: Sequence[str]) -> str:
    if not arguments:
        return f"({real(terms[()])})"
    expression = ""
    for power in range(max(term[-1] for term in terms), -1, -1):
        part = {term[:-1]: value for term, value in terms.items() if term[-1] == power}
        pieces = [_horner(part, arguments[:-1])] if part else []
        pieces += [f"{arguments[-1]} * ({expression})"] if expression else []
        expression = " + ".join(pieces)
    return expression


def potential_module() -> str:
    enthalpy = surfaces.potential_enthalpy()
    j = np.arange(enthalpy.shape[1])
    CT = enthalpy / seawater.T_UNIT**j / constants.cp0
    summaries = {"CT_from_pt": "In degC, where x is sqrt(sfac SA).", "dCT_dpt": "Its slope."}
    body = "contains\n"  # on arrays, since compilers do not inline what is this long
    for (name, summary), c in zip(summaries.items(), (CT, (CT * j)[:, 1:]), strict=True):
        result = _horner({powers: float(x) for powers, x in np.ndenumerate(c) if x}, ("x", "pt"))
        lines = ["integer, intent(in) :: n", "real(dp), intent(in) :: x(n), pt(n)"]
        lines += ["real(dp), intent(out) :: result(n)", f"result = {result}"]
        body += f"\n  ! {summary}\n" + procedure("pure subroutine", name, ["n", "x", "pt", "result"], lines)
    return _module("frazil_potential", "Conservative from potential temperature.", body)


def fortran_guesses(guesses: dict[str, Guess]) -> str:
    body = "contains\n"
    for name, guess in guesses.items():
        function = f"guess_{name}" if name.startswith(("w_", "SA_")) else name
        lines = [f"real(dp), intent(in) :: {', '.join(guess.arguments)}"]
        lines += [f"guess = {_horner(guess.terms, guess.arguments)}"]
        body += f"\n  ! {guess.summary}\n"
        body += procedure("elemental real(dp) function", function, guess.arguments, lines, " result(guess)")
    return _module("frazil_first_guess", "First guesses, the bound on warm water, and conversions.", body)


def _python_guesses(guesses: dict[str, Guess]) -> str:
    text = f'"""First guesses, the bound on warm water, and conversions.\n\n{ORIGIN}\n"""\n\n'
    text += "from frazil_coupler.teos10.constants import Array\n"
    text += "from frazil_coupler.teos10.polynomial import Polynomial\n\n"
    for name, guess in guesses.items():
        rows = [(*powers, value) for powers, value in guess.terms.items()]
        text += f"_{name} = Polynomial.from_rows({rows})\n"
    for name, guess in guesses.items():
        text += (
            f"\n\ndef {name}({', '.join(f'{argument}: Array' for argument in guess.arguments)}) -> Array:\n"
            f'    """{guess.summary}"""\n    return _{name}({", ".join(guess.arguments)})\n'
        )
    return text


def refit() -> None:
    """Fit the first guesses, and any new surface. It needs a machine whose long double is extended."""
    if np.finfo(np.longdouble).eps > 1e-18:
        sys.exit("The fits need extended precision: run this on Linux.")
    guesses = all_guesses()
    python_file = Path("frazil_coupler/teos10/generated/first_guess.py")
    python_file.write_text(_python_guesses(guesses))
    subprocess.run([sys.executable, "-m", "ruff", "format", "--quiet", python_file], check=True)
    (KERNEL / "first_guess.f90").write_text(fortran_guesses(guesses))
    (KERNEL / "tables.f90").write_text(_tables())
