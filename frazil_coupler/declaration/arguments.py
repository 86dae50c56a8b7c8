"""The words in which operations and routines are declared."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple


class Role(Enum):
    """What an argument is. Those up to RESULT_MAP are arrays, and have a slot in a job."""

    READ = auto()  # real, of the fields' shape
    CHANGED = auto()  # the same, read and written
    WRITTEN = auto()  # the same, only written
    BY_LEVEL = auto()  # read: of the fields' shape, or a scalar, a profile or a map. In doubt, a profile
    MASK = auto()  # the same, but in doubt a map
    BY_COLUMN = auto()  # read: a map or a scalar
    TABLE = auto()  # read: contiguous real64, with no axis of the fields
    RESULT_MAP = auto()  # real, written: one value a column
    CLASSES = auto()  # a CHANGED field for each size class; in Fortran and C, one array with one more axis
    NUMBER = auto()
    HALO = auto()
    BLOCK = auto()  # a block of the config, as a derived type; `about` is its key
    WORD = auto()  # one of `choices`, of which the first is the default
    AXIS = auto()
    STATUS = auto()
    MESSAGE = auto()

    @property
    def is_array(self) -> bool:
        return self.value <= Role.RESULT_MAP.value

    @property
    def is_field(self) -> bool:
        return self.value <= Role.WRITTEN.value or self is Role.CLASSES

    @property
    def is_written(self) -> bool:
        return self in (Role.CHANGED, Role.WRITTEN, Role.RESULT_MAP, Role.CLASSES)


class Argument(NamedTuple):
    """One argument. Its name is its keyword, and the name of its slot or setting in a job."""

    name: str
    role: Role
    about: str = ""  # its unit and meaning
    optional: bool = False
    choices: tuple[str, ...] = ()
    default: float = 0.0  # of a NUMBER
    positive: bool = False  # a NUMBER must be above 0, not just 0 or more
    known_as: str = ""  # in messages, if not by its name

    @property
    def label(self) -> str:
        return self.known_as or self.name


@dataclass(frozen=True, eq=False)
class Routine:
    """Something that a Fortran host calls. The arguments are in order: add new ones at the end."""

    name: str
    summary: str
    arguments: tuple[Argument, ...]


@dataclass(frozen=True, eq=False)
class Operation(Routine):
    """Something that the engines do. Its routine in the module frazil_kernel is frazil_NAME."""

    module: str = "functions"  # in frazil_coupler/physics/ and fortran_shim/kernel/vector/tiles/
    inner: tuple[Argument, ...] = ()  # what the component gives besides
    together: tuple[str, ...] = ()  # a number, then arrays that need it and each other
    in_fortran: bool = True
    scalars: bool = False  # whether Fortran may pass single cells

    @cached_property
    def on_columns(self) -> bool:
        return any(argument.role is Role.AXIS and not argument.optional for argument in self.arguments)

    @cached_property
    def by_name(self) -> dict[str, Argument]:
        return {argument.name: argument for argument in self.arguments + self.inner}

    def arrays(self, *roles: Role) -> list[Argument]:
        """All its arrays, or those that have one of these roles."""
        arrays = [argument for argument in self.arguments + self.inner if argument.role.is_array]
        return [argument for argument in arrays if not roles or argument.role in roles]


def optional(*arguments: Argument) -> tuple[Argument, ...]:
    return tuple(argument._replace(optional=True) for argument in arguments)


STATUS = Argument("status", Role.STATUS)
MESSAGE = Argument("message", Role.MESSAGE, optional=True)
