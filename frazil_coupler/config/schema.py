"""What a model's annotations allow, for the loader and for the reference page.

A key holds a number, text, a path, a `Literal` of words, a block, or a tuple of numbers or blocks. Each may
be optional, as `X | None`; there are no other unions.
"""

from pathlib import Path
from types import NoneType
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from frazil_coupler.config.model import Section

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_NOUNS = {int: "a whole number", float: "a number", str: "text", Path: "a path"}


def is_optional(annotation: Any) -> bool:
    return NoneType in get_args(annotation)


def kind_of(annotation: Any) -> Any:
    """The type without its constraints, and without `| None`."""
    if get_origin(annotation) is Annotated or is_optional(annotation):
        return kind_of(get_args(annotation)[0])
    return annotation


def is_section(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Section)


def is_list(kind: Any) -> bool:
    return get_origin(kind) is tuple


def section_in(annotation: Any) -> type[Section] | None:
    """The section that a key holds, directly or as its items."""
    kind = kind_of(annotation)
    if is_list(kind):
        return section_in(get_args(kind)[0])
    return kind if is_section(kind) else None


def noun(annotation: Any) -> str:
    """What a value of this type is, in words."""
    kind = kind_of(annotation)
    inner = get_args(kind)
    if is_optional(annotation):
        return f"{noun(kind)}, or null" if " of " in noun(kind) else f"{noun(kind)} or null"
    if get_origin(kind) is Literal:
        return " or ".join(f"`{choice}`" for choice in inner)
    if is_list(kind):
        count = "" if inner[-1] is ... else f"{len(inner)} "
        return f"a list of {count}{'blocks' if section_in(kind) else 'numbers'}"
    return "a block of keys" if is_section(kind) else _NOUNS[kind]


def _constraints(part: Any) -> list[Any]:
    """The bounds and validators of a field or a type, with those of its items."""
    if isinstance(part, FieldInfo):
        return [*part.metadata, *_constraints(part.annotation)]
    return [part, *(found for inner in get_args(part) for found in _constraints(inner))]


def bounds(field: FieldInfo) -> str:
    """The field's range, in words; empty if it has none."""
    found = [
        f"{words} {getattr(item, name):.12g}"
        for name, words in _BOUNDS.items()
        for item in _constraints(field)
        if isinstance(getattr(item, name, None), int | float)
    ]
    return " and ".join(dict.fromkeys(found))
