"""Tables of text and Sea-Bird casts give gsw's answer as they were saved, or a refusal with its cause."""

import sys

import gsw
import netCDF4
import numpy as np
import pytest
from equilibrate.ocean import answer, assert_matches, var

import frazil_coupler.equilibrate
from frazil_coupler.plots import equilibrium

P, T, S = np.array([[5.5, 20.0, 150.0, 1200.0], [-1.99, -1.93, -2.25, 0.5], [34.41, 34.45, 34.6, 34.7]])
LAT, LON = -77.5, -166.25
HEADINGS = "Pressure (dbar),Temperature (°C),Salinity\n"
PLACE = "# Latitude: -77.5\n# Longitude: -166.25\n"


def rows(form="{p},{t},{s}"):
    return "".join(
        form.format(p=p, t=t, s=s, f=1.8 * t + 32, z=-gsw.z_from_p(p, LAT)) + "\n"
        for p, t, s in zip(P, T, S, strict=True)
    )


def expected(**changes):
    return answer("in-situ", **{"p": P, "t": T, "s": S, "lat": LAT, "lon": LON, "wet": True} | changes)


def sea_bird(body, temperature="t090C: Temperature [ITS-90, deg C]", place=None):
    place = place or "* NMEA Latitude = 77 30.00 S\n* NMEA Longitude = 166 15.00 W\n** Latitude: 77 30\n"
    columns = [
        "t190C: Temperature, 2 [ITS-90, deg C]",
        "sal11: Salinity, Practical, 2 [PSU]",
        "prdM: Pressure, Strain Gauge [db]",
        temperature,
        "sal00: Salinity, Practical [PSU]",
        "depSM: Depth [salt water, m], lat = 10",
        "flag:  0.000e+00",
    ]
    listed = "".join(f"# name {n} = {column}\n" for n, column in enumerate(columns))
    return f"* Sea-Bird SBE19plus Data File:\n{place}{listed}# bad_flag = -9.990e-29\n*END*\n{body}"


