"""What a compiler does not say of an argument is refused, never guessed. The installed modules suit both."""

import shutil

import gsw
import pytest
from compiled import CP0, HOSTS, build, run

W_IH = gsw.frazil_properties_potential(34.5, -1e4, 0)[2]
EXPORTED = gsw.frazil_properties_potential(34.5, -2.5 * CP0, 0)
SCALARS = {
    "area": 16 * W_IH * 1e4 * 25000**2,
    "cell_mass": EXPORTED[2] * 1e-20,
    "mask": EXPORTED[2] * 1e4,
    "p": gsw.t_freezing(34.5, -5, 0),
    "t": gsw.t_freezing(34.5, -5, 0),
}


@pytest.fixture(scope="module", params=["gfortran", "gfortran-11"])
def compiler(request):
    if not shutil.which(request.param):
        pytest.skip(f"{request.param} is not installed")
    return request.param


@pytest.fixture(scope="module")
def host(compiler, tmp_path_factory):
    folder = tmp_path_factory.mktemp(compiler)
    return run(build(folder, compiler, HOSTS / "support.f90", HOSTS / "descriptors.f90", part="shim"), folder)


@pytest.mark.parametrize("name", SCALARS)
def test_a_scalar_dummy_argument_is_read_rightly_or_refused_with_advice_that_works(host, compiler, name):
    as_it_is, copied = host[f"{name}1"], host[f"{name}2"]
    assert copied.status == 0
    assert copied.values[0] == pytest.approx(SCALARS[name], rel=1e-7, abs=0)
    if as_it_is.status or compiler == "gfortran-11":
        assert as_it_is.status == 1
        assert as_it_is.message.startswith(f"{name} has a type")
        assert "gfortran 11 hides the type" in as_it_is.message
    else:
        assert as_it_is.has_bits_of(copied.values)


def test_time_steps_of_every_kind_and_save_and_restore_work_on_dummy_arguments(host):
    assert host["restored"].status == 0
    interval, *ice = host["restored"].values
    assert interval == 5 * 600
    assert min(ice) > 0
    assert (host["tendency"].status, host["unallocated"].status, host["text"].status) == (0, 0, 1)
    assert host["tendency"].values[0] == pytest.approx((EXPORTED[1] + 2.5) / 600, rel=1e-9)


@pytest.mark.parametrize("low", [1, 0, -1, -2])
def test_an_assumed_size_array_is_refused_whatever_its_lower_bound_and_its_section_is_not(host, low):
    for module in "kernel", "shim":
        status, message, ice = host[f"{module}{low}"]
        assert (status, ice.any()) == (1, False)
        assert "is an assumed-size array" in message
    assert host[f"section{low}"].values == pytest.approx([W_IH] * 16, abs=1e-12)


@pytest.mark.parametrize("kind", ["first_axis", "in_the_shim", "both_axes", "inside_halos", "as_advised"])
def test_an_empty_section_whose_bounds_cross_is_no_fault(host, kind):
    assert host[f"empty_{kind}"][:2] == (0, "")


def test_the_shim_repeats_a_map_along_an_axis_of_length_1(host):
    assert host["rows2"].values[0] > 0, "there is no ice"
    assert host["rows1"].has_bits_of(host["rows2"].values)
