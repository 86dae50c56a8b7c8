"""What a run says."""

import os
import subprocess
import termios

from driver.support import contents, saved
from launch import CLI

from frazil_coupler.cli import main


def test_a_log_has_plain_lines_and_the_budgets_of_the_history(tmp_path, capsys):
    assert main(["run", str(saved(tmp_path / "case.yaml")), "--output", str(tmp_path)]) == 0
    said = capsys.readouterr()
    assert not said.err
    assert said.out.replace("\n", "").isprintable()
    assert "step 12 of 12" in said.out
    rows = {line[:18].strip(): line[18:].split() for line in said.out.splitlines()}
    history = contents(tmp_path / "history.nc")
    assert history["ice_total"][-1] > 0
    assert rows["at the end"] == [
        f"{history[f'{name}_total'][-1]:.9e}" for name in ("salt", "enthalpy", "ice")
    ]
    assert rows["freezing"] == ["-", "-", f"{history['ice_by_freezing'][-1]:+.9e}"]


def test_a_terminal_gets_a_bar(tmp_path):
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    words = [CLI, "run", saved(tmp_path / "case.yaml")]
    done = subprocess.run(
        words, cwd=tmp_path, stdout=subprocess.PIPE, stderr=terminal, timeout=60, check=True
    )
    os.set_blocking(screen, False)
    shown = os.read(screen, 1 << 16)
    os.close(terminal)
    os.close(screen)
    assert b"12/12" in shown
    assert b"step 12 of 12" not in done.stdout
