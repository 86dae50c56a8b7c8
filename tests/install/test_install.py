"""The package installs and runs outside the checkout, with and without compilers. Needs the package index."""

import re
import shutil
import sys
from pathlib import Path

import pytest
from compiled import EXAMPLES, build
from launch import ROOT, launch

PROGRAM = """
import numpy as np, frazil_coupler as fc
frazil = fc.FrazilComponent(fc.Grid(p=0.0))
state = frazil.step(np.full(2, 34.5), np.full(2, -2 * 3991.86795711963), np.zeros(2), dt=600.0)
assert state.w_Ih[0] == fc.frazil_properties_potential(34.5, -2 * 3991.86795711963, 0)[2]
print(fc.__file__, frazil.totals().ice_mass / 2)
"""


@pytest.fixture(scope="module")
def bin_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    launch(sys.executable, "-m", "venv", folder)
    return folder / "bin"


def install_and_run(bin_folder, source, cwd, env=None):
    """Return the program's warnings, and what `info` prints."""
    launch(bin_folder / "pip", "uninstall", "--yes", "frazil-coupler")
    launch(bin_folder / "pip", "install", "--quiet", source, env=env, timeout=900)
    done = launch(bin_folder / "python", "-c", PROGRAM, cwd=cwd, env=env)
    location, w_Ih = done.stdout.split()
    assert Path(location).is_relative_to(bin_folder.parent)
    assert float(w_Ih) == pytest.approx(0.00144395718287, abs=1e-14)
    return done.stderr, launch(bin_folder / "frazil-coupler", "info", cwd=cwd, env=env).stdout


def test_without_fortran_and_mpi_it_runs_on_numpy_and_says_so_once(bin_folder, tmp_path, monkeypatch):
    tools = tmp_path / "tools"
    tools.mkdir()
    for folder in (Path("/usr/bin"), Path("/bin")):
        for tool in folder.iterdir():
            if (
                not re.search("fortran|flang|f77|f95|mpi|orte", tool.name)
                and not (tools / tool.name).is_symlink()
            ):
                (tools / tool.name).symlink_to(tool)
    env = {"PATH": str(tools), "MPI4PY_LIBMPI": str(tmp_path / "no-libmpi.so")}
    monkeypatch.delenv("FC", raising=False)
    warnings, info = install_and_run(bin_folder, ROOT, tmp_path, env)
    assert warnings.count("NumPy engine") == 1
    assert "install gfortran" in warnings
    assert re.search(r"engine: +numpy", info)
    assert re.search(r"MPI library: +none", info)
    (tmp_path / "case.yaml").write_text("{grid: {nz: 2}, start: {SA: 34.5, CT: -2}, time: {steps: 5}}")
    launch(bin_folder / "frazil-coupler", "run", "case.yaml", "--output", "out", cwd=tmp_path, env=env)
    assert (tmp_path / "out" / "history.nc").is_file()


def test_make_wheel_in_a_folder_with_a_space_gives_one_that_needs_no_compiler_and_links_hosts(
    bin_folder, tmp_path
):
    products = shutil.ignore_patterns(".*", "build", "dist", "output", "__pycache__")
    source = shutil.copytree(ROOT, tmp_path / "my source", ignore=products)
    launch("make", "wheel", f"VENV={sys.prefix}", "--assume-old=.venv/dev.stamp", cwd=source, timeout=900)
    (wheel,) = source.glob("dist/*manylinux*.whl")
    warnings, info = install_and_run(bin_folder, wheel, tmp_path)
    assert not warnings
    assert re.search(r"engine: +fortran", info)
    # In the project's root the source folder shadows the package; the kernel is still found.
    assert not launch(bin_folder / "python", "-c", PROGRAM, cwd=ROOT).stderr

    libraries = launch("ldd", *bin_folder.parent.glob("lib/*/site-packages/_frazil_native/**/*.so")).stdout
    of_gfortran = [line for line in libraries.splitlines() if re.search("gfortran|quadmath", line)]
    assert of_gfortran
    assert all(str(bin_folder.parent) in line for line in of_gfortran)
    cli = bin_folder / "frazil-coupler"
    column = build(tmp_path, "gfortran", EXAMPLES / "column.f90", part="kernel", cli=cli)
    assert "0.00926136614" in launch("env", "-i", column).stdout
    ocean = build(tmp_path, "mpif90", EXAMPLES / "ocean.f90", part="shim", cli=cli)
    last_line = launch(ocean, ranks=2, cwd=source / "examples/fortran", timeout=60).stdout.splitlines()[-1]
    assert int(last_line.split()[1]) > 0, "no ice"


def test_an_editable_install_that_could_not_be_imported_stops_with_the_right_command(bin_folder):
    done = launch(bin_folder / "pip", "install", "--editable", ROOT, check=False, timeout=900)
    assert done.returncode == 1
    assert "pip install --no-build-isolation -e ." in done.stderr


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
def test_a_git_url_runs_on_the_kernel(bin_folder, tmp_path):
    warnings, info = install_and_run(bin_folder, f"git+{ROOT.as_uri()}", tmp_path)
    assert not warnings
    assert re.search(r"engine: +fortran", info)


def test_importing_and_stepping_load_nothing_heavy():
    heavy = {"mpi4py", "xarray", "netCDF4", "matplotlib", "gsw", "pandas", "jax"}
    check = f"import sys; print({heavy} & set(sys.modules))"
    assert launch(sys.executable, "-c", PROGRAM + check).stdout.splitlines()[-1] == "set()"
