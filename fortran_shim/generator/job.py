"""The kernel's description of a job, its numbers, and its choice among the operations."""

import zlib

from fortran_shim.generator.blocks import BLOCKS
from fortran_shim.generator.text import ORIGIN, block, module, procedure, real
from frazil_coupler.declaration.arguments import MESSAGE, STATUS, Argument, Role
from frazil_coupler.declaration.numbers import INSTRUCTION_SETS, NUMBERS
from frazil_coupler.declaration.operations import FUNCTIONS, OPERATIONS, TERMS

_ARGUMENTS = [argument for op in OPERATIONS.values() for argument in op.arguments + op.inner]
SLOTS = ["nothing", *dict.fromkeys(argument.name for argument in _ARGUMENTS if argument.role.is_array)]
_SETTINGS = {a.name: a for a in _ARGUMENTS if a.role in (Role.NUMBER, Role.WORD, Role.AXIS)}
_SETTINGS |= {
    key.name: Argument(key.name, Role.WORD if key.choices else Role.NUMBER, name, choices=key.choices)
    for name, keys in BLOCKS.items()
    for key in keys
}

_TYPES = """
  ! Filled by the operations on a host's tile, which leave the outputs of dry and invalid cells alone.
  type, bind(c), public :: tally_t
    integer(i8) :: wet_cells = 0, ice_cells = 0, negative_salinity_cells = 0, invalid_cells = 0
    integer(i8) :: fault = 0                    ! why nothing was done; it was met at first_invalid
    integer(i8) :: first_invalid(max_rank) = 0  ! from 0, on the job's axes
    integer(i8) :: sums(limb_count, sum_melted) = 0
  end type tally_t

  ! A host's array of any type, rank and strides.
  type, bind(c), public :: view_t
    integer(i8) :: address = 0, element = no_element, rank = 0
    integer(i8) :: extent(view_rank) = 0  ! -1 on the last axis of an assumed-size array
    integer(i8) :: stride(view_rank) = 0  ! bytes
  end type view_t

  ! Arrays are described, never copied. Each has a slot, and the size classes have those after slot_count.
  type, public :: job_t
    type(how_t) :: how
    integer(i8), allocatable :: address(:)    ! of the first cell
    integer(i8), allocatable :: element(:)    ! no_element if the array is absent
    integer(i8), allocatable :: stride(:, :)  ! (axis, slot), in bytes; 0 repeats
  end type job_t
"""
_BEGIN_JOB = [
    "type(job_t), intent(out) :: job",
    "integer, intent(in) :: slots",
    "allocate (job%address(slots), job%element(slots), job%stride(max_rank, slots), source=0_i8)",
]


def _constants(numbers: dict[str, int]) -> str:
    return block((f"integer, parameter, public :: {name} = {n}" for name, n in numbers.items()), 2)


def _setting(setting: Argument) -> str:
    kind, default = ("real(dp)", real(setting.default)) if setting.role is Role.NUMBER else ("integer(i8)", 0)
    return f"{kind} :: {setting.name} = {default}  ! {setting.about}"


def job_module() -> str:
    numbers = NUMBERS | {f"op_{name}": n for n, name in enumerate(OPERATIONS, 1)}
    numbers |= {f"at_{name}": n for n, name in enumerate(SLOTS, 1)} | {"slot_count": len(SLOTS)}
    numbers |= {
        f"role_{role.name.lower()}": role.value for role in Role if role.is_array or role is Role.CLASSES
    }
    numbers |= {f"{s.name}_{word}": n for s in _SETTINGS.values() for n, word in enumerate(s.choices)}
    members = ["integer(i8) :: operation = 0, axes = 0", "integer(i8) :: extent(max_rank) = 1"]
    how = block([*members, *map(_setting, _SETTINGS.values())], 4)
    declared = f"{_constants(numbers)}\n  type, bind(c), public :: how_t\n{how}  end type how_t\n{_TYPES}\n"
    declared += (
        "  ! Changes with anything above, so that parts from different releases find each other out.\n"
    )
    declared += _constants({"layout": zlib.crc32(declared.encode()) // 2}) + "  public :: dp, i8, begin_job\n"
    uses = ["iso_c_binding, only: i8 => c_int64_t", "frazil_constants, only: dp"]
    begin_job = procedure("subroutine", "begin_job", ["job", "slots"], _BEGIN_JOB)
    return module("frazil_job", "What the kernel is to do, and what it reports.", uses, declared, [begin_job])


def settings_class() -> str:
    """The same settings for Python."""
    text = f'"""What an operation is told besides its arrays.\n\n{ORIGIN}\n"""\n\n'
    text += "from typing import NamedTuple\n\n\nclass Settings(NamedTuple):\n"
    text += '    """The keys of the config, and the declared arguments."""\n\n'
    text += '    operation: str = ""\n    single: frozenset[str] = frozenset()  # the arrays of float32\n'
    for s in _SETTINGS.values():
        kinds = {Role.NUMBER: f"float = {float(s.default)}", Role.AXIS: "int = 0"}
        declared = f'str = "{s.choices[0]}"' if s.choices else kinds[s.role]
        text += f"    {s.name}: {declared}{f'  # {s.about}' * bool(s.about)}\n"
    return text


def run_module() -> str:
    body = ["type(job_t), intent(in) :: job", "type(tally_t), intent(inout) :: tally"]
    body += ["select case (job%how%operation)"]
    for op in OPERATIONS.values():
        arguments = "tally"
        if op in FUNCTIONS:
            given, results = (
                [f"at_{a.name}" for a in op.arrays(role)] for role in (Role.BY_LEVEL, Role.WRITTEN)
            )
            arguments = f"[{', '.join([*given, 'at_nothing'][:3])}], [{', '.join(results)}]"
        elif op.module == "functions" or not {STATUS, MESSAGE, *TERMS} <= set(op.arguments):
            raise ValueError(f"{op.name} works on a tile: give it module=, and the arguments *ON_A_TILE.")
        body += [f"case (op_{op.name})", f"  call run_{op.module}(job, {arguments})"]
    modules = dict.fromkeys(op.module for op in OPERATIONS.values())
    uses = ["frazil_job", *(f"frazil_{name}, only: run_{name}" for name in modules)]
    run = procedure("subroutine", "run", ["job", "tally"], [*body, "end select"])
    return module("frazil_run", "Runs a job on one instruction set.", uses, "  public :: run\n", [run])


def numbers_header() -> str:
    members = "".join(f"    {name.upper()} = {n},\n" for name, n in NUMBERS.items())
    names = ", ".join(f'"{name}"' for name in INSTRUCTION_SETS)
    return f"/* {ORIGIN} */\nenum {{\n{members}}};\n#define ISA_NAMES {{{names}}}\n"
