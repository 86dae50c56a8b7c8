"""The column file, in Fortran and C, held to the library and to gsw under every compiler that is here."""

import re
import shutil
import sysconfig
from pathlib import Path

import gsw
import numpy as np
import pytest
from compiled import FLANG
from launch import CLI, launch

import frazil_coupler as fc
from frazil_coupler.hosts.fortran import linking
from tests.column.column_cases import BAD, CELLS, COLUMNS, DRY, NAMES, OPTIONS, Options, Tile, library, run

HERE = Path(__file__).parent
KELVIN = 1e-12
WARNINGS = "-Wall -Wextra -pedantic -Werror"
TRAPS = "-ffpe-trap=invalid,zero,overflow -ftrapv -fcheck=all -finit-real=snan -finit-derived"
KOKKOS = Path("/usr/include/trilinos")
PTX = "-foffload=nvptx-none -foffload-options=nvptx-none=-misa=sm_80 -foffload-options=-lm -no-pie"
BUILDS = {
    "checked": f"gfortran -O0 -std=f2008 {WARNINGS} {TRAPS}",
    "gfortran": f"gfortran -O2 {WARNINGS} -ffpe-trap=invalid,zero,overflow",
    "gfortran-11": f"gfortran-11 -O2 {TRAPS}",
    "gfortran-fast": "gfortran -O3 -march=native -ffast-math",
    "flang": f"{FLANG} -O2",
    "flang-fast": f"{FLANG} -O2 -ffast-math",
    "openacc": f"gfortran -O1 -fopenacc {PTX}",
    "openmp": f"gfortran -O1 -fopenmp {PTX}",
    "gcc": f"gcc -O2 -std=c99 {WARNINGS} -DWITH_TRAPS -ftrapv -fsanitize=undefined -fno-sanitize-recover",
    "gcc-fast": "gcc -O3 -march=native -ffast-math",
    "g++": f"g++ -O2 -std=c++11 {WARNINGS}",
    "kokkos": f"g++ -O1 -DWITH_KOKKOS -I{KOKKOS}",
}
CHECK_VALUES = [
    f"{value:.12f}"
    for value in (gsw.CT_freezing(34.5, 1000, 0), *gsw.frazil_properties_potential(34.5, -3 * fc.cp0, 1000))
]
BAD_OPTIONS = [
    *({name: value} for name in Options._fields[3:] for value in (np.nan, np.inf)),
    *({name: 0.0} for name in Options._fields[7:]),
    {"mode": 3},
    {"mode": -1},
    {"to_mass": -1.0},
    {"heat_capacity": 3.99},
    {"heat_of_fusion": 334.0},
    {"ice_salinity": -1.0},
    {"max_fraction": 1.5},
    {"mode": 1, "heat_of_fusion": 3.34e5},
    {"mode": 2, "ice_salinity": 4.0},
    {"mode": 1, "max_fraction": 0.1},
]


def build(folder, name, kind="real64"):
    compiler, *options = BUILDS[name].split()
    if not shutil.which(compiler):
        pytest.skip(f"{name} is not installed")
    if name == "kokkos" and not (KOKKOS / "Kokkos_Core.hpp").exists():
        pytest.skip("Kokkos is not installed")
    if name.startswith("open"):
        version = launch(compiler, "-dumpversion").stdout.strip()
        if not list(Path("/usr/bin").glob(f"*-accel-nvptx-none-gcc-{version}")):
            pytest.skip("gfortran cannot offload to nvptx here")
    if compiler in ("gcc", "g++"):
        (folder / "frazil_column.h").write_text(linking.source("frazil_column.h"))
        libraries = ["-lm", *["-ltrilinos_kokkoscore"] * (name == "kokkos")]
        launch(compiler, *options, "-I.", HERE / "host.c", *libraries, "-o", "host", cwd=folder)
    else:
        text = linking.source("frazil_column.f90").replace("wp = real64", f"wp = {kind}")
        (folder / "frazil_column.f90").write_text(text)
        launch(compiler, *options, "-c", "frazil_column.f90", cwd=folder)
        options = [option for option in options if option not in ("-std=f2008", *WARNINGS.split())]
        sources = f"-DKIND={kind}", HERE / "host.F90", "frazil_column.o"
        launch(compiler, *options, *sources, "-o", "host", cwd=folder)
        if name.startswith("open"):  # the program holds our code for the GPU, and falls back to the host
            assert re.search(
                rb"\.func __frazil_column_MOD_frazil_export_column\b", (folder / "host").read_bytes()
            )
    return folder / "host"


