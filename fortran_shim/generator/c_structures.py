"""The C functions that take their arguments by name, in a structure: C's stand-in for Fortran's keywords."""

import re
import textwrap
from typing import NamedTuple

from fortran_shim.generator.blocks import BLOCKS, CLASS_KEYS
from fortran_shim.generator.fortran_faces import ROUTINES
from fortran_shim.generator.text import block, procedure, versioned
from frazil_coupler.declaration.arguments import Argument, Operation, Role
from frazil_coupler.declaration.operations import EXPORT, FUNCTIONS, LEVELS, STEP

MESSAGE_SIZE = 512
OPERATIONS = [op for op in ROUTINES if op not in FUNCTIONS]

# The layouts of the first release, whose functions keep their plain symbols.
_FIRST_LAYOUTS = ("6f01eb0b", "58db9a26", "a01ecbac", "ee8b6149", "d0be15ca", "a4e3dda0")
_INTRODUCTION = """
/* The functions below take their arguments in a structure, under the names of Fortran's keywords. Start it
 * from its defaults, as in `frazil_rise_arguments a = FRAZIL_RISE_DEFAULTS;`.
 * Fields have the extents in `shape`, slowest axis first, halos included.
 * Maps lack the vertical axis, and w_classes has a first axis of classes.
 * vertical_axis, first_level and last_level count from 0. The blocks have the keys of the config.
 */
"""


class Member(NamedTuple):
    """A member of a structure, or a parameter, in both languages."""

    name: str
    c: str
    fortran: str
    default: str = ""
    about: str = ""
    length: int = 0  # of an array


def name_of(op: Operation) -> str:
    """The plain names of two belong to functions with positional arguments."""
    return f"{op.name}_with" if op in (STEP, EXPORT) else op.name


def declared(summary: str, prototype: str) -> str:
    """With its comment, broken only after commas."""
    unbroken = re.sub(r"(?<!,) ", "\N{NO-BREAK SPACE}", prototype)
    parts = [textwrap.fill(part, 120, subsequent_indent="   ") for part in (f"/* {summary} */", unbroken)]
    return "\n" + "\n".join(parts).replace("\N{NO-BREAK SPACE}", " ") + "\n"


def _word(name: str, choices: tuple[str, ...]) -> Member:
    return Member(
        name, "const char *", "type(c_ptr)", f'"{choices[0]}"', " or ".join(f'"{word}"' for word in choices)
    )


def _block_members(name: str) -> list[Member]:
    members = [
        _word(key.name, key.choices)
        if key.choices
        else Member(key.name, "double ", "real(c_double)", repr(key.default))
        for key in BLOCKS[name]
    ]
    if name == "crystals":
        members += [Member("classes", "size_t ", "integer(c_size_t)", "1")]
        members += [Member(key, "const double *", "type(c_ptr)", "NULL", "by class") for key in CLASS_KEYS]
    return members


def _member(a: Argument) -> Member:
    if a.role is Role.WORD:
        return _word(a.name, a.choices)
    if a.role is Role.BLOCK:
        default = ", ".join(member.default for member in _block_members(a.name))
        return Member(a.name, f"frazil_{a.name} ", f"type({a.name}_t)", f"{{{default}}}")
    if a.role is Role.AXIS:
        return Member(a.name, "int ", "integer(c_int)", "-1")
    if a.role is Role.HALO:
        return Member(a.name, "int ", "integer(c_int)", "{0, 0, 0}", "the width at both ends of each axis", 3)
    if a.role is Role.NUMBER:
        return Member(a.name, "double ", "real(c_double)", repr(a.default), a.about)
    pointer = f"{'const ' * (not a.role.is_written)}{'int' if a in LEVELS else 'double'} *"
    about = a.about.replace("a last axis", "a first axis") + "; may be NULL" * a.optional
    return Member(a.name, pointer, "type(c_ptr)", "NULL", about)


def _members(op: Operation) -> list[Member]:
    size = Member("size", "size_t ", "integer(c_size_t)", f"sizeof(frazil_{op.name}_arguments)")
    shape = Member("shape", "size_t ", "integer(c_size_t)", "{1, 1, 1}", length=3)
    return [size, shape, *(_member(a) for a in op.arguments if a.role not in (Role.STATUS, Role.MESSAGE))]


