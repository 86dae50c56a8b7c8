"""Quality flags: which variables hold them, and which cells they call bad."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from frazil_coupler.equilibrate import legends
from frazil_coupler.equilibrate.calibrated import Calibrated
from frazil_coupler.equilibrate.choices import Choices
from frazil_coupler.equilibrate.gridded import Gridded
from frazil_coupler.equilibrate.layout import Layout
from frazil_coupler.netcdf.pieces import Piece
from frazil_coupler.netcdf.variable import Flags, Variable

Where = Callable[[Piece], Flags]


# The flags of the variable `X`, where `ancillary_variables` does not list them.
_NAMES = (
    r"X_?((seadatanet|woce|primary|aggregate|status)_)?(qc|qf|q?flags?|qual(ity)?|qartod)"
    r"(_?(control|flags?|code|agg|primary|w|woce))*",
    r"X_(qc_\w+_test|qartod\w*|wod(profile)?flag|iquodflag)|(qc|qf|flag|quality)_X|qartod_X_\w*flag",
    r"(qc|quality)(_control)?(_flags?)?",  # one for all variables
)
_PROFILE_FLAGS = {"potm_corrected": "profile_potm_qc", "psal_corrected": "profile_psal_qc"}  # EN4's
_A_FLAG = "qc|flag|quality|qartod"
_OF_ANOTHER = "^profile_|^history|position|juld|time|oxy|chl|nitrate|cndc|cond|turb|fluor"  # such flags
# Statistics, lists of the tests that ran, and an originator's own codes, which the archive's flags supersede.
_NO_VERDICT = "_(count|min|max|std|error)$|executed|qc_tests|qc_results|origflag"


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
        if is_flag and (variable.is_text or not legends.legend_of(layout, variable, None).doubt):
            return variable
    return None


def find_quality(
    layout: Layout, fields: Sequence[Gridded], masks: list[Gridded], choices: Choices
) -> Quality:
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
        if not flags and (legends.is_bad(overall := variable.text("qc_indicator")) or overall in ("3", "4")):
            verdicts.append(in_use)
            sources.setdefault("by its QC_indicator", []).append(variable.name)
    if (named := named_flag(layout, choices.mask)) and all(field.variable is not named for field, _ in uses):
        uses.append((layout.fit(named, insist=True), lambda piece: np.array(True)))
    for field, in_use in uses:
        legend = legends.legend_of(layout, field.variable, choices.flag_scheme)
        verdicts.append(_verdict(field, legend, in_use))
        sources.setdefault(legend.source, []).append(field.name)
        if not choices.keep_flagged and (doubt := legend.doubt or legends.unlisted(field.variable, legend)):
            remarks.append(f"`{field.name}` {doubt}.")
    if unused := _unused(layout, [*fields, *masks, *(field for field, _ in uses)]):
        remarks.append(
            f"Not used, though they look like flags: {', '.join(unused)}. If one holds the water's quality, "
            f"rename it {layout.lead.key}_flags."
        )
    account = "; ".join(f"{', '.join(dict.fromkeys(found))}: {source}" for source, found in sources.items())
    return Quality(tuple(verdicts), account, tuple(dict.fromkeys(remarks)), choices.keep_flagged)


def _unused(layout: Layout, used: list[Gridded]) -> list[str]:
    """The variables on the grid that look like flags, and belong to no other variable."""
    everything, taken = layout.catalog.everything, [field.variable for field in used]
    likely = [
        v for v in everything if v not in taken and (legends.meanings_of(v) or re.search(_A_FLAG, v.key))
    ]
    likely = [v for v in likely if not re.search(f"{_NO_VERDICT}|{_OF_ANOTHER}", v.key)]
    owners = [v for v in everything if likely and v not in taken + likely]
    others = [flag for owner in owners for flag in _flags_of(layout, owner)]
    return [field.name for field in layout.fitting(likely) if field.span and field.variable not in others]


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
            any(map(legends.is_bad, legends.meanings_of(other)))
            or re.search(_A_FLAG, f"{other.key} {other.standard_name}")
            or re.search(r"flags?\b|\b(qc|quality)( \w+)?$", other.long_name)
        )

    own = (other for other in layout.catalog.everything if other.path == variable.path)
    return [other for other in own if is_flag(other) and not re.search(_NO_VERDICT, other.key)]


def _verdict(field: Gridded, legend: legends.Legend, in_use: Where) -> Where:
    def verdict(piece: Piece) -> Flags:
        bad = legends.matches(field.read(piece), legend.bad)
        return bad & in_use(piece) if bad.any() else bad

    return verdict
