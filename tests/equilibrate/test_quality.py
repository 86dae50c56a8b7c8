"""Flagged cells and empty records are left out and counted, and calibrated values are used."""

import netCDF4
import numpy as np
import pytest
from equilibrate.casts import DEPTHS, DIMS, PRES, PSAL, TEMP, casts, expected, profiles
from equilibrate.ocean import ZYX, P, S, T, answer, assert_matches, plain, var, write

DIGITS = np.arange(60).reshape(15, 4) % 10  # six cells of each flag
OCEANSITES = (
    "unknown good_data probably_good_data potentially_correctable_bad_data bad_data nominal_value "
    "interpolated_value missing_value"
)
WOCE = (
    "not_calibrated acceptable_measurement questionable_measurement bad_measurement not_reported "
    "interpolated despiked not_sampled"
)
WOD = "accepted annual_sd_out density_inversion cruise seasonal_sd_out"


def numbers(values=None, meanings=None, **attributes):
    legend = {"flag_values": values, "flag_meanings": meanings} if meanings else {}
    return var(DIMS, DIGITS, "i1", **legend, **attributes)


def letters(**attributes):
    return var(DIMS, DIGITS, "S1", **attributes)


def listing(name):
    return {"PSAL": var(DIMS, PSAL, ancillary_variables=name)}


# The variables that carry the flags, the file's attributes, and the flags that are bad.
SCHEMES = {
    "Argo": ({"PSAL_QC": letters(conventions="Argo reference table 2")}, {}, [3, 4, 9]),
    "Argo, by its layout": ({"TEMP_QC": letters()}, {}, [3, 4, 9]),
    "Argo, saved by xarray": ({"PRES_QC": var(f"{DIMS} string1", DIGITS[..., None], "S1")}, {}, [3, 4, 9]),
    "Argo, as strings": ({"PSAL_QC": var(DIMS, DIGITS, "U1")}, {}, [3, 4, 9]),
    "OceanSITES": ({"TEMP_QC": numbers([0, 1, 2, 3, 4, 7, 8, 9], OCEANSITES)}, {}, [3, 4, 9]),
    "OceanSITES, in text": ({"TEMP_QC": numbers("0, 1, 2, 3, 4, 7, 8, 9", OCEANSITES)}, {}, [3, 4, 9]),
    "IMOS": ({"PSAL_quality_control": numbers()}, {"Conventions": "CF-1.6,IMOS-1.4"}, [3, 4, 9]),
    "WOCE in an IMOS file": (
        {"PSAL_quality_control": numbers(quality_control_conventions="WOCE quality control procedure")},
        {"Conventions": "CF-1.6,IMOS-1.4"},
        [3, 4, 5, 9],
    ),
    "QARTOD": (
        listing("check") | {"check": numbers([1, 2, 3, 4, 9], "PASS NOT_EVALUATED SUSPECT FAIL MISSING")},
        {},
        [3, 4, 9],
    ),
    "QARTOD, by name": ({"qartod_psal_primary_flag": numbers()}, {}, [3, 4, 9]),
    "WOCE": ({"PSAL_qc": numbers([1, 2, 3, 4, 5, 6, 7, 9], WOCE)}, {}, [3, 4, 5, 9]),
    "WOCE, by the file": ({"PSAL_QC": numbers()}, {"Conventions": "COARDS/WOCE"}, [3, 4, 5, 9]),
    "WOD": (listing("f_flag") | {"f_flag": numbers(range(5), WOD)}, {}, [1, 2, 3, 4]),
    "WOD, by name": ({"TEMP_WODflag": numbers()}, {}, range(1, 10)),
    "meanings over a scheme": (
        {"TEMP_QC": numbers([3, 4, 9], "bad good bad")},
        {"Conventions": "Argo-3.1"},
        [3, 9],
    ),
    "bits": (
        {"TEMP_flag": numbers(flag_masks=[1, 2], flag_meanings="interpolated spike")},
        {},
        [2, 3, 6, 7],
    ),
    "SeaDataNet, as the digits' codes": (
        {"PSAL_SEADATANET_QC": var(DIMS, DIGITS + ord("0"), "i1")},
        {},
        [3, 4, 9],
    ),
    "OceanGliders": ({"PSAL_QC": numbers()}, {"Conventions": "CF-1.8, OG-1.0"}, [3, 4, 9]),
    "IMOS's ships, in letters": (
        {
            "PSAL_quality_control": var(
                DIMS,
                np.array(list("ZZBZMZZHZZ"), "S1")[DIGITS],
                quality_control_flag_values="B, H, M, Z",
                quality_control_flag_meanings="Out_of_bounds Discontinuity Malfunction Passed_all_tests",
            )
        },
        {"Conventions": "IMOS-1.4"},
        [2, 4, 7],
    ),
    "negations": (
        {
            "TEMP_QC": numbers(
                range(6), "no_tests_failed not_passed no_known_error no_good ProbablyBad not_bad"
            )
        },
        {},
        [1, 3, 4],
    ),
    "listed, and known by its standard name": (
        listing(["spread", "check"]) | {"check": numbers(standard_name="aggregate_quality_flag")},
        {},
        [3, 4, 9],
    ),
    "listed, and known by its long name": (
        listing("spread;check") | {"check": numbers(long_name="QARTOD salinity quality")},
        {},
        [3, 4, 9],
    ),
    **{
        name: ({name: numbers([1, 3, 9], "good bad bad")}, {}, [3, 9])
        for name in ("PSAL_qflag", "PSAL_woce_flag", "PSAL_qc_primary", "PSAL_quality_code", "quality_flag")
    },
    "checked values are no flags": ({"TEMP_QC": var(DIMS, DIGITS + 0.5)}, {"Conventions": "IMOS-1.4"}, []),
    "a count is no flag": (
        listing("PSAL_count") | {"PSAL_count": numbers(long_name="count of quality controlled values")},
        {"Conventions": "IMOS-1.4"},
        [],
    ),
    "another variable's flags": ({"TEMP_DOXY_QC": letters()}, {}, []),
}


