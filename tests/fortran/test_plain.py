"""The one file of `frazil-coupler vendor`, on each compiler and under the options that hosts use."""

import re
import shutil
import struct
import sys
from pathlib import Path

import compiled
import gsw
import numpy as np
import own_terms
import pytest
from compiled import FLANG, HOSTS, run
from fortran import call_forms
from functions.test_check_values import CHECKS
from launch import CLI, ROOT, launch
from water import bulk, whole_range

import frazil_coupler as fc
from frazil_coupler.declaration.operations import OPERATIONS

TRAPS = "-ffpe-trap=invalid,zero,overflow"
# The compiler, the options for everything, and those for the one file alone.
BUILDS = {
    "strict": (
        "gfortran-11",
        ["-O0", "-g", TRAPS, "-fcheck=all,no-array-temps", "-finit-real=snan"],
        ["-std=f2008", "-Wall", "-ftrapv"],
    ),
    # With ROMS's -frepack-arrays, an array that is not a target would be passed as a short-lived copy.
    "fast": ("gfortran", ["-O3", "-march=native", "-ffast-math", "-frepack-arrays", TRAPS], []),
    "flang": (FLANG or "flang", ["-O1"], []),
}
# The status, what the message says, and what it must not advise.
ADVICE = {
    "advice_Pa": (2, "p is too large even in the unit that host.pressure declares", "set host.pressure"),
    "advice_height": (2, "p has the wrong sign for what host.pressure declares", "dbar"),
    "advice_thickness": (2, "cell_mass is no thickness of a layer in m", "kg/m2"),
    "advice_top_first": (1, "Set top to 'last'", "'first'"),
    "advice_top_last": (1, "Set top to 'first'", "'last'"),
    "advice_axis": (1, "latitude has the shape (3, 3), which does not fit", "vertical_axis"),
}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vendor")
    launch(CLI, "vendor", "-o", "frazil_plain.f90", cwd=folder)
    return folder / "frazil_plain.f90"


@pytest.fixture(scope="module", params=BUILDS)
def build(request, source, tmp_path_factory):
    """Builds a host with the one file, which must compile in silence."""
    compiler, options, own = BUILDS[request.param]
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    folder = tmp_path_factory.mktemp(request.param)
    assert launch(compiler, *options, *own, "-c", source, cwd=folder).stderr == ""
    launch(compiler, "-c", HOSTS / "support.f90", cwd=folder)

    def built(host):
        (folder / host.name).write_text(host.read_text().replace("use frazil_kernel", "use frazil_plain"))
        # The host's own arithmetic on signalling NaN must not be hoisted out of its branches.
        unoptimised = [option for option in options if option not in ("-O3", "-O1")]
        launch(compiler, *unoptimised, host.name, "support.o", "frazil_plain.o", "-o", host.stem, cwd=folder)
        return folder / host.stem

    return built


@pytest.fixture(scope="module")
def host(build):
    program = build(HOSTS / "terms.f90")
    return run(program, program.parent)


@pytest.fixture(scope="module")
def expected():
    return own_terms.expected()


def test_every_operation_agrees_with_the_library(host, expected):
    for label, values in expected.items():
        assert host[label][:2] == (0, ""), label
        relative = (
            1e-9 if label in ("export_maps", "grow", "grow_and_rise") else 1e-13
        )  # of amounts that are small differences
        np.testing.assert_allclose(
            host[label].values, values, rtol=relative, atol=1e-12 if label != "export_maps" else 1e-6
        )
    own_terms.assert_elemental_agrees(host)


def test_two_tilings_give_the_same_bits(host, request):
    if "-ffast-math" in BUILDS[request.node.callspec.params["build"]][1]:
        pytest.skip("-ffast-math lets a loop's last cells be rounded otherwise than its first")
    assert host["export_by_rows"].has_bits_of(host["export"].values)


def test_the_hosts_traps_and_flags_are_as_they_were_and_mistakes_are_named(host):
    assert host["state"].values.all()
    own_terms.assert_mistakes_are_named(host)


@pytest.fixture(scope="module")
def forms(tmp_path_factory):
    """A host that makes every call of the manual's tables, and what it gets from the library."""
    folder = tmp_path_factory.mktemp("forms")
    (folder / "forms.f90").write_text(call_forms.host())
    program = compiled.build(folder, "gfortran", "forms.f90", part="kernel")
    return folder / "forms.f90", call_forms.results(launch(program).stdout)


