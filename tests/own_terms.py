"""What Python gives for the calls of tests/fortran/hosts/terms.f90, and what those must say of mistakes."""

import numpy as np
from compiled import SHAPE, UNTOUCHED, WATER, WET, component, exported, flat, stepped, untouched

import frazil_coupler as fc
from frazil_coupler.declaration.numbers import SAVED_MAPS

HEIGHTS = {"pressure": "height", "layers": "thickness", "density": 1030}
OWN = HEIGHTS | {"temperature": "potential", "salinity": "practical", "heat_capacity": 3974}
RISE = {"classes": [{"radius": r} for r in (2e-4, 5e-4, 1e-3)], "shields": 0.05}
_I, _J = np.indices(SHAPE[:2]) + 1
LEVELS = {"first_level": _I % 2, "last_level": (_I + _J) % (SHAPE[2] + 1) - 1}
MISTAKES = {
    "upside_down": "pressure falls downwards, so `top`",
    "rise_upside_down": "pressure falls downwards, so `top`",
    "wrong_word": "host%temperature is 'in situ'. Give 'conservative' or 'potential'",
    "no_density": "set host.density, or pass latitude",
    "thickness_alone": "need host%density",
    "wrong_capacity": "host%heat_capacity must be from 3000 to 5000",
    "short_halo": "halo must have",
    "key_of_brine": "Leave them out, or set mode to brine",
    "fusion_in_kJ": "heat_of_fusion must be in J/kg",
    "shelf_in_per_cent": "shelf_fraction must lie from 0",
    "wide_halo": "wider than the fields",
    "deep_level": "indices from 1, but the column at (5, 1, 1) has (1, 7)",
    "own_variables": "takes TEOS-10's own variables",
    "levels_alone": "need vertical_axis",
    "no_classes": "pass w_classes",
    "few_classes": "w_classes has the shape (9, 7, 6, 2), but must have (9, 7, 6, 3)",
    "radii_out_of_order": "larger than the one before",
    "radii_in_mm": "Give radii in m, not mm",
}


def in_metres(config, **grid):
    z, dz = -np.where(WET, WATER.p, 0), np.where(WET, WATER.mass, 0) / 1024
    return component(config, **{"p": z, "cell_mass": dz, "vertical_axis": 2, "shelf_fraction": 0} | grid)


def risen_and_grown(friction_velocity, growth, steps):
    fields, classes = (WATER.SA.copy(), WATER.h.copy(), WATER.w.copy()), np.zeros((3, *SHAPE))
    frazil = in_metres({"host": HEIGHTS, "rise": RISE})
    deposit = frazil.rise(*fields, 600.0, w_classes=classes, friction_velocity=friction_velocity)
    assert deposit.ice_mass.any()
    risen = flat(*fields, *classes, *deposit)
    frazil, out = component({"rise": RISE, "growth": growth}), [untouched() for _ in range(3)]
    for dt in steps:
        frazil.grow(WATER.SA, WATER.h, classes, dt, out=out)
    assert frazil.totals().frozen > 0
    return risen, flat(*out, *classes, frazil.save()["growth_memory"])


def received():
    """The ice is the whole column's; the two heats count only open water."""
    config = {"host": OWN, "export": {"heat_of_fusion": 3.337e5, "ice_salinity": 4, "max_fraction": 1e-3}}
    whole, partly = in_metres(config), in_metres(config, shelf_fraction=WATER.shelf)
    fields = exported(whole)
    exported(partly)
    ice, heats = whole.save()["open_water_ice_mass"], partly.save()
    assert (ice * WATER.shelf).any()
    return flat(*fields, ice, heats["latent_heat"], heats["melt_potential"])


def grown_and_risen(friction_velocity):
    fields, classes = (WATER.SA.copy(), WATER.h.copy()), np.zeros((3, *SHAPE))
    frazil = in_metres({"host": HEIGHTS, "rise": RISE, "growth": {"seed_radius": 3e-4}})
    out = [untouched() for _ in range(3)]
    _, deposit = frazil.grow_and_rise(*fields, classes, 600.0, friction_velocity=friction_velocity, out=out)
    assert deposit.ice_mass.any()
    return flat(*fields, *out, *classes, deposit.ice_mass, deposit.heat)


def expected():
    """By the host's labels."""
    frazil = in_metres({"host": OWN}, halo=(2, 1, 0))
    export = flat(*exported(frazil))
    maps = [frazil.save()[name][2:-2, 1:-1] for name in SAVED_MAPS if "shelf" not in name][:6]
    mesh = in_metres(
        {"host": {"pressure": "height"}}, cell_mass=WATER.mass, latitude=WATER.latitude, **LEVELS
    )
    equilibrium = stepped(
        untouched(), in_metres({"host": HEIGHTS}, halo=((1, 2), (0, 3), 0), **LEVELS), least=10
    )
    with np.errstate(invalid="ignore"):
        bulk = (
            *fc.bulk_properties(WATER.SA, WATER.CT, WATER.w, WATER.p),
            fc.bulk_density(1027, WATER.SA, WATER.w, WATER.p),
        )
    rise, grow = risen_and_grown(
        WATER.shelf / 256, {"law": "svensson_omstedt", "max_number": 4e6}, (10.0, 20.0)
    )
    return {
        "export": export,
        "export_by_rows": export,
        "export_maps": flat(*maps),
        "receiver": received(),
        "surface": flat(*exported(in_metres({"host": OWN, "export": {"mode": "surface"}}))),
        "mesh": flat(*exported(mesh)[:2]),
        "equilibrate": flat(*equilibrium),
        "bulk": flat(*np.where(WET, bulk, UNTOUCHED)),
        "rise": rise,
        "grow": grow,
        "grow_and_rise": grown_and_risen(WATER.shelf / 256),
    }


def assert_mistakes_are_named(host):
    """And that nothing was written."""
    for label, words in MISTAKES.items():
        assert host[label].status == 1, label
        assert words in host[label].message, label
        assert host[label].values.tobytes() == flat(WATER.SA, WATER.CT).tobytes(), label
    assert host["bad_cell"].status == 2
    assert host["bad_cell"].message.startswith("1 invalid cell, at index (4, 3, 2)")
    assert "w_Ih looks like a fill value" in host["bad_cell"].message
    assert host["bad_cell"].values.tobytes() == flat(WATER.SA, WATER.CT).tobytes()


def assert_elemental_agrees(host):
    """Land has no answer."""
    state = fc.frazil_properties_potential(WATER.SA, WATER.h, WATER.p)
    np.testing.assert_allclose(host["elemental"].values, flat(*state), rtol=0, atol=1e-13)
