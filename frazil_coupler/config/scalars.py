"""Numbers, choices and paths, as people type them. Each reader raises ValueError with the cause."""

import math
import os
import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

from frazil_coupler.config.tree import GLUED_COMMENT, fold

# Underscores only between thousands: Python would read Fortran's `1.0_8` as 1.08.
_NUMBER = re.compile(r"[-+]?(?:(?:\d{1,3}(?:_\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?")
_MINUS_SIGNS = str.maketrans("\u2212\u2013\u2011", "---")
_SWITCHES = {"true": "on", "yes": "on", "false": "off", "no": "off"}
_CURLY_QUOTES = "\u2018\u2019\u201c\u201d\u201e"


class WrongKind(ValueError):
    """The value is nothing like the type, so there is no slip in it to point out."""


def nearest(name: object, valid: Iterable[str]) -> str:
    """The valid name most like `name`."""
    return max(valid, key=lambda other: SequenceMatcher(None, fold(name)[:100], fold(other)).ratio())


def _trimmed(value: Any) -> str:
    return str(value).strip().strip(_CURLY_QUOTES)


def number(value: Any) -> float:
    text = _trimmed(value).lower().translate(_MINUS_SIGNS)
    if _NUMBER.fullmatch(text) and math.isfinite(result := float(text.replace("d", "e"))):
        return result
    if _NUMBER.fullmatch(text) or text.lstrip("+-.") in ("nan", "inf", "infinity"):
        raise ValueError(f"{text} is not a finite number.")
    if text.endswith((",", ";")) and _NUMBER.fullmatch(text[:-1]):
        raise ValueError(f"delete the `{text[-1]}` after {text[:-1]}.")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?", text):
        whole = re.sub("[, ']", "", text)
        other = f", or {text.replace(',', '.')} if it is a decimal comma" if text.count(",") == 1 else ""
        raise ValueError(f"{text} has a separator. Write {whole}{'' if '.' in text else other}.")
    if _NUMBER.fullmatch(text.replace(",", ".")):
        raise ValueError(f"{text} has a decimal comma. Write {text.replace(',', '.')}.")
    if all(_NUMBER.fullmatch(part) for part in re.split(r"[,;]? +|[,;]", text)):
        raise ValueError(f"`{text[:60]}` is several numbers. A list goes in [ ], with commas.")
    if _NUMBER.fullmatch(text.partition("#")[0]):
        raise ValueError(GLUED_COMMENT)
    if _NUMBER.match(text):
        raise ValueError(f"`{text[:60]}` is not a plain number. Write it with no unit or arithmetic.")
    raise WrongKind


def whole_number(value: Any) -> int:
    result = number(value)
    if not result.is_integer():
        raise ValueError(f"{value} is not a whole number.")
    return int(text) if (text := _trimmed(value)).isdecimal() else int(result)


def choice(value: Any, choices: tuple[str, ...]) -> str:
    text = _trimmed(value)
    for candidate in choices:
        if fold(candidate) in (fold(text), _SWITCHES.get(fold(text))):
            return candidate
    listed = ", ".join(choices)
    raise ValueError(f"`{text[:60]}` is not a choice ({listed}). The nearest is `{nearest(text, choices)}`.")


def path(value: Any, folder: Path) -> Path:
    if not isinstance(value, str | os.PathLike) or not str(value).strip():
        raise WrongKind
    text = _trimmed(os.fspath(value))
    if re.search(r"[\x00-\x1f]", text):
        raise ValueError(f"{text!r} holds a control character. Use single quotes round a backslash.")
    try:
        return (folder / Path(text).expanduser()).absolute()
    except RuntimeError:
        raise ValueError(f"there is no home folder for {text}.") from None
