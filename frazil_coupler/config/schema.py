"""What a model's annotations allow, for the loader and for the reference page."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from frazil_coupler.config.model import Section

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_PLURALS = {"a number": "numbers", "a whole number": "whole numbers", "a block of keys": "blocks"}
_NOUNS = {bool: "true or false", int: "a whole number", float: "a number", str: "text", NoneType: "null"}


def members(annotation: Any) -> list[Any]:
    """The alternatives of a union, or the one type, without their constraints."""
    if get_origin(annotation) is Annotated:
        return members(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [member for option in get_args(annotation) for member in members(option)]
    return [annotation]


def is_a(kind: Any, base: type) -> bool:
    """Whether the type, such as `tuple[float, ...]`, is a subclass of `base`."""
    kind = get_origin(kind) or kind
    return isinstance(kind, type) and issubclass(kind, base)


def is_list(kind: Any) -> bool:
    return is_a(kind, Sequence) and not is_a(kind, str)


def fields_of(model: type[Section]) -> dict[str, FieldInfo]:
    """A section's fields, by the names that a config uses."""
    return {field.alias or name: field for name, field in model.model_fields.items()}


def sections_in(annotation: Any) -> Iterator[type[Section]]:
    """The sections that a field may hold, directly or as items."""
    for kind in members(annotation):
        if is_a(kind, Section):
            yield kind
        elif get_origin(kind) is not Literal:
            for inner in get_args(kind):
                yield from sections_in(inner)


def noun(annotation: Any) -> str:
    """What a value of this type is, in words."""
    nouns = list(dict.fromkeys(_noun(kind) for kind in members(annotation)))
    return (", or " if any(" of " in words for words in nouns) else " or ").join(nouns)


def _noun(kind: Any) -> str:
    inner = get_args(kind)
    if get_origin(kind) is Literal:
        return " or ".join(f"`{choice}`" for choice in inner)
    if is_list(kind):
        count = f"{len(inner)} " if len(inner) > 1 and inner[-1] is not ... else ""
        each = " or ".join(dict.fromkeys(noun(item) for item in inner if item is not ...))
        if each in _PLURALS:
            return f"a list of {count}{_PLURALS[each]}"
        return f"a list of {count}values, each {each}" if each else "a list"
    if is_a(kind, Mapping) and inner:
        return f"a block of names, each with {noun(inner[1])}"
    if is_a(kind, Section) or is_a(kind, Mapping):
        return "a block of keys"
    if is_a(kind, PurePath):
        return "a path"
    return _NOUNS.get(kind) or f"a {getattr(kind, '__name__', 'value')}"


def constraints(field: FieldInfo) -> list[Any]:
    """The field's bounds and validators, with those of its items and alternatives."""

    def inside(annotation: Any) -> Iterator[Any]:
        for part in get_args(annotation):
            yield from part.metadata if isinstance(part, FieldInfo) else [part, *inside(part)]

    return [*field.metadata, *inside(field.annotation)]


def bounds(field: FieldInfo) -> str:
    """The field's range, in words; empty if it has none."""
    found = [
        f"{words} {getattr(item, name):.12g}"
        for name, words in _BOUNDS.items()
        for item in constraints(field)
        if isinstance(getattr(item, name, None), int | float)
    ]
    return " and ".join(dict.fromkeys(found))