SCANS = rows("    -1.0000    30.0000{p:11.3f}{t:11.4f}{s:11.4f}{z:11.3f}  0.000e+00")
TABLES = {
    "commas": PLACE + HEADINGS + rows(),
    "decimal commas": "Ross Sea;;\nLatitude;-77,5;\nLongitude;-166,25;\n;;\n"
    + (HEADINGS + rows()).replace(",", ";").replace(".", ","),
    "hemispheres in cells": "Latitude (degrees),77.5,S\nLongitude (degrees),166.25,W\n" + HEADINGS + rows(),
    "hemispheres in columns": "Lat,H,Lon,H," + HEADINGS + rows("77.5,S,166.25,W,{p},{t},{s}"),
    "hemispheres further off": f"Latitude,Longitude,{HEADINGS[:-1]},N/S,Lon hemisphere\n"
    + rows("-77.5,166.25,{p},{t},{s},south,West"),
    "an empty last cell": PLACE + HEADINGS[:-1] + ",Notes\n" + rows("{p},{t},{s},")[:-1],
    "a first row of NaN": PLACE + HEADINGS + "NaN,NaN,NaN\n" + rows(),
    "quoted decimal commas": PLACE + HEADINGS + rows('"{p}","{t}","{s}"').replace(".", ","),
    "spaces": "Cruise 7, cast 12\nLat 77°30'S  Lon 166°15'W\n"
    + "Station  Pressure (dbar)  Water temperature  Sal\n-------  ----\n"
    + rows("  A {p:8} {t:8} {s:8}"),
    "spaces and decimal commas": PLACE + "p_dbar temp_C sal_psu\n" + rows("{p} {t} {s}").replace(".", ","),
    "a row of units": "time,latitude,longitude,depth,temperature,salinity\n"
    "UTC,degrees_north,degrees_east,m,degree_C,1\n" + rows("2020-01-01T00:00:00Z,-77.5,-166.25,{z},{t},{s}"),
    "an index, a comment and a sum": PLACE
    + ","
    + HEADINGS
    + "# down, slowly\n"
    + rows("0,{p},{t},{s}")
    + "Mean,9,-2,34\nEnd",
    "a heading that repeats": PLACE + HEADINGS + rows().replace("\n", "\n" + HEADINGS, 1),
    "absolute and sea pressure": PLACE
    + "Pressure (dbar),Sea pressure (dbar),Temp,Sal\n"
    + rows("12,{p},{t},{s}"),
    "a table about the station": "Latitude: -77.5\nLongitude: -166.25 20 m from the edge\nCast,Ship\n7,12\n"
    + HEADINGS
    + rows(),
    "the air's temperature": PLACE + "t (s),Temperature (air),p (dbar),T (C),S\n" + rows("1,-20,{p},{t},{s}"),
    "Fahrenheit": PLACE + 'p [dbar],"Temp, °F (S/N: 12)",Sal\n' + rows("{p},{f},{s}"),
    "Fahrenheit, in a row of its own": PLACE + "p [dbar],Temp,Sal\n,°F,\n" + rows("{p},{f},{s}"),
    "ITP": "%ITP 0, profile 1: year day longitude(E+) latitude(N+) ndepths\n2020  10.5  -166.25  -77.5  4\n"
    "%year day pressure(dbar) temperature(C) salinity\n" + rows("2020 10.5 {p} {t} {s}") + "%endofdat\n",
    "ITP, with commas": "2020,10.5,-166.25,-77.5,4\n%pressure(dbar),temperature(C),salinity\n" + rows(),
    "CastAway": "% Device,X\n% Default latitude,32\n% Start latitude,-77.5\n% Start longitude,-166.25\n"
    "% End latitude,-77.4\n% \nPressure (Decibar),Depth (Meter),Temperature (Celsius),"
    "Conductivity (MicroSiemens per Centimeter),Salinity (Practical Salinity Scale)\n"
    + rows("{p},{z},{t},27000,{s}"),
    "PANGAEA": "/* DATA DESCRIPTION:\nCoverage:\tLATITUDE: -77.500000 * LONGITUDE: -166.250000\n"
    "Parameter(s):\tDEPTH, water [m] (Depth water)\n\tTemperature, water [°C] (Temp)\n*/\n"
    "Event\tElevation [m]\tDepth water [m]\tTemp [°C] (ITS-90)\tSal\tTpot [°C]\tO2 [µmol/l]\n"
    + rows("PS 1\t-1300\t{z}\t{t}\t{s}\t9\t"),
    "Sea-Bird": sea_bird(SCANS),
    "Sea-Bird, with a typed position": sea_bird(
        SCANS, place="** Latitude: S77 30.0\n** Longitude: 166 15 w\n"
    ),
    "Sea-Bird, with cells that touch": sea_bird(SCANS.replace("    30.0000", "-1234567.00")),
}


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8", newline="\n"):
        (tmp_path / "cast.txt").write_text(text, encoding, newline=newline)
        return tmp_path / "cast.txt"

    return save


@pytest.mark.parametrize("form", TABLES)
def test_a_cast_is_read_as_it_was_saved(equilibrate, saved, form):
    found, report = equilibrate(saved(TABLES[form]))
    assert_matches(found, expected())
    assert report["remarks"] == []


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_any_usual_encoding_is_read(equilibrate, saved, encoding, newline):
    assert_matches(equilibrate(saved(TABLES["decimal commas"], encoding, newline))[0], expected())


@pytest.mark.parametrize(
    "row",
    [
        "7,,34",
        "7,NaN,34",
        "7,-9.99,34",
        "7,9.999,34",
        "7,99.999,34",
        "7,-1.9,9.999",
        "7,-1.9,-999",
        "-999,-1.9,34",
        "-9,-2,34",
        "9999,-2,34",
        "7,-7.5,34",
        "7,#N/A,34",
        "7,-2",
    ],
)
@pytest.mark.parametrize("level", ["Pressure (dbar)", "Depth (m)"])
def test_a_row_with_a_missing_value_is_left_out(equilibrate, saved, row, level):
    found, report = equilibrate(saved(f"# Missing value: -7.5\n{level},T,S\n{row}\n5,-2,34\n6,-2,34\n"))
    assert np.isnan(found[:, 0]).all()
    assert found[2, 1] > found[2, 2] > 0
    assert "1 cell lacks" in report["remarks"][-1]


