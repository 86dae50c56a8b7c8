"""Quality flags: which variables hold them, and which of their values mean that a cell is bad."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from frazil_coupler.equilibrate.calibrated import Calibrated
from frazil_coupler.equilibrate.choices import Choices
from frazil_coupler.equilibrate.gridded import Gridded
from frazil_coupler.equilibrate.layout import Layout
from frazil_coupler.netcdf import names
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Flags, Variable

Where = Callable[[Piece], Flags]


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

# The flags of the variable `X`, where `ancillary_variables` does not list them.
_NAMES = (
    r"X_?((seadatanet|woce|primary|aggregate|status)_)?(qc|qf|q?flags?|qual(ity)?|qartod)"
    r"(_?(control|flags?|code|agg|primary|w|woce))*",
    r"X_(qc_\w+_test|qartod\w*|wod(profile)?flag|iquodflag)|(qc|qf|flag|quality)_X|qartod_X_\w*flag",
    r"(qc|quality)(_control)?(_flags?)?",  # one for all variables
)
_PROFILE_FLAGS = {"potm_corrected": "profile_potm_qc", "psal_corrected": "profile_psal_qc"}  # EN4's
_A_FLAG = "qc|flag|quality|qartod"
# Statistics, lists of the tests that ran, and an originator's own codes, which the archive's flags supersede.
_NO_VERDICT = "_(count|min|max|std|error)$|executed|qc_tests|qc_results|origflag"
# Words of `flag_meanings`.
_BAD = (
    r"bad|fail\w*|suspect\w*|suspicious|questionable|doubtful|dubious|reject\w*|poor|erroneous|errors?"
    "|invalid|wrong|incorrect|unusable|unacceptable|unrealistic|spike|step|discontinuity|outlier|out|exceeds"
    "|inversion|malfunction|missing|high interest"
)
_GOOD = r"good|pass\w*|accept\w*|ok|valid|correct"
_NEITHER = (
    "no|not|none|unknown|un(check|test|us)ed|raw|nominal|changed|modified|adjusted|estimated|interpolated"
    "|despiked|replicate|detection|excess|phenomenon|chromatographic"
)
# Whether the words of a meaning say that a value is bad. The first that match count.
_VERDICTS = {
    f"not? ({_GOOD})|not (usable|use|reported|sampled|drawn)": True,
    rf"(no( \w+)?|not) ({_BAD})|passed": False,
    _BAD: True,
    f"{_GOOD}|{_NEITHER}": False,
}
_SETTLE = f"Settle it with --flag-scheme {', '.join(_SCHEMES)}"


class _Legend(NamedTuple):
    bad: list[tuple[int, int]]  # a flag is bad if its bits under the first number equal the second
    source: str
    doubt: str = ""


@dataclass(frozen=True)
class Quality:
    """The flags of the temperature, the salinity and the pressure or depth."""

    verdicts: tuple[Where, ...]
    account: str
    remarks: tuple[str, ...]
    keeps_flagged: bool

    def flagged(self, piece: Piece) -> Flags:
        return reduce(np.logical_or, (verdict(piece) for verdict in self.verdicts), np.array(False))


def named_flag(layout: Layout, name: str | None) -> Variable | None:
    """The variable that `--mask` names, if it holds quality flags of a known meaning, and not a mask."""
    for variable in layout.catalog.everything:
        is_flag = variable.name.lower() == (name or "").lower() and re.search(_A_FLAG, variable.key)
        if is_flag and (variable.is_text or not _legend(layout, variable, None).doubt):
            return variable
    return None


def find_quality(layout: Layout, fields: Sequence[Gridded], choices: Choices) -> Quality:
    uses: list[tuple[Gridded, Where]] = []
    verdicts, remarks = [], []
    sources: dict[str, list[str]] = {}
    for variable, flags, in_use in (source for field in fields for source in _sources(layout, field)):
        for flag in flags:
            if fitting := layout.fitting([flag]):
                uses.append((fitting[0], in_use))
            else:
                remarks.append(f"The flags {flag} are not on the grid, and were not used.")
        # OceanSITES puts a flag that is the same for all values in an attribute.
        if not flags and (_is_bad(overall := variable.text("qc_indicator")) or overall in ("3", "4")):
            verdicts.append(in_use)
            sources.setdefault("by its QC_indicator", []).append(variable.name)
    if (named := named_flag(layout, choices.mask)) and all(field.variable is not named for field, _ in uses):
        uses.append((layout.fit(named, insist=True), lambda piece: np.array(True)))
    for field, in_use in uses:
        legend = _legend(layout, field.variable, choices.flag_scheme)
        verdicts.append(_verdict(field, legend, in_use))
        sources.setdefault(legend.source, []).append(field.name)
        if legend.doubt and not choices.keep_flagged:
            remarks.append(f"`{field.name}` {legend.doubt}.")
    account = "; ".join(f"{', '.join(dict.fromkeys(found))}: {source}" for source, found in sources.items())
    return Quality(tuple(verdicts), account, tuple(dict.fromkeys(remarks)), choices.keep_flagged)


def _sources(layout: Layout, field: Gridded) -> Iterator[tuple[Variable, list[Variable], Where]]:
    """Each variable behind a field, its flags, and the cells to which they apply."""

    def present(piece: Piece) -> Flags:
        """Calibration empties the values that it flags, so the raw ones count too."""
        return ~(np.isnan(field.read(piece)) & np.isnan(Gridded.read(field, piece)))

    own = _flags_of(layout, field.variable)
    if not isinstance(field, Calibrated):
        yield field.variable, own, present
        return
    adjusted = field.adjusted.variable
    yield adjusted, _flags_of(layout, adjusted) or own, lambda piece: present(piece) & field.applies(piece)
    yield field.variable, own, lambda piece: present(piece) & ~field.applies(piece)


def _flags_of(layout: Layout, variable: Variable) -> list[Variable]:
    listed = re.split(r"[\s,;'\[\]]+", variable.text("ancillary_variables").lower())
    listed.append(_PROFILE_FLAGS.get(variable.key, ""))
    pattern = "|".join(_NAMES).replace("X", re.escape(variable.key))

    def is_flag(other: Variable) -> bool:
        if other.name.lower() not in listed:
            return re.fullmatch(pattern, other.key) is not None
        return bool(
            any(map(_is_bad, _meanings(other)))
            or re.search(_A_FLAG, f"{other.key} {other.standard_name}")
            or re.search(r"flags?\b|\b(qc|quality)( \w+)?$", other.long_name)
        )

    own = (other for other in layout.catalog.everything if other.path == variable.path)
    return [other for other in own if is_flag(other) and not re.search(_NO_VERDICT, other.key)]


def _is_bad(meaning: str) -> bool | None:
    """None if its words do not say."""
    text = names.spaced(re.sub("(?<=[a-z])(?=[A-Z])", " ", meaning))
    return next((bad for words, bad in _VERDICTS.items() if re.search(rf"\b({words})\b", text)), None)


def _spelled(flag: Variable, attribute: str) -> str:
    """The name of one of CF's attributes, or the longer one that IMOS's ships give it."""
    return attribute if attribute in flag.attributes else f"quality_control_{attribute}"


def _meanings(flag: Variable) -> list[str]:
    text = flag.text(_spelled(flag, "flag_meanings"))
    return text.split("," if "," in text else None)


def _stated(name: str, attributes: dict[str, str], which: str) -> _Scheme | None:
    """The scheme that a name and some attributes show, unless they show several that disagree."""
    text = names.spaced(" ".join([name, *(f"{k} {v}" for k, v in attributes.items() if re.search(which, k))]))
    shown = [scheme for scheme in _SCHEMES.values() if re.search(scheme.sign, text)]
    return shown[0] if len({scheme.bad for scheme in shown}) == 1 else None


def _codes(flag: Variable, attribute: str) -> list[int]:
    """The numbers of a legend. They may be written as text, and letters count as `Variable.read` has them."""
    attribute = _spelled(flag, attribute)
    if not isinstance(flag.attributes.get(attribute), str):
        return [int(number) for number in flag.numbers(attribute) if np.isfinite(number)]
    tokens = re.findall(r"[\dA-Za-z]" if flag.is_text else r"-?\d+", flag.text(attribute))
    return [ord(token) if token.isalpha() else int(token) for token in tokens]


def _legend(layout: Layout, flag: Variable, chosen: str | None) -> _Legend:
    """By the flag's own meanings; failing those, by the scheme that the user, the flag or the file names."""
    scheme = _SCHEMES[chosen] if chosen else _stated(flag.name, flag.attributes, _STATING_A_SCHEME)
    meanings, masks, values = _meanings(flag), _codes(flag, "flag_masks"), _codes(flag, "flag_values")
    codes = list(zip(masks or [-1] * len(values), values or masks, strict=False))
    if codes and len(codes) == len(meanings):
        verdicts = list(zip(codes, meanings, map(_is_bad, meanings), strict=True))
        bad = [
            code for code, _, says in verdicts if says or (says is None and scheme and code[1] in scheme.bad)
        ]
        unclear = ", ".join(
            names.spaced(meaning) for _, meaning, says in verdicts if says is None and not scheme
        )
        doubt = f"has meanings that are neither good nor bad ({unclear}), so such cells were kept. {_SETTLE}"
        return _Legend(bad, "by flag_meanings", doubt if unclear else "")
    scheme = scheme or _stated("", layout.catalog.file_attributes(flag), _STATING_IT_FOR_ALL)
    if scheme is None and flag.is_text and "n_prof" in map(str.lower, flag.dimensions):
        scheme = _SCHEMES["argo"]
    # SeaDataNet stores each digit as its character's code.
    bad = [(-1, zero + digit) for digit in (scheme.bad if scheme else _BAD_IN_ALL) for zero in (0, ord("0"))]
    if flag.is_text and flag.cut() and (flag.read(flag.cut()[0]) >= ord("A")).any():
        doubt = "holds letters, and such cells were kept. Give it flag_values and flag_meanings"
    elif scheme:
        return _Legend(bad, f"in the scheme of {scheme.title}")
    else:
        doubt = (
            "has no usable flag_meanings and names no scheme, so only the flags that are bad in every scheme "
            f"({', '.join(map(str, _BAD_IN_ALL))}) were taken as bad. {_SETTLE}"
        )
    return _Legend(bad, "in an unknown scheme", doubt)


def _verdict(field: Gridded, legend: _Legend, in_use: Where) -> Where:
    def verdict(piece: Piece) -> Flags:
        flags = field.read(piece)
        bits, bad = np.where(np.isfinite(flags), flags, 0).astype(np.int64), np.zeros(flags.shape, dtype=bool)
        for mask, value in legend.bad:
            bad |= (bits & mask) == value
        # A fraction is no flag: `salinity_qc` may hold the values that passed the checks.
        return bad & (bits == flags) & in_use(piece) if bad.any() else bad

    return verdict
