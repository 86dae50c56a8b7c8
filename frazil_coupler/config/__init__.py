"""Configs: the component's settings, and the one way that any config is read."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import pydantic
import yaml

from frazil_coupler.config.model import Config, Section
from frazil_coupler.errors import FrazilError

__all__ = ["Config", "Section", "Source", "load"]

Source = str | PathLike[str] | Mapping[str, Any] | Section | None
Model = TypeVar("Model", bound=Section)


def load(model: type[Model], source: Source) -> Model:
    """Read a path or a mapping into `model`; None gives the defaults."""
    try:
        if isinstance(source, str | PathLike):
            source = yaml.safe_load(Path(source).read_bytes())
        return model.model_validate(source or {})
    except (OSError, yaml.YAMLError, pydantic.ValidationError) as error:
        raise FrazilError(f"config: {error}") from error