def test_each_row_has_its_own_hemisphere_and_the_wind_has_none(equilibrate, saved, tmp_path):
    body = "".join(f"{side},70,20,W,5,-2,34\n" for side in ("N", "S", ""))
    _, report = equilibrate(saved("NS,Lat,Lon,Wind," + HEADINGS + body))
    with netCDF4.Dataset(tmp_path / "out.nc") as file:
        np.testing.assert_array_equal([file["Lat"][:], file["Lon"][:]], [[70, -70, np.nan], [20, 20, 20]])
    assert report["remarks"][-1].startswith("1 cell has no position")


@pytest.mark.parametrize(
    ("unit", "other", "nines", "wet"),
    [("degF", 29, 99.999, 1), ("degC", 1, 9.999, 1), ("degC", 9.5, 9.999, 2)],
)
def test_nines_are_a_temperature_only_near_other_ones(equilibrate, saved, unit, other, nines, wet):
    text = saved(f"p (dbar),T ({unit}),S\n5,{other},34\n6,{nines},34\n")
    stored = {
        "T": var("n", np.float32([other, nines]), units=unit, standard_name="sea_water_temperature"),
        "S": var("n", [34.0, 34.0]),
    }
    for source in (text, stored):
        _, report = equilibrate(source, "--pressure", 5)
        assert report["wet_cells"] == wet
        assert report["remarks"][-1].startswith("1 cell lacks") == (wet == 1)


def test_nines_among_other_heights_are_heights(equilibrate, saved):
    found, _ = equilibrate(saved("z (m),T,S\n-3,-2,34\n-6,-2,34\n-9,-2,34\n"))
    assert found[2, 0] > found[2, 1] > found[2, 2] > 0


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        (HEADINGS + rows() + "7,-5,34\n", "1 row is over 0.3 K below freezing"),
        ("p (dbar),T,S\n" + rows("{p},{f},{s}"), "4 rows are above 27 degrees, with no unit"),
        ("Depth (m),Sample depth (m),T,S\n" + rows("1300,{z},{t},{s}"), "`Depth` is the same in all rows"),
        ("p (dbar),T,S,Quality\n" + rows("{p},{t},{s},bad"), "`Quality` holds letters"),
    ],
)
def test_what_may_have_been_misread_gets_a_remark(equilibrate, saved, text, remark):
    assert equilibrate(saved(PLACE + text))[1]["remarks"][0].startswith(remark)


@pytest.mark.parametrize("heading", ["Conductivity", "C [S/m]", "Salinity (mS/cm)", "EC (µS/cm)"])
def test_a_conductivity_is_never_taken_for_salinity(refusal, saved, heading):
    path = saved(f"p (dbar),T,{heading}\n" + rows("{p},{t},27.1"))
    assert "found no salinity" in refusal(path)
    assert "SP_from_C" in refusal(path, "--salinity", heading)


def test_sea_birds_bad_values_and_bad_rows_are_left_out(equilibrate, saved):
    body = SCANS.replace("    -1.9300", " -9.990e-29")[: -len(" 0.000e+00\n")] + "-9.990e-29\n"
    found, report = equilibrate(saved(sea_bird(body)))
    assert_matches(found, expected(wet=[True, False, True, False]))
    assert report["flagged_cells"] == 1


def test_the_scale_of_1968_is_converted(equilibrate, saved):
    found, _ = equilibrate(saved(sea_bird(SCANS, "t068C: Temperature [IPTS-68, deg C]")))
    assert_matches(found, expected(t=gsw.t90_from_t68(T)))


def test_headings_may_state_the_kinds_and_name_flags(equilibrate, saved):
    headings = "p/dbar,Temperature (conservative) [degC],Absolute Salinity (g/kg),QC\n"
    found, _ = equilibrate(saved(headings + rows("{p},{t},{s},1") + "9,-3,34,4\n"))
    assert_matches(found[:, :4], answer("conservative", "absolute", p=P, lat=0, lon=0, t=T, s=S, wet=True))
    assert np.isnan(found[:, 4]).all()


