"""A Fortran host that calls each routine in the tables of docs/fortran.md, in each form that they promise."""

import itertools
import re

from launch import ROOT

from frazil_coupler.declaration.arguments import Role
from frazil_coupler.declaration.operations import FUNCTIONS, OPERATIONS

EXTENTS = (3, 4, 5)
# Supercooled water, and settings that suit it. Other numbers are 1/2.
VALUES = {"SA": 34.5, "SA_bulk": 34.5, "CT": -2.5, "t": -2.5, "h_pot_bulk": -1e4, "p": 50, "rho": 1028}
VALUES |= {"w_Ih": 1e-3, "w_classes": 1e-3, "cell_mass": 1e4, "dt": 60, "memory": 0, "dissipation": 1e-8}
VALUES |= {"friction_velocity": 1e-3, "heat_of_fusion": 3.34e5}
KEYS = {"host": "density=1027d0", "crystals": "radius=[5d-4]", "growth": "seed_radius=5d-4"}


def routines():
    """Each routine's name, the arguments that it needs, and those that the page says it may take."""
    page = (ROOT / "docs/fortran.md").read_text()
    words = re.compile(r"`(\w+)`").findall
    of_all, of_tiles = re.search(r"(?s)All routines take(.*?)first table also take(.*?)\.\s", page).groups()
    for name, needed, rest in re.findall(r"(?m)^\| `frazil_(\w+)\((.*?)\)` \|(.*)\|$", page):
        optional = words(of_all + of_tiles * ("|" in rest) + rest.rpartition("|")[2])
        needed = needed.split(", ")
        yield name, needed, [word for word in dict.fromkeys(optional) if word not in needed]


def _variable(argument, rank, form):
    """Its type, its shape and its value. `form` holds the types and shapes that are not the usual ones."""
    name, role, shape = argument.name, argument.role, EXTENTS[:rank]
    if role is Role.WORD:
        return "character(24)", (), repr(form.get(name, argument.choices[0]))
    if role is Role.BLOCK:
        return f"type(frazil_{name})", (), f"frazil_{name}({KEYS[name]})"
    if role in (Role.STATUS, Role.AXIS, Role.MESSAGE):
        return ("character(200)", (), "''") if role is Role.MESSAGE else ("integer", (), rank)
    if role is Role.HALO:
        return "integer", form[name], f"0; halo({', '.join('1' * len(form[name]))}) = 1"
    if role is Role.MASK:
        return form[name], shape, ".true." if form[name] == "logical" else 1
    shapes = {
        Role.BY_COLUMN: shape[:-1],
        Role.RESULT_MAP: shape[:-1],
        Role.CLASSES: (*shape, 1),
        Role.NUMBER: (),
    }
    shape = form.get(name, shapes.get(role, shape))
    if name.endswith("_level"):
        return "integer", shape, 1 if name == "first_level" else 3
    return "double precision", shape, f"{VALUES.get(name, 0.5):e}".replace("e", "d")


def _forms(operation, rank):
    if operation not in FUNCTIONS:
        pairs = itertools.product(["logical", "double precision"], [(rank,), (2, rank)])
        return [{"mask": mask, "halo": halo} for mask, halo in pairs] * (rank > 0)
    inputs = [argument.name for argument in operation.arrays(Role.BY_LEVEL)]
    shapes = dict.fromkeys(itertools.product([EXTENTS[:rank], ()], repeat=len(inputs)))
    return [dict(zip(inputs, each, strict=True)) for each in shapes if any(each[:2]) or not rank]


def _call(operation, needed, optional, rank, form):
    """It prints the status, and by how much the sum of each argument that it may write has changed."""
    arguments = [operation.by_name[name] for name in needed + optional]
    variables = {argument.name: _variable(argument, rank, form) for argument in arguments}
    lines = [
        f"{kind} :: {name}" + f"({', '.join(map(str, shape))})" * bool(shape)
        for name, (kind, shape, _) in variables.items()
    ]
    lines += [f"{name} = {value}" for name, (_, _, value) in variables.items()]
    lines += [f"call frazil_{operation.name}( &", *(f"{name}, &" for name in needed)]
    lines += [f"{name}={name}, &" for name in optional]
    lines[-1] = lines[-1].replace(", &", ")")
    label = f"{operation.name} {rank} {[*form.values()]} {len(optional)}"
    lines += [f'print "(a, \'|\', i0, *(es25.16e3))", &\n"{label}", status &']
    written = [argument.name for argument in arguments if argument.role.is_written]
    lines += [f", sum([{name} - ({variables[name][2]})]) &" for name in written]
    return "\n".join(lines).removesuffix(" &")


def host():
    """Each form with all its optional arguments, each rank with none, and each choice of a word alone."""
    calls = []
    for (name, needed, optional), rank in itertools.product(routines(), range(4)):
        forms = _forms(OPERATIONS[name], rank)
        calls += [_call(OPERATIONS[name], needed, optional, rank, form) for form in forms]
        calls += [_call(OPERATIONS[name], needed, [], rank, form) for form in forms[:1]]
    for name, needed, optional in routines():
        operation = OPERATIONS[name]
        for word in optional:
            forms = [{word: choice} for choice in operation.by_name[word].choices]
            calls += [_call(operation, needed, [word], 1, form) for form in forms]
    main = "".join(f"call form_{n}()\n" for n in range(len(calls)))
    contained = "".join(f"subroutine form_{n}()\n{call}\nend subroutine\n" for n, call in enumerate(calls))
    return f"use frazil_kernel\nimplicit none\n{main}contains\n{contained}end\n"


def results(output):
    """The status and the sums of each call."""
    rows = {call: numbers.split() for call, numbers in (line.split("|") for line in output.splitlines())}
    return {call: (int(status), [*map(float, sums)]) for call, (status, *sums) in rows.items()}
