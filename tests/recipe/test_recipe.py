"""The recipe for adding an operation, in docs/development.md, followed on a copy of the source."""

import re
import shutil
import sys
import textwrap
from pathlib import Path

import gsw
import pytest
from launch import ROOT, launch

PAGE = (ROOT / "docs/development.md").read_text()
DECLARATION = textwrap.dedent(re.search(r"(?s)```text\n( *SUPERCOOLING = .*?) *```", PAGE)[1])
EXPECTED = gsw.CT_freezing(34.5, 100.0, 0) + 2.5
FORTRAN = """
use frazil_plain
double precision :: kelvin(1)
integer :: status
call frazil_supercooling([34.5d0], [-2.5d0], [100d0], kelvin, status)
print *, status, kelvin
end
"""
PYTHON = """
import numpy as np
from frazil_coupler.declaration.operations import SUPERCOOLING
from frazil_coupler.engine import reference
from frazil_coupler.physics.generated.settings import Settings
arrays = dict(zip(("SA", "CT", "p", "kelvin"), np.array([[34.5], [-2.5], [100.0], [0.0]])))
reference.plan(SUPERCOOLING, Settings(), arrays)(0.0)
print(*arrays["kelvin"])
"""


def declare(folder, declaration):
    """Step 1."""
    for name in ("frazil_coupler", "fortran_shim"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "LICENSE", folder)
    path = folder / "frazil_coupler/declaration/operations.py"
    text = path.read_text().replace("\nOPERATIONS = ", f"\n{declaration}\nOPERATIONS = ")
    path.write_text(text.replace("*FUNCTIONS)", "*FUNCTIONS, SUPERCOOLING)"))
    return launch(sys.executable, "-m", "fortran_shim.generator", cwd=folder, check=False)


def test_the_recipe_gives_an_operation_on_both_engines(tmp_path):
    generated = declare(tmp_path, DECLARATION)
    assert generated.returncode == 0, generated.stderr
    shutil.copy(Path(__file__).with_name("supercooling.py"), tmp_path / "frazil_coupler/physics")
    shutil.copy(Path(__file__).with_name("supercooling.f90"), tmp_path / "fortran_shim/kernel/vector/tiles")

    launch(sys.executable, "fortran_shim/assemble.py", "plain", "frazil_plain.f90", "0", cwd=tmp_path)
    (tmp_path / "host.f90").write_text(FORTRAN)
    launch("gfortran", "frazil_plain.f90", "host.f90", "-o", "host", cwd=tmp_path)
    status, kelvin = launch(tmp_path / "host").stdout.split()
    assert (status, float(kelvin)) == ("0", pytest.approx(EXPECTED, abs=1e-12))
    kelvin = launch(sys.executable, "-c", PYTHON, cwd=tmp_path).stdout
    assert float(kelvin) == pytest.approx(EXPECTED, abs=1e-12)
    header = (tmp_path / "fortran_shim/face/generated/frazil_kernel.h").read_text()
    assert "int frazil_supercooling(" in header


@pytest.mark.parametrize("omitted", ['module="supercooling",', "*ON_A_TILE"])
def test_a_declaration_that_omits_a_part_is_refused_with_the_fix(tmp_path, omitted):
    refused = declare(tmp_path, DECLARATION.replace(omitted, ""))
    assert refused.returncode
    assert "give it module=, and the arguments *ON_A_TILE" in refused.stderr
