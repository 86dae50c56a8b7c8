"""Configs: the component's settings, and the one way that any config is read."""

import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path
from typing import Any

import yaml

from frazil_coupler.config import tree
from frazil_coupler.config.binding import Model, bind
from frazil_coupler.config.model import Config, Section
from frazil_coupler.config.text import Fault, read_text
from frazil_coupler.errors import FrazilError

__all__ = ["Config", "Section", "Source", "dump", "load", "read_keys"]

Source = str | PathLike[str] | Mapping[str, Any] | Section | None


def load(model: type[Model], source: Source) -> Model:
    """Read a path or a mapping into `model`; None gives the defaults.

    Paths in the result are absolute: a file's start from its folder, a mapping's from the working folder.
    """
    if isinstance(source, model):
        return source
    if source is None or isinstance(source, Mapping):
        with _faults_of("config"):
            return bind(model, tree.from_python(source), Path())
    if not isinstance(source, str | PathLike):
        raise FrazilError(f"config: expected a path or a mapping, but got {type(source).__name__}.")
    path = Path(source)
    with _faults_of(path):
        text, guessed = read_text(path)
        root = tree.from_yaml(text)
        config = bind(model, root, path.parent)
    for leaf in root.leaves() if guessed else ():
        if not str(leaf.value).isascii():
            warnings.warn(
                f"{path}, line {leaf.line}: not UTF-8, so read as Windows-1252: `{leaf.value}`. "
                "If that is wrong, save the config as UTF-8.",
                stacklevel=2,
            )
    return config


def read_keys(path: str | PathLike[str]) -> list[str]:
    """A config file's top-level keys, in lower case."""
    with _faults_of(path):
        root = tree.from_yaml(read_text(Path(path))[0])
    return [] if root.is_null else [tree.fold(key.value) for key, _ in root.value]


def dump(config: Section) -> str:
    """The config as understood, defaults included, as YAML that loads back to the same thing."""
    node = _Representer(sort_keys=False).represent_data(config.model_dump())
    if yaml.__with_libyaml__:  # four times as fast on long lists
        with suppress(UnicodeEncodeError):  # but it cannot write a path that is not UTF-8
            return yaml.serialize(node, Dumper=yaml.CSafeDumper, allow_unicode=True, width=1000)
    return yaml.serialize(node, Dumper=yaml.SafeDumper, allow_unicode=True, width=1000)


@contextmanager
def _faults_of(source: object) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        where = f"{source}, line {fault.line}" if fault.line else source
        cause = re.sub(r"(\S{200})\S+", r"\1...", " ".join(fault.cause.splitlines()))
        raise FrazilError(f"{where}: {cause}") from None


class _Representer(yaml.representer.SafeRepresenter):
    def represent_data(self, data: Any) -> yaml.Node:
        if isinstance(data, Path):
            data = str(data.absolute())
        # In double quotes, "none" is text, and so are the escapes that an ASCII terminal needs.
        if isinstance(data, str) and (tree.Node(data, bare=True).is_null or not data.isascii()):
            return self.represent_scalar("tag:yaml.org,2002:str", data, style='"')
        if isinstance(data, list | tuple):
            flat = not any(isinstance(item, Mapping | list | tuple) for item in data)
            return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=flat)
        return super().represent_data(data)
