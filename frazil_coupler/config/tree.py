"""YAML text, or a Python mapping, as a tree that knows its lines.

Scalars stay text until the model says what they should be, so YAML 1.1's own guesses (`1e-3` is text,
`010` is 8, `no` is false) never apply. The tree is built from the parser's events: nothing is ever
constructed from a tag, and the limits bite before the rest of the file is parsed.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import yaml

from frazil_coupler.config.text import MAX_BYTES, Fault, clean

MAX_DEPTH = 20
MAX_VALUES = 20_000  # keys and values, with every alias expanded
MAX_CHARACTERS = 4 * MAX_BYTES  # of those

GLUED_COMMENT = "a comment needs a space before its #."
_LONG = 16_000  # characters
_TOO_DEEP = f"nested more than {MAX_DEPTH} deep, the limit for a config."
_NO_SPACE = re.compile(r"\s*(?:- +)?([A-Za-z_]\w*) *(?::(?=[^\s/\\])|=) *([^#]*)")


@dataclass(frozen=True)
class Node:
    """A scalar, a list (of nodes) or a block (a tuple of key and value nodes)."""

    value: Any
    line: int | None = None
    bare: bool = False  # text without quotes, which may stand for null
    span: tuple[int, int] = (0, 0)  # of a scalar, in characters
    quoted: str | None = None  # a quoted scalar as it was typed, before any cleaning

    @property
    def is_block(self) -> bool:
        return isinstance(self.value, tuple)

    @property
    def is_list(self) -> bool:
        return isinstance(self.value, list)

    @property
    def is_null(self) -> bool:
        return self.value is None or (self.bare and self.value.lower() in ("", "~", "null", "none"))

    @property
    def verbatim(self) -> Any:
        """The value of a path or of text. Inside quotes an unusual space is meant, as in a folder's name."""
        if self.quoted and not self.quoted.isascii():
            with suppress(yaml.YAMLError):  # a character that YAML does not allow stays cleaned
                return yaml.safe_load(self.quoted)
        return self.value

    def child(self, name: object) -> "tuple[Node, Node] | None":
        """The key and value of that name, in any letter case. A list's item is its own key."""
        if self.is_list and isinstance(name, int) and name < len(self.value):
            return self.value[name], self.value[name]
        if self.is_block:
            return next((pair for pair in self.value if fold(pair[0].value) == fold(name)), None)
        return None

    def leaves(self) -> "Iterator[Node]":
        if self.is_block or self.is_list:
            for item in self.value:
                yield from (item[1] if self.is_block else item).leaves()
        else:
            yield self


def fold(name: object) -> str:
    """A key or a choice, as it is compared."""
    text = str(name).strip()
    # No valid name is long, and normalizing a run of accents takes a time that grows as its square.
    return unicodedata.normalize("NFKC", text).strip().casefold() if len(text) < 100 else text


def from_python(value: Any, depth: int = 0) -> Node:
    """The tree of a mapping given in code."""
    if depth > MAX_DEPTH:
        raise Fault(None, _TOO_DEEP)
    if hasattr(value, "tolist"):  # NumPy's arrays and scalars
        value = value.tolist()
    if isinstance(value, Mapping):
        return Node(tuple((Node(key), from_python(item, depth + 1)) for key, item in value.items()))
    if isinstance(value, list | tuple):
        return Node([from_python(item, depth + 1) for item in value])
    return Node(value)


@lru_cache(maxsize=1)  # the command reads a config twice: for its kind, and then as that kind
def from_yaml(typed: str) -> Node:
    """The tree of the one document in `typed`."""
    text, places = clean(typed)
    try:
        root = _Builder(text, typed, places).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_fault(text, error) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(error.character))) + 1
        raise Fault(line, f"YAML does not allow the character {error.character:#x}. Delete it.") from None
    if not (root.is_block or root.is_null):
        lines = text.split("\n")
        raise _missing_space(lines, len(lines)) or Fault(root.line, "a config is made of `key: value` lines.")
    return root


