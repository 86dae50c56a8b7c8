"""What a killed process leaves past the last record does not outlast the next change."""

import numpy as np
import pytest
from driver.support import configured

from frazil_coupler.driver.files import records

CONFIG = configured({"grid": {"nz": 3}, "start": {"SA": 34, "CT": 0}})
ENTRIES = {"a": records.Entry((records.TIME, "z"), None, {})}


def record(value):
    return [records.Slab("a", (slice(None),), np.full(3, value))]


@pytest.mark.parametrize("spare", [5, 24, 1000])
@pytest.mark.parametrize("change", [records.drop_last, lambda path: records.append(path, record(3.0))])
def test_spare_bytes_leave_no_trace(tmp_path, change, spare):
    clean, killed = tmp_path / "clean.nc", tmp_path / "killed.nc"
    records.create(clean, "history", CONFIG, ENTRIES, record(1.0))
    records.append(clean, record(2.0))
    killed.write_bytes(clean.read_bytes() + b"x" * spare)
    for path in (clean, killed):
        change(path)
    assert killed.read_bytes() == clean.read_bytes()
