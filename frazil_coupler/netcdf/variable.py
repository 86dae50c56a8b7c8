"""One variable of an input file: its attributes, and its numbers unpacked, with NaN where there are none."""

import math
import re
from functools import cached_property
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import names, pieces
from frazil_coupler.netcdf.pieces import Piece

Values = NDArray[np.float64]
Flags = NDArray[np.bool_]

_FILLS = ("_fillvalue", "missing_value", "fillvalue")
_HUGE = 1e15  # no quantity of ours is this large, in any unit; 1e20, 1e34 and 9.97e36 are
_SEA_BIRD_FILL = -9.99e-29  # would pass for 0 degC, or for the surface
_INTEGER_LIMITS = (32766, 32767, 32768, 65535, 2147483647, 2147483648)
_CACHE_BYTES = 16 << 20


def looks_like_fill(values: Values) -> Flags:
    """Whether each is the kind of number that stands for nothing: 0, -999.9, 1e10, -32768."""
    distinct, where = np.unique(np.abs(values), return_inverse=True)
    verdicts = [
        value in _INTEGER_LIMITS
        or re.fullmatch(r"(\d)\1*0*", f"{value:.5e}"[:7].replace(".", "")) is not None
        for value in distinct.tolist()
    ]
    return np.array(verdicts, dtype=bool)[where]