class _Builder:
    def __init__(self, text: str, typed: str, places: list[int]) -> None:
        self._typed, self._places = typed, places
        # libyaml is far faster, which only a long config needs. It is also stricter: it refuses `{x:[1]}`.
        fast = len(text) > _LONG and yaml.__with_libyaml__ and not re.search(r":[][{},]", text)
        self._events = yaml.parse(text, Loader=yaml.CSafeLoader if fast else yaml.SafeLoader)
        self._met: list[tuple[int, int]] = []  # each key's and value's length and depth, aliases expanded
        self._characters = 0
        self._anchors: dict[str, tuple[Node, slice, int]] = {}  # each with its part of those, and its depth

    def document(self) -> Node:
        root = Node(None, 1)
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, 0)
                if not (node.is_null or root.is_null):
                    raise Fault(node.line, "a second YAML document begins here. Delete the `---` above it.")
                root = root if node.is_null else node
        return root

    def _node(self, event: Any, depth: int) -> Node:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise Fault(line, f"the alias *{event.anchor} needs a finished &{event.anchor} above it.")
            node, part, its_depth = self._anchors[event.anchor]
            self._charge([(length, depth + below - its_depth) for length, below in self._met[part]], line)
            return replace(node, line=line, span=(0, 0))
        if event.tag is not None:
            tag = event.tag.replace("tag:yaml.org,2002:", "!!")
            raise Fault(line, f"YAML tags ({tag}) are refused. Delete it; a comment begins with #.")
        first = len(self._met)
        self._charge([(len(getattr(event, "value", "")), depth)], line)
        span = event.start_mark.index, event.end_mark.index
        if isinstance(event, yaml.ScalarEvent):
            quoted = None
            if event.style in ("'", '"'):
                quoted = self._typed[self._places[span[0]] : self._places[span[1] - 1] + 1]
            node = Node(event.value, line, not event.style, span, quoted)
        else:
            items = []
            while not isinstance(inner := next(self._events), yaml.CollectionEndEvent):
                items.append(self._node(inner, depth + 1))
            is_block = isinstance(event, yaml.MappingStartEvent)
            if event.flow_style:
                _refuse_decimal_commas(items, is_block)
            node = Node(_entries(items) if is_block else items, line)
        if event.anchor is not None:
            self._anchors[event.anchor] = node, slice(first, len(self._met)), depth
        return node

    def _charge(self, met: list[tuple[int, int]], line: int) -> None:
        self._met += met
        self._characters += sum(length for length, _ in met)
        if any(depth > MAX_DEPTH for _, depth in met):
            raise Fault(line, _TOO_DEEP)
        if len(self._met) > MAX_VALUES:
            raise Fault(line, f"over {MAX_VALUES:,} values with aliases expanded, the limit for a config.")
        if self._characters > MAX_CHARACTERS:
            raise Fault(
                line, f"over {MAX_CHARACTERS:,} characters with aliases expanded, the limit for a config."
            )


def _entries(items: list[Node]) -> tuple[tuple[Node, Node], ...]:
    """Pair keys with values, and add those that `<<` brings in and the block does not set itself."""
    own: list[tuple[Node, Node]] = []
    merged: list[Node] = []
    for key, value in zip(items[::2], items[1::2], strict=True):
        if key.is_block or key.is_list:
            raise Fault(key.line, "a key must be a plain name. Check the brackets and the indentation.")
        if key.bare and key.value == "<<":
            merged += value.value if value.is_list else [value]
        else:
            own.append((key, value))
    taken = {fold(key.value) for key, _ in own}
    for block in merged:
        if not block.is_block:
            raise Fault(block.line, "`<<` merges blocks of keys only.")
        own += [(key, value) for key, value in block.value if fold(key.value) not in taken]
        taken |= {fold(key.value) for key, _ in block.value}
    return tuple(own)


def _refuse_decimal_commas(items: list[Node], is_block: bool) -> None:
    """Inside brackets a decimal comma splits its number in two, silently: `[0,5, 1,5]`, `{radius: 0,5}`."""
    pairs = [(a, b) for a, b in pairwise(items) if a.bare and b.bare]
    tight = [b.span[0] - a.span[1] == 1 for a, b in pairs]
    # `[4,4,5,` and more on the next line is a list with no spaces; `[0,5,` and `1,5]` may not be.
    has_run = any(one and other for one, other in pairwise(tight))
    spaced = any(b.span[0] - a.span[1] > 1 and not (has_run and a.line != b.line) for a, b in pairs)
    for a, b in pairs:
        joined = f"{a.value},{b.value}"
        if b.span[0] - a.span[1] != 1 or not re.fullmatch(r"[-+]?\d+,\d+([eEdD][-+]?\d+)?", joined):
            continue
        if is_block or spaced or re.match(r"0\d", b.value):
            raise Fault(
                a.line,
                f"{joined} looks like a decimal comma. Write {a.value}.{b.value}, "
                "or put a space after the comma between two values.",
            )


def _missing_space(lines: list[str], last: int) -> Fault | None:
    for number, text in enumerate(lines[:last], start=1):
        if found := re.match(r" *-([A-Za-z]\w*):", text):
            return Fault(number, f"write `- {found[1]}`, with a space after the dash.")
        if found := _NO_SPACE.match(text):
            return Fault(number, f"write `{found[1]}: {found[2].strip()}`, with a colon and then a space.")
    return None


def _syntax_fault(text: str, error: yaml.MarkedYAMLError) -> Fault:
    problem, context = error.problem or "", error.context or ""
    line = error.problem_mark.line + 1 if error.problem_mark else 1
    begun = error.context_mark.line + 1 if error.context_mark else line
    lines = text.split("\n")
    if fault := _missing_space(lines, line):
        return fault
    if line <= len(lines) and re.match(r"[^#]*[^\s#]#", lines[line - 1]):
        return Fault(line, GLUED_COMMENT)
    if "nesting" in problem:  # libyaml looks ahead, and may meet its own limit first
        return Fault(line, _TOO_DEEP)
    if "escape" in problem:
        return Fault(line, "a backslash inside double quotes is an escape. Use single quotes, or /.")
    if "quoted scalar" in context:
        return Fault(begun, "a quote opens here and never closes.")
    if "flow" in context:
        return Fault(begun, f"a bracket is not closed, or a comma is missing ({problem}).")
    if "simple key" in context:
        return Fault(begun, "expected `key: value`, with a colon and then a space. A comment begins with #.")
    if "mapping values" in problem:
        return Fault(
            line,
            "a key cannot begin here. Check this line's indentation and the colon of the line above; "
            "quote a value that holds `: `.",
        )
    if "block" in context:
        return Fault(line, f"the indentation does not match the block that begins on line {begun}.")
    return Fault(line, f"not valid YAML: {problem}.")