@pytest.fixture(scope="module", params=BUILDS)
def host(request, tmp_path_factory):
    return build(tmp_path_factory.mktemp(request.param), request.param)


def same_bits(a, b):
    return np.ascontiguousarray(a).tobytes() == np.ascontiguousarray(b).tobytes()


def freezing(how, S, p):
    SA = S * (35.16504 / 35 if how.practical_salinity else 1)
    CT = gsw.CT_freezing(SA.clip(0), p, 0)
    return gsw.pt_from_CT(SA, CT) if how.potential_temperature else CT


def test_export_gives_what_the_library_gives(host):
    wet = ~(BAD | DRY)
    mass = np.where(wet, COLUMNS.mass, 0)
    # What 1e-12 K is worth in each amount: ice, enthalpy, salt and heat.
    ice = KELVIN * fc.cp0 / 3.3e5
    amounts = np.outer([ice, KELVIN * fc.cp0, 0.05 * ice, KELVIN * fc.cp0], mass.sum(0))
    for how, ours in zip(OPTIONS, run(host, [(how, COLUMNS) for how in OPTIONS]), strict=True):
        theirs = library(how)
        assert (theirs.T != COLUMNS.T)[wet].sum() > 300 or how.max_fraction == 0
        # A thin layer takes in the errors of all the water below it.
        kelvin = KELVIN * np.cumsum(mass[::-1], 0)[::-1] / np.where(mass > 1e-3, mass, np.inf) + KELVIN
        misses = {
            "T": np.where(wet, abs(np.where(wet, ours.T, 0) - np.where(wet, theirs.T, 0)), 0) > kelvin,
            "S": np.where(wet, abs(np.where(wet, ours.S, 0) - np.where(wet, theirs.S, 0)), 0) > kelvin,
            "water": ~(abs(ours.water - theirs.water) <= ice * mass.sum(0)),
            "ice": ~(abs(ours.ice - theirs.ice) <= amounts),
            "status": [ours.status != 2 * BAD.any(0)],
        }
        assert np.isfinite(ours.S[wet]).all() and np.isfinite(ours.T[wet]).all()
        assert not {key: np.compress(np.any(x, 0), NAMES) for key, x in misses.items() if np.any(x)}, how


def test_the_budgets_close_in_the_host_s_own_terms(host):
    hows = [how for how in OPTIONS if how.heat_capacity]
    wet = ~(BAD | DRY)
    S, T, _, mass = np.where(wet, COLUMNS, 0)
    for how, ours in zip(hows, run(host, [(how, COLUMNS) for how in hows]), strict=True):
        new_S, new_T = np.where(wet, [ours.S, ours.T], 0)
        gained = [ours.water, (mass + ours.water) * new_S - mass * S, (mass + ours.water) * new_T - mass * T]
        left = [ours.ice[0], how.ice_salinity * ours.ice[0], ours.ice[1] / how.heat_capacity]
        assert (ours.ice[1] < 0).sum() > 50 or how.mode == 2 or how.max_fraction == 0
        assert (abs(np.sum(gained, 1) + left) <= 1e-13 * mass.sum(0)).all(), how
        assert (ours.water >= -how.max_fraction * mass * (1 + 1e-15)).all(), how


