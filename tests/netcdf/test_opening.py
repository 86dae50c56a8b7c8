"""A file that is missing, foreign or cut short is refused in one line, never read as zeros."""

import gzip

import netCDF4
import numpy as np
import pytest

from frazil_coupler import FrazilError
from frazil_coupler.netcdf.opening import open_input

CLASSIC = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"]


def build(path, file_format, record_variables):
    with netCDF4.Dataset(path, "w", format=file_format) as file:
        file.title = "odd length"
        file.createDimension("time", None)
        file.createDimension("z", 3)
        file.createVariable("z", "f8", ("z",))[:] = [1, 2, 3]
        file["z"].valid_range = np.array([0, 1, 2], dtype="i2")
        for name in "ab"[:record_variables]:
            file.createVariable(name, "i2", ("time", "z"))[:] = np.full((4, 3), 257)
    return path.read_bytes()


@pytest.mark.parametrize("record_variables", [0, 1, 2])
@pytest.mark.parametrize("file_format", CLASSIC)
def test_a_classic_file_opens_only_if_all_its_data_are_there(tmp_path, file_format, record_variables):
    path = tmp_path / "in.nc"
    whole = build(path, file_format, record_variables)
    last = b"\x01\x01" if record_variables else np.array(3, ">f8").tobytes()
    end = whole.rindex(last) + len(last)
    for length in range(4, end):
        path.write_bytes(whole[:length])
        with pytest.raises(FrazilError, match="truncated"):
            open_input(path)
    for content in (whole[:end], whole + bytes(100)):
        path.write_bytes(content)
        with open_input(path) as file:
            assert file["z"].size == 3


def test_other_unusable_files_get_their_cause_in_one_line(tmp_path):
    whole = build(tmp_path / "in.nc", "NETCDF4", 2)
    cases = {
        "truncated": whole[:-100],
        "empty": b"",
        "gzipped": gzip.compress(whole),
        "not a NetCDF": b"<html>",
    }
    for cause, content in cases.items():
        (tmp_path / "in.nc").write_bytes(content)
        with pytest.raises(FrazilError, match=rf"\A.*in\.nc: .*{cause}.*\Z"):
            open_input(tmp_path / "in.nc")
    with pytest.raises(FrazilError, match=r"no such file. Did you mean .*in\.nc"):
        open_input(tmp_path / "inn.nc")
    with pytest.raises(FrazilError, match="directory"):
        open_input(tmp_path)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("cast_ct1.csv", b"CTD,20240101\n", "WHP-Exchange"),
        ("casts.xlsx", b"PK\x03\x04", "spreadsheet.*as CSV"),
        ("T.0000000072.data", bytes(64), r"MITgcm binary.*open_mdsdataset.*prefix=\['T', 'S'\]"),
        ("state.0000000072.001.001.data", bytes(64), r"MITgcm binary.*prefix=\['state'\]"),
        ("T.0000000072.meta", b" nDims = [   3 ];\n", "MITgcm binary.*open_mdsdataset"),
        ("store/.zgroup", b"{}", "Zarr store.*open_zarr"),
        ("store/zarr.json", b"{}", "Zarr store.*open_zarr"),
    ],
)
def test_another_format_is_named_with_the_way_to_convert_it(tmp_path, name, content, words):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_bytes(content)
    with pytest.raises(FrazilError, match=rf"\A.*not a NetCDF file.*{words}.*\Z"):
        open_input(tmp_path / name.split("/")[0])
