"""Compile the lines of docs/models.md, as printed, inside small mock hosts."""

import re
from pathlib import Path

import numpy as np
from compiled import STRICT
from launch import CLI, ROOT, launch

MOCKS = Path(__file__).parent / "mocks"
PAGE = (ROOT / "docs/models.md").read_text(encoding="utf-8")


def lines_of(model):
    return re.search(rf"^## {model}\n.*?^```\w+\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)[1]


def build(folder, model, mock):
    """The mock includes the page's lines as `recipe.inc`."""
    (folder / "recipe.inc").write_text(lines_of(model))
    if mock.endswith(".cpp"):
        launch(CLI, "vendor", "--column", "--language", "c", cwd=folder)
        launch("g++", "-std=c++17", "-I.", MOCKS / mock, "-o", "host", cwd=folder)
    else:
        launch(CLI, "vendor", "--column", cwd=folder)
        # MOM6 and NEMO are built with reals of 8 bytes.
        options = [*STRICT, "-fdefault-real-8", "-fdefault-double-8", "-I."]
        launch("gfortran", *options, "frazil_column.f90", MOCKS / mock, "-o", "host", cwd=folder)
    return folder / "host"


def run(host, *given):
    """The numbers that the mock writes, after reading these."""
    np.savetxt(host.parent / "given.txt", np.hstack(given))
    return np.array(launch(host, cwd=host.parent).stdout.split(), float)
