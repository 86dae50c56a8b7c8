"""What the numbers of a variable of quality flags mean."""

import re
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from frazil_coupler.equilibrate.layout import Layout
from frazil_coupler.netcdf import names
from frazil_coupler.netcdf.variable import Flags, Values, Variable


class _Scheme(NamedTuple):
    title: str
    sign: str  # how attributes and names show that it is meant
    bad: tuple[int, ...]  # bad, probably bad, or missing


_SCHEMES = {
    "argo": _Scheme("Argo", r"\bargo\b|sea mammals|\bmeop\b", (3, 4, 9)),
    "oceansites": _Scheme("OceanSITES", r"oceansites|copernicus|seadatanet|\bego\b|\bog 1", (3, 4, 9)),
    "imos": _Scheme("IMOS", r"\bimos\b", (3, 4, 9)),
    "qartod": _Scheme("QARTOD", "qartod|qc agg|(aggregate|test) quality flag", (3, 4, 9)),
    "woce": _Scheme("WOCE", r"\bwoce|\bwhp\b|\bcchdo\b|flag w\b", (3, 4, 5, 9)),
    "wod": _Scheme("WOD", r"\bwod|world ocean database|(range|sd) out", tuple(range(1, 10))),
}
_BAD_IN_ALL = tuple(sorted(set.intersection(*(set(scheme.bad) for scheme in _SCHEMES.values()))))
_STATING_A_SCHEME = "convention|scheme|comment|reference|description|_name|meanings"  # a flag's attributes
_STATING_IT_FOR_ALL = "convention|data_type|qc_manual|flag"  # the file's
_LONGER = "quality_control_"  # IMOS's ships put it before the names of CF's attributes

# Words of `flag_meanings`.
_BAD = (
    r"bad|fail\w*|suspect\w*|suspicious|questionable|doubtful|dubious|reject\w*|poor|erroneous|errors?"
    "|invalid|wrong|incorrect|unusable|unacceptable|unrealistic|spike|step|discontinuity|outlier|out|exceeds"
    r"|inversion|malfunction|missing|high interest|outside|beyond|too|unreliable|non ?functional|fault\w*"
    r"|(less|greater|below|above|under|over) (\w+ )*(min|max|range|limit|threshold)\w*"
)
_GOOD = r"good|pass\w*|accept\w*|ok|valid|correct|reliable|usable"
_NEITHER = (
    "none|unknown|un(check|test|us)ed|raw|nominal|changed|modified|adjusted|estimated|interpolated"
    "|despiked|replicate|below detection|excess|phenomenon|chromatographic|no (qc|quality control)"
    "|not (used|evaluated|checked|tested|calibrated|applied|assessed|performed)"
)
_FILLER = "data|values?|quality|measurements?|probably|qc|all|tests?|in|within|range|performed|applied|is"
# Whether the words of a meaning say that a value is bad. The first that match count. One unknown word can
# turn a good one round, so the last must match them all.
_VERDICTS = {
    rf"\b(not?|non|never) ({_GOOD}|data|value|use|reported|sampled|drawn|(with)?in( \w+)? range)\b": True,
    rf"\b(no( \w+)?|not) ({_BAD})\b|^passed\b|\bpassed$": False,
    rf"\b({_BAD})\b": True,
    rf"^(({_FILLER}) )*({_GOOD}|{_NEITHER}|(with)?in range)( ({_GOOD}|{_NEITHER}|{_FILLER}))*$": False,
}
_SETTLE = f"Settle it with --flag-scheme {', '.join(_SCHEMES)}"


class Legend(NamedTuple):
    bad: list[tuple[int, int]]  # a flag is bad if its bits under the first number are those of the second
    listed: list[tuple[int, int]]  # all the flags that have a meaning
    source: str
    doubt: str = ""


def is_bad(meaning: str) -> bool | None:
    """None if its words do not say."""
    text = names.spaced(re.sub("(?<=[a-z])(?=[A-Z])", " ", meaning))
    return next((bad for words, bad in _VERDICTS.items() if re.search(words, text)), None)


def meanings_of(flag: Variable) -> list[str]:
    text = flag.text("flag_meanings", f"{_LONGER}flag_meanings")
    return text.split("," if "," in text else None)


def _stated(name: str, attributes: dict[str, str], which: str) -> _Scheme | None:
    """The scheme that a name and some attributes show, unless they show several that disagree."""
    text = names.spaced(" ".join([name, *(f"{k} {v}" for k, v in attributes.items() if re.search(which, k))]))
    shown = [scheme for scheme in _SCHEMES.values() if re.search(scheme.sign, text)]
    return shown[0] if len({scheme.bad for scheme in shown}) == 1 else None


