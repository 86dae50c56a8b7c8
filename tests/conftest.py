"""Settings and fixtures for all tests."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=50)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The files that build the package take longest. Started first, they leave no worker idle at the end."""
    items.sort(key=lambda item: item.path.name not in ("test_install.py", "test_linking.py", "test_plain.py"))


@pytest.fixture(scope="session", autouse=True)
def _own_folder_for_open_mpi(tmp_path_factory):
    """Launchers that run at once, as under xdist, would race to make and remove one shared folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OMPI_MCA_orte_tmpdir_base", str(tmp_path_factory.mktemp("mpi")))
        yield


@pytest.fixture(scope="session")
def model_data():
    """The folder of real model files, which are not part of the project."""
    if not (folder := os.environ.get("FRAZIL_MODEL_DATA")):
        pytest.skip("FRAZIL_MODEL_DATA does not name a folder of real model files")
    return Path(folder).resolve(strict=True)


@pytest.fixture(params=["fortran", "numpy"])
def engine(request, monkeypatch):
    """Run the test on each engine."""
    monkeypatch.setenv("FRAZIL_ENGINE", request.param)
    return request.param


@pytest.fixture(params=["baseline", "avx2", "avx512", "numpy"])
def code_path(request, monkeypatch):
    """Run the test on each instruction set of the kernel, and on NumPy."""
    from frazil_coupler.engine import kernel

    if request.param == "numpy":
        monkeypatch.setenv("FRAZIL_ENGINE", "numpy")
    elif request.param in kernel.instruction_sets():
        monkeypatch.setenv("FRAZIL_ENGINE", "fortran")
        monkeypatch.setenv("FRAZIL_ISA", request.param)
        assert kernel.instruction_set() == request.param
    else:
        pytest.skip(f"this processor has no {request.param}")
    return request.param
