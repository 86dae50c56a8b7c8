"""The routines that Fortran hosts call, and what they say of an invalid cell. It must not need pydantic."""

from collections.abc import Iterable, Iterator

from fortran_shim.generator.text import ORIGIN, array, block, module, procedure, quoted, real, versioned
from frazil_coupler.declaration import causes, shim
from frazil_coupler.declaration.arguments import Argument, Operation, Role
from frazil_coupler.declaration.numbers import STATUSES
from frazil_coupler.declaration.operations import EXPORT, FUNCTIONS, OPERATIONS

ROUTINES = [op for op in OPERATIONS.values() if op.in_fortran]
_BLOCKS = {a.name: a for op in ROUTINES for a in op.arguments if a.role is Role.BLOCK}
_PUBLIC = ["cp0", *STATUSES, *_BLOCKS, "properties_potential", *(op.name for op in ROUTINES)]
PUBLIC = block([f"public :: {', '.join(f'frazil_{name}' for name in _PUBLIC)}"], 2)
# The modules that hold the rest of those names.
SOURCES = [f"frazil_{s}" for s in ("config", "constants, only: frazil_cp0 => cp0", "elemental_single", "job")]
TYPES = {
    Role.WORD: "character(*), intent(in)",
    Role.AXIS: "integer, intent(in)",
    Role.STATUS: "integer, intent(out)",
    Role.MESSAGE: "character(*), intent(out)",
}
# The statements that keep a host's floating-point state: a `use`, those before the work, and the one after.
_BY_THE_LIBRARY = (
    "use frazil_machine",
    "type(host_state_t) :: hosts_state",
    "call enter_default_arithmetic(hosts_state)",
    "call restore_arithmetic(hosts_state)",
)


def names(arguments: Iterable[Argument]) -> list[str]:
    return [argument.name for argument in arguments]


def dummy(argument: Argument) -> str:
    """Arrays may have any type and rank, and numbers any type: they are checked when the call runs."""
    if argument.role is Role.BLOCK:
        name = argument.name
        return f"type(frazil_{name}), intent(in), optional :: {name}  ! the config's {argument.about}"
    anything, axes = ("class(*)", "") if argument.role is Role.NUMBER else ("type(*)", "(..)")
    intent = "inout" if argument.role.is_written else "in"
    kind = TYPES.get(argument.role, f"{anything}, intent({intent}), target")
    about = "; ".join(filter(None, [argument.about, " or ".join(f'"{word}"' for word in argument.choices)]))
    return (
        f"{kind}{', optional' * argument.optional} :: {argument.name}{axes * is_viewed(argument)}  ! {about}"
    )


def is_viewed(argument: Argument) -> bool:
    return argument.role not in TYPES and argument.role is not Role.BLOCK


def passed(argument: Argument) -> str:
    viewer = "number" if argument.role is Role.NUMBER else "view" if argument.optional else "needed"
    return f"{viewer}({argument.name})" if is_viewed(argument) else argument.name


def forwarding(op: Operation, arguments: Iterable[str]) -> str:
    """A face's call of the shared routine."""
    return f"call call_{op.name}({', '.join(arguments)}{', origin=1' * (op not in FUNCTIONS)})"


def _requests(op: Operation) -> Iterator[str]:
    lead = op.arrays(Role.WRITTEN)[0] if op in FUNCTIONS else op.arguments[0]
    axis = ", vertical_axis" * ("vertical_axis" in names(op.arguments))
    yield f'call begin(request, op_{op.name}, "{lead.name}", {lead.name}, {int(not op.scalars)}{axis})'
    if op.together:
        given = ", ".join(f"{name}%element" for name in op.together)
        listed = quoted(f"{', '.join(op.together[:-1])} and {op.together[-1]}")
        yield f"call require_together(request, [{given}], {listed})"
    for a in sorted(op.arguments, key=lambda a: a.role is not Role.BLOCK):
        named, setting = f'request, "{a.name}", {a.name}', f"request%job%how%{a.name}"
        if a.role.is_array:
            yield f"call add({named}, at_{a.name}, role_{a.role.name.lower()})"
        elif a.role is Role.BLOCK:
            yield f"call read_{a.name}(request, {a.name})"
        elif a.role is Role.CLASSES:
            yield f"call add_classes({named})"
        elif a.role is Role.WORD:
            yield f"call choose({named}, [character(24) :: {', '.join(map(quoted, a.choices))}], {setting})"
        elif a.role is Role.NUMBER:
            yield f"call read_number({named}, .{str(a.positive).lower()}., {quoted(a.about)}, {setting})"
    if op is EXPORT:
        yield "call require_receiver(request)"
    if op not in FUNCTIONS:
        yield "call lay_tile(request, halo, origin)"


