"""Advection and diffusion, against solutions known outright."""

import re

import numpy as np
import pytest
from driver.support import BUSY, configured

from frazil_coupler import FrazilError
from frazil_coupler.driver.model import advection, flow, mixing
from frazil_coupler.driver.model.domain import Domain, split
from frazil_coupler.driver.model.geometry import Geometry, shifted
from frazil_coupler.driver.model.stopwatch import Stopwatch
from frazil_coupler.driver.model.transport import Transport

STILL = {"start": {"SA": 34, "CT": 0}}
THIN_LAYERS = {"nz": 10, "dz": [0, 2, 1e-10, 3, 5, 0, 10, 15, 25, 1e-10]}
GRIDS = [{}, {"coordinate": "terrain"}, THIN_LAYERS, {**THIN_LAYERS, "coordinate": "terrain"}]


class Box:
    def __init__(self, config):
        self.domain = Domain(config.grid.shape)
        self.geometry = Geometry(config.grid, config.geometry, self.domain)
        self.transport = Transport(config, self.geometry, self.domain, 3)
        self.wet = self.geometry.wet

    def moved(self, field, steps):
        fields = np.stack([field * self.wet, 0 * field, 0 * field])
        for step in range(steps):
            self.transport.advect(fields, step, Stopwatch())
            self.transport.mix(fields)
        return fields[0]

    def noise(self):
        return np.random.default_rng(0).integers(1, 3, self.domain.shape).astype(float)


@pytest.mark.parametrize("grid", GRIDS)
def test_the_flow_has_no_divergence_and_enters_no_dry_cell(grid):
    config = configured(grid=grid)
    geometry = Box(config).geometry
    flows = flow.transports(config.flow, geometry)
    assert all(values.any() for values in flows)
    divergence = sum(values - shifted(values, axis, -1) for axis, values in enumerate(flows))
    assert np.abs(divergence).max() < 1e-15 * np.abs(flows).max()
    wet = geometry.bundle_thickness > 0
    for axis, values in enumerate(flows):
        assert not values[~(wet & shifted(wet, axis, +1))].any()


@pytest.mark.parametrize("grid", GRIDS)
def test_a_split_step_conserves_and_makes_no_new_extreme(grid):
    box = Box(configured(grid=grid, time={"dt": 10000}, mixing={"vertical": 1e-6, "horizontal": 1}))
    assert box.transport.substeps > 5
    before = box.noise()
    after = box.moved(before, 3)
    assert np.abs(after - before)[box.wet].max() > 0.5
    assert after[box.wet].min() >= 1 - 1e-14
    assert after[box.wet].max() <= 2 + 1e-14
    thickness = box.geometry.thickness
    assert (after * thickness).sum() == pytest.approx((before * thickness).sum(), rel=1e-15, abs=0)


@pytest.mark.parametrize("grid", GRIDS)
def test_a_uniform_field_stays_uniform_exactly(grid):
    box = Box(configured(grid=grid))
    assert (box.moved(np.full(box.domain.shape, 34.7), 5)[box.wet] == 34.7).all()


def test_the_size_of_the_cache_blocks_changes_no_bit(monkeypatch):
    box = Box(configured())
    whole = box.moved(box.noise(), 3)
    monkeypatch.setattr(advection, "_BLOCK_CELLS", 40)
    monkeypatch.setattr(mixing, "_BLOCK_COLUMNS", 7)
    assert Box(configured()).moved(box.noise(), 3).tobytes() == whole.tobytes()


def _swirl_error(n, plane):
    """Both flows are psi = 4 a (1 - a) b (1 - b) on a unit square, where a cell's past can be traced back."""
    if plane == "horizontal":
        grid, swirl = {"nx": n, "ny": n, "dx": 1 / n, "dy": 1 / n}, {"gyre": 1}
    else:
        grid, swirl = {"nx": n, "nz": n, "dx": 1 / n, "dz": 1 / n}, {"overturning": 0.25}
    box = Box(configured(STILL, grid=grid, flow=swirl, time={"dt": 0.25 / n}))
    centres = (np.arange(n) + 0.5) / n
    here = np.stack(np.meshgrid(centres, centres))

    def velocity(at):
        a, b = at
        return 4 * np.stack([a * (1 - a) * (1 - 2 * b), -(1 - 2 * a) * b * (1 - b)])

    def smooth(at):
        return np.exp(-((at[0] - 0.5) ** 2 + (at[1] - 0.3) ** 2) / 0.15**2)

    origin, back = here, -0.5 / 100
    for _ in range(100):
        k1 = velocity(origin)
        k2 = velocity(origin + back / 2 * k1)
        k3 = velocity(origin + back / 2 * k2)
        origin = origin + back / 6 * (k1 + 2 * k2 + 2 * k3 + velocity(origin + back * k3))
    field = np.zeros(box.domain.shape)
    field[box.wet] = smooth(here).ravel()
    return np.abs(box.moved(field, 2 * n)[box.wet] - smooth(origin).ravel()).mean()


@pytest.mark.parametrize("plane", ["horizontal", "vertical"])
def test_advection_is_second_order_on_a_smooth_field(plane):
    errors = [_swirl_error(n, plane) for n in (32, 64, 128)]
    orders = -np.diff(np.log2(errors))
    print(f"errors {errors}, orders {orders}")
    assert (orders > 1.9).all()


@pytest.mark.parametrize(("axis", "key"), [("x", "horizontal"), ("y", "horizontal"), ("z", "vertical")])
def test_a_cosine_decays_at_the_rate_of_diffusion(axis, key):
    box = Box(configured(STILL, grid={f"n{axis}": 50, f"d{axis}": 2}, mixing={key: 0.1}, time={"dt": 10}))
    mode = np.cos(np.pi * (np.arange(50) + 0.5) / 50)
    field = np.zeros(box.domain.shape)
    field[box.wet] = mode
    expected = mode * np.exp(-0.1 * (np.pi / 100) ** 2 * 5000)
    np.testing.assert_allclose(box.moved(field, 500)[box.wet], expected, rtol=1e-3)


def test_too_long_a_step_is_refused_with_a_limit_that_works():
    with pytest.raises(FrazilError, match=r"time\.dt is 1e\+07 s.*in cell") as refusal:
        Box(configured(BUSY, time={"dt": 1e7}))
    limit = float(re.search(r"below (\S+),", str(refusal.value))[1])
    assert Box(configured(BUSY, time={"dt": limit})).transport.substeps >= 98


@pytest.mark.parametrize(
    ("ny", "nx", "ranks", "parts"),
    [(256, 256, 2, (2, 1)), (256, 256, 4, (2, 2)), (1, 200, 3, (1, 3)), (1, 1, 4, (1, 1)), (1, 5, 4, (1, 2))],
)
def test_tiles_are_compact_and_no_narrower_than_their_halos(ny, nx, ranks, parts):
    assert split(ny, nx, ranks) == parts
