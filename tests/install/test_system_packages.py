"""scripts/system-packages, on a made-up machine whose package manager only notes what it is asked for."""

import shutil
import sys

import pytest
from launch import ROOT, launch

VERSION = "{}.{}".format(*sys.version_info)
REQUIRED = ["gfortran", "mpiexec", "mpif90", "pkg-config", "cmake", "c++", "git"]
APT_GET = """
case "$2" in
    --simulate) case "$3" in {offered}) ;; *) exit 100 ;; esac ;;
    -y) shift 2; echo "$@" >> log; : > Python.h ;;
esac
"""


@pytest.fixture
def machine(tmp_path):
    """Runs the script with the tools in REQUIRED. Gives its result, and the packages that it installed."""

    def tool(name, script=""):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)

    def run(*arguments, offered="*", headers=True):
        for name in REQUIRED:
            tool(name)
        for name in ("sh", "env"):
            (tmp_path / name).symlink_to(shutil.which(name))
        tool("id", "echo 0")
        tool("gfortran", "echo 12")
        tool("python3", f'case "$2" in *include*) echo "$PWD" ;; *) exec "{sys.executable}" "$@" ;; esac')
        tool("apt-get", APT_GET.format(offered=offered))
        (tmp_path / "log").touch()
        if headers:
            (tmp_path / "Python.h").touch()
        env = {"PATH": str(tmp_path), "PYTHON": "python3"}
        done = launch(ROOT / "scripts/system-packages", *arguments, cwd=tmp_path, env=env)
        return done.stdout, (tmp_path / "log").read_text().split()

    return run


def test_with_all_that_a_demo_needs_nothing_is_installed(machine):
    assert machine() == ("", [])


def test_absent_python_headers_are_installed(machine):
    assert f"python{VERSION}-dev" in machine(headers=False)[1]


def test_the_tests_other_compilers_are_installed(machine):
    others = ["gfortran-11", "flang-19", "gcc-12-offload-nvptx", "libtrilinos-kokkos-dev"]
    assert machine("compilers")[1] == others


def test_a_compiler_that_is_not_offered_is_left_out(machine):
    said, installed = machine("compilers", offered="flang-20")
    assert installed == ["flang-20"]
    assert "without gfortran-11" in said