def calls_module(holding: tuple[str, ...] = _BY_THE_LIBRARY) -> str:
    use, *before, after = holding

    def routine(op: Operation) -> str:
        origin = ["origin"] * (op not in FUNCTIONS)
        body = [use]
        body += [f"type(view_t), intent(in) :: {a.name}" if is_viewed(a) else dummy(a) for a in op.arguments]
        body += ["integer, intent(in) :: origin  ! the index of the first level" for _ in origin]
        body += ["type(request_t), target :: request", *before, *_requests(op)]
        body += ["call finish(request, status, message)", after]
        return procedure("subroutine", f"call_{op.name}", names(op.arguments) + origin, body)

    uses = [f"frazil_{name}" for name in ("config", "job", "outcome", "requests", "settings", "tile")]
    summary = "What every face does with its arguments. Traps are held off, and the flags are put back."
    return module("frazil_calls", summary, uses, _public("call"), map(routine, ROUTINES))


def _public(prefix: str) -> str:
    return block([f"public :: {', '.join(f'{prefix}_{op.name}' for op in ROUTINES)}"], 2)


def kernel_module(blocks: object) -> str:
    """The routines have a module of their own, whose name changes with them and with `blocks`."""
    routines = []
    for op in ROUTINES:
        body = [*map(dummy, op.arguments), forwarding(op, map(passed, op.arguments))]
        routine = procedure("subroutine", f"frazil_{op.name}", names(op.arguments), body)
        routines.append(block([f"! {op.summary}"], 2) + routine)
    inner = versioned("frazil", repr(blocks) + "\n".join(routines))
    uses = ["frazil_calls", "frazil_config", "frazil_descriptors"]
    text = module(inner, "The routines of frazil_kernel.", uses, _public("frazil"), routines)
    summary = "The frazil step and TEOS-10's freezing functions, with no Python and no MPI. Safe in threads."
    return f"{text}\n{module('frazil_kernel', summary, [inner, *SOURCES], PUBLIC)}"


def causes_module() -> str:
    rows = [(field, limits) for limits in causes.LIMITS for field in limits.fields]
    public = "parameter, public"
    slots = [f"at_{field}".replace("at_w_classes", "slot_count + 1") for field, _ in rows]
    declared = array(f"integer, {public}", "limited", slots)
    for side in ("low", "high"):
        declared += array(f"real(dp), {public}", side, (real(getattr(limits, side)) for _, limits in rows))
    for n, side in enumerate(("fill_from", "fill_to")):
        declared += array(f"real(dp), {public}", side, (real(pair[n]) for pair in causes.FILL_MAGNITUDES))
    for side in ("below", "above"):
        texts = ", ".join(quoted(getattr(limits, side) or limits.below) for _, limits in rows)
        declared += block([f"character(*), {public} :: {side}(*) = [character(200) :: {texts}]"], 2)
    for name in (name for name, text in vars(causes).items() if isinstance(text, str) and name[0] != "_"):
        declared += block([f"character(*), {public} :: {name.lower()} = {quoted(getattr(causes, name))}"], 2)
    return module("frazil_causes", str(causes.__doc__), ["frazil_job"], declared)


def shim_bindings() -> str:
    return block([f"! {ORIGIN}", *(f"procedure :: {r.name} => component_{r.name}" for r in shim.ROUTINES)], 4)


def shim_routines() -> str:
    text = f"  ! {ORIGIN}\n"
    for routine in shim.ROUTINES:
        arrays = [argument for argument in routine.arguments if argument.role not in TYPES]
        words, views = quoted(" ".join([routine.name, *names(arrays)])), ", ".join(map(passed, arrays))
        body = ["class(frazil_component), intent(inout) :: self", *map(dummy, routine.arguments)]
        body += [f"call ask(self, {words}, [{views}], status, message)"]
        code = procedure("subroutine", f"component_{routine.name}", ["self", *names(routine.arguments)], body)
        text += "\n" + block([f"! {routine.summary}"], 2) + code
    return text
