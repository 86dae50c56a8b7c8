"""Fill a model from a tree, one section at a time, so that every fault has its line and its cause."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path, PurePath
from types import NoneType
from typing import Any, Literal, TypeVar, get_args, get_origin

import pydantic

from frazil_coupler.config import scalars, schema
from frazil_coupler.config.model import Section
from frazil_coupler.config.text import Fault
from frazil_coupler.config.tree import Node, fold

Model = TypeVar("Model", bound=Section)

_READERS = {bool: scalars.switch, int: scalars.whole_number, float: scalars.number}
_RANGE_ERRORS = ("greater_than", "greater_than_equal", "less_than", "less_than_equal")


@dataclass(frozen=True)
class _Place:
    """A value's dotted name, and the line of its key."""

    name: str
    line: int | None

    def inside(self, part: object, key: Node) -> "_Place":
        name = f"{self.name}[{part}]" if isinstance(part, int) else f"{self.name}.{part}".lstrip(".")
        return _Place(name, key.line)

    def fault(self, cause: str) -> Fault:
        return Fault(self.line, f"{self.name}: {cause}" if self.name else cause)


def bind(model: type[Model], root: Node, folder: Path) -> Model:
    """The model that the tree describes. Relative paths start from `folder`."""
    return _Binder(model, folder).section(model, root, _Place("", root.line))


@dataclass(frozen=True)
class _Binder:
    top: type[Section]
    folder: Path

    def section(self, model: type[Model], node: Node, place: _Place) -> Model:
        fields = schema.fields_of(model)
        names = {fold(name): name for name in fields} | {name: name for name in fields}
        values: dict[str, Any] = {}
        seen: dict[str, Node] = {}
        for key, item in () if node.is_null else node.value:
            name = names.get(key.value) or names.get(fold(key.value))
            if name is None:
                raise _Place(place.name, key.line).fault(self._unknown_key(str(key.value), model))
            inner = place.inside(name, key)
            _refuse_repeat(seen, name, key, inner)
            values[name] = self.value(fields[name].annotation, item, inner)
        try:
            return model.model_validate(values)
        except pydantic.ValidationError as error:
            raise _explain(error, model, node, place) from None

    def value(self, annotation: Any, node: Node, place: _Place) -> Any:
        kinds = sorted(schema.members(annotation), key=lambda kind: _misfit(kind, node))
        faults: list[Fault] = []
        for kind in kinds:
            try:
                return self._as(kind, node, place)
            except scalars.WrongKind:
                continue
            except ValueError as error:
                # What begins like a number is best explained as one.
                faults.insert(0 if kind in (int, float) else len(faults), place.fault(str(error)))
            except Fault as fault:
                faults.append(fault)
        expected = schema.noun(annotation)
        if not faults:
            raise place.fault(f"expected {expected}, but found {_found(node)}.{_advice(kinds, node)}")
        if len(set(kinds) - {NoneType}) > 1 and not (node.is_block or node.is_list):
            raise Fault(faults[0].line, f"{faults[0].cause} It takes {expected}.")
        raise _unknown_variant(kinds, node, place) or faults[0]

    def _as(self, kind: Any, node: Node, place: _Place) -> Any:
        inner = get_args(kind)
        if schema.is_a(kind, Section):
            if isinstance(node.value, kind):
                return node.value
            if node.is_block or node.is_null:
                return self.section(kind, node, place)
        elif node.is_block:
            if kind is Any or schema.is_a(kind, Mapping):
                return self._mapping(inner or (Any, Any), node, place)
        elif node.is_list:
            if kind is Any or schema.is_list(kind):
                return self._list(inner or (Any,), node, place)
        elif get_origin(kind) is Literal and (not node.is_null or fold(node.value) in map(fold, inner)):
            return scalars.choice(node.value, inner)
        elif node.is_null:
            if kind in (NoneType, Any):
                return None
            if kind is str and node.value:
                return node.value
        elif kind in _READERS:
            return _READERS[kind](node.value)
        elif schema.is_list(kind) and inner[1:] in ((), (...,)) and not any(schema.sections_in(kind)):
            return [self.value(inner[0] if inner else Any, node, place)]  # one value needs no brackets
        elif schema.is_a(kind, PurePath):
            return scalars.path(node.value, self.folder)
        elif not (kind is NoneType or schema.is_list(kind) or schema.is_a(kind, Mapping)):
            return node.value  # text, or a type that pydantic reads
        raise scalars.WrongKind

    def _mapping(self, kinds: tuple[Any, ...], node: Node, place: _Place) -> dict[Any, Any]:
        values = {}
        seen: dict[Any, Node] = {}
        for key, item in node.value:
            name = self.value(kinds[0], key, _Place(place.name, key.line))
            inner = place.inside(str(name), key)
            _refuse_repeat(seen, name, key, inner)
            values[name] = self.value(kinds[1], item, inner)
        return values

    def _list(self, kinds: tuple[Any, ...], node: Node, place: _Place) -> list[Any]:
        if len(kinds) == 1 or kinds[-1] is ...:
            kinds = kinds[:1] * len(node.value)
        if len(kinds) != len(node.value):
            raise ValueError(
                f"needs {len(kinds)} values, but has {len(node.value)}. "
                "Commas part the values; decimals take a point."
            )
        return [
            self.value(kind, item, place.inside(index, item))
            for index, (kind, item) in enumerate(zip(kinds, node.value, strict=True))
        ]

    def _unknown_key(self, key: str, model: type[Section]) -> str:
        valid = list(schema.fields_of(model))
        cause = f"unknown key `{key[:60]}`."
        if glued := re.fullmatch(r"(\w+) *[:=](.+)", key):
            return f"{cause} Write `{glued[1]}: {glued[2].strip()}`, with a colon and then a space."
        if fold(key.partition(".")[0]) in map(fold, valid):
            block, _, inner = key.partition(".")
            return f"{cause} Write `{block}:`, and indent `{inner[:60]}` on a line below it."
        homes = dict.fromkeys(home for home, name in _all_keys(self.top) if fold(name) == fold(key))
        if homes:
            where = " or ".join(f"under `{home}`" if home else "at the top level" for home in homes)
            cause += f" It belongs {where}: check the indentation."
        return f"{cause} The nearest valid key is `{scalars.nearest(key, valid)}` (of {', '.join(valid)})."


