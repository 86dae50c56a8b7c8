"""Fill a model from a tree, one section at a time, so that every fault has its line and its cause."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeVar, get_args, get_origin

import pydantic

from frazil_coupler.config import scalars, schema
from frazil_coupler.config.model import Section
from frazil_coupler.config.text import Fault
from frazil_coupler.config.tree import Node, fold

Model = TypeVar("Model", bound=Section)

_RANGE_ERRORS = ("greater_than", "greater_than_equal", "less_than", "less_than_equal")


class _Place(NamedTuple):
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


class _Binder(NamedTuple):
    top: type[Section]
    folder: Path

    def section(self, model: type[Model], node: Node, place: _Place) -> Model:
        fields = model.model_fields
        names = {fold(name): name for name in fields}
        values: dict[str, Any] = {}
        seen: dict[str, Node] = {}
        for key, item in () if node.is_null else node.value:
            name = names.get(fold(key.value))
            if name is None:
                raise _Place(place.name, key.line).fault(self._unknown_key(str(key.value), model))
            inner = place.inside(name, key)
            if name in seen:
                first = f"on line {seen[name].line}" if key.line else f"as `{seen[name].value}`"
                raise inner.fault(f"this key is repeated: it was already given {first}. Keep one of the two.")
            seen[name] = key
            values[name] = self.value(fields[name].annotation, item, inner)
        try:
            return model.model_validate(values)
        except pydantic.ValidationError as error:
            raise _explain(error, model, node, place) from None

    def value(self, annotation: Any, node: Node, place: _Place) -> Any:
        kind = schema.kind_of(annotation)
        if node.is_null and schema.is_optional(annotation):
            if schema.is_section(kind) and node.value == "":  # YAML reads this as off, and a person as on
                raise place.fault("this block is empty. Write `{}` after it to turn it on, or delete it.")
            return None
        try:
            return self._as(kind, node, place)
        except scalars.WrongKind:
            cause = f"expected {schema.noun(annotation)}, but found {_found(node)}."
            raise place.fault(cause + _advice(kind, node)) from None
        except ValueError as error:
            raise place.fault(str(error)) from None

    def _as(self, kind: Any, node: Node, place: _Place) -> Any:
        inner = get_args(kind)
        if schema.is_section(kind):
            if isinstance(node.value, kind):
                return node.value
            if node.is_block or node.is_null:
                return self.section(kind, node, place)
        elif schema.is_list(kind):
            if node.is_list:
                return self._list(inner, node, place)
            if inner[-1] is ... and not (node.is_block or node.is_null or schema.section_in(kind)):
                return [self.value(inner[0], node, place)]  # one value needs no brackets
        elif node.is_block or node.is_list:
            raise scalars.WrongKind
        elif get_origin(kind) is Literal and (not node.is_null or fold(node.value) in inner):
            return scalars.choice(node.value, inner)
        elif kind is str and (node.value or not node.is_null):  # a title may be "none"
            return node.verbatim
        elif kind is Path and not node.is_null:
            return scalars.path(node.verbatim, self.folder)
        elif kind in (int, float) and not node.is_null:
            return scalars.whole_number(node.value) if kind is int else scalars.number(node.value)
        raise scalars.WrongKind

    def _list(self, kinds: tuple[Any, ...], node: Node, place: _Place) -> list[Any]:
        if kinds[-1] is ...:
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
        valid = list(model.model_fields)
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


def _all_keys(model: type[Section], above: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    """Every key, after the dotted name of its block."""
    for name, field in model.model_fields.items():
        yield ".".join(above), name
        if section := schema.section_in(field.annotation):
            yield from _all_keys(section, (*above, name))


def _found(node: Node) -> str:
    if node.is_block or node.is_list:
        return "a block of keys" if node.is_block else "a list"
    return "no value" if node.value in (None, "") else f"`{str(node.value)[:60]}`"


def _advice(kind: Any, node: Node) -> str:
    if node.is_null:
        return " Give one, or leave the key out."
    if isinstance(node.value, str) and re.match(r"\w+ *[:=]", node.value):
        return " A key needs a colon and then a space."
    if schema.is_list(kind):
        return " Begin each item with `- `, or put them in [ ]."
    if schema.is_section(kind):
        return " Put its keys on the lines below, or write `{}` for their defaults."
    return ""


def _explain(error: pydantic.ValidationError, model: type[Section], node: Node, place: _Place) -> Fault:
    """Put pydantic's verdict on one section into words, at the line that it is about."""
    detail = error.errors()[0]
    field = model.model_fields.get(str(detail["loc"][0])) if detail["loc"] else None
    described = f" ({field.description.rstrip('.')})" if field and field.description else ""
    if detail["type"] == "missing":
        return place.fault(f"the key `{detail['loc'][0]}` is missing{described}.")
    for part in detail["loc"]:
        if pair := node.child(part):
            place, node = place.inside(part, pair[0]), pair[1]
    if field and detail["type"] in _RANGE_ERRORS:
        return place.fault(f"{node.value} is out of range: it must be {schema.bounds(field)}{described}.")
    if detail["type"] == "too_short":
        return place.fault(f"has too few items: give at least {detail['ctx']['min_length']}.")
    cause = detail["msg"].removeprefix("Value error, ").rstrip(".")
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