class Variable:
    """A variable of numbers or of text. Attributes are found in any letter case."""

    def __init__(self, path: Path, stored: "netCDF4.Variable[Any]") -> None:
        stored.set_auto_maskandscale(False)
        stored.set_auto_chartostring(False)
        self.path = path
        self.stored = stored
        self.name: str = stored.name
        self.dtype = np.dtype(stored.dtype)
        self.is_text = self.dtype.kind in "SU"
        self.is_packed = self.dtype.kind in "iu"
        self.key = names.plain(self.name)
        self.dimensions: tuple[str, ...] = stored.dimensions
        self.is_coordinate = [self.name.lower()] == [name.lower() for name in self.dimensions]
        self.shape: tuple[int, ...] = stored.shape
        self.attributes = {name.lower(): stored.getncattr(name) for name in stored.ncattrs()}
        self.units = self.text("units", "unit") or "".join(names.UNITS_IN_NAME.findall(self.name))
        self.standard_name = self.text("standard_name").lower()
        self.long_name = names.spaced(self.text("long_name", "description", "longname"))
        self.scale = next(iter(self.numbers("scale_factor")), 1.0)
        self.offset = next(iter(self.numbers("add_offset")), 0.0)
        # How far from zero the packing may have left a zero.
        self.rounding = 0.51 * abs(self.scale) if self.is_packed and self.offset else 0.0
        self.declared_fills = [fill for name in _FILLS for fill in self.numbers(name)]
        self.found_fills = [] if self.is_packed else [_SEA_BIRD_FILL]  # as stored; a reader may add to them

    def __str__(self) -> str:
        return f"`{self.name}` in {self.path}"

    @property
    def sizes(self) -> dict[str, int]:
        return dict(zip(self.dimensions, self.shape, strict=True))

    def text(self, *attributes: str) -> str:
        """The first of these attributes that says something."""
        texts = (str(self.attributes.get(name, "")).strip(" \0\n") for name in attributes)
        return next(filter(None, texts), "")

    def numbers(self, attribute: str) -> list[float]:
        """An attribute's numbers, even if stored as text."""
        try:
            return [float(item) for item in np.ravel(self.attributes.get(attribute, []))]
        except ValueError:
            return []

    def rank(self, role: names.Role) -> int | None:
        """How well it fits a role, from 0 for the best; None if not at all."""
        if self.key in role.names:
            return role.names.index(self.key)
        if re.fullmatch(role.standard_name, self.standard_name):
            return len(role.names)
        return len(role.names) + 1 if re.fullmatch(role.long_name, self.long_name) else None

    @property
    def has_letters(self) -> bool:
        """Whether its last dimension runs along the letters of a string."""
        last = "".join(self.dimensions[-1:]).lower()
        return self.dtype.kind == "S" and names.STRING_DIMENSION.search(last) is not None

    @cached_property
    def chunks(self) -> list[int] | None:
        """The shape of the file's chunks, if it has any. Asking makes room to cache them."""
        chunks = self.stored.chunking()
        if not isinstance(chunks, list):
            return None
        # A compressed chunk is unpacked whole, and a piece may lie across two.
        filtered = any((self.stored.filters() or {}).values())
        needed = 2 * math.prod(chunks) * self.dtype.itemsize if filtered else 0
        self.stored.set_var_chunk_cache(size=max(needed, _CACHE_BYTES))
        return chunks

    def drop_cache(self) -> None:
        """Free the cached chunks; the next read makes room again."""
        if self.__dict__.pop("chunks", None):
            self.stored.set_var_chunk_cache(size=0)

    def cut(self) -> list[Piece]:
        return pieces.cut(self.shape, pieces.piece_shape(self.shape, self.chunks), self.chunks)

    def raw(self, piece: Piece) -> NDArray[Any]:
        if fault := self.text(names.UNREADABLE):
            raise FrazilError(f"cannot read {self}: {fault}")
        try:
            _ = self.chunks
            return np.asarray(self.stored[piece or ...])
        except (OSError, RuntimeError) as error:
            raise FrazilError(f"cannot read {self} ({error}). The file is damaged: copy it again.") from None

    def read(self, piece: Piece, plausible: tuple[float, float] | None = None) -> Values:
        """The unpacked values; `()` is all. Outside `plausible`, even undeclared fill values are found.

        Of text, the first letter is read: a digit as its value, a blank as NaN, and any other as its code.
        """
        raw = self.raw(piece)
        if self.is_text:
            codes = raw.view(np.uint8) if self.dtype.kind == "S" else raw.astype("U1").view(np.uint32)
            is_digit = (codes >= ord("0")) & (codes <= ord("9"))
            return np.where(np.isin(codes, [*b" \0"]), np.nan, codes - is_digit * ord("0"))
        missing = np.isin(raw, self._fills())
        if self.text("_unsigned").lower() == "true" and raw.dtype.kind == "i":
            raw = raw.view(raw.dtype.str.replace("i", "u"))
        with np.errstate(all="ignore"):
            values = raw.astype(np.float64)
            if not self.is_packed:
                missing |= (np.abs(values) > _HUGE) & np.isfinite(values)
            if (self.scale, self.offset) != (1.0, 0.0):
                values *= self.scale
                values += self.offset
        values[missing] = np.nan
        if plausible and (odd := (values < plausible[0]) | (values > plausible[1])).any():
            stored, unpacked = raw[odd].astype(np.float64), values[odd]
            # The valid range counts only here: files declare -2 degC as the least, and hold colder water.
            least, most = self.numbers("valid_min") or [-np.inf], self.numbers("valid_max") or [np.inf]
            valid = self.numbers("valid_range") or least + most
            fill = looks_like_fill(stored) | looks_like_fill(unpacked)
            fill |= (stored < min(valid)) | (stored > max(valid))
            if self.is_packed:
                fill |= np.abs(unpacked) < abs(self.scale)  # a zero, rounded by the packing
            values[odd] = np.where(fill, np.nan, unpacked)
        return values

    def _fills(self) -> NDArray[Any]:
        fills = [*self.declared_fills, *self.found_fills]
        if not self.is_packed:
            with np.errstate(over="ignore"):  # declared in one precision and stored in the other
                return np.array([*fills, *np.array(fills, dtype=np.float32)]).astype(self.dtype)
        if not self.declared_fills and self.dtype.itemsize > 1:
            fills.append(float(netCDF4.default_fillvals[self.dtype.str[1:]]))  # where nothing was written
        return np.array(fills, dtype=float)

    def head(self) -> Values:
        """A coordinate's values; of a very long one, as many as make a piece."""
        if 0 in self.shape:
            return np.empty(self.shape)
        return self.read(tuple(slice(0, min(length, pieces.MOST_CELLS)) for length in self.shape))
