"""Join the kernel's modules into one source file, under names of their own. The build runs this.

Usage: assemble.py INSTRUCTION_SET|single|shim|plain OUTPUT [VERSION]

The modules in kernel/vector/ are compiled once for each instruction set, as one unit so that they inline into
each other; and once more for single cells. `plain` is the one file that `frazil-coupler vendor` writes.
"""

import re
import sys
import textwrap
from importlib import import_module
from pathlib import Path
from types import ModuleType

HERE = Path(__file__).parent
VECTOR = (
    "kernel/vector/**/*.f90",
    "kernel/generated/first_guess.f90",
    "kernel/generated/potential.f90",
    "kernel/generated/run.f90",
)
FIRST_MODULE = """\
! For NEMO's build tool, FCM. It knows a file by its first module, and follows only a bare `use`. There, write
! both `use frazil_plain_file` and `use, non_intrinsic :: frazil_plain`.
module frazil_plain_file
  implicit none
end module frazil_plain_file

"""


def _expanded(path: Path) -> str:
    return re.sub(
        r'(?m)^ *include "(.*)"\n', lambda found: _expanded(path.parent / found[1]), path.read_text()
    )


def modules(*patterns: str) -> dict[str, str]:
    """The text of each module, by its name. Of two with one name, the later counts."""
    texts = [_expanded(path) for pattern in patterns for path in sorted(HERE.glob(pattern))]
    return {name: text for text in texts for name in re.findall(r"(?m)^module (\w+)", text)}


def joined(root: str, texts: dict[str, str], suffix: str, lanes: int) -> str:
    """A module, after those of `texts` that it uses."""
    order: dict[str, str] = {}

    def visit(name: str) -> None:
        if name in texts and name not in order:
            for used in re.findall(r"(?m)^ *use (\w+)", texts[name]):
                visit(used)
            order[name] = texts[name]

    visit(root)
    text = "\n".join(order.values())
    defined = "|".join(re.findall(r"(?m)^module (\w+)", text))
    text = re.sub(rf"\b(use|module) ({defined})\b", rf"\1 \2_{suffix}", text)
    text = re.sub(r"(?m)^(?=.{126})( *use \w+, only:) ", r"\1 &\n    ", text)  # the names have grown
    return re.sub(r":: lanes = \d+(?! *!)", f":: lanes = {lanes}  ! in this copy", text)


def single() -> str:
    return joined("frazil_elemental", modules(*VECTOR), "single", 1)


def shim() -> str:
    """The shim's code, in a module whose name changes with it."""
    text = _expanded(HERE / "shim/frazil_shim.f90")
    inner = import_module("fortran_shim.generator.text").versioned("frazil_shim", text)
    text = re.sub(r"(?m)module frazil_shim$", f"module {inner}", text)
    return f"{text}\nmodule frazil_shim\n  use {inner}\n  implicit none\nend module frazil_shim\n"


def _for_models_builds(text: str) -> str:
    """The same program, written so that models' build scripts leave it whole and say nothing about it."""
    # MITgcm's dependency scanner warns at each bare `use` of a module that has no file of its own.
    text = re.sub(r"(?m)^( *use) (?=iso_|ieee_)", r"\1, intrinsic :: ", text)
    text = re.sub(r"(?m)^( *use) ", r"\1, non_intrinsic :: ", text)
    text = re.sub(r"(?m)^(?=.{129})( *use,.* only:) ", r"\1 &\n    ", text)
    # ROMS cuts a line that ends in an ampersand to 73 columns. An empty comment after it prevents that.
    text = re.sub(r"(?m)^(.{,129}&)$", r"\1 !", text)
    return FIRST_MODULE + re.sub(r"(?m) &$", "&!", text)


def _with_contents(heading: str, text: str) -> str:
    """Each module's line, and the first sentence of the comment above it."""
    found = list(re.finditer(r"(?m)((?:^!.*\n)+)module (\w+)", text))
    rows = []
    for module in found:
        summary = re.split(r"(?<=\.) ", " ".join(re.sub(r"(?m)^!", "", module[1]).split()))[0]
        rows += [
            textwrap.fill(summary, 124, initial_indent=f" {module[2]:33}", subsequent_indent="!" + " " * 40)
        ]
    heading += "!\n! Contents: the line on which each module begins, and its job.\n"
    above = heading.count("\n") + sum(row.count("\n") + 1 for row in rows) + 1
    lines = [above + text.count("\n", 0, module.end()) + 1 for module in found]
    return (
        heading + "".join(f"! {line:5}{row}\n" for line, row in zip(lines, rows, strict=True)) + "\n" + text
    )


def plain(version: str) -> str:
    """In Fortran 2008. `recursive` keeps work arrays on the stack, for threads, under any options."""
    texts = modules("kernel/**/*.f90", "face/**/*.f90", "plain/*.f90")
    texts["frazil_elemental_single"] = single()
    texts |= import_module("fortran_shim.generator.plain").modules()
    text = joined("frazil_plain", texts, "plain", 16).replace("frazil_plain_plain", "frazil_plain")
    text = re.sub(
        r"(?m)^ *! (Made by |allow\().*\n", "", text
    )  # these speak to our developers and our linter
    text = text.replace("implicit none (type, external)", "implicit none")
    text = re.sub(
        r"(?m)^  (?![ !]|end|elemental)(?=(pure )?([\w()]+ function|function|subroutine) )",
        "  recursive ",
        text,
    )
    text = re.sub(r"(?m)^(?=.{130})  recursive ", "  recursive &\n  ", text)
    heading = [
        f"frazil_plain.f90, of frazil-coupler {version}: the frazil step of TEOS-10 in one file of Fortran "
        "2008.",
        "Made by `frazil-coupler vendor`: do not edit. A model uses the module frazil_plain, at the end.",
        "",
        *(HERE.parent / "LICENSE").read_text().splitlines(),
    ]
    return _with_contents("".join(f"! {line}".rstrip() + "\n" for line in heading), _for_models_builds(text))


if __name__ == "__main__":
    # The declarations are imported without the package's __init__.py, which needs more than a build has.
    sys.dont_write_bytecode = True
    for package in ("frazil_coupler", "fortran_shim"):
        sys.modules[package] = ModuleType(package)
        sys.modules[package].__path__ = [str(HERE.parent / package)]
    lanes = import_module("frazil_coupler.declaration.numbers").INSTRUCTION_SETS
    name, output = sys.argv[1], Path(sys.argv[2])
    if name in lanes:
        text = joined("frazil_run", modules(*VECTOR), name, lanes[name])
    else:
        text = plain(sys.argv[3]) if name == "plain" else {"single": single, "shim": shim}[name]()
    if not output.exists() or output.read_text() != text:
        output.write_text(text)
