"""Runs whose crystals grow at a finite rate."""

import gsw
import numpy as np
import pytest
from driver.support import GROWING, assert_same_bits, configured, contents, finished, saved, shipped, steps_of

from frazil_coupler import FrazilError
from frazil_coupler.cli import main
from frazil_coupler.driver import loop
from frazil_coupler.driver.model.ocean import Ocean

CLASSES = [f"w_Ih_{n}" for n in (1, 2, 3)]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    loop.run(configured(GROWING), folder)
    return folder


def test_the_lead_supercools_explodes_into_frazil_and_recovers():
    cold, ice = np.transpose(
        [
            (ocean.remaining_supercooling().max(), ocean.fields()["w_Ih"].mean())
            for ocean in steps_of(configured(shipped("explosion", time={"steps": 180})))
        ]
    )
    peak = cold.argmax()
    assert 0.03 < cold[peak] < 0.06
    assert ice[peak + 20] > 100 * ice[peak - 30] > 0
    assert 0 < cold[-1] < cold[peak] / 10


def test_a_cooled_cell_follows_a_stiff_solver_even_at_a_long_step():
    """10 m of water that loses 50 W/m3, and its ice through the top. The values are the solver's, on gsw."""
    classes = [{"radius": 1e-5 * 2 ** (0.6 * j), "share": float(j == 7)} for j in range(16)]
    case = {
        "time": {"dt": 1800, "steps": 3},
        "grid": {"dz": 10},
        "start": {"SA": 34.5, "above_freezing": -1e-4},
        "surface": {"heat_flux": -500},
        "lift": {"pressure": 0},
        "frazil": {
            "rise": {"classes": classes, "thickness": 5e-5},
            "growth": {"dissipation": 1e-4, "max_number": 4e6, "seed": 1e-6},
        },
    }
    found = [
        (o.remaining_supercooling().item(), o.fields()["w_Ih"].item()) for o in steps_of(configured(case))
    ]
    assert found[0] == pytest.approx((21.164e-3, 8.808e-6), rel=0.03)
    assert found[2] == pytest.approx((0.8972e-3, 5.491e-4), rel=0.03)


