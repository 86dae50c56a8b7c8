"""Generate docs/api.md from the public docstrings: `python -m scripts.api_reference`."""

import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

import griffe

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "api.md"

# Each chapter has the public objects that these modules define.
CHAPTERS = {
    "The component": ("component", "grid"),
    "What it returns": ("fields", "budget"),
    "Errors": ("errors",),
    "Functions": ("thermo",),
    "Constants": ("teos10.constants", ""),
}

INTRODUCTION = """\
<!-- Made by `python -m scripts.api_reference`. Edit that script, or the docstrings. -->

# Python API

Import everything on this page from `frazil_coupler`. [Python](python.md) and [Functions](functions.md) have
examples, and the [glossary](glossary.md) explains the terms. [JAX](derivatives.md#jax),
[Fortran and C](fortran.md#the-routines) and [the shim](shim.md#the-routines) have their own pages."""


def page() -> str:
    package = griffe.load("frazil_coupler", search_paths=[ROOT], docstring_parser="google")
    public = [package[str(name)] for name in package.exports or ()]
    public = [item.final_target if item.is_alias else item for item in public]
    parts = [INTRODUCTION]
    for title, modules in CHAPTERS.items():
        parts.append(f"## {title}")
        for module in (package[name] if name else package for name in modules):
            items = sorted((x for x in public if x.module is module), key=lambda x: x.lineno)
            if title == "Functions" and module.docstring:
                parts.append(module.docstring.value)
            for item in items:
                parts += _entry(item, item.name, "###")
    names = "|".join(item.name for item in public)
    return re.sub(rf"(?<!# )`({names})`", lambda x: f"[{x[0]}](#{x[1].lower()})", "\n\n".join(parts)) + "\n"


def _list(section: griffe.DocstringSection) -> list[str]:
    return [f"- `{part.name}`: {_one_line(part.description)}" for part in section.value]


def _entry(item: griffe.Object, name: str, level: str) -> Iterator[str]:
    if item.docstring is None:
        raise ValueError(f"{item.path} is public, so it needs a docstring.")
    yield f"{level} `{name}`"
    function = item.members.get("__init__") if item.is_class else item
    if isinstance(function, griffe.Function):
        yield _signature(item.name, function)
    for section in item.docstring.parsed:
        if isinstance(section, griffe.DocstringSectionText):
            yield section.value
        elif isinstance(section, griffe.DocstringSectionReturns):
            yield "**Returns:** " + " ".join(_one_line(part.description) for part in section.value)
        else:
            yield "\n".join(_list(section))
    for member in item.members.values():
        is_callable_or_property = member.is_function or "property" in member.labels
        if isinstance(member, griffe.Object) and is_callable_or_property and not member.name.startswith("_"):
            yield from _entry(member, f"{name}.{member.name}", level + "#")


def _signature(name: str, function: griffe.Function) -> str:
    words: list[str] = []
    for parameter in function.parameters:
        if parameter.kind is griffe.ParameterKind.keyword_only and "*" not in words:
            words.append("*")
        if parameter.kind is griffe.ParameterKind.var_keyword:
            words.append(f"**{parameter.name}")
        elif parameter.name != "self":
            words.append(parameter.name + ("" if parameter.default is None else f"={parameter.default}"))
    call = textwrap.fill(f"{name}({', '.join(words)})", 85, subsequent_indent="    ")
    return f"```python3\n{call}\n```"  # not `python`, which the test of the manual would run


def _one_line(text: str) -> str:
    return " ".join(text.split())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