@pytest.mark.parametrize("scheme", SCHEMES)
def test_bad_cells_are_left_out_and_counted(equilibrate, tmp_path, scheme):
    flags, attributes, bad = SCHEMES[scheme]
    found, report = equilibrate(write(tmp_path / "in.nc", profiles(**flags), attributes=attributes))
    assert (expected()[2][np.isin(DIGITS, bad)] > 0).any() == bool(bad), "no ice hangs on the flags"
    np.testing.assert_allclose(found, np.where(np.isin(DIGITS, bad), np.nan, expected()), rtol=0, atol=1e-10)
    assert report["flagged_cells"] == 6 * len(bad)
    assert [remark.split(",")[0] for remark in report["remarks"] if "no stated meaning" not in remark] == [
        f"{6 * len(bad)} cells are flagged bad or probably bad"
    ] * bool(bad)


def test_flags_of_an_unknown_scheme_are_named_and_an_option_settles_them(equilibrate):
    fields = profiles(PSAL_QC=numbers())
    found, report = equilibrate(fields)
    assert_matches(found, np.where(np.isin(DIGITS, [3, 4, 9]), np.nan, expected()))
    assert "`PSAL_QC` has no usable flag_meanings and names no scheme" in report["remarks"][0]
    for scheme in report["remarks"][0].partition("--flag-scheme ")[2].rstrip(".").split(", "):
        _, settled = equilibrate(fields, "--flag-scheme", scheme)
        assert len(settled["remarks"]) == 1
        assert settled["flagged_cells"] == {"woce": 24, "wod": 54}.get(scheme, 18)


def test_meanings_that_are_no_verdict_are_named_and_remove_nothing(equilibrate):
    found, report = equilibrate(profiles(PSAL_flag=numbers([3, 4], "bottle sensor")))
    assert_matches(found, expected())
    assert "neither good nor bad (bottle, sensor)" in report["remarks"][0]


@pytest.mark.parametrize(
    ("legend", "bad"),
    [
        ({"flag_values": [0, 1], "flag_meanings": "quality_good outside_valid_range"}, [1]),
        ({"flag_values": [0, 1, 2], "flag_meanings": "within_valid_range not_reliable not_in_range"}, [1, 2]),
        ({"flag_values": [0, 1, 2], "flag_meanings": "not_evaluated sensor_nonfunctional no_data"}, [1, 2]),
        ({"flag_masks": [1, 8], "flag_meanings": "less_than_valid_min above_valid_max"}, [1, 3, 5, 7, 8, 9]),
        ({"flag_masks": [1, 6], "flag_meanings": "adjusted bad"}, [2, 3, 4, 5, 6, 7]),
        ({"flag_masks": [6, 6], "flag_values": [2, 4], "flag_meanings": "good bad"}, [4, 5]),
    ],
)
def test_flags_are_read_by_the_rules_of_cf(equilibrate, legend, bad):
    found, _ = equilibrate(profiles(TEMP_QC=numbers(**legend)))
    assert_matches(found, np.where(np.isin(DIGITS, bad), np.nan, expected()))


@pytest.mark.parametrize("attribute", ["flag_masks", "flag_values"])
def test_the_top_bit_of_an_unsigned_flag_counts(equilibrate, attribute):
    legend = {attribute: np.array([1, -128], "i1"), "flag_meanings": "adjusted bad", "_Unsigned": "true"}
    found, _ = equilibrate(profiles(TEMP_QC=var(DIMS, -128 * (DIGITS == 4), "i1", **legend)))
    assert_matches(found, np.where(DIGITS == 4, np.nan, expected()))


