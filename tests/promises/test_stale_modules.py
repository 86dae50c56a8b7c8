"""A host that was compiled against a release's module files or C header works, or does not link."""

import pytest
from launch import CLI, launch

# As much of a release's module as gives a host its symbols, and a call.
RELEASED = {
    "shim": (
        """type frazil_component
        integer :: handle = 0
        contains
        procedure :: step => component_step
        end type
        contains
        subroutine component_step(self)
        class(frazil_component) :: self
        end subroutine""",
        "type(frazil_component) :: frazil; call frazil%step()",
    ),
    "kernel": ("contains\nsubroutine frazil_equilibrate()\nend subroutine", "call frazil_equilibrate()"),
}


@pytest.mark.parametrize("part", RELEASED)
def test_a_host_of_an_older_module_file_does_not_link(part, tmp_path):
    module, call = RELEASED[part]
    (tmp_path / "old.f90").write_text(f"module frazil_{part}\n{module}\nend module\n")
    (tmp_path / "host.f90").write_text(f"use frazil_{part}\n{call}\nend\n")
    launch("gfortran", "-c", "old.f90", "host.f90", cwd=tmp_path)
    libraries = launch(CLI, "flags", part, "--link").stdout.split()
    linked = launch("gfortran", "host.o", *libraries, cwd=tmp_path, check=False)
    assert linked.returncode != 0
    assert f"__frazil_{part}_MOD_" in linked.stderr


@pytest.mark.parametrize("part", RELEASED)
def test_the_routines_have_symbols_that_change_with_their_code(part):
    prefix = launch(CLI, "flags", "prefix").stdout.strip()
    symbols = launch("nm", "--dynamic", "--defined-only", f"{prefix}/lib/libfrazil_{part}.so").stdout.split()
    (export,) = [name for name in symbols if name.endswith(("_MOD_frazil_export", "_MOD_component_export"))]
    assert "_compile_again_" in export


# The bytes of each function's structure in the first release.
SIZES = {"equilibrate_with": 192, "export_with": 280, "rise": 328, "grow": 360}
SIZES |= {"bulk_properties": 192, "bulk_density": 184}


@pytest.mark.parametrize("name", SIZES)
def test_a_c_host_of_the_first_header_links_only_if_its_structure_is_still_read(name, tmp_path):
    (tmp_path / "host.c").write_text(
        f"""#include <stdio.h>
        int frazil_{name}(const void *, char *);
        size_t arguments[100] = {{{SIZES[name]}}};
        char message[512];
        int main(void) {{ frazil_{name}(arguments, message); puts(message); }}"""
    )
    libraries = launch(CLI, "flags", "kernel", "--link").stdout.split()
    linked = launch("cc", "host.c", *libraries, cwd=tmp_path, check=False)
    if name in ("export_with", "grow") and linked.returncode:
        assert f"frazil_{name}" in linked.stderr
    else:  # it gets past the check of the size, to the first setting that may not be 0
        assert launch("./a.out", cwd=tmp_path).stdout.startswith(("host%", "crystals%"))