def test_options_settle_unusual_or_double_headings(equilibrate, refusal, saved):
    path = saved(PLACE + "Druck [dbar],Temp,Temp,Salzgehalt [g/kg]\n" + rows("{p},9,{t},{s}"))
    assert "any of Temp_column2, Temp_column3" in refusal(path)
    options = "--pressure", "Druck [dbar]", "--temperature", "Temp_column3", "--salinity", "Salzgehalt [g/kg]"
    assert_matches(equilibrate(path, *options)[0], expected())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADINGS + rows().replace("-1.93", "-1.9E"), "line 3 has `-1.9E`"),
        (HEADINGS + rows().replace("1200.0", '"1,200"'), "line 5 has `1,200`"),
        (HEADINGS + rows().replace(".", ","), "line 2 has 6 cells, but there are 3 headings"),
        (HEADINGS + rows() + "T,S,Pressure (dbar)\n-2,34,5\n", "line 6 has `S`"),
        (HEADINGS + rows() + "1300,-2", "line 6 has 2 cells"),
        (HEADINGS + rows().replace("20.0", '"20.0'), "EOF inside string"),
        ("p(dbar) T S n\n" + rows("{p} {t} {s} 4").replace("-1.93", ""), "line 3 has 3 cells"),
        ("p(dbar),T,S\n" + rows("{p},{t} C,{s}"), "line 2 has `-1.99 C`"),
        ("pressure,T,S\n" + rows(), "Settle it with --pressure pressure"),
        (rows(), "no headings"),
        (HEADINGS, "rows of numbers"),
        ("\x01\x02 1 2 3", "not a NetCDF file"),
        (sea_bird(""), "no rows"),
        (sea_bird(SCANS[:-30]), "line 17 has 4 cells"),
        (sea_bird(SCANS).replace("*END*", "# file_type = binary\n*END*"), "binary"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(refusal, saved, text, cause):
    assert cause in refusal(saved(text))


def test_the_missing_extra_is_named(refusal, saved, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    monkeypatch.delitem(sys.modules, "frazil_coupler.equilibrate.tables", raising=False)
    monkeypatch.delattr(frazil_coupler.equilibrate, "tables", raising=False)
    assert "the extra `casts`. Add it with: pip install pandas" in refusal(saved(TABLES["commas"]))


@pytest.mark.parametrize("air", [0, 0.5, 1])
def test_air_lowers_the_freezing_point_that_is_reported_and_drawn(equilibrate, saved, tmp_path, air):
    found, _ = equilibrate(saved(TABLES["commas"]), "--saturation-fraction", air)
    assert_matches(found, expected())
    SA = gsw.SA_from_SP(S, P, LON, LAT)
    CT, freezing = gsw.CT_from_t(SA, T, P), gsw.CT_freezing(SA, P, air)
    with netCDF4.Dataset(tmp_path / "out.nc") as file:
        np.testing.assert_allclose(file["supercooling"][:], freezing - CT, rtol=0, atol=1e-10)
        axes = equilibrium.figure(file, None).axes[0]
    for line, values in zip(axes.lines, (CT, freezing), strict=True):
        np.testing.assert_allclose(
            line.get_xdata(), np.interp(line.get_ydata(), P, values), rtol=0, atol=1e-4
        )
    assert axes.yaxis_inverted()


@pytest.mark.parametrize("air", ["1.5", "-0.1", "nan", "some"])
def test_a_saturation_outside_0_to_1_is_a_wrong_command_line(command, saved, air):
    with pytest.raises(SystemExit, match="2"):
        command(saved(TABLES["commas"]), f"--saturation-fraction={air}")


@pytest.mark.parametrize(
    ("name", "air", "wet", "icy", "supercooling"),
    [
        ("itp86grd0240.csv", 0, 757, 8, 0.005720),
        ("itp86grd0240.csv", 1, 757, 8, 0.003684),
        ("sta013_01.cnv", 0, 1513, 0, -0.089369),
    ],
)
def test_real_casts_give_the_figures_of_gsw(equilibrate, model_data, name, air, wet, icy, supercooling):
    _, report = equilibrate(model_data / "casts" / name, "--saturation-fraction", air)
    assert (report["wet_cells"], report["ice_cells"]) == (wet, icy)
    assert report["max_supercooling"] == pytest.approx(supercooling, abs=5e-7)
