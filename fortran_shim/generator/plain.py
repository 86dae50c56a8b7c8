"""The one file's face: the routines of frazil_kernel in Fortran 2008, for real64 arrays of rank 1 to 3."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from fortran_shim.generator import fortran_faces as faces
from fortran_shim.generator.fortran_faces import dummy, forwarding, is_viewed, names
from fortran_shim.generator.text import block, module, procedure
from frazil_coupler.declaration.arguments import MESSAGE, STATUS, Argument, Operation, Role
from frazil_coupler.declaration.operations import AIR, FUNCTIONS, LEVELS

# Fortran undoes a change of the traps when the routine that made it returns, so no helper can hold them off.
_HOLDING = (
    "use ieee_exceptions",
    "type(ieee_status_type) :: hosts_status",
    "logical(selected_int_kind(9)), parameter :: off = .false.  ! 4 bytes under -fdefault-integer-8 too",
    "call ieee_get_status(hosts_status)",
    "if (ieee_support_halting(ieee_invalid)) call ieee_set_halting_mode(ieee_all, off)",
    "call ieee_set_status(hosts_status)",
)
_REAL = "real(dp)"
_RANKS = (1, 2, 3)
_VIEWED = {_REAL: range(5), "integer": range(3), "logical(c_bool)": _RANKS}
_ELEMENTS = {
    _REAL: "real64_element",
    "integer": "merge(int32_element, int64_element, storage_size(array) == 32)",
    "logical(c_bool)": "int8_element",
}


class Dummy(NamedTuple):
    kind: str
    rank: int
    optional: bool


def _axes(rank: int) -> str:
    return f"({', '.join(':' * rank)})" if rank else ""


def _view(kind: str, rank: int) -> str:
    def address(axis: int) -> str:
        index = ", ".join("2" if n == axis else "1" for n in range(1, rank + 1))
        return f"transfer(c_loc(array{f'({index})' * bool(rank)}), 0_i8)"

    body = [f"{kind}, intent(in), target, optional :: array{_axes(rank)}", "view = view_t()"]
    body += ["if (.not. present(array)) return", f"view%element = {_ELEMENTS[kind]}", f"view%rank = {rank}"]
    body += [f"view%extent(:{rank}) = shape(array)", "if (size(array) == 0) return"] * bool(rank)
    body += [f"view%address = {address(0)}"]
    for n in range(1, rank + 1):
        body += [f"if (size(array, {n}) > 1) view%stride({n}) = {address(n)} - view%address"]
    return procedure("type(view_t) function", f"view_{kind[:4]}_{rank}", ["array"], body, " result(view)")


def _mask_copier(rank: int) -> str:
    """Some compilers warn at the address of a default logical."""
    extents = ", ".join(f"size(mask, {axis + 1})" for axis in range(rank))
    body = [
        f"logical, intent(in) :: mask{_axes(rank)}",
        f"logical(c_bool), allocatable, intent(out) :: wet{_axes(rank)}",
        *_declarations((STATUS, MESSAGE), {}),
        f"allocate (wet({extents}), stat=status)",
        f"if (status == 0) wet{_axes(rank)} = logical(mask, c_bool)",
        "if (status /= 0) status = frazil_error",
        "if (status /= 0 .and. present(message)) message = no_memory",
    ]
    return procedure("subroutine", f"copy_mask_{rank}", ["mask", "wet", "status", "message"], body)


def _usual(argument: Argument, rank: int) -> Dummy:
    """For fields of that rank."""
    ranks = {Role.BY_COLUMN: rank - 1, Role.RESULT_MAP: rank - 1, Role.CLASSES: rank + 1}
    rank = 0 if argument == AIR else (ranks | {Role.NUMBER: 0, Role.HALO: 1}).get(argument.role, rank)
    kind = "integer" if argument in LEVELS or argument.role is Role.HALO else _REAL
    return Dummy(kind, rank, argument.optional)


def _forms(op: Operation) -> Iterator[dict[str, Dummy]]:
    """The viewed arguments of each specific routine. What tells two of them apart cannot be optional."""
    for rank in (0, *_RANKS) if op in FUNCTIONS else _RANKS:
        choices = {a.name: [_usual(a, rank)] for a in op.arguments if is_viewed(a)}
        if op not in FUNCTIONS:
            choices["mask"] += [Dummy("logical", rank, False)]
            choices["halo"] += [Dummy("integer", 2, False)]
        elif rank:
            for a in op.arrays(Role.BY_LEVEL):
                choices[a.name] += [Dummy(_REAL, rank if a == AIR else 0, False)]
        for dummies in itertools.product(*choices.values()):
            if max(dummies[0].rank, dummies[1].rank) == rank:  # scalars alone make no array
                yield dict(zip(choices, dummies, strict=True))


def _declarations(arguments: Iterable[Argument], form: Mapping[str, Dummy]) -> list[str]:
    """One line for all of a type."""
    lines = defaultdict(list)
    for a in arguments:
        if a.name in form:
            kind, rank, optional = form[a.name]
            intent = "inout" if a.role.is_written else "in"
            lines[f"{kind}, intent({intent}), target{', optional' * optional}"].append(a.name + _axes(rank))
        else:
            lines[dummy(a).partition(" ::")[0]].append(a.name)
    return [f"{kind} :: {', '.join(listed)}" for kind, listed in lines.items()]


def _specific(op: Operation, name: str, form: dict[str, Dummy]) -> str:
    body = _declarations(op.arguments, form)
    views = {key: f"view_{kind[:4]}_{rank}({key})" for key, (kind, rank, _) in form.items()}
    # gfortran computes with the undefined bounds of an absent array that is passed on, and -ftrapv aborts.
    guarded = [key for key, (_, rank, optional) in form.items() if rank and optional]
    body += [f"type(view_t) :: {', '.join(f'{key}_' for key in guarded)}"] * bool(guarded)
    if "mask" in form and form["mask"].kind == "logical":
        rank = form["mask"].rank
        body += [f"logical(c_bool), allocatable, target :: wet{_axes(rank)}"]
        body += [f"call copy_mask_{rank}(mask, wet, status, message)", "if (status /= 0) return"]
        views["mask"] = f"view_logi_{rank}(wet)"
    body += [f"if (present({key})) {key}_ = {views[key]}" for key in guarded]
    views |= {key: f"{key}_" for key in guarded}
    call = forwarding(op, (views.get(a.name, a.name) for a in op.arguments))
    return procedure("subroutine", name, names(op.arguments), [*body, call])


def modules() -> dict[str, str]:
    procedures = [_view(kind, rank) for kind, ranks in _VIEWED.items() for rank in ranks]
    procedures += map(_mask_copier, _RANKS)
    declared = faces.PUBLIC
    for op in faces.ROUTINES:
        forms = {f"{op.name}_{n}": form for n, form in enumerate(_forms(op), 1)}
        procedures += [_specific(op, name, form) for name, form in forms.items()]
        declared += "\n" + block([f"! {op.summary}", f"interface frazil_{op.name}"], 2)
        declared += block([f"  module procedure {', '.join(forms)}", f"end interface frazil_{op.name}"], 2)
    uses = ["iso_c_binding, only: c_bool, c_loc", "frazil_calls", "frazil_causes, only: no_memory"]
    face = module("frazil_plain", "What a host uses.", uses + faces.SOURCES, declared, procedures)
    return {"frazil_calls": faces.calls_module(_HOLDING), "frazil_plain": face}