@pytest.mark.parametrize("meaning", ["hardly_valid", "not_stable", "good_until_the_pump_stopped"])
def test_a_good_word_among_unknown_ones_is_no_verdict(equilibrate, meaning):
    _, report = equilibrate(profiles(TEMP_QC=numbers([0, 1], f"good {meaning}")))
    assert f"neither good nor bad ({meaning.replace('_', ' ')})" in report["remarks"][0]


def test_flags_that_the_legend_leaves_out_are_named(equilibrate):
    meanings = "good good good bad bad good good good"
    assert (
        "no stated meaning (8, 9)"
        in equilibrate(profiles(TEMP_QC=numbers(range(8), meanings)))[1]["remarks"][0]
    )
    bits = numbers(flag_masks=[1, 2, 4], flag_meanings="adjusted adjusted bad")
    assert "no stated meaning (8, 9)" in equilibrate(profiles(TEMP_QC=bits))[1]["remarks"][0]


def test_unused_flags_are_named_with_a_way_to_use_them(equilibrate):
    flags = numbers(range(10), "good " * 9 + "bad")
    others = {"DOX": var(DIMS, PSAL), "DOX_QC": flags, "POSITION_QC": var("N_PROF", np.ones(15), "i1")}
    (remark,) = equilibrate(profiles(state=flags, **others))[1]["remarks"]
    assert "look like flags: state." in remark
    found, _ = equilibrate(profiles(**{remark.split()[-1].rstrip("."): flags}))
    assert_matches(found, np.where(DIGITS == 9, np.nan, expected()))


def test_letters_that_a_scheme_does_not_have_are_pointed_out(equilibrate):
    words = var(DIMS, np.where(DIGITS == 4, "F", "P"), "S1", long_name="QARTOD flag")
    assert "`PSAL_QC` holds letters" in equilibrate(profiles(PSAL_QC=words))[1]["remarks"][0]
    words.attributes |= {"flag_values": "P, F", "flag_meanings": "pass fail"}
    assert_matches(equilibrate(profiles(PSAL_QC=words))[0], np.where(DIGITS == 4, np.nan, expected()))


def test_en4_is_read_by_its_corrected_values_which_alone_have_flags(equilibrate):
    rejected = np.arange(15) == 2
    fields = profiles(
        PRES=None,
        PSAL=None,
        DEPH_CORRECTED=var(DIMS, DEPTHS, units="metre"),
        POTM_CORRECTED=var(DIMS, TEMP),
        PSAL_CORRECTED=var(DIMS, PSAL),
        POTM_CORRECTED_QC=var(DIMS, np.where(DIGITS == 4, 4, 1), "S1"),
        PROFILE_PSAL_QC=var("N_PROF", np.where(rejected, 4, 1), "S1"),
    )
    found, _ = equilibrate({name: field for name, field in fields.items() if field})
    assert_matches(found, np.where((DIGITS == 4) | rejected[:, None], np.nan, casts(answer(wet=True))))


@pytest.mark.parametrize("name", ["TEMP", "PRES"])
def test_sea_birds_bad_flag_is_not_taken_for_zero(equilibrate, name):
    fields = profiles()
    fields[name].values = np.where(DIGITS == 7, -9.99e-29, fields[name].values)
    assert_matches(equilibrate(fields)[0], np.where(DIGITS == 7, np.nan, expected()))


def test_a_flag_for_a_whole_profile_or_variable_covers_all_its_cells(equilibrate):
    found, _ = equilibrate(profiles(TEMP_WODprofileflag=var("N_PROF", np.arange(15) == 2, "i1")))
    assert_matches(found, np.where(np.arange(15)[:, None] == 2, np.nan, expected()))
    _, report = equilibrate(profiles(PSAL=var(DIMS, PSAL, QC_indicator="bad data")))
    assert (report["wet_cells"], report["flagged_cells"]) == (0, 60)


def test_flags_may_be_named_as_the_mask(equilibrate):
    for name in ("PSAL_QC", "OVERALL_QC"):
        assert equilibrate(profiles(**{name: letters()}), "--mask", name)[1]["wet_cells"] == 42


def test_flagged_cells_can_be_kept_and_their_rubbish_never_stops_the_rest(equilibrate):
    t, s = TEMP.copy(), PSAL.copy()
    t[0, 3], t[1, 0], s[1, 0] = 4321.5, -60, 115
    fields = profiles(
        TEMP=var(DIMS, t, long_name="in situ temperature"), PSAL=var(DIMS, s), TEMP_QC=letters()
    )
    assert equilibrate(fields)[1]["wet_cells"] == 42
    found, report = equilibrate(fields, "--keep-flagged")
    assert_matches(found, np.where(t != TEMP, np.nan, expected()))
    assert [remark[:9] for remark in report["remarks"]] == ["16 cells ", "2 flagged"]


