"""In every mode, type and variable: no ice from rounding, no say for vanished layers, and true amounts."""

import itertools

import gsw
import numpy as np
import pytest
from polar_sea import CP0, DT, assert_same_bits, column, left, maps_of, random_sea

HOSTS = {
    "teos10": {},
    "own": {"temperature": "potential", "salinity": "practical"},
    "own budget": {"temperature": "potential", "salinity": "practical", "heat_capacity": 3974},
}
# The fields' type, and that of the tendencies if there are any.
TYPES = {
    "f8": ("f8", None),
    "f4": ("f4", None),
    "f8 by f8": ("f8", "f8"),
    "f4 by f4": ("f4", "f4"),
    "f8 by f4": ("f8", "f4"),
}
CASES = list(itertools.product(HOSTS, TYPES))

pytestmark = pytest.mark.parametrize(("host", "types"), CASES)


def sea_of(host, types, **options):
    sea = random_sea(CASES.index((host, types)), (5, 6, 8), **options)
    fresher = np.random.default_rng(0).choice([1, 1, 0.3, 0.01], sea.SA.shape[1:])
    sea.CT += gsw.CT_freezing(fresher * sea.SA, sea.p, 0) - gsw.CT_freezing(sea.SA, sea.p, 0)
    sea.SA, sea.CT = ((fresher * sea.SA).astype(TYPES[types][0]), sea.CT.astype(TYPES[types][0]))
    return sea


def export(sea, host, types, mode):
    """As the host would, applying any tendencies in its own precision."""
    frazil = sea.component({"export": {"mode": mode}, "host": HOSTS[host]}, shelf_fraction=0)
    rates = TYPES[types][1] and [*np.zeros((2, *sea.SA.shape), TYPES[types][1])]
    frazil.export(sea.SA, sea.CT, DT, tendencies=rates)
    for field, rate in zip((sea.SA, sea.CT), rates or (), strict=False):
        field += field.dtype.type(DT) * rate.astype(field.dtype)
    return frazil.collect(), frazil.report


def test_a_second_export_makes_no_ice(host, types, mode):
    sea = sea_of(host, types, vanished=True)
    assert export(sea, host, types, mode)[0].Fioo_q.max() > 0
    before = sea.copy()
    fields, report = export(sea, host, types, mode)
    assert report.ice_cells == 0
    assert not maps_of(fields)[:8].any()
    assert fields.Fioo_q.min() < 0 >= fields.Fioo_q.max()
    assert_same_bits([sea.SA, sea.CT], [before.SA, before.CT])


def test_vanished_layers_have_no_say(host, types, mode):
    sea = sea_of(host, types)
    rng = np.random.default_rng(1)
    thin = sea.map(lambda values: np.repeat(values, 2, axis=0))
    stale = thin.SA[::2].shape
    thin.mass[::2], thin.p[::2] = rng.choice([0, 1e-7], stale), rng.uniform(0, 500, stale)
    thin.SA[::2], thin.CT[::2] = rng.choice([0, 5, 34], stale), rng.choice([-2.5, -1, 3], stale)
    (wanted, _), (fields, _) = export(sea, host, types, mode), export(thin, host, types, mode)
    assert wanted.Fioo_q.min() < 0 < wanted.Fioo_q.max()
    assert_same_bits([thin.SA[1::2], thin.CT[1::2]], [sea.SA, sea.CT])
    np.testing.assert_allclose(maps_of(fields)[8:], maps_of(wanted)[8:], rtol=1e-6)
    for got, amount in zip(maps_of(fields)[:8], maps_of(wanted)[:8], strict=True):
        np.testing.assert_allclose(got, amount, rtol=0, atol=1e-6 * abs(amount).max())


def in_terms_of_the_amounts(sea, host):
    S, T = (np.where(sea.wet, field, 0).astype(float) for field in (sea.SA, sea.CT))
    if host == "own":
        S, T = gsw.SR_from_SP(S), gsw.CT_from_pt(gsw.SR_from_SP(S), T)
    return np.nan_to_num(sea.mass) * np.array([S / 1000, HOSTS[host].get("heat_capacity", CP0) * T])


def test_salt_and_heat_are_what_the_fields_gained(host, types, mode):
    sea = sea_of(host, types, vanished=True)
    before = in_terms_of_the_amounts(sea, host)
    if types == "f4 by f4":  # the host rounds after we have answered: the amounts are those of the tendencies
        sea.SA, sea.CT, types = sea.SA.astype(float), sea.CT.astype(float), "f8 by f4"
    fields, _ = export(sea, host, types, mode)
    assert left(fields, "heat").max() > 0
    gains = (in_terms_of_the_amounts(sea, host) - before).sum(axis=1)
    one_kelvin = CP0 * np.nan_to_num(sea.mass).sum(axis=0)  # fresh water has next to no heat
    if mode == "heat_only":  # where no deficit leaves, the gain is rounding, and is reported as 0
        nothing = left(fields, "heat") == 0
        assert (abs(gains[1]) <= 2.0**-22 * (abs(before[1]).sum(axis=0) + one_kelvin))[nothing].all()
        gains[1, nothing] = 0
    for name, gain, content in zip(("salt", "heat"), gains, abs(before).sum(axis=1), strict=True):
        assert (abs(gain - left(fields, name)) <= 1e-14 * (content + (name == "heat") * one_kelvin)).all(), (
            name
        )


def test_slow_cooling_is_not_lost_below_the_rounding(host, types, mode):
    sea = column(0.0)
    sea.SA, sea.CT = (field.astype(TYPES[types][0]) for field in (sea.SA, sea.CT))
    sea.CT -= 0.05
    export(sea, host, types, mode)
    start, heat = sea.CT.item(), 0.0
    for _ in range(4):
        sea.CT -= 2.0**-21
        heat += export(sea, host, types, mode)[0].open_water.heat.item()
    gained = 2.0**-19 + sea.CT.item() - start
    # A host that adds float32 tendencies rounds after we have answered, by up to half a unit each time.
    by_the_host = 4 * float(np.spacing(np.float32(abs(start)))) / 2 * (types == "f4 by f4")
    assert heat / (CP0 * sea.mass.item()) == pytest.approx(gained, rel=0.1, abs=by_the_host)
    assert heat > CP0 * sea.mass.item() * 2.0**-20
