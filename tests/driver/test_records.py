"""What a killed process leaves past the last record does not outlast the next change."""

import numpy as np
import pytest

from frazil_coupler.driver.files import records

HEADER = records.Header("", "", {"z": 3}, {"a": records.Definition((records.TIME, "z"), {})})


def record(value):
    return [records.Slab("a", (slice(None),), np.full(3, value))]


@pytest.mark.parametrize("spare", [5, 24, 1000])
@pytest.mark.parametrize("change", [records.drop_last, lambda path: records.append(path, record(3.0))])
def test_spare_bytes_leave_no_trace(tmp_path, change, spare):
    clean, killed = tmp_path / "clean.nc", tmp_path / "killed.nc"
    records.create(clean, "history", HEADER, record(1.0))
    records.append(clean, record(2.0))
    killed.write_bytes(clean.read_bytes() + b"x" * spare)
    for path in (clean, killed):
        change(path)
    assert killed.read_bytes() == clean.read_bytes()
