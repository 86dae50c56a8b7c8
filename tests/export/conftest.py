"""Every test of export runs on both engines."""

import pytest


@pytest.fixture(autouse=True)
def on_each_engine(engine):
    return engine


@pytest.fixture(params=["brine", "heat_only"])
def mode(request):
    return request.param