def test_what_has_nothing_to_do_keeps_its_bits_and_reports_plus_zero(host):
    idle = np.isin(NAMES, ["warm", "cool", "land", "all warm but for NaN"])
    no_ice = idle | np.isin(NAMES, ["all melts", "melts in warm water"])
    left = BAD | DRY | idle
    for how, ours in zip(OPTIONS, run(host, [(how, COLUMNS) for how in OPTIONS]), strict=True):
        assert same_bits(ours.S[left], COLUMNS.S[left]) and same_bits(ours.T[left], COLUMNS.T[left])
        assert not ours.water[left].any()
        zeros = [ours.ice[:, idle], ours.ice[:2, no_ice]]
        zeros += {0: [], 1: [ours.ice[:, no_ice], ours.ice[::2]], 2: [ours.ice]}[how.mode]
        for amounts in zeros:
            assert not amounts.any(), how
            assert "fast" in host.parent.name or not np.signbit(amounts).any(), how


def test_a_column_alone_or_from_the_bottom_and_without_water_gets_the_same_bits(host):
    for ours in run(host, [(how, COLUMNS) for how in OPTIONS]):
        if "fast" in host.parent.name:
            assert np.allclose(ours.T[~(BAD | DRY)], ours.T_alone[~(BAD | DRY)], rtol=0, atol=KELVIN)
        else:
            assert same_bits([ours.S, ours.T], [ours.S_alone, ours.T_alone])


@pytest.mark.parametrize("powers", [(11, -7, 30, -140), (-3, 60, -11, 5)])
def test_rescaling_by_powers_of_2_changes_no_bit(host, powers):
    factors = 2.0 ** np.array(powers) * [1, 1, -1, 1]
    ordinary = ~np.array([name.startswith(("S is", "T is", "p is", "mass is")) for name in NAMES])
    tile = Tile(*np.where(DRY, 0, COLUMNS)[..., ordinary])
    rescaled = Tile(*(tile / factors[:, None, None]))
    cases = [
        (how._replace(**dict(zip(Options._fields[7:], factors, strict=True))), rescaled) for how in OPTIONS
    ]
    for a, b in zip(run(host, [(how, tile) for how in OPTIONS]), run(host, cases), strict=True):
        assert same_bits(a.ice, b.ice) and same_bits(a.status, b.status)
        for name, factor in {"S": 0, "T": 1, "freezing": 1, "water": 3}.items():
            assert np.array_equal(getattr(a, name), getattr(b, name) * factors[factor], equal_nan=True), name


def test_bad_options_change_nothing(host):
    cases = [(Options(**options), COLUMNS) for options in BAD_OPTIONS]
    for options, ours in zip(BAD_OPTIONS, run(host, cases), strict=True):
        assert (ours.status == 1).all() and np.isnan(ours.freezing).all(), options
        assert same_bits([ours.S, ours.T], COLUMNS[:2]) and not ours.ice.any() and not ours.water.any()


def test_a_column_upside_down_is_refused_if_it_has_anything_to_freeze(host):
    names = ["warm", "cool", "cold top", "cold bottom", "under a shelf", "abyss", "thin top"]
    tile = Tile(*np.array(COLUMNS)[:, ::-1, [NAMES.index(name) for name in names]])
    for ours in run(host, [(how, tile) for how in OPTIONS]):
        assert ours.status.tolist() == [0, 0, 1, 1, 1, 1, 1]
        assert same_bits([ours.S, ours.T], tile[:2]) and not ours.ice.any()


def test_the_freezing_point_is_that_of_gsw_and_export_reaches_it(host):
    for how in Options(mode=1), Options(True, True, 1, 3996.0), Options(True, True):
        S = CELLS.S * 0.99
        exact = freezing(how, S, p := np.sort(CELLS.p, 0))
        (ours,) = run(host, [(how, Tile(S, exact - 1e-9, p, 1e4 + 0 * p))])
        assert not ours.status.any() and (ours.ice[1] < 0).all()
        assert abs(ours.freezing - exact).max() < KELVIN
        assert abs(ours.T - freezing(how, ours.S, p)).max() < KELVIN