def test_the_library_takes_every_call_form_of_the_manual(forms):
    assert len(forms[1]) > 200
    assert {call: status for call, (status, _) in forms[1].items() if status} == {}
    assert all(any(sums) for _, sums in forms[1].values()), "a call changed nothing"


def test_every_call_form_of_the_manual_gives_what_the_library_gives(build, forms):
    host, expected = forms
    found = call_forms.results(launch(build(host)).stdout)
    for call, (status, sums) in expected.items():
        assert found[call] == (status, pytest.approx(sums, rel=1e-9, abs=1e-9)), call


def test_the_manual_has_every_routine_and_every_argument():
    declared = {op.name: {a.name for a in op.arguments} for op in OPERATIONS.values() if op.in_fortran}
    assert {name: {*needed, *optional} for name, needed, optional in call_forms.routines()} == declared


def test_both_modules_take_the_edges_of_their_input(build, tmp_path):
    library = compiled.build(tmp_path, "gfortran", HOSTS / "support.f90", HOSTS / "limits.f90", part="kernel")
    for program in build(HOSTS / "limits.f90"), library:
        host = run(program, tmp_path)
        assert {result.status for label, result in host.items() if "advice" not in label} == {0}
        assert host["one_cold_cell"].values.tolist() == [1] * 130

        by_array, elemental = host["negative_salinity"].values.reshape(2, -1)
        assert by_array[-1] > 0, "there is no ice"
        np.testing.assert_allclose(elemental, by_array, rtol=0, atol=1e-12, equal_nan=False)

        assert host["map"].values.min() > 0, "there is no ice"
        for shape in "row", "column", "constant":
            assert host[f"map_{shape}"].has_bits_of(host["map"].values), shape

        for label, (status, words, followed) in ADVICE.items():
            assert host[label].status == status, label
            assert words in host[label].message
            assert followed not in host[label].message


def evaluated(build, cases):
    """Each case is (name, method, air, the first argument, p, h_pot_bulk)."""
    program = build(HOSTS / "functions.f90")
    with (program.parent / "cells.bin").open("wb") as file:
        for name, method, air, *arrays in [*cases, ("end", "", 0, np.zeros((0, 0)))]:
            file.write(
                struct.pack(
                    "=60s5s3d", name.ljust(60).encode(), method.ljust(5).encode(), *arrays[0].shape, air
                )
            )
            file.write(b"".join(array.astype(float).tobytes("F") for array in arrays))
    results = run(program, program.parent)
    return [
        results[f"{name}_{method}"].values.reshape(3, *arrays[0].shape[::-1]).transpose(0, 2, 1)
        for name, method, _, *arrays in cases
    ]


def test_it_gives_the_published_check_values(build):
    with np.load(Path(gsw.__file__).parent / "tests" / "gsw_cv_v3_0.npz") as file:
        published = dict(file)
    checks = {
        name: check for name, check in CHECKS.items() if name not in ("brineSA_CT", "frazil_properties")
    }
    checks["elemental"] = CHECKS["frazil_properties_potential"]
    cases = []
    for name, (arguments, _) in checks.items():
        given = [published[argument] for argument in arguments if argument != 0.5]
        method = "poly" if name.endswith("_poly") else "exact"
        cases.append((name.removesuffix("_poly"), method, 0.5, given[0], given[-1], given[1]))
    for (name, (_, results)), ours in zip(checks.items(), evaluated(build, cases), strict=True):
        for result, values in zip(results, ours, strict=False):
            known = np.isfinite(published[result])
            assert np.abs(values - published[result])[known].max() <= published[f"{result}_ca"], name


def test_it_agrees_with_the_library_over_the_whole_range(build):
    SA, p, w = (values.reshape(100, 30) for values in whole_range(3000))
    SA_bulk, h_pot_bulk = bulk(SA, p, w)
    h_pot_bulk[0] = -3.6e5  # colder than ice
    state = np.array(fc.frazil_properties_potential(SA_bulk, h_pot_bulk, p))
    assert np.isnan(state[:, 0]).all()
    array, elemental = evaluated(
        build, [(name, "exact", 0, SA_bulk, p, h_pot_bulk) for name in ("array", "elemental")]
    )
    np.testing.assert_allclose(array, np.nan_to_num(state), rtol=0, atol=1e-12)
    np.testing.assert_allclose(elemental, state, rtol=0, atol=1e-12)