def test_the_supercooling_that_the_flow_brings_does_not_depend_on_the_step():
    """Nothing cools this water but its ascent."""
    case = {**GROWING, "surface": {}, "restoring": {}, "mixing": {"convection": "off"}}
    long, short = (
        finished(configured(case, time={"dt": 900 / n, "steps": 3 * n, "substeps": 8 // n})) for n in (1, 8)
    )
    assert short.fields()["w_Ih"].max() > 0
    np.testing.assert_allclose(long.fields()["CT"], short.fields()["CT"], rtol=0, atol=1e-9)


def test_the_budgets_close_with_every_process_at_work():
    ocean = finished(configured(GROWING, time={"steps": 150}))
    assert ocean.fields()["w_Ih"].max() > 0
    for name, budget in ocean.ledger.budgets().items():
        assert all(budget.gains.values()), f"a process is idle: {budget}"
        assert abs(budget.residual) < 1e-13, name


def test_the_history_holds_the_supercooling_that_remains_and_the_sizes(whole):
    history = contents(whole / "history.nc")
    assert history["w_Ih"][-1].max() > 0
    SA, CT, p = (history[name].filled(np.nan) for name in ("SA", "CT", "p"))
    cold = gsw.CT_freezing(SA, p, 0) - CT
    assert np.nanmax(cold[-1]) > 1e-3
    np.testing.assert_allclose(history["remaining_supercooling"].filled(np.nan), cold, rtol=0, atol=1e-11)
    np.testing.assert_allclose(history["largest_supercooling"], np.nanmax(cold, axis=(1, 2, 3)), atol=1e-11)

    classes = np.ma.stack([history[name] for name in CLASSES])
    radii = [size["radius"] for size in GROWING["frazil"]["rise"]["classes"]]
    radius = np.ma.average(classes, axis=0, weights=radii) * sum(radii) / history["w_Ih"]
    np.testing.assert_allclose(history["mean_radius"].filled(-1), radius.filled(-1), rtol=1e-12)
    by_class = (classes * history["cell_mass"]).sum(axis=(2, 3, 4))
    np.testing.assert_allclose(history["last_class_share"], by_class[-1] / by_class.sum(axis=0), rtol=1e-12)


@pytest.mark.parametrize(("kept", "warnings"), [(9, 1), (16, 0)])
def test_radii_that_end_too_low_bring_one_warning(kept, warnings, tmp_path, capsys):
    case = shipped("explosion", time={"steps": 70}, output={"history_every": 70})
    del case["frazil"]["rise"]["classes"][kept:]
    assert main(["run", str(saved(tmp_path / "case.yaml", case)), "--output", str(tmp_path)]) == 0
    said, share = capsys.readouterr(), contents(tmp_path / "history.nc")["last_class_share"][-1]
    assert share > 0
    assert said.err.count("Add larger radii") == warnings
    assert f"the largest size class holds {share:.1%}" in said.out


def test_a_resumed_run_has_the_bits_of_an_unbroken_one(whole, tmp_path):
    loop.run(configured(GROWING, time={"steps": 5}), tmp_path)
    loop.run(configured(GROWING), tmp_path, resumed=tmp_path / "restart.nc")
    assert_same_bits(whole / "restart.nc", tmp_path / "restart.nc")


@pytest.mark.parametrize("count", [1, 3])
def test_growth_can_be_turned_on_and_off_at_a_restart(count, tmp_path):
    rise = {"classes": GROWING["frazil"]["rise"]["classes"][:count]}
    resumed = None
    for n, growth in enumerate([None, {}, None]):
        config = configured(GROWING, time={"steps": 2 * n + 2}, frazil={"rise": rise, "growth": growth})
        if resumed:
            with pytest.raises(FrazilError, match=r"differs in frazil\.growth"):
                loop.run(config, resumed.parent, resumed=resumed)
        end = loop.run(config, tmp_path / str(n), resumed=resumed)
        if resumed:
            ice = contents(resumed)["ice_total"][0]
            assert ice > 0
            assert contents(end.history)["ice_total"][0] == pytest.approx(ice, rel=1e-9)
        assert max(abs(budget.residual) for budget in end.budgets.values()) < 1e-14
        resumed = end.restart


def test_a_start_file_gives_its_ice_and_its_sizes(whole):
    def begun(classes):
        case = {**GROWING, "start": {"file": whole / "history.nc"}}
        ocean = Ocean(configured(case, frazil={"rise": {"classes": classes}, "growth": {"seed": 0}}))
        ocean.begin()
        return {name: field[ocean.domain.interior] for name, field in ocean.fields().items()}

    last = {
        name: values[-1].filled(0)
        for name, values in contents(whole / "history.nc").items()
        if name[0] == "w"
    }
    assert last["w_Ih"].max() > 1e-5
    same = begun(GROWING["frazil"]["rise"]["classes"])
    for name in CLASSES:
        np.testing.assert_allclose(same[name], last[name], rtol=1e-12, atol=1e-14)
    other = begun([{"radius": 1e-4, "share": 1}, {"radius": 1e-3, "share": 3}])
    np.testing.assert_allclose(other["w_Ih_2"], 0.75 * last["w_Ih"], rtol=1e-12, atol=1e-14)


def test_a_friction_velocity_keeps_the_ice_from_settling_where_it_is_strong():
    rise = {**GROWING["frazil"]["rise"], "shields": 0.05}
    surface = {"x": [3000, 3100], "friction_velocity": [0, 0.1]}
    ocean = finished(configured(GROWING, frazil={"rise": rise}, surface=surface))
    laid = ocean.ledger.columns["deposited_ice"][ocean.domain.interior]
    assert ocean.fields()["w_Ih"][ocean.domain.interior][..., 6:].max() > 0
    assert laid[:, :6].max() > 0 == laid[:, 6:].max()
    for half in ({"frazil": {"rise": rise}}, {"surface": surface}):
        with pytest.raises(FrazilError, match="give both, or neither"):
            configured(GROWING, **half)
