"""Only what can be the cells' level is advised or taken as it, and a fixed position is found."""

import gsw
import numpy as np
import pytest
from equilibrate.ocean import (
    DEPTH,
    DEPTH3,
    LAT2,
    THICKNESS,
    ZYX,
    P,
    S,
    T,
    answer,
    assert_matches,
    plain,
    var,
    write,
)

ANOMALIES = {
    "a few Pa": var(ZYX, T * 4, units="Pa"),
    "growing with depth": var(ZYX, DEPTH3, units="Pa"),
    "negative": var(ZYX, -DEPTH3 * 50, units="Pa"),
    "tiny, in dbar": var(ZYX, DEPTH3 * 1e-6, units="dbar"),
    "the same on all levels": var(ZYX, T * 0 + 1e5, units="Pa"),
}


@pytest.mark.parametrize("kind", ANOMALIES)
def test_a_pressure_anomaly_is_neither_advised_nor_taken(equilibrate, refusal, kind):
    fields = plain(z=None, slow=ANOMALIES[kind], weight=var(ZYX, P * 1e4, units="Pa"))
    assert "might serve: --pressure weight." in refusal(fields)
    assert "not the cells' level" in refusal(fields, "--pressure", "slow")
    assert "not the cells' level" in refusal(plain(z=None, p=ANOMALIES[kind]))
    assert_matches(equilibrate(fields, "--pressure", "weight")[0], answer())
    assert_matches(equilibrate(plain(p=ANOMALIES[kind]))[0], answer())


def test_a_pressure_far_below_the_weight_of_the_water_is_refused(refusal):
    assert "too low for the depth" in refusal(plain(part=var(ZYX, P * 500, units="Pa")), "--pressure", "part")


@pytest.mark.parametrize("lengths", [[100, 100, 100, 100], [10, 100, 300, 40]])
def test_lengths_that_do_not_lead_down_are_no_depths(refusal, lengths):
    fields = plain(z=None, size=var("z", lengths, units="m"))
    assert "might serve" not in refusal(fields)
    assert "not the cells' level" in refusal(fields, "--depth", "size")


@pytest.mark.parametrize(
    ("name", "long_name"),
    [("Δz_aac", ""), ("Hz", ""), ("dzt", ""), ("a", "Spacings along z"), ("a", "cell height")],
)
def test_thicknesses_are_summed(equilibrate, name, long_name):
    fields = plain(**{name: var("z", THICKNESS, units="m", long_name=long_name)})
    assert_matches(equilibrate(fields, "--depth", name)[0], answer())


def test_the_heights_of_oceananigans_are_found(equilibrate):
    fields = plain(z=None, z_aac=var("z_aac", -DEPTH, units="m"), lat=None, lon=None)
    fields["temp"].dimensions = fields["salt"].dimensions = "z_aac y_aca x_caa"
    assert_matches(equilibrate(fields)[0], answer(salinity="unplaced", p=gsw.p_from_z(-DEPTH3, 45)))


@pytest.mark.parametrize(
    ("values", "attributes", "sign"),
    [
        ([3, 1.5, 0.5, -18], {"positive": "up"}, 1),
        ([19, 15, 0.5, -2], {"positive": "up", "long_name": "depth"}, 1),
        ([4, 3, 2, 1], {"positive": "up", "standard_name": "altitude"}, 1),
        ([-3, -1.5, -0.5, 2], {"positive": "down"}, -1),
        ([-1, -2, -9, -18], {"positive": "down"}, 1),
        ([1.5, 1, 0.5, -18], {}, 1),
    ],
)
def test_near_sea_level_the_stated_direction_decides(equilibrate, values, attributes, sign):
    height = np.minimum(sign * np.reshape(values, (4, 1, 1)), 0)
    found, _ = equilibrate(plain(z=var("z", values, units="m", **attributes)))
    assert_matches(found, answer(p=gsw.p_from_z(height, LAT2)))


@pytest.mark.parametrize(
    ("marks", "is_new"),
    [({}, True), ({"sc_r": [0.0] * 4}, False), ({"sc_r": [0.0] * 4, "VertCoordType": "NEW"}, True)],
)
def test_ucla_roms_and_croco_have_their_levels_in_attributes(equilibrate, refusal, tmp_path, marks, is_new):
    s, h, hc, dims = np.array([-7, -5, -3, -1]).reshape(4, 1, 1) / 8, 900.0, 300.0, "s_rho eta_rho xi_rho"
    fields = {"temp": var(dims, T), "salt": var(dims, S), "p": var(dims, T * 4, units="Pa")}
    fields["h"] = var("eta_rho xi_rho", np.full(LAT2.shape, h), units="meter")
    cut = write(tmp_path / "cut.nc", fields, attributes={"hc": hc, "Cs_r": np.linspace(-1, 0, 9)})
    assert "might serve" not in refusal(cut)
    path = write(tmp_path / "in.nc", fields, attributes={"hc": hc, "Cs_r": -(s.ravel() ** 2), **marks})
    z = h * (hc * s - h * s**2) / (hc + h) if is_new else hc * s - (h - hc) * s**2
    assert_matches(equilibrate(path)[0], answer(salinity="unplaced", p=gsw.p_from_z(z, 45), wet=True))


def acdd(south, north):
    return {
        "geospatial_lat_min": south,
        "geospatial_lat_max": north,
        "geospatial_lon_min": 28,
        "geospatial_lon_max": 28,
    }


@pytest.mark.parametrize(
    "attributes", [acdd("79.5", "79.5"), acdd(79.4, 79.6), {"latitude": "79 30.0 N", "LONGITUDE": 28.0}]
)
def test_a_fixed_position_is_found_in_the_attributes(equilibrate, tmp_path, attributes):
    found, _ = equilibrate(write(tmp_path / "in.nc", plain(lat=None, lon=None), attributes=attributes))
    assert_matches(found, answer(lat=79.5, lon=28, p=gsw.p_from_z(-DEPTH3, 79.5)))


def test_a_wide_range_is_no_position(equilibrate, tmp_path):
    found, report = equilibrate(write(tmp_path / "in.nc", plain(lat=None, lon=None), attributes=acdd(60, 80)))
    assert_matches(found, answer(salinity="unplaced", p=gsw.p_from_z(-DEPTH3, 45)))
    assert "from 60 to 80" in report["variables"]["latitude"]