def test_a_fixed_form_host_can_use_it(build, tmp_path):
    (tmp_path / "old.f").write_text(
        "      PROGRAM OLD\n      USE FRAZIL_PLAIN\n      REAL*8 SA, CT, W\n"
        "      CALL FRAZIL_PROPERTIES_POTENTIAL(34.5D0, -2.5D0*FRAZIL_CP0,\n     &    500D0, SA, CT, W)\n"
        "      PRINT '(F14.11)', W\n      END\n"
    )
    assert launch(build(tmp_path / "old.f")).stdout.strip() == "0.00278108256"


def test_it_begins_with_its_version_and_licence_and_needs_no_c_and_no_preprocessor(source):
    text = source.read_text()
    assert fc.__version__ in text.partition("\n")[0]
    assert all(f"! {line}".rstrip() in text[:3000] for line in (ROOT / "LICENSE").read_text().splitlines())
    assert not re.search(r"(?mi)^#|^ *include |bind\(c, name", text)


def test_its_contents_give_the_line_of_every_module(source):
    text = source.read_text()
    listed = {name: int(line) for line, name in re.findall(r"(?m)^! +(\d+) (frazil_\w+) +\S", text)}
    lines = enumerate(text.splitlines(), 1)
    assert listed == {line.split()[1]: n for n, line in lines if line.startswith("module ")}
    assert "frazil_plain" in listed


def test_no_comment_points_to_a_file_or_a_script_that_its_reader_lacks(source):
    comments = "\n".join(re.findall(r"!.*", source.read_text().replace("frazil_plain.f90", "")))
    pointers = (
        r"\w\.(?:py|c|h|inc|md|txt|[fF]90)\b|python|\bmake generate|fortran_shim|frazil_coupler\b|\w/(?:\s|$)"
    )
    assert re.findall(rf"(?m).*(?:{pointers}).*", comments) == []


def test_the_build_makes_it_without_the_packages_dependencies(source, tmp_path):
    """An isolated build has NumPy, and none of the others."""
    (tmp_path / "numpy").symlink_to(Path(np.__file__).parent)
    for libraries in Path(np.__file__).parent.parent.glob("numpy.libs"):
        (tmp_path / libraries.name).symlink_to(libraries)
    script, made = ROOT / "fortran_shim/assemble.py", tmp_path / "made.f90"
    launch(sys.executable, "-S", script, "plain", made, fc.__version__, env={"PYTHONPATH": str(tmp_path)})
    assert made.read_text() == source.read_text()


def test_a_models_preprocessing_leaves_it_whole(source):
    text = source.read_text()
    preprocessed = launch("gfortran", "-cpp", "-E", "-P", source).stdout
    assert preprocessed.split() == text.split()
    assert max(map(len, text.splitlines())) <= 132
    assert not re.search(r"(?m)& *$", text), "ROMS cuts such a line to 73 columns"
    assert " _d " not in text, "MITgcm makes an exponent of that"


def test_a_models_dependency_scanner_finds_its_name_and_nothing_to_look_for(source):
    text = source.read_text()
    assert re.search(r"(?m)^[^!\n].*", text)[0] == "module frazil_plain_file"
    assert not re.search(r"(?mi)^ *use ", text)


@pytest.mark.parametrize(
    "options", ["-fdefault-real-8", "-fdefault-real-8 -fdefault-double-8", "-fdefault-integer-8"]
)
def test_it_compiles_where_a_model_promotes_its_numbers(source, options, tmp_path):
    assert launch("gfortran", *options.split(), "-Wall", "-fsyntax-only", source, cwd=tmp_path).stderr == ""


def test_vendor_replaces_its_own_file_and_no_other(source, tmp_path):
    (tmp_path / "model.f90").write_text("program model\nend\n")
    refused = launch(CLI, "vendor", "-o", "model.f90", cwd=tmp_path, check=False)
    assert refused.returncode == 1
    assert "is not a copy of frazil_plain.f90" in refused.stderr
    assert (tmp_path / "model.f90").read_text() == "program model\nend\n"
    for _ in range(2):
        launch(CLI, "vendor", "-o", tmp_path)
    assert (
        (tmp_path / "frazil_plain.f90").read_text()
        == source.read_text()
        == launch(CLI, "vendor", "-o", "-").stdout
    )