@pytest.mark.parametrize(
    ("t", "s"), [(0, -0.002), (0, 0.003), (-0.001, 0.0005), (-14, 0.012), (-1.8, 0), (9, -1.5)]
)
def test_an_instruments_empty_record_is_not_water(equilibrate, t, s):
    empty = DIGITS == 7
    fields = profiles(PSAL=var(DIMS, np.where(empty, s, PSAL)))
    fields["TEMP"].values = np.where(empty, t, TEMP)
    found, report = equilibrate(fields)
    assert_matches(found, np.where(empty, np.nan, expected()))
    assert report["remarks"][0].startswith("6 cells look like an instrument's empty record")
    assert equilibrate(fields, "--mask", "1")[1]["wet_cells"] == 60


def test_a_supercooled_lake_is_water_and_a_models_empty_record_is_not(equilibrate):
    lake = profiles(PSAL=var(DIMS, PSAL * 0 + 0.01))
    lake["TEMP"].values = TEMP * 0 - 0.02
    assert equilibrate(lake)[1]["ice_cells"] == 15
    fields = plain(
        temp=None, thetao=var(ZYX, np.where(T > 0, 0, T)), salt=var(ZYX, np.where(T > 0, -0.002, S))
    )
    assert equilibrate(fields)[1]["wet_cells"] == np.sum(T <= 0)


DELAYED = np.arange(15) % 3 > 0
MODES = np.array(list("RAD" * 5), "S1")
CALIBRATED = expected(t=T - 0.125, s=S + 0.08, p=P + 3)


def adjusted(filled=True, **more):
    twins = {"TEMP": casts(T - 0.125), "PSAL": casts(S + 0.08), "PRES": casts(P + 3)}
    return profiles(
        **{
            f"{name}_ADJUSTED": var(
                DIMS, np.where(filled, values, 99999), **profiles()[name].attributes, _FillValue=99999.0
            )
            for name, values in twins.items()
        }
        | more
    )


@pytest.mark.parametrize(
    "fields",
    [
        adjusted(DATA_MODE=var("N_PROF", MODES)),
        adjusted(DATA_MODE=var("N_PROF string1", MODES[:, None])),
        adjusted(filled=DELAYED[:, None]),
    ],
)
def test_calibrated_values_are_used_profile_by_profile(equilibrate, tmp_path, fields):
    assert_matches(equilibrate(fields)[0], np.where(DELAYED[:, None], CALIBRATED, expected()))
    with netCDF4.Dataset(tmp_path / "out.nc") as out:
        np.testing.assert_array_equal(out["PRES"][:], PRES + 3 * DELAYED[:, None])


def test_each_parameter_has_its_own_mode_in_a_synthetic_profile(equilibrate):
    names = np.where(DELAYED[:, None], ["PRES", "TEMP", "PSAL"], ["PSAL", "PRES", "TEMP"]).astype("S4")
    fields = adjusted(
        STATION_PARAMETERS=var("N_PROF N_PARAM STRING4", names[..., None].view("S1")),
        PARAMETER_DATA_MODE=var("N_PROF N_PARAM", np.where(names == b"PSAL", "D", "R"), "S1"),
    )
    assert_matches(equilibrate(fields)[0], expected(s=S + 0.08))


@pytest.mark.parametrize("mode", [{}, {"DATA_MODE": var("N_PROF", ["D"] * 15, "S1")}])
def test_a_value_that_calibration_rejected_is_not_replaced_by_the_raw_one(equilibrate, mode):
    rejected = (DIGITS == 0) | (np.arange(15) == 3)[:, None]
    verdicts = var(DIMS, np.where(rejected, 4, 1), "S1")
    twins = {f"{name}_ADJUSTED_QC": verdicts for name in ("TEMP", "PSAL", "PRES")}
    fields = adjusted(~rejected, PSAL_QC=letters(), **twins, **mode)
    found, report = equilibrate(fields)
    assert_matches(found, np.where(rejected, np.nan, CALIBRATED))
    assert report["flagged_cells"] == rejected.sum()
    assert_matches(equilibrate(fields, "--keep-flagged")[0], np.where(rejected, expected(), CALIBRATED))


def test_a_variable_that_the_user_names_is_taken_as_it_is(equilibrate):
    found, _ = equilibrate(adjusted(), "--temperature", "TEMP_ADJUSTED", "--salinity", "PSAL_ADJUSTED")
    assert_matches(found, CALIBRATED)
    found, report = equilibrate(adjusted(), "--salinity", "PSAL")
    assert_matches(found, expected(t=T - 0.125, p=P + 3))
    assert "`PSAL_ADJUSTED` holds calibrated values" in report["remarks"][0]
