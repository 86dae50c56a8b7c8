"""Hosts on potential temperature, practical salinity, Pa or depth."""

import itertools

import gsw
import numpy as np
import pytest
from polar_sea import DT, assert_same_bits, column, left, maps_of, random_sea

from frazil_coupler import FrazilError

pytestmark = pytest.mark.filterwarnings("error")

HOSTS = [
    {"temperature": temperature, "salinity": salinity, "pressure": pressure}
    for temperature, salinity, pressure in itertools.product(
        ["conservative", "potential"], ["absolute", "practical"], ["dbar", "Pa", "depth"]
    )
][1:]
OLDEST = HOSTS[-1]


def place_of(sea):
    ny, nx = sea.SA.shape[1:]
    longitude, latitude = np.meshgrid(np.linspace(-170, 350, nx), np.linspace(-70, -60, ny))
    return {"longitude": longitude, "latitude": latitude}


def in_variables_of(host, sea, latitude, longitude=None):
    older = sea.copy()
    if host["temperature"] == "potential":
        older.CT = gsw.pt_from_CT(sea.SA, sea.CT)
    if host["salinity"] == "practical":
        by_atlas = longitude is not None
        older.SA = gsw.SP_from_SA(sea.SA, sea.p, longitude, latitude) if by_atlas else gsw.SP_from_SR(sea.SA)
    older.p = {"dbar": sea.p, "Pa": 1e4 * sea.p, "depth": -gsw.z_from_p(sea.p, latitude)}[host["pressure"]]
    return older


@pytest.mark.parametrize(
    ("host", "by_atlas"),
    [*((host, True) for host in HOSTS), (OLDEST, False)],
    ids=lambda value: "-".join(value.values()) if isinstance(value, dict) else None,
)
def test_the_same_water_makes_the_same_ice(mode, host, by_atlas):
    sea = random_sea(shape=(4, 7, 11))
    place = place_of(sea) if by_atlas else {"latitude": -75}
    wanted, wanted_fields = sea.exported({"export": {"mode": mode}})
    older = in_variables_of(host, sea, **place)
    after, fields = older.exported({"export": {"mode": mode}, "host": host}, **place)
    assert left(fields, "ice_enthalpy").min() < 0
    for got, values in zip(maps_of(fields), maps_of(wanted_fields), strict=True):
        np.testing.assert_allclose(got, values, rtol=0, atol=1e-11 * abs(values).max())
    converted = in_variables_of(host, wanted, **place)
    np.testing.assert_allclose([after.SA, after.CT], [converted.SA, converted.CT], rtol=0, atol=1e-11)

    untouched = ~(abs(wanted.CT - sea.CT) > 0)
    assert (untouched & sea.wet).any()
    assert_same_bits(after.CT[untouched], older.CT[untouched])
    untouched |= mode == "heat_only"
    assert_same_bits(after.SA[untouched], older.SA[untouched])


def test_tendencies_are_in_the_hosts_variables(mode):
    place, config = place_of(random_sea()), {"export": {"mode": mode}, "host": OLDEST}
    sea = in_variables_of(OLDEST, random_sea(), **place)
    after, water = sea.copy(), np.zeros_like(sea.SA)
    after.component(config, **place).export(after.SA, after.CT, DT, water=water)
    given, rates = sea.copy(), np.full((3, *water.shape), 7.0)
    given.component(config, **place).export(given.SA, given.CT, DT, tendencies=[*rates[:2]], water=rates[2])
    changes = np.array([after.SA - sea.SA, after.CT - sea.CT, water])
    assert changes[1, sea.wet].any()
    assert_same_bits([given.SA, given.CT], [sea.SA, sea.CT])
    assert_same_bits(rates, np.where(sea.wet, changes / DT, 7.0))


@pytest.mark.parametrize("kind", ["Pa", "depth"])
def test_pressure_that_changes_in_place_is_followed(kind):
    sea, config = column(0.01, -0.3), {"host": {"pressure": kind}}
    frazil = sea.component(config, latitude=-70)
    frazil.export(sea.SA.copy(), sea.CT.copy(), DT)
    shallow = frazil.collect()
    sea.p *= 10
    frazil.export(sea.SA.copy(), sea.CT.copy(), DT)
    deep = frazil.collect()
    assert 0 < deep.open_water.ice_mass < shallow.open_water.ice_mass
    assert_same_bits(maps_of(deep), maps_of(sea.exported(config, latitude=-70)[1]))


@pytest.mark.parametrize("fill", [0.0, -999.0, 1e20, -1e34, np.inf])
def test_land_may_hold_anything(fill):
    place = place_of(random_sea())
    sea = in_variables_of(OLDEST, random_sea(), **place)
    wanted, wanted_fields = sea.exported({"host": OLDEST}, **place)
    filled = sea.map(lambda values: values if values.dtype == bool else np.where(sea.wet, values, fill))
    place = {name: np.where(sea.wet.any(axis=0), values, fill) for name, values in place.items()}
    after, fields = filled.exported({"host": OLDEST}, **place)
    assert fields.Fioo_q.max() > 0
    assert_same_bits(maps_of(fields), maps_of(wanted_fields))
    assert_same_bits(after.CT, np.where(sea.wet, wanted.CT, fill))


def test_south_of_the_atlas_salinity_is_reference_salinity():
    sea, config = column(0.01, -0.3), {"host": {"salinity": "practical"}}
    _, fields = sea.exported(config, longitude=0, latitude=-88)
    assert fields.Fioo_q > 0
    assert_same_bits(maps_of(fields), maps_of(sea.exported(config)[1]))


@pytest.mark.parametrize(
    ("host", "place", "words"),
    [
        ({"pressure": "depth"}, {}, "give the Grid a latitude"),
        ({"salinity": "practical"}, {"longitude": 10}, "give the Grid a latitude"),
        ({"salinity": "practical"}, {"longitude": -70, "latitude": 170}, "latitude must"),
        ({"salinity": "practical"}, {"longitude": np.inf, "latitude": -70}, "longitude must"),
        ({"salinity": "practical"}, {"longitude": 1e20, "latitude": -70}, "longitude must"),
    ],
)
def test_a_position_that_is_missing_or_no_position_is_refused(host, place, words):
    with pytest.raises(FrazilError, match=words):
        column(-0.1).exported({"host": host}, **place)