def _symbol(op: Operation) -> str:
    blocks = [m for a in op.arguments if a.role is Role.BLOCK for m in _block_members(a.name)]
    symbol = versioned(f"frazil_{name_of(op)}", " ".join(m.c + m.name for m in _members(op) + blocks))
    return f"frazil_{name_of(op)}" if symbol.endswith(_FIRST_LAYOUTS) else symbol


def structure(name: str, members: list[Member]) -> str:
    lines = [
        f"    {m.c}{m.name}{f'[{m.length}]' * bool(m.length)};{f' /* {m.about} */' * bool(m.about)}\n"
        for m in members
    ]
    return f"\ntypedef struct {{\n{''.join(lines)}}} frazil_{name};\n"


def header() -> str:
    text = _INTRODUCTION + "".join(structure(name, _block_members(name)) for name in BLOCKS)
    for op in OPERATIONS:
        name, defaults = f"frazil_{name_of(op)}", ", ".join(m.default for m in _members(op))
        macro = textwrap.wrap(f"#define FRAZIL_{op.name.upper()}_DEFAULTS {{{defaults}}}", 112)
        text += structure(f"{op.name}_arguments", _members(op)) + " \\\n    ".join(macro)
        text += f"\n#define {name} {_symbol(op)}" * (_symbol(op) != name)
        prototype = f"int {name}(const frazil_{op.name}_arguments *arguments, char *message);"
        text += declared(op.summary, prototype)
    return text


def types() -> str:
    structures = {name: _block_members(name) for name in BLOCKS} | {
        op.name: _members(op) for op in OPERATIONS
    }
    return "".join(
        f"\n  type, bind(c) :: {name}_t\n"
        + block((f"{m.fortran} :: {m.name}{f'({m.length})' * bool(m.length)}" for m in members), 4)
        + f"  end type {name}_t\n"
        for name, members in structures.items()
    )


def _passed(a: Argument) -> str:
    member, optional = f"a%{a.name}", f".{str(a.optional).lower()}."
    extent = {Role.CLASSES: "[extent, a%crystals%classes]", Role.RESULT_MAP: "map", Role.BY_COLUMN: "map"}
    is_given = f"is_given({member})" if a.positive and a.optional else ".true."
    return {
        Role.WORD: f"word({member})",
        Role.BLOCK: f"{a.name}_from({member})",
        Role.AXIS: "axis" if a.optional else f"3 - {member}",
        Role.HALO: "dense(c_loc(halo), [3_c_size_t], .false., int32_element)",
        Role.NUMBER: f"scalar(c_loc({member}), {is_given})",
        Role.STATUS: "status",
        Role.MESSAGE: "text",
    }.get(
        a.role,
        f"dense({member}, {extent.get(a.role, 'extent')}, {optional}{', int32_element' * (a in LEVELS)})",
    )


def _function(op: Operation) -> str:
    body = ["type(c_ptr), value :: arguments, message", f"type({op.name}_t), pointer :: a"]
    body += ["integer(c_size_t), allocatable :: extent(:), map(:)", "integer(c_int), target :: halo(3)"]
    body += ["integer, allocatable :: axis", f"character({MESSAGE_SIZE}) :: text"]
    body += [f"type({op.name}_t) :: sample", "status = frazil_error"]
    body += [f'if (.not. has_size(arguments, c_sizeof(sample), "{op.name.upper()}", message)) return']
    body += ["call c_f_pointer(arguments, a)", "extent = a%shape(3:1:-1)", "halo = a%halo(3:1:-1)"]
    body += ["if (a%vertical_axis /= -1) axis = 3 - a%vertical_axis"]
    body += ["map = pack(extent, [2, 1, 0] /= max(a%vertical_axis, 0))"]
    body += [
        f"call call_{op.name}({', '.join(map(_passed, op.arguments))}, origin=0)",
        "call hand_over(text, message)",
    ]
    binding = f' result(status) bind(c, name="{_symbol(op)}")'
    return procedure("integer(c_int) function", f"c_{name_of(op)}", ["arguments", "message"], body, binding)


def _converter(name: str) -> str:
    body = [f"type({name}_t), intent(in) :: given"]
    body += [f"keys%{key.name} = {'word' * bool(key.choices)}(given%{key.name})" for key in BLOCKS[name]]
    body += [
        f"call copy_numbers(given%{key}, given%classes, keys%{key})"
        for key in CLASS_KEYS
        if name == "crystals"
    ]
    return procedure(f"type(frazil_{name}) function", f"{name}_from", ["given"], body, " result(keys)")


def procedures() -> list[str]:
    return [*map(_function, OPERATIONS), *map(_converter, BLOCKS)]
