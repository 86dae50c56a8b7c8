"""The C header, and the Fortran behind it."""

from fortran_shim.generator import c_structures
from fortran_shim.generator.c_structures import Member
from fortran_shim.generator.text import ORIGIN, block, module, procedure
from frazil_coupler.declaration.arguments import Argument, Operation, Role
from frazil_coupler.declaration.numbers import STATUSES
from frazil_coupler.declaration.operations import AIR, EXPORT, FUNCTIONS, MASK, RECEIVER, STEP, TERMS
from frazil_coupler.teos10.constants import cp0

_POSITIONAL = [STEP, EXPORT, *(op for op in FUNCTIONS if op.in_fortran)]
_LEFT_OUT = TERMS + RECEIVER
# The bits of `options`, each of which picks a word's second choice.
_OPTIONS = {"method": "POLY", "top": "TOP_LAST", "mode": "HEAT_ONLY"}

_HEADER = f"""/* The frazil step and the freezing functions of TEOS-10, for C and C++.
 * No Python, no MPI; safe from threads. {ORIGIN}
 *
 * Arrays are contiguous doubles, in g/kg, degC, J/kg and dbar. A mask is nonzero where wet, or NULL.
 * Every function returns a status. `message` is NULL, or has room for FRAZIL_MESSAGE_SIZE characters; an
 * index in it counts from 1, and has the fastest axis first. Slopes with pressure are per Pa.
 */
#ifndef FRAZIL_KERNEL_H
#define FRAZIL_KERNEL_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {{
#endif

#define FRAZIL_CP0 {cp0!r} /* J/(kg K): h_pot_bulk is FRAZIL_CP0 * CT where there is no ice */
#define FRAZIL_MESSAGE_SIZE {c_structures.MESSAGE_SIZE}

/* After FRAZIL_ERROR nothing has been written; after FRAZIL_INVALID_CELLS, all the valid cells have. */
enum {{ {", ".join(f"FRAZIL_{name.upper()} = {n}" for n, name in enumerate(STATUSES))} }};

/* Options, to be combined with |. 0 is the exact method, the top level first, and brine rejection. */
enum {{ {", ".join(f"FRAZIL_{name} = {1 << n}" for n, name in enumerate(_OPTIONS.values()))} }};
"""


def _parameter(argument: Argument) -> Member:
    if argument.role is Role.NUMBER or argument == AIR:
        return Member(argument.name, "double ", "real(c_double)", about=argument.about)
    pointer = f"{'const ' * (not argument.role.is_written)}double *"
    return Member(argument.name, pointer, "type(c_ptr)", about=argument.about)


def _signature(op: Operation) -> tuple[list[Member], list[Member]]:
    """The parameters, and the members of the structure that holds the optional ones."""
    given = [a for a in op.arguments if (a.role.is_array or a.role is Role.NUMBER) and a not in _LEFT_OUT]
    given.sort(key=lambda a: op in FUNCTIONS and a.role.is_written)
    members = [_parameter(a) for a in given if a.optional and a not in (MASK, AIR)]
    sizes = ("outer", "levels", "inner") if op is EXPORT else ("n",)
    parameters = [Member(name, "size_t ", "integer(c_size_t)") for name in sizes]
    parameters += [parameter for parameter in map(_parameter, given) if parameter not in members]
    if any(a.role is Role.WORD for a in op.arguments):
        parameters.append(Member("options", "int ", "integer(c_int)"))
    if members:
        parameters.append(Member("results", f"const frazil_{op.name}_results *", "type(c_ptr)"))
    if op not in FUNCTIONS:
        parameters.append(Member("message", "char *", "type(c_ptr)"))
    return parameters, members


def header() -> str:
    text = _HEADER
    for op in _POSITIONAL:
        parameters, members = _signature(op)
        summary = op.summary
        if members:
            text += "\n/* Start from zeros: pointers that are NULL are skipped. */"
            text += c_structures.structure(f"{op.name}_results", members)
            summary += " Fields are [outer][levels][inner], and maps [outer][inner]. `results` may be NULL."
        prototype = f"int frazil_{op.name}({', '.join(p.c + p.name for p in parameters)});"
        text += c_structures.declared(summary, prototype)
    return text + c_structures.header() + "\n#ifdef __cplusplus\n}\n#endif\n#endif\n"


def _passed(argument: Argument, name: str, op: Operation) -> str:
    if argument in _LEFT_OUT:
        return f'"{argument.choices[0]}"' if argument.choices else "view_t()"
    if argument.role is Role.WORD:
        words = ", ".join(f'"{word:9}"' for word in argument.choices[1::-1]).replace(
            " ", "\N{NO-BREAK SPACE}"
        )
        return f"merge({words}, btest(options, {list(_OPTIONS).index(name)}))"
    if argument.role is Role.NUMBER or argument == AIR:
        return f"scalar(c_loc({name}), {f'is_given({name})' if argument.positive else '.true.'})"
    if argument.role.is_array:
        extent = "[inner, outer]" if argument.role is Role.RESULT_MAP else "[inner, levels, outer]"
        return f"dense({name}, {extent if op is EXPORT else '[n]'}, .{str(argument.optional).lower()}.)"
    return {Role.STATUS: "status", Role.MESSAGE: "text", Role.AXIS: "2" if op is EXPORT else "1"}[
        argument.role
    ]


def _function(op: Operation) -> str:
    parameters, members = _signature(op)
    body = [f"{p.fortran}, value, target :: {p.name}" for p in parameters] + [
        f"character({c_structures.MESSAGE_SIZE}) :: text"
    ]
    if members:
        body += ["type, bind(c) :: members_t"]
        body += [f"  {m.fortran} :: {m.name} = {'c_null_ptr' if '*' in m.c else 0}" for m in members]
        body += [
            "end type members_t",
            "type(members_t), target :: zeros",
            "type(members_t), pointer :: given",
        ]
        body += ["given => zeros", "if (c_associated(results)) call c_f_pointer(results, given)"]
    inside = {member.name for member in members}
    given = [a for a in op.arguments if a.role is not Role.BLOCK]
    passed = ", ".join(f"{a.name}={_passed(a, 'given%' * (a.name in inside) + a.name, op)}" for a in given)
    body += [f"call call_{op.name}({passed}{', origin=0' * (op not in FUNCTIONS)})"]
    body += ["call hand_over(text, message)"] * (op not in FUNCTIONS)
    binding = f' result(status) bind(c, name="frazil_{op.name}")'
    return procedure("integer(c_int) function", f"c_{op.name}", [p.name for p in parameters], body, binding)


def module_text() -> str:
    names = [op.name for op in _POSITIONAL] + [c_structures.name_of(op) for op in c_structures.OPERATIONS]
    public = block([f"public :: {', '.join(f'c_{name}' for name in names)}"], 2) + c_structures.types()
    procedures = [*map(_function, _POSITIONAL), *c_structures.procedures()]
    uses = ["iso_c_binding", "frazil_c_views", "frazil_calls", "frazil_config", "frazil_job"]
    return module("frazil_c_interface", "The functions of frazil_kernel.h.", uses, public, procedures)