def test_the_equilibrium_is_that_of_gsw(host):
    (ours,) = run(host, [(Options(), CELLS)])
    SA, CT, w_Ih = ours.state
    assert (w_Ih[:-1] > 0).all() and not w_Ih[-1].any()
    assert same_bits(SA[-1], CELLS.S[-1]) and abs(CT[-1] - CELLS.T[-1] / fc.cp0).max() < 1e-14
    assert abs(CT - gsw.CT_freezing(SA, CELLS.p, 0))[:-1].max() < KELVIN
    assert abs(SA * (1 - w_Ih) - CELLS.S).max() < 1e-13
    h = (1 - w_Ih) * fc.cp0 * CT + w_Ih * gsw.pot_enthalpy_ice_freezing(SA, CELLS.p)
    assert abs(h - CELLS.T).max() < KELVIN * fc.cp0
    assert abs(CT - fc.frazil_properties_potential(*CELLS[:3])[1]).max() < KELVIN


def test_an_equilibrium_with_no_answer_is_nan(host):
    cells = [
        (np.nan, 0, 0),
        (35, np.inf, 0),
        (35, 0, -np.inf),
        (35, 273 * fc.cp0, 0),
        (-9, 0, 0),
        (35, 0, 1e5),
    ]
    cells += [
        (51, -2e4, 0),
        (49.9, -2e4, 0),
        (35, -3e4, 4100),
        (0, -3.2e5, 0),
        (300, -6e4, 0),
        (35, -3.9e5, 0),
    ]
    (ours,) = run(host, [(Options(), Tile(*np.transpose(cells)[:, None], np.zeros((1, len(cells)))))])
    assert np.isnan(ours.state).all() and np.isnan(ours.jacobian).all()


def test_the_jacobian_is_the_library_s_over_the_whole_range(host):
    (ours,) = run(host, [(Options(), CELLS)])
    assert (ours.state[2, :-1] > 0).all()
    theirs = np.reshape(fc.frazil_properties_potential_first_derivatives(*CELLS[:3]), ours.jacobian.shape)
    theirs[:, 2] *= 1e4  # per dbar
    np.testing.assert_allclose(ours.jacobian, theirs, rtol=1e-9, equal_nan=False)


def test_the_jacobian_agrees_with_differences_of_gsw(host):
    SA, p, w = np.random.default_rng(1).uniform([1, 1, 1e-3], [49, 3990, 0.5], (1, 200, 3)).transpose(2, 0, 1)
    given = np.array([*fc.bulk_properties(SA, fc.CT_freezing(SA, p), w, p), p])
    given[1, :, :5] = 1e4  # warm
    (ours,) = run(host, [(Options(), Tile(*given, 0 * p))])
    assert (ours.state[2] > 0).sum() == 195
    for n, step in enumerate(np.diag([1e-3, 5.0, 0.5])[..., None, None]):
        above, below = (np.array(gsw.frazil_properties_potential(*(given + x))) for x in (step, -step))
        differences = (above - below) / (2 * step.sum())
        size = abs(differences).max(axis=(1, 2), keepdims=True)
        assert (abs(ours.jacobian[:, n] - differences) <= 1e-6 * size).all()