def _all_keys(model: type[Section], above: tuple[tuple[type, str], ...] = ()) -> Iterator[tuple[str, str]]:
    for name, field in schema.fields_of(model).items():
        yield ".".join(step for _, step in above), name
        if (model, name) not in above:
            for section in schema.sections_in(field.annotation):
                yield from _all_keys(section, (*above, (model, name)))


def _refuse_repeat(seen: dict[Any, Node], name: Any, key: Node, place: _Place) -> None:
    if name in seen:
        first = f"on line {seen[name].line}" if key.line else f"as `{seen[name].value}`"
        raise place.fault(f"this key is repeated: it was already given {first}. Keep one of the two.")
    seen[name] = key


def _tags(kind: Any) -> dict[str, tuple[Any, ...]]:
    """A section's choices, which tell it from the others in a union."""
    fields = schema.fields_of(kind).items() if schema.is_a(kind, Section) else ()
    return {name: get_args(f.annotation) for name, f in fields if get_origin(f.annotation) is Literal}


def _misfit(kind: Any, node: Node) -> tuple[int, int]:
    """The order in which to try a union's types: the narrowest, or the section most like the block, first."""
    if schema.is_a(kind, Section) and node.is_block:
        given = [(node.child(name), choices) for name, choices in _tags(kind).items()]
        wrong = sum(fold(pair[1].value) not in map(fold, choices) for pair, choices in given if pair)
        return wrong, len({fold(key.value) for key, _ in node.value} - set(map(fold, schema.fields_of(kind))))
    order = (Literal, NoneType, int, float, bool)
    kind = get_origin(kind) or kind
    return order.index(kind) if kind in order else len(order), 0


def _unknown_variant(kinds: list[Any], node: Node, place: _Place) -> Fault | None:
    """If a block's tag names none of a union's sections, the fault that lists them all."""
    tags = [_tags(kind) for kind in kinds if schema.is_a(kind, Section)]
    for name in tags[0] if len(tags) > 1 else ():
        if all(name in tag for tag in tags) and (pair := node.child(name)):
            try:
                scalars.choice(pair[1].value, tuple(choice for tag in tags for choice in tag[name]))
            except ValueError as error:
                return place.inside(name, pair[0]).fault(str(error))
    return None


def _found(node: Node) -> str:
    if node.is_block or node.is_list:
        return "a block of keys" if node.is_block else "a list"
    return "no value" if node.value in (None, "") else f"`{str(node.value)[:60]}`"


def _advice(kinds: list[Any], node: Node) -> str:
    if node.is_null:
        return " Give one, or leave the key out."
    if isinstance(node.value, str) and re.match(r"\w+ *[:=]", node.value):
        return " A key needs a colon and then a space."
    if any(schema.is_list(kind) for kind in kinds) and not node.is_list:
        return " Begin each item with `- `, or put them in [ ]."
    return ""


def _explain(error: pydantic.ValidationError, model: type[Section], node: Node, place: _Place) -> Fault:
    """Put pydantic's verdict on one section into words, at the line that it is about."""
    # A union reports once for each of its types; the one of the right type has the real cause.
    detail = min(error.errors(), key=lambda item: item["type"].endswith(("_type", "literal_error")))
    field = schema.fields_of(model).get(str(detail["loc"][0])) if detail["loc"] else None
    described = f" ({field.description.rstrip('.')})" if field and field.description else ""
    if detail["type"] == "missing":
        return place.fault(f"the key `{detail['loc'][0]}` is missing{described}.")
    for part in detail["loc"]:
        if pair := node.child(part):
            place, node = place.inside(part, pair[0]), pair[1]
    if field and detail["type"] in _RANGE_ERRORS:
        allowed = schema.bounds(field) or detail["msg"].removeprefix("Input should be ")
        return place.fault(f"{node.value} is out of range: it must be {allowed}{described}.")
    if detail["type"] == "too_short":
        return place.fault(f"has too few items: give at least {detail['ctx']['min_length']}.")
    cause = re.sub("^(Value error|Assertion failed), ", "", detail["msg"]).rstrip(".")
    return _Place(place.name, _line_named(cause, node) or place.line).fault(f"{cause}.")


def _line_named(cause: str, block: Node) -> int | None:
    """The line of the first key of the block that a validator's message names."""
    for dotted in re.findall(r"\w+(?:\.\w+)*", cause):
        line, node = None, block
        for part in dotted.split("."):
            if pair := node.child(part):
                line, node = pair[0].line, pair[1]
        if line:
            return line
    return None
