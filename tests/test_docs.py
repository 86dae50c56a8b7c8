"""The examples of the manual print what it shows, and its pages are complete and current."""

import re
import shutil
import sys

import manual
import pytest
from launch import ROOT, launch

import frazil_coupler as fc
from scripts import api_reference

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PROGRAM = 'program six\n  print "(i1)", 2 * 3\nend program six\n'


def text_of(page):
    return page.read_text(encoding="utf-8")


def follow(page, folder, **options):
    return launch(sys.executable, manual.__file__, page, cwd=folder, **options)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if manual.examples(text_of(page))], ids=lambda page: page.name
)
def test_the_examples_of_a_page_print_what_it_shows(page, tmp_path):
    for folder in ("configs", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    follow(page, tmp_path)
    for picture in (ROOT / "docs" / "images" / page.stem).glob("*.png"):
        assert (tmp_path / picture.name).stat().st_size > 10_000


@pytest.mark.parametrize(
    ("page", "right", "wrong"),
    [
        ("```python\nprint(2 / 3)  # {} (two thirds)\n```", "0.667", "0.666"),
        ("```python\nprint(\n    6,\n){}\n```", "  # 6", ""),
        ("```python\nif {}:\n    print(6)  # 6\n```", "True", "False"),
        ("```python\nx = 2\n```\n\n```python\nprint(3 * x)\n```\n\n```text\n{}\n```", "6", "7"),
        ("```python\nprint(6)\n```\n{}\n```text\n6\n```", "", "An equation:"),
        ("- A list.\n\n  ```python\n  print(6)  # {}\n  ```", "6", "7"),
        ("```sh\necho 5\necho 6 >&2\n```\n\n```text\n{}\n```", "6", "7"),
        ("```sh\n{}\necho done\n```", "true", "false"),
        ("```yaml\nmethod: {}\n```", "exact", "exakt"),
        (f"```fortran\n{PROGRAM}```\n\n```text\n{{}}\n```", "6", "7"),
        (f"```fortran\n{PROGRAM}```\n```sh\ngfortran six.f90 && ./a.out\n```\n```text\n{{}}\n```", "6", "7"),
    ],
)
def test_a_page_that_shows_the_wrong_thing_fails(page, right, wrong, tmp_path):
    (tmp_path / "right.md").write_text(page.format(right))
    (tmp_path / "wrong.md").write_text(page.format(wrong))
    follow("right.md", tmp_path)
    done = follow("wrong.md", tmp_path, check=False)
    assert done.returncode == 1
    assert "Mismatch" in done.stderr


@pytest.mark.parametrize(
    ("printed", "right", "wrong"),
    [
        ("[0.007351 0.    ]", "[0.00735 0.] (ice)", "[0.00736 0.] (ice)"),
        ("[0.3]", "[0.3]", "[0.]"),
        ("-2.2649", "-2.265", "2.265"),
        ("1.26e-05", "1.3e-5", "1.3e-6"),
        ("22 mK", "22 mK", "22 K"),
        ("1 2", "1   2", "1"),
        ("1 2", "1 2", "12"),
        ("nan", "nan", "0"),
        ("6", "6 (cells)", "6 cells"),
        ("at (5, 6), too warm", "at (5, 6), ... warm (the cell)", "at (5, 7), ... warm (the cell)"),
        ("anything", "any...", "..."),
    ],
)
def test_a_comment_must_agree_to_the_digits_that_it_shows(printed, right, wrong):
    assert manual.comment_agrees(right, printed)
    assert not manual.comment_agrees(wrong, printed)


def test_a_text_block_may_leave_out_lines_and_break_them_but_not_reorder_or_cut_them():
    printed = "step 1\nstep 2\nwrote 3 files\n"
    assert manual.text_agrees("step 1\n...\nwrote 3\nfiles\n", printed)
    for wrong in ("step 2\nstep 1\n", "wrote 3\n", "step 1\nstep 3\n", "...\n"):
        assert not manual.text_agrees(wrong, printed)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_a_page_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text_of(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_example_of_the_tank_draws_its_picture(tmp_path):
    launch(sys.executable, ROOT / "examples" / "tank.py", cwd=tmp_path)
    assert (tmp_path / "tank.png").stat().st_size > 10_000


def test_the_example_of_sea_ice_closes_every_budget_with_each_receiver():
    rows = [
        line.split() for line in launch(sys.executable, ROOT / "examples" / "sea_ice.py").stdout.splitlines()
    ]
    assert [row[0] for row in rows[1:]] == ["surface", "heat_only", "brine"]
    for _, ice, *residuals in rows[1:]:
        assert float(ice) == pytest.approx(float(rows[1][1]), rel=0.1)
        assert float(ice) > 100
        for residual, content in zip(residuals, (5.2e4, 1750, 5.5e8), strict=True):
            assert abs(float(residual)) < 1e-13 * content


def test_the_readme_s_table_lists_every_page():
    table = text_of(PAGES[0]).partition("## Manual")[2]
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in table] == []


def test_the_api_page_is_current_and_has_every_public_name():
    page = api_reference.page()
    assert text_of(api_reference.PAGE) == page, "run: .venv/bin/python -m scripts.api_reference"
    assert sorted(re.findall(r"^### `(\w+)`", page, re.MULTILINE)) == sorted(fc.__all__)
