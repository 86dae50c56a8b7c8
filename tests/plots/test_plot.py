"""`frazil-coupler plot`: that it draws the file's own values, for every shape of result."""

import netCDF4
import numpy as np
import pytest
import xarray as xr
from driver.support import BUSY, GROWING, configured, contents, shipped
from matplotlib.collections import PathCollection
from matplotlib.image import imread

from frazil_coupler.cli import main
from frazil_coupler.driver import loop
from frazil_coupler.netcdf import formats
from frazil_coupler.plots import equilibrium as plot_equilibrium
from frazil_coupler.plots import history as plot_history

COOLED = {"time": {"steps": 4}, "start": {"SA": 34, "above_freezing": 0}, "surface": {"heat_flux": -300}}
SHAPES = {
    "3-D with land": BUSY,
    "parcel": shipped("parcel", time={"steps": 4}),
    "column": {**COOLED, "grid": {"nz": 5}},
    "along y": {**COOLED, "grid": {"nz": 5, "ny": 4}},
    "one layer": {**COOLED, "grid": {"nx": 3}},
    "growth": GROWING,
    "growth in a parcel": {**COOLED, "grid": {}, "frazil": {"growth": {}}},
    "growth without ice": {
        **COOLED,
        "grid": {"nz": 3},
        "start": {"SA": 35, "CT": 10},
        "frazil": {"growth": {}},
    },
    "warm, no steps": {"time": {"steps": 0}, "grid": {"nz": 3}, "start": {"SA": 35, "CT": 10}},
}


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    loop.run(configured(), folder)
    return folder / "history.nc"


def titled(figure, title):
    return next(axes for axes in figure.axes if title in (axes.get_title(), axes.get_title("left")))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", SHAPES)
def test_a_history_of_any_shape_is_drawn_without_a_warning(shape, tmp_path):
    loop.run(configured(SHAPES[shape]), tmp_path)
    assert main(["plot", str(tmp_path / "history.nc")]) == 0
    assert imread(tmp_path / "history.png").std() > 0.05


def test_the_curves_of_a_history_are_its_values(history):
    values = contents(history)
    with formats.open_own(history, "history") as file:
        figure = plot_history.figure(file, 2)
    j = (values["w_Ih"][2] * values["cell_mass"]).sum(axis=(0, 2)).argmax()
    rate = (values["deposited_ice"][2, j] - values["deposited_ice"][1, j]) * 24
    assert rate.max() > 0
    np.testing.assert_allclose(titled(figure, "Ice gained and lost at the top").lines[0].get_ydata(), rate)
    freezing = titled(figure, "Ice budget").lines[0].get_ydata()
    np.testing.assert_allclose(
        freezing / freezing[-1], values["ice_by_freezing"][:3] / values["ice_by_freezing"][2]
    )


def test_only_the_colour_bar_that_changes_its_scale_at_zero_says_so(history):
    with formats.open_own(history, "history") as file:
        labels = [axes.get_ylabel() for axes in plot_history.figure(file, None).axes]
    assert [label[:2] for label in labels if "the scale changes at 0" in label] == ["mK"]


def test_a_run_with_growth_is_drawn_with_its_supercooling_and_sizes(tmp_path):
    values = contents(loop.run(configured(GROWING), tmp_path).history)
    with formats.open_own(tmp_path / "history.nc", "history") as file:
        figure = plot_history.figure(file, None)
    radii, shares = titled(figure, "Sizes").lines[-1].get_data()
    np.testing.assert_allclose(radii, [0.1, 0.3, 1])
    assert shares[-1] == pytest.approx(100 * values["last_class_share"][-1])
    cold = titled(figure, "Largest supercooling").lines[0].get_ydata()
    np.testing.assert_allclose(cold, 1e3 * values["largest_supercooling"])


def marks(axes):
    return next(item for item in axes.collections if isinstance(item, PathCollection)).get_offsets()


def test_the_ice_of_an_equilibrated_mesh_is_marked_where_it_is(tmp_path):
    random = np.random.default_rng(0)
    CT = np.full((2, 900, 3), 4.0)
    CT[1, 7, 2] = -3
    lat, lon = random.uniform(-80, 80, 900), random.uniform(0, 360, 900)
    xr.Dataset(
        {"CT": (("time", "node", "depth"), CT), "SA": (("time", "node", "depth"), np.full_like(CT, 34.5))},
        {"depth": ("depth", [5, 50, 200], {"units": "m"}), "lat": ("node", lat), "lon": ("node", lon)},
    ).to_netcdf(tmp_path / "mesh.nc")
    assert main(["equilibrate", str(tmp_path / "mesh.nc"), "-o", str(tmp_path / "out.nc")]) == 0
    with netCDF4.Dataset(tmp_path / "out.nc") as file:
        figure, before = plot_equilibrium.figure(file, None), plot_equilibrium.figure(file, 0)
    assert figure.get_suptitle().startswith("1 of 5,400 wet cells")
    assert before.get_suptitle().startswith("0 of 2,700 wet cells")
    np.testing.assert_allclose(marks(titled(figure, "From above")), [[lon[7], lat[7]]], atol=12)
    np.testing.assert_allclose(marks(titled(figure, "From the side")), [[lat[7], 200]], atol=6)
    bottom, top = titled(figure, "From the side").get_ylim()
    assert bottom > 200 > 5 > top


def test_equilibrate_finds_the_ice_of_a_history_and_its_output_is_drawn(history, tmp_path):
    assert main(["equilibrate", str(history), "-o", str(tmp_path / "out.nc")]) == 0
    ours, again = contents(history)["w_Ih"], contents(tmp_path / "out.nc")["w_Ih"]
    assert ours.max() > 0
    np.testing.assert_array_equal(again.filled(-1), ours.filled(-1))
    assert main(["plot", str(tmp_path / "out.nc"), "-o", str(tmp_path / "pictures" / "out.pdf")]) == 0
    assert (tmp_path / "pictures" / "out.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["restart.nc"], "Plot the run's history.nc"),
        (["absent.nc"], "absent.nc"),
        (["history.nc", "--record", "4"], "records are 0 to 3"),
        (["history.nc", "-o", "history.nc"], "end its name in .png"),
    ],
)
def test_what_cannot_be_drawn_is_a_one_line_error(arguments, cause, history, monkeypatch, capsys):
    monkeypatch.chdir(history.parent)
    assert main(["plot", *arguments]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
