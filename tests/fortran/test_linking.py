"""Hosts build and run outside the checkout, against a wheel in another environment, by every route."""

import os
import shutil
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from compiled import EXAMPLES, FLANG, HOSTS, WATER, build, flags, flat, run, stepped, untouched
from launch import ROOT, launch

ICE_AT_THE_SURFACE = "0.00926136614"
DEPENDENCIES = Path(np.__file__).parent.parent
TEST_HOSTS = """
cmake_minimum_required(VERSION 3.18)
project(hosts LANGUAGES Fortran)
find_package(frazil 0.1 REQUIRED)
add_library(support support.f90)
foreach(host kernel serial)
  add_executable(${host} ${host}.f90)
  target_link_libraries(${host} PRIVATE support frazil::shim)
endforeach()
"""


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """From the build folder of `make install`, so that little is compiled again."""
    folder = tmp_path_factory.mktemp("wheel")
    options = "--no-deps", "--no-index", "--no-build-isolation", "--config-settings=build-dir=build/dev"
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    launch(sys.executable, "-m", "pip", "wheel", *options, "-w", folder, ROOT, env={"PATH": path})
    return next(folder.glob("*.whl"))


def pip_install(python, *arguments):
    launch(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", *arguments)


def new_environment(folder, *options, python=sys.executable):
    """It borrows the dependencies of this one, so that nothing is downloaded."""
    launch(python, "-m", "venv", "--without-pip", *options, folder)
    (site,) = folder.glob("lib/python*/site-packages")
    (site / "dependencies.pth").write_text(str(DEPENDENCIES))
    return folder / "bin/python"


def install(wheel, folder, *options, **python):
    pip_install(new_environment(folder, *options, **python), "--ignore-installed", wheel)
    return folder / "bin/frazil-coupler"


@pytest.fixture(scope="module")
def cli(wheel, tmp_path_factory):
    return install(wheel, tmp_path_factory.mktemp("venv"))


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(EXAMPLES, tmp_path / "model")


def check_examples(column, ocean, folder, cli):
    assert ICE_AT_THE_SURFACE in launch("env", "-i", column).stdout
    launch(ocean, ranks=2, cwd=folder, timeout=60)
    assert np.fromfile(folder / "ocean.bin").reshape(6, -1)[5].any(), "no ice"
    for program in column, ocean:
        libraries = [line for line in launch("ldd", program).stdout.splitlines() if "libfrazil" in line]
        assert libraries
        assert all(str(cli.parent.parent) in line for line in libraries)


def serial_host(folder, cli):
    sources = "-ffree-line-length-none", HOSTS / "support.f90", HOSTS / "serial.f90"
    return build(folder, "gfortran", *sources, part="shim", cli=cli)


def cmake(folder, cli, *options):
    prefix = launch(cli, "flags", "prefix").stdout.strip()
    launch("cmake", "-S", folder, "-B", folder / "build", f"-DCMAKE_PREFIX_PATH={prefix}", *options)
    launch("cmake", "--build", folder / "build", "--parallel", 2)
    return folder / "build"


def test_the_wheel_holds_no_path_of_the_machine_that_built_it(wheel):
    with zipfile.ZipFile(wheel) as files:
        names = [
            name for name in files.namelist() if name.startswith("_frazil_native/") and name.count("/") > 1
        ]
        assert "_frazil_native/lib/libfrazil_shim.so" in names
        for name in names:
            assert not any(
                path.encode() in files.read(name) for path in (str(ROOT), f"{sys.base_prefix}/lib")
            ), name


def test_the_examples_build_with_flags(cli, folder):
    launch("gfortran", "column.f90", *flags("kernel", cli=cli), "-o", "column", cwd=folder)
    launch("mpif90", "-c", "ocean.f90", *flags("shim", "--compile", cli=cli), cwd=folder)
    launch("mpif90", "ocean.o", *flags("shim", "--link", cli=cli), "-o", "ocean", cwd=folder)
    check_examples(folder / "column", folder / "ocean", folder, cli)


def test_the_examples_build_with_pkg_config(cli, folder):
    env = {"PKG_CONFIG_PATH": flags("prefix", cli=cli)[0] + "/lib/pkgconfig"}
    for compiler, name, part in ("gfortran", "column", "kernel"), ("mpif90", "ocean", "shim"):
        words = launch("pkg-config", "--cflags", "--libs", f"frazil-{part}", env=env).stdout.split()
        launch(compiler, f"{name}.f90", *words, "-o", name, cwd=folder)
    check_examples(folder / "column", folder / "ocean", folder, cli)


def test_the_examples_build_with_cmake(cli, folder):
    built = cmake(folder, cli)
    check_examples(built / "column", built / "ocean", folder, cli)


@pytest.mark.parametrize(("compiler", "whole"), [("gfortran", True), ("flang", False), ("flang", True)])
def test_the_shipped_sources_build_with_the_host_s_compiler(cli, tmp_path, compiler, whole):
    if compiler == "flang" and FLANG is None:
        pytest.skip("flang 19 or newer is not installed")
    folder = shutil.copytree(HOSTS, tmp_path / "hosts")
    (folder / "CMakeLists.txt").write_text(TEST_HOSTS)
    options = [f"-DCMAKE_Fortran_COMPILER={FLANG}"]
    if compiler == "gfortran":  # with flags that our own sources must not take
        options = [f"-DCMAKE_Fortran_FLAGS{kind}=-ffinite-math-only" for kind in ("", "_DEBUG")]
        options += [f"-DCMAKE_Fortran_COMPILER={shutil.which('gfortran-11') or 'gfortran'}"]
    built = cmake(folder, cli, *options, "-DCMAKE_BUILD_TYPE=Debug", f"-DFRAZIL_FROM_SOURCE={whole}")
    assert ("libfrazil_kernel" not in launch("ldd", built / "kernel").stdout) == whole
    kernel, shim = run(built / "kernel", tmp_path), run(built / "serial", tmp_path / "hosts")

    # A core from another compiler may round differently. The shim always uses the installed one.
    expected = pytest.approx(flat(*stepped(untouched())), rel=0, abs=1e-12 if whole else 0)
    for layout in "logical_mask", "integer_mask", "byte_mask", "long_mask", "k_cell", "sections", "members":
        assert kernel[layout].values == expected, layout
    for layout in "short_mask", "short_logical_mask":
        assert kernel[layout].values == expected, layout
    for layout in "logical_mask", "profile", "temporaries", "rank_1", "k_cell", "sections":
        assert shim[layout].has_bits_of(*stepped(WATER.w)), layout
    assert (kernel["no_mask"].status, kernel["bad_cell"].status, shim["bad_cell"].status) == (2, 2, 2)
    usual = run(serial_host(tmp_path, cli), tmp_path)
    assert {name: call.status for name, call in shim.items()} == {
        name: call.status for name, call in usual.items()
    }


@pytest.mark.parametrize(
    ("compiler", "works"), [("gfortran", True), ("gfortran-11", True), (FLANG or "flang", False)]
)
def test_the_build_finds_out_whether_the_faces_work_on_a_compiler(compiler, works, tmp_path):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    said = launch("meson", "setup", tmp_path, ROOT, env={"FC": compiler, "PATH": path}).stdout
    assert "reading descriptors" in said
    assert ("without the libraries" not in said) == works


def test_without_the_faces_flags_points_to_vendor_which_works(wheel, tmp_path):
    cli = install(wheel, tmp_path / "venv")
    shutil.rmtree(next(tmp_path.glob("venv/lib/python*/site-packages/_frazil_native/lib")))
    refused = launch(cli, "flags", "kernel", check=False)
    assert refused.returncode == 1
    assert "frazil-coupler vendor" in refused.stderr
    assert "module frazil_plain" in launch(cli, "vendor", "-o", "-").stdout


def test_the_shim_starts_the_python_that_it_is_installed_in(wheel, tmp_path):
    """Even in an environment of copies that has been moved, where no script's first line is right."""
    old, new = tmp_path / "old", tmp_path / "new"
    program = serial_host(tmp_path, install(wheel, old, "--copies"))
    old.rename(new)
    (libraries,) = new.glob("lib/python*/site-packages/_frazil_native/lib")
    env = {"LD_LIBRARY_PATH": libraries}
    assert run(program, tmp_path, env=env)["logical_mask"].has_bits_of(*stepped(WATER.w))

    (libraries.parent.parent / "dependencies.pth").unlink()
    status, message, _ = run(program, tmp_path, env=env)["missing_config"]
    assert status == 1
    assert message.startswith(f"{new}/bin/python")
    assert "No module named" in message


def test_the_shim_runs_from_a_folder_that_has_no_python(wheel, tmp_path):
    python, target = new_environment(tmp_path / "venv"), tmp_path / "packages"
    pip_install(python, "--target", target, wheel)
    words = launch(
        target / "bin/frazil-coupler", "flags", "shim", env={"PYTHONPATH": str(target)}
    ).stdout.split()
    assert words[0] == f"-I{target}/_frazil_native/include"
    launch(
        "gfortran",
        "-ffree-line-length-none",
        HOSTS / "support.f90",
        HOSTS / "serial.f90",
        *words,
        cwd=tmp_path,
    )
    assert run(tmp_path / "a.out", tmp_path)["logical_mask"].has_bits_of(*stepped(WATER.w))


def test_where_python_has_no_shared_library_the_shim_says_so_and_the_kernel_works(wheel, tmp_path):
    base, real = tmp_path / "python", Path(sys.executable).resolve()
    (base / "bin").mkdir(parents=True)
    (base / "lib").mkdir()
    standard_library = Path(os.__file__).parent
    (base / "lib" / standard_library.name).symlink_to(standard_library)
    python = shutil.copy(real, base / "bin")
    if launch(python, "-V", check=False).returncode:
        pytest.skip("this Python does not run once it is copied")
    cli = install(wheel, tmp_path / "venv", python=python)

    refused = launch(cli, "flags", "shim", check=False)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "has no shared library" in refused.stderr
    column = build(tmp_path, "gfortran", EXAMPLES / "column.f90", part="kernel", cli=cli)
    assert ICE_AT_THE_SURFACE in launch(column).stdout
    sources = "-ffree-line-length-none", HOSTS / "support.f90", HOSTS / "serial.f90", "-lfrazil_shim"
    host = run(build(tmp_path, "gfortran", *sources, part="kernel", cli=cli), tmp_path)
    assert "has no shared library" in host["missing_config"].message


def test_flags_refuses_a_folder_that_a_compile_line_would_split_but_cmake_takes_it(wheel, folder):
    cli = install(wheel, folder / "my python")
    assert "cannot carry the space" in launch(cli, "flags", "kernel", check=False).stderr
    built = cmake(folder, cli)
    check_examples(built / "column", built / "ocean", folder, cli)


def test_flags_says_when_there_was_no_fortran_compiler():
    hidden = (
        "import sys; sys.modules['_frazil_native'] = None; from frazil_coupler.cli import main; exit(main())"
    )
    done = launch(sys.executable, "-c", hidden, "flags", "kernel", cwd=ROOT, check=False)
    assert done.returncode == 1
    assert "without a Fortran compiler" in done.stderr
