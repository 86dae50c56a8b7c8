"""The one file's face: the routines of frazil_kernel in Fortran 2008, for real64 arrays of rank 1 to 3."""

from fortran_shim.generator.fortran_faces import (
    EXPORTING,
    PUBLIC,
    ROUTINES,
    calls_module,
    dummy,
    forwarding,
    is_viewed,
    names,
)
from fortran_shim.generator.text import block, module, procedure
from frazil_coupler.declaration.arguments import Argument, Operation, Role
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
    body += [
        f"if (size(array, {n}) > 1) view%stride({n}) = {address(n)} - view%address"
        for n in range(1, rank + 1)
    ]
    return procedure("type(view_t) function", f"view_{kind[:4]}_{rank}", ["array"], body, " result(view)")


def _kind_and_rank(argument: Argument, rank: int, mask: str) -> tuple[str, int]:
    ranks = {
        Role.BY_COLUMN: rank - 1,
        Role.RESULT_MAP: rank - 1,
        Role.CLASSES: rank + 1,
        Role.NUMBER: 0,
        Role.HALO: 1,
    }
    kind = "integer" if argument in LEVELS or argument.role is Role.HALO else _REAL
    return mask if argument.role is Role.MASK else kind, 0 if argument == AIR else ranks.get(
        argument.role, rank
    )


def _dummy(argument: Argument, kind: str, rank: int) -> str:
    if not is_viewed(argument):
        return dummy(argument)
    optional = argument.optional and kind != "logical"  # which tells the two masks' routines apart
    intent = "inout" if argument.role.is_written else "in"
    return f"{kind}, intent({intent}), target{', optional' * optional} :: {argument.name}{_axes(rank)}"


def _copy_of_the_mask(rank: int) -> list[str]:
    """Some compilers warn at the address of a default logical."""
    extents = ", ".join(f"size(mask, {axis + 1})" for axis in range(rank))
    return [
        f"logical(c_bool), allocatable, target :: wet{_axes(rank)}",
        f"allocate (wet({extents}), stat=status)",
        "if (status /= 0) then",
        "  status = frazil_error",
        "  if (present(message)) message = no_memory",
        "  return",
        "end if",
        f"wet{_axes(rank)} = logical(mask, c_bool)",
    ]


def _specifics(op: Operation) -> dict[str, str]:
    texts = {}
    for rank in _RANKS:
        for mask in (_REAL,) if op in FUNCTIONS else (_REAL, "logical"):
            types = {argument.name: _kind_and_rank(argument, rank, mask) for argument in op.arguments}
            viewers = {name: f"view_{kind[:4]}_{axes}" for name, (kind, axes) in types.items()}
            body = [_dummy(argument, *types[argument.name]) for argument in op.arguments]
            call = forwarding(op, viewers)
            if mask == "logical":
                body += _copy_of_the_mask(rank)
                call = call.replace("(mask)", "(wet)")
            body += [call]
            name = f"{op.name}_{rank}_{mask[:4]}"
            texts[name] = procedure("subroutine", name, names(op.arguments), body)
    return texts


def _generic(name: str, specifics: list[str]) -> str:
    procedures = block([f"module procedure {', '.join(specifics)}"], 4)
    return f"  interface {name}\n{procedures}  end interface {name}\n"


def modules() -> dict[str, str]:
    views = {
        f"view_{kind[:4]}_{rank}": _view(kind, rank) for kind, ranks in _VIEWED.items() for rank in ranks
    }
    declared = PUBLIC
    procedures = dict(views)
    for op in ROUTINES:
        specifics = _specifics(op)
        declared += "\n" + block([f"! {op.summary}"], 2) + _generic(f"frazil_{op.name}", list(specifics))
        procedures |= specifics
    uses = [
        "iso_c_binding, only: c_bool, c_loc",
        "frazil_calls",
        "frazil_causes, only: no_memory",
        *EXPORTING,
    ]
    face = module("frazil_plain", "What a host uses.", uses, declared, procedures.values())
    return {"frazil_calls": calls_module(_HOLDING), "frazil_plain": face}
