"""Every number of every shipped config can be retyped, and a slip in it is told at its own line."""

import re

import pytest
from launch import ROOT

from frazil_coupler import FrazilError
from frazil_coupler.cli import main
from frazil_coupler.cli._kinds import KINDS, kind_of
from frazil_coupler.config import dump, load

NUMBER = re.compile(r"(?<=[ \[])-?\d+(\.\d+)?(e-?\d+)?(?=[,\]}]| *$)", re.MULTILINE)


@pytest.fixture(params=sorted((ROOT / "configs").glob("*.yaml")), ids=lambda path: path.name)
def shipped(request, tmp_path):
    """The config's text without its comments, and a function that loads a changed text."""
    model = KINDS[kind_of(request.param)]

    def loaded(text):
        (tmp_path / "copy.yaml").write_text(text, encoding="utf-8")
        return load(model, tmp_path / "copy.yaml")

    return re.sub("#.*", "", request.param.read_text(encoding="utf-8")), loaded


@pytest.mark.parametrize("retyped", ["{:.16e}", '"{}"', "{:+.16E}"])
def test_other_spellings_of_its_numbers_change_nothing(shipped, retyped):
    text, loaded = shipped
    changed = NUMBER.sub(lambda number: retyped.format(float(number[0])).replace("E", "D"), text)
    assert changed != text
    assert loaded(changed) == loaded(text) == loaded(dump(loaded(text)))


def test_lists_need_no_spaces_even_over_several_lines(shipped):
    text, loaded = shipped
    assert loaded(re.sub(", +", ",", text)) == loaded(text)


def test_check_warns_of_a_start_file_that_is_not_there(tmp_path, capsys):
    (tmp_path / "run.yaml").write_text("grid: {}\nstart: {file: start.nc}")
    assert main(["check", str(tmp_path / "run.yaml")]) == 0
    assert f"there is no file {tmp_path / 'start.nc'}" in capsys.readouterr().out


def test_a_decimal_comma_in_any_number_is_refused_at_its_line(shipped):
    text, loaded = shipped
    decimals = [number for number in NUMBER.finditer(text) if number[1]]
    assert decimals
    for number in decimals:
        line = text.count("\n", 0, number.start()) + 1
        with pytest.raises(FrazilError, match=f"line {line}: .*decimal comma"):
            loaded(text[: number.start()] + number[0].replace(".", ",") + text[number.end() :])
