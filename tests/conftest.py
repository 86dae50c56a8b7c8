"""Settings and fixtures for all tests."""

import pytest
from hypothesis import settings
from launch import ROOT

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def model_data():
    """The folder of real model files, which are not part of the project."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real model files are not on this machine")
    return folder