def _codes(flag: Variable, attribute: str) -> list[int]:
    """The numbers of a legend. They may be written as text, and letters count as `Variable.read` has them."""
    attribute = attribute if attribute in flag.attributes else _LONGER + attribute
    if not isinstance(flag.attributes.get(attribute), str):
        return [int(number) for number in flag.numbers(attribute) if np.isfinite(number)]
    tokens = re.findall(r"[\dA-Za-z]" if flag.is_text else r"-?\d+", flag.text(attribute))
    return [ord(token) if token.isalpha() else int(token) for token in tokens]


def legend_of(layout: Layout, flag: Variable, chosen: str | None) -> Legend:
    """By the flag's own meanings; failing those, by the scheme that the user, the flag or the file names."""
    scheme = _SCHEMES[chosen] if chosen else _stated(flag.name, flag.attributes, _STATING_A_SCHEME)
    meanings, masks, values = meanings_of(flag), _codes(flag, "flag_masks"), _codes(flag, "flag_values")
    # A legend may be signed where its flags are not, or the reverse.
    width = 256**flag.dtype.itemsize - 1 if flag.is_packed and flag.dtype.itemsize < 8 else -1
    codes = list(
        zip([mask & width for mask in masks] or [width] * len(values), values or masks, strict=False)
    )
    if codes and len(codes) == len(meanings):
        verdicts = list(zip(codes, meanings, map(is_bad, meanings), strict=True))
        bad = [
            code for code, _, says in verdicts if says or (says is None and scheme and code[1] in scheme.bad)
        ]
        if not values:  # by CF, any bit of a lone mask will do
            bad = [(1 << n, 1 << n) for mask, _ in bad for n in range(63) if mask & width & 1 << n]
        unclear = ", ".join(names.spaced(word) for _, word, says in verdicts if says is None and not scheme)
        doubt = f"has meanings that are neither good nor bad ({unclear}), so such cells were kept. {_SETTLE}"
        listed = codes if values else [(~sum(set(masks)) & width, 0)]
        return Legend(bad, listed, "by flag_meanings", doubt if unclear else "")
    scheme = scheme or _stated("", layout.catalog.file_attributes(flag), _STATING_IT_FOR_ALL)
    if scheme is None and flag.is_text and "n_prof" in map(str.lower, flag.dimensions):
        scheme = _SCHEMES["argo"]
    bad = _digits(scheme.bad if scheme else _BAD_IN_ALL)
    if flag.is_text and flag.cut() and (flag.read(flag.cut()[0]) >= ord("A")).any():
        fix = "Delete the bad rows" if layout.is_table else "Give it flag_values and flag_meanings"
        doubt = f"holds letters, and such cells were kept. {fix}"
    elif scheme:
        return Legend(bad, _digits(range(10)), f"in the scheme of {scheme.title}")
    else:
        doubt = (
            "has no usable flag_meanings and names no scheme, so only the flags that are bad in every scheme "
            f"({', '.join(map(str, _BAD_IN_ALL))}) were taken as bad. {_SETTLE}"
        )
    return Legend(bad, [], "in an unknown scheme", doubt)


def _digits(digits: Sequence[int]) -> list[tuple[int, int]]:
    """SeaDataNet stores each as its character's code."""
    return [(-1, zero + digit) for digit in digits for zero in (0, ord("0"))]


def matches(flags: Values, codes: list[tuple[int, int]]) -> Flags:
    """A fraction is no flag: `salinity_qc` may hold the values that passed the checks."""
    bits = np.where(np.isfinite(flags), flags, 0).astype(np.int64)
    found = ((bits ^ value) & mask == 0 for mask, value in codes)
    return reduce(np.logical_or, found, np.zeros(flags.shape, dtype=bool)) & (bits == flags)


def unlisted(flag: Variable, legend: Legend) -> str:
    """A doubt about the flags that occur, but that the legend leaves out."""
    seen = (np.unique(flag.read(piece)) for piece in flag.cut())
    odd = (f[(f == f.round()) & (f != 0) & ~matches(f, legend.listed)][:5] for f in seen)
    some = ", ".join(f"{value:g}" for value in reduce(np.union1d, odd, np.zeros(0))[:5])
    return some and f"holds flags with no stated meaning ({some}). Such cells were kept"
