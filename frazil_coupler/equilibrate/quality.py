"""Quality flags: which variables hold them, and which cells they call bad."""

import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from frazil_coupler.equilibrate import legends
from frazil_coupler.equilibrate.calibrated import Calibrated
from frazil_coupler.equilibrate.choices import Choices
from frazil_coupler.equilibrate.layout import Gridded, Layout, Mask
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


def named_flag(layout: Layout, name: str | None) -> Variable | None:
    """The variable that `--mask` names, if it holds quality flags of a known meaning, and not a mask."""
    for variable in layout.catalog.everything:
        is_flag = variable.name.lower() == (name or "").lower() and re.search(_A_FLAG, variable.key)
        if is_flag and (variable.is_text or not legends.legend_of(layout, variable, None).doubt):
            return variable
    return None


def find_flags(layout: Layout, fields: list[Gridded], land: list[Mask], choices: Choices) -> list[Mask]:
    """Those of the temperature, the salinity and the pressure or depth."""
    uses: list[tuple[Gridded, Where]] = []
    masks = []
    for source, flags, in_use in (source for field in fields for source in _sources(layout, field)):
        for flag in flags:
            if fitting := layout.fitting([flag]):
                uses.append((fitting[0], in_use))
            else:
                layout.remarks.append(f"The flags {flag} are not on the grid, and were not used.")
        # OceanSITES puts a flag that is the same for all values in an attribute.
        overall = source.variable.text("qc_indicator")
        if not flags and (legends.is_bad(overall) or overall in ("3", "4")):
            masks.append(Mask(source, "by its QC_indicator", partial(_passes, source, None, in_use)))
    if (named := named_flag(layout, choices.mask)) and all(field.variable is not named for field, _ in uses):
        uses.append((layout.fit(named, insist=True), lambda piece: np.array(True)))
    for field, in_use in uses:
        legend = legends.legend_of(layout, field.variable, choices.flag_scheme)
        masks.append(Mask(field, legend.source, partial(_passes, field, legend, in_use)))
        if not choices.keep_flagged and (doubt := legend.doubt or legends.unlisted(field.variable, legend)):
            layout.remarks.append(f"`{field.name}` {doubt}.")
    if unused := _unused(layout, [*fields, *(mask.field for mask in land + masks)]):
        layout.remarks.append(
            f"Not used, though they look like flags: {', '.join(unused)}. If one holds the water's quality, "
            f"rename it {layout.lead.key}_flags."
        )
    return masks


def _passes(flag: Gridded, legend: legends.Legend | None, in_use: Where, piece: Piece) -> Flags:
    """With no legend, every value that is in use is bad."""
    bad = legends.matches(flag.read(piece), legend.bad) if legend else np.array(True)
    return ~(bad & in_use(piece) if bad.any() else bad)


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


def _sources(layout: Layout, field: Gridded) -> Iterator[tuple[Gridded, list[Variable], Where]]:
    """Each variable behind a field, its flags, and the cells to which they apply."""

    def present(piece: Piece) -> Flags:
        """Calibration empties the values that it flags, so the raw ones count too."""
        return ~(np.isnan(field.read(piece)) & np.isnan(Gridded.read(field, piece)))

    own = _flags_of(layout, field.variable)
    if not isinstance(field, Calibrated):
        yield field, own, present
        return
    flags = _flags_of(layout, field.adjusted.variable) or own
    yield field.adjusted, flags, lambda piece: present(piece) & field.applies(piece)
    yield field, own, lambda piece: present(piece) & ~field.applies(piece)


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