@pytest.mark.parametrize("name", ["checked", "flang-fast"])
def test_in_real32_results_are_rounded_once_and_the_amounts_are_what_the_fields_gained(name, tmp_path):
    (tmp_path / "single").mkdir()
    single, double = build(tmp_path / "single", name, "real32"), build(tmp_path, "gcc-fast")
    with np.errstate(all="ignore"):
        tile = Tile(*np.array(COLUMNS, np.float32).astype(float))
    hows = [how._replace(max_fraction=float(np.float32(how.max_fraction))) for how in OPTIONS]
    wet = ~(BAD | DRY)
    cases = [(how, tile) for how in hows]
    for how, ours, exact in zip(hows, run(single, cases, np.float32), run(double, cases), strict=True):
        assert same_bits(ours.status.astype(float), exact.status)
        for a, b in (ours.S[wet], exact.S[wet]), (ours.T[wet], exact.T[wet]):
            assert (abs(a - b) <= 2 * np.spacing(abs(a) + 1)).all(), how
        if how.heat_capacity and how.mode != 2:
            gained = np.where(wet, tile.mass, 0) * (np.where(wet, ours.T, 0) - np.where(wet, tile.T, 0))
            heat = how.heat_capacity * gained.sum(0) * (how.mode == 0 or ours.ice[3] > 0)
            assert np.allclose(ours.ice[3], heat, rtol=2e-7, atol=1e-6), how


def test_arrays_of_the_wrong_size_are_refused_and_empty_ones_are_not(tmp_path):
    (tmp_path / "frazil_column.f90").write_text(linking.source("frazil_column.f90"))
    launch("gfortran", *TRAPS.split(), "frazil_column.f90", HERE / "sizes.f90", "-o", "sizes", cwd=tmp_path)
    assert launch(tmp_path / "sizes").stdout.split() == ["1"] * 11 + ["0", "0", "unchanged"]


@pytest.mark.parametrize("options", ["-fdefault-real-8 -fdefault-double-8", "-fdefault-integer-8", "-cpp"])
def test_it_compiles_where_a_model_promotes_its_numbers_or_preprocesses(options, tmp_path):
    launch(CLI, "vendor", "--column", cwd=tmp_path)
    launch("gfortran", *f"{options} {WARNINGS} -fsyntax-only frazil_column.f90".split(), cwd=tmp_path)


def test_vendor_writes_either_language_and_replaces_only_its_own_file(tmp_path):
    def vendor(*words):
        return launch(CLI, "vendor", *words, cwd=tmp_path, check=False)

    for words in ("--language", "c"), ("-o", "frazil_column.h"):
        assert vendor("--column", *words).returncode == 0
        assert (tmp_path / "frazil_column.h").read_text() == linking.source("frazil_column.h")
    assert "add --column" in vendor("--language", "c").stderr
    refused = vendor("--column", "--language", "fortran", "-o", "frazil_column.h")
    assert "is not a copy of frazil_column.f90" in refused.stderr


def test_a_cuda_kernel_compiles(tmp_path):
    from_pypi = Path(sysconfig.get_path("purelib"), "nvidia/cu13/bin")
    if not (nvcc := shutil.which("nvcc", path=from_pypi) or shutil.which("nvcc")):
        pytest.skip("nvcc is not installed")
    (tmp_path / "frazil_column.h").write_text(linking.source("frazil_column.h"))
    options = ["-x", "cu", "-arch=sm_80", "-Werror", "all-warnings", "-cubin", "--resource-usage", "-I."]
    done = launch(nvcc, *options, HERE / "host.c", cwd=tmp_path)
    assert re.search(r"Compiling entry function '\w*kernel", done.stdout + done.stderr)


def test_the_fortran_file_is_short_and_plain():
    text = linking.source("frazil_column.f90")
    assert len(text.splitlines()) <= 600
    assert max(map(len, (text + linking.source("frazil_column.h")).splitlines())) <= 120
    assert f"frazil-coupler {fc.__version__}:" in text.splitlines()[0]
    assert all(value in text for value in CHECK_VALUES)
    code = re.sub("!.*", "", text)
    assert not re.findall(r"\b(pointer|allocat\w+|save|print|write|read|stop|ieee\w+|impure)\b", code)
    assert not re.findall(r"(?m)^ *(subroutine|function|real\(\w+\) function|logical function)", code)
    assert not re.findall(r"""[#'"\\]|//|/\*""", text)  # models pass it through cpp
