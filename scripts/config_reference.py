"""Generate docs/config.md from the config models: `python -m scripts.config_reference`."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from frazil_coupler.config import Config, Section, schema, text, tree
from frazil_coupler.driver.config import RunConfig
from frazil_coupler.hosts.yac.config import YacConfig

PAGE = Path(__file__).resolve().parent.parent / "docs" / "config.md"

MODELS: dict[str, type[Section]] = {
    "The component": Config,
    "A run": RunConfig,
    "The YAC executable": YacConfig,
}

INTRODUCTION = f"""\
<!-- Made by `python -m scripts.config_reference`. Edit that script, or the models' descriptions. -->

# Config keys

A config sets up [the component](#the-component) in your own model, [a run](#a-run) of the built-in model,
or [the YAC executable](#the-yac-executable). It is a YAML file or a Python dictionary. Give only what differs
from the defaults:

```yaml
on_invalid: flag
rise:
  classes:
    - {{radius: 0.5e-3, share: 3}}
    - {{velocity: 5e-3}}
```

`frazil-coupler check FILE` prints a config with its defaults filled in, or says what is wrong.

## How a config is read

| topic | rule |
|---|---|
| encoding | UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and any line ends. Any other \
file is read as Windows-1252, with a warning if a value has non-ASCII characters |
| letter case | keys and choices match in any case |
| numbers | `0.001`, `1e-3`, `1d-3` and `"1e-3"` are the same, and `010` is ten. A decimal comma, a unit, \
NaN and infinity are refused |
| lists | `[1, 2]`, or one item per line after `- `. A single number needs no brackets |
| paths | relative to the config's folder; in a dictionary, to the working folder. `~` is the home folder |
| unusual spaces | a no-break or wide space, as pasted from a web page, counts as a plain one, and a \
zero-width one is dropped. Inside quotes both are kept |
| refused | an unknown, repeated or out-of-range key; indenting with a tab; YAML tags; a second document |
| limits | {text.MAX_BYTES // 1024} KiB, {tree.MAX_DEPTH} levels of nesting, and {tree.MAX_VALUES:,} \
keys and values of {tree.MAX_CHARACTERS:,} characters in all, with aliases expanded. \
Anchors and `<<` work |

An error gives the file, the line, the cause and, for a misspelt key, the nearest valid name:

```text
frazil.yaml, line 4: rise.viscosity: 1,95e-6 has a decimal comma. Write 1.95e-6.
```

Below, `a.b` is the key `b` in the block `a`, and `a[].b` is `b` in each item of the list `a`.
Ranges include their ends, except after "above". A key whose default is `null` also takes `null`.
"""


def page() -> str:
    parts = [INTRODUCTION]
    for title, model in MODELS.items():
        summary = " ".join((model.__doc__ or "").partition("\n\n")[0].split())
        head = "| key | values | default | meaning |\n|---|---|---|---|"
        parts.append("\n".join([f"## {title}\n\n{summary}\n\n{head}", *_rows(model, "")]) + "\n")
    return "\n".join(parts)


def _rows(model: type[Section], prefix: str) -> Iterator[str]:
    titles = {known: title for title, known in MODELS.items()}
    for name, field in model.model_fields.items():
        section = schema.section_in(field.annotation)
        meaning = field.description or ""
        if section in titles:
            title = titles[section]
            meaning += f" See [{title}](#{title.lower().replace(' ', '-')})."
        cells = f"`{prefix}{name}`", _values(field), _default(field), meaning
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
        if section and section not in titles:
            step = "[]." if schema.is_list(schema.kind_of(field.annotation)) else "."
            yield from _rows(section, f"{prefix}{name}{step}")


def _values(field: FieldInfo) -> str:
    """The type and the range as the error messages give them, but shorter."""
    takes_null = schema.is_optional(field.annotation) and field.default is not None
    noun = schema.noun(field.annotation if takes_null else schema.kind_of(field.annotation))
    noun = noun.removeprefix("a ").removesuffix(" of keys").replace("` or `", "`, `")
    bounds = re.sub(r"at least (\S+) and at most", r"\1 to", schema.bounds(field))
    return ", ".join(filter(None, [noun, bounds.replace(" and at most", ", up to")]))


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    value = field.get_default(call_default_factory=True)
    if isinstance(value, Section):
        return ""
    written = json.dumps(to_jsonable_python(value, exclude_none=True), ensure_ascii=False)
    return "`" + (written.replace('"', "") or written) + "`"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
