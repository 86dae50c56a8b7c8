"""Find the table in the lines of a text, and read its cells."""

import csv
import io
import re
from collections import Counter
from itertools import zip_longest

import pandas

from frazil_coupler.errors import FrazilError
from frazil_coupler.netcdf import units

_NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"
_MISSING = r"(?i)|[-.?]+|#?n\.?/?[ad]\.?|[-+]?nan|null|none|missing"
_NINES, _APART = r"(?:-9+|9{4,})(?:[.,]9*0*)?", 5
_COMMENT = re.compile(r'\s*"?(#(?!N/A)|%|!|\*+\s|//)[#%!*/ ]*')
_SUMMARY = re.compile(r'(?i)[\s,;"]*(total|sum|mean|average|median|min(imum)?|max(imum)?)s?[:"]*\s*[\s,;]')
_SPACES = r"\s+"
# Between spaces, a heading keeps its units: `Pressure (dbar)`.
_WORD = r'"[^"]*"|[(\[].*?[)\]]|[^\s(\[]+(?: ?[(\[].*?[)\]])*'
_SAMPLE = 1000  # lines, which show what a row looks like


def _cells(line: str, separator: str) -> list[str]:
    line = line[mark.end() :] if (mark := _COMMENT.match(line)) else line
    if separator == _SPACES:
        return [word.strip('"') for word in re.findall(_WORD, line)]
    cells = next(csv.reader([line.rstrip(separator + " ")], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _is_word(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not re.fullmatch(_MISSING, cell)


def _numbers(line: str, separator: str) -> frozenset[int]:
    """The columns in which a line holds numbers."""
    return frozenset(n for n, cell in enumerate(_cells(line, separator)) if re.fullmatch(_NUMBER, cell))


def find(lines: list[str]) -> tuple[list[str], int, str] | None:
    """The headings, the index of the line below them, and the separator. None if no line is of numbers."""
    sample = [line for line in lines if re.search(r"\d", line) and not _COMMENT.match(line)]
    sample = sample[:: len(sample) // _SAMPLE + 1]
    found = {s: [n for line in sample if len(n := _numbers(line, s)) > 1] for s in ("\t", ";", ",", _SPACES)}
    # A comma may be a decimal mark, and a space may be part of a name.
    separator = max(found, key=lambda s: (s in "\t;" and bool(found[s]), sum(map(len, found[s]))))
    if not found[separator]:
        return None
    usual = Counter(found[separator]).most_common(1)[0][0]
    headings: list[str] = []
    start = 0
    for index, line in enumerate(lines):
        cells, numbers, is_comment = _cells(line, separator), _numbers(line, separator), _COMMENT.match(line)
        stated = sum(map(units.is_unit, cells))
        if headings and len(numbers) < 2 and (stated > 1 or stated == sum(map(_is_word, cells)) == 1):
            pairs = zip_longest(headings, cells, fillvalue="")  # the units have a row of their own
            headings, start = [f"{name} [{unit.strip('()[]')}]" for name, unit in pairs], index + 1
        elif not numbers and sum(map(_is_word, cells)) > 1:
            spaced = re.split(r"\s{2,}", line.strip(" #%"))  # aligned headings may have several words
            cells = spaced if separator == _SPACES and len(cells) > len(spaced) > max(usual) else cells
            if not (is_comment and len(cells) <= max(usual) < len(headings)):  # or it is a mere remark
                headings, start = cells, index + 1
        elif len(cells) == len(headings) <= max(usual):
            continue  # a small table, about the station
        elif not is_comment and len(numbers & usual) > len(usual) / 2 and len(headings) >= len(usual) / 2:
            return headings, start, separator
    raise FrazilError("it has no headings. Add a line such as: pressure (dbar),temperature,salinity")


def read(lines: list[str], headings: list[str], start: int, separator: str = _SPACES) -> pandas.DataFrame:
    """The cells as text, by the number of their line. Comments, titles and sums among them are left out."""
    body = ["" if _COMMENT.match(line) or _SUMMARY.match(line) else line for line in lines[start:]]
    width = max([len(headings), *(len(re.split(separator, line)) for line in body)])
    options = {"dtype": str, "na_filter": False, "skip_blank_lines": False, "skipinitialspace": True}
    table = pandas.read_csv(io.StringIO("\n".join(body)), sep=separator, names=range(width), **options)
    table = table.apply(lambda column: column.str.strip()).set_axis(table.index + start + 1)
    numeric = table.apply(lambda column: column.str.fullmatch(_NUMBER)).any(axis=1)
    rows = numeric[::-1].cummax()[::-1]  # less the footer
    for number, cells in table[rows & ~numeric].iterrows():
        rows[number] = sum(map(_is_word, cells)) > 1 and list(cells[: len(headings)]) != headings
    counts = (table[rows] != "").mul(table.columns + 1).max(axis=1)
    # Between spaces, a missing cell would shift the rest. A last line with no end may have been cut.
    is_cut = (counts.index == len(lines)) & (lines[-1].count(separator) < len(headings) - 1)
    is_short = (counts < len(headings)) & (is_cut | (separator == _SPACES))
    if (odd := counts[(counts > len(headings)) | is_short]).size:
        raise FrazilError(
            f"line {odd.index[0]} has {odd.iloc[0]} cells, but there are {len(headings)} headings. Give each "
            "column one heading and one cell; with decimal commas, separate the cells by semicolons."
        )
    return table.loc[rows].iloc[:, : len(headings)]


def as_numbers(table: pandas.DataFrame) -> tuple[pandas.DataFrame, pandas.DataFrame]:
    """The cells' values, and which cells are neither a number nor a sign for none."""
    numbers = table.apply(lambda column: column.where(column.str.fullmatch(_NUMBER), "nan"))
    uses = {mark: numbers.apply(lambda column, m=mark: column.str.contains(m, regex=False)) for mark in ",."}
    # One of the two is the decimal mark. The other might mark thousands.
    numbers = numbers.mask(min(uses.values(), key=lambda used: used.to_numpy().sum()), "nan")
    values = numbers.apply(lambda column: column.str.replace(",", ".").astype(float))
    # Nines stand for no value, unless the column's other values come near them.
    nines = numbers.apply(lambda column: column.str.fullmatch(_NINES))
    others = values.mask(nines)
    is_fill = nines & ((values < others.min() - _APART) | (values > others.max() + _APART))
    return values.mask(is_fill), values.isna() & ~table.apply(lambda column: column.str.fullmatch(_MISSING))
