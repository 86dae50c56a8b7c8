"""A config file's bytes as text, however an editor saved them."""

import codecs
import difflib
import re
from dataclasses import dataclass
from pathlib import Path

from frazil_coupler.errors import FrazilError

MAX_BYTES = 256 * 1024

_RETURNS_BEFORE_NEWLINE = re.compile(r"(?<!\r)\r+\n")
# What pasting from a web page or a word processor brings along, and DOS's end-of-file mark.
_INVISIBLE = "\ufeff\u200b\u2060\u00ad\x1a"
_ODD_SPACE = re.compile("[\t\x0c\x85\u00a0\u2000-\u200a\u2028\u2029\u202f\u3000]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0e-\x1f]")
_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)  # copied along with an example
_NOT_UTF8 = re.compile("[\udc80-\udcff\x80-\x9f]")
_TAB_INDENT = re.compile(r"^ *\t[ \t]*[^\s#]", re.MULTILINE)


@dataclass(eq=False)
class Fault(Exception):
    """Something wrong in a config. `load` adds the file's name."""

    line: int | None
    cause: str


def read_text(path: Path) -> tuple[str, bool]:
    """Return the file's text, and whether its encoding is a guess."""
    data, guessed = _read_bytes(path), False
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            line = data[: error.start].decode(encoding, errors="replace").count("\n") + 1
            raise Fault(line, f"damaged {encoding.upper()} text. Save the config again, as UTF-8.") from None
        # Keys, choices and numbers are ASCII, which every legacy code page shares.
        text, guessed = _NOT_UTF8.sub(_as_windows_1252, data.decode(errors="surrogateescape")), True
    return _RETURNS_BEFORE_NEWLINE.sub("\n", text).replace("\r", "\n"), guessed


def clean(typed: str) -> tuple[str, list[int]]:
    """The text without what pasting brings along, and where each of its characters stands in `typed`."""
    places = [place for place, character in enumerate(typed) if character not in _INVISIBLE]
    text = "".join(typed[place] for place in places)
    if tab := _TAB_INDENT.search(text):
        raise Fault(_line_of(tab), "a tab indents this line. YAML indents with spaces only.")
    text = _FENCE.sub(lambda fence: " " * len(fence[0]), _ODD_SPACE.sub(" ", text))
    if control := _CONTROL.search(text):
        cause = f"this is not plain text (character {ord(control[0]):#04x})."
        raise Fault(_line_of(control), f"{cause} Save the config as YAML, in UTF-8.")
    return text, places


def _line_of(found: re.Match[str]) -> int:
    return found.string.count("\n", 0, found.start()) + 1


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        names = [other.name for other in path.parent.glob("*.y*ml")]
        close = difflib.get_close_matches(path.name, names, n=1)
        hint = f"Did you mean {path.with_name(close[0])}?" if close else f"Looked for {path.absolute()}."
        raise FrazilError(f"{path}: no such config file. {hint}") from None
    except (OSError, ValueError) as error:
        raise FrazilError(f"{path}: cannot read the config: {getattr(error, 'strerror', error)}.") from None
    if data.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
        raise FrazilError(f"{path}: this is a NetCDF file, where a YAML config is needed.")
    if len(data) > MAX_BYTES:
        raise FrazilError(f"{path}: larger than {MAX_BYTES // 1024} KiB, the limit for a config.")
    return data


def _as_windows_1252(byte: re.Match[str]) -> str:
    return bytes([ord(byte[0]) & 0xFF]).decode("cp1252", errors="replace")


def _encoding(data: bytes) -> str:
    """Without a mark, wide encodings give themselves away by the zero bytes of their ASCII characters."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):  # the first begins with UTF-16's
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) <= len(data) / 8:
        return "utf-8"
    bits = 32 if min(even, odd) > len(data) / 8 else 16
    return f"utf-{bits}-le" if odd > even else f"utf-{bits}-be"
