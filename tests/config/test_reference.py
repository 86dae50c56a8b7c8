"""The page of config keys follows the models."""

from scripts import config_reference


def test_the_page_is_not_stale():
    committed = config_reference.PAGE.read_text(encoding="utf-8")
    assert committed == config_reference.page(), "run: .venv/bin/python -m scripts.config_reference"


def test_every_key_has_a_meaning():
    rows = [line for line in config_reference.page().splitlines() if line.startswith("| `")]
    assert any(
        row.startswith("| `rise.classes[].radius` | number, above 0, up to 1 | `null`") for row in rows
    )
    assert any(row.startswith("| `rise.ice_density` | number, 800 to 950 | `917.0`") for row in rows)
    assert [row for row in rows if row.endswith("|  |")] == []
