"""Masked arrays, interrupts, threads, copies: what Python hosts do to a component."""

import copy
import pickle
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from launch import launch
from water import cp0, same_bits

from frazil_coupler import FrazilComponent, FrazilError, Grid

pytestmark = pytest.mark.usefixtures("engine")

CONFIG = {"growth": {}}
P, MASS = np.array([5.0, 15.0, 25.0]), 10280.0


def component(**grid):
    return FrazilComponent(Grid(P, cell_mass=MASS, vertical_axis=0, **grid), CONFIG)


def cold(columns=2):
    """SA, CT and w_Ih."""
    return [np.full((3, columns), value) for value in (34.5, -2.2, 1e-3)]


def results_of(operation, frazil, SA, CT, w):
    if operation in ("export", "tendencies"):
        rates = [*np.zeros((2, *SA.shape))] if operation == "tendencies" else None
        frazil.export(SA, CT, 600.0, tendencies=rates)
        fields = frazil.collect()
        return [*(rates or (SA, CT)), *fields.open_water, fields.Fioo_q]
    h = np.ma.array(cp0 * CT.data, mask=CT.mask) if np.ma.isMA(CT) else cp0 * CT
    return [*getattr(frazil, operation)(SA, h, w[None] if operation == "grow" else w, 600.0), w]


@pytest.mark.parametrize("operation", ["step", "grow", "rise", "export", "tendencies"])
@pytest.mark.parametrize("which", [0, 1])
def test_the_masked_cells_of_a_field_are_dry_in_every_call(operation, which):
    land = np.array([[False, True]] * 3)
    fields = [np.where(land, 0.0, field) for field in cold()]
    frazil, twin = component(), component(mask=~land)
    wanted = results_of(operation, twin, *copy.deepcopy(fields))
    fields[which] = np.ma.array(fields[which], mask=land)
    for got, values in zip(results_of(operation, frazil, *fields), wanted, strict=True):
        assert same_bits(np.ma.getdata(got), values)
    assert frazil.report == twin.report
    assert frazil.report[:2] == (3, 3)


def test_an_output_that_is_masked_in_the_water_is_refused():
    with pytest.raises(FrazilError, match="water is masked in wet cells"):
        component().export(*cold()[:2], 600.0, water=np.ma.masked_all((3, 2)))


@pytest.fixture
def interrupt(monkeypatch):
    """Ctrl-C, as soon as the fields have begun to change."""

    def arm(field):
        before = field[-1, 0]

        def handler(*_):
            if field[-1, 0] != before:
                signal.setitimer(signal.ITIMER_REAL, 0)
                raise KeyboardInterrupt

        signal.signal(signal.SIGALRM, handler)
        signal.setitimer(signal.ITIMER_REAL, 2e-4, 2e-4)

    previous = signal.getsignal(signal.SIGALRM)
    yield arm
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)


@pytest.mark.parametrize("operation", ["export", "rise"])
def test_an_interrupt_loses_no_ice(operation, interrupt, engine):
    SA, CT, w = cold(200_000 if engine == "fortran" else 9000)
    frazil = FrazilComponent(Grid(P, cell_mass=MASS, vertical_axis=0), {"method": "poly"})
    fields = (SA, CT) if operation == "export" else (SA, cp0 * CT, w)
    interrupt(SA)
    with pytest.raises(KeyboardInterrupt):
        getattr(frazil, operation)(*fields, 600.0)
    deposit = getattr(frazil, operation)(*fields, 600.0) or frazil.collect().open_water
    assert deposit.ice_mass.all()
    np.testing.assert_allclose(deposit.salt, MASS / 1000 * (SA - 34.5).sum(axis=0), rtol=1e-9)


def test_threads_that_share_a_component_take_turns(engine):
    frazil, columns = component(), 20_000 if engine == "fortran" else 4

    def ice_of(calls):
        with ThreadPoolExecutor(3) as pool:
            list(pool.map(lambda _: frazil.export(*cold(columns)[:2], 1.0), range(calls)))
        return frazil.collect()

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        one, many = ice_of(1), ice_of(12)
    finally:
        sys.setswitchinterval(interval)
    assert one.open_water.ice_mass.all()
    assert many.interval == 12
    np.testing.assert_allclose(many.open_water, 12 * np.array(one.open_water), rtol=1e-14)


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda frazil: pickle.loads(pickle.dumps(frazil))]
)
def test_a_copy_goes_on_as_the_original_does_and_apart_from_it(clone):
    frazil = component()
    for operation in ("grow", "rise"):
        results_of(operation, frazil, *cold())
    frazil.export(*cold()[:2], 600.0)
    twin = clone(frazil)
    assert twin.totals() == frazil.totals()
    assert twin.totals().ice_cells
    for operation in ("export", "grow", "rise"):
        for got, wanted in zip(*(results_of(operation, one, *cold()) for one in (frazil, twin)), strict=True):
            assert same_bits(got, wanted)


SMALL_STACK = """
import threading, numpy as np, frazil_coupler as fc

def calls():
    own = {"temperature": "potential", "salinity": "practical"}
    grid = fc.Grid([5.0, 15.0], cell_mass=1e4, vertical_axis=0)
    SA, CT, w = (np.full((2, 2000), value) for value in (34.5, -2.2, 1e-3))
    frazil = fc.FrazilComponent(grid, {"growth": {}})
    frazil.step(SA, fc.cp0 * CT, w)
    frazil.grow(SA, fc.cp0 * CT, w[None], 60.0)
    frazil.grow_and_rise(SA, fc.cp0 * CT, w[None], 60.0)
    frazil.rise(SA, fc.cp0 * CT, w, 60.0)
    receiver = {"heat_of_fusion": 3.34e5, "max_fraction": 0.1}
    frazil = fc.FrazilComponent(grid, {"host": own | {"heat_capacity": 3994}, "export": receiver})
    frazil.export(SA, CT, 60.0)
    print(frazil.report.ice_cells)

threading.stack_size(512 * 1024)
threading.Thread(target=calls).start()
"""


def test_every_call_fits_in_half_a_megabyte_of_stack():
    assert launch(sys.executable, "-c", SMALL_STACK).stdout == "4000\n"


def test_the_totals_are_0_before_the_first_step():
    assert component().totals() == (0,) * 11
