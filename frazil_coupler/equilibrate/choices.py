"""What the user has settled, and what is still unclear."""

import math
from contextlib import suppress
from dataclasses import dataclass

from frazil_coupler.errors import FrazilError


@dataclass(frozen=True)
class Choices:
    """The command's options of the same names."""

    temperature: str | None = None
    temperature_kind: str | None = None
    salinity: str | None = None
    salinity_kind: str | None = None
    depth: str | None = None
    pressure: str | None = None
    mask: str | None = None
    latitude: str | None = None
    longitude: str | None = None
    flag_scheme: str | None = None
    keep_flagged: bool = False
    saturation_fraction: float = 0.0


class Unclear(FrazilError):
    """What an option would settle. With the `guess`, the survey can go on to see what else is unclear."""

    def __init__(self, message: str, **guess: str) -> None:
        super().__init__(message)
        self.guess = guess


def as_number(text: str | None) -> float | None:
    """The number that an option holds, or None if it holds a name."""
    with suppress(ValueError):
        if text is not None and math.isfinite(number := float(text)):
            return number
    return None
