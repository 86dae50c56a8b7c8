"""Print a config as understood, or what is wrong with it.

The output is the same config in YAML, with every default filled in.
"""

import argparse
import math
import os
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("config", type=Path, metavar="CONFIG.yaml", help="a config of any kind")


def run(args: argparse.Namespace) -> None:
    from frazil_coupler import config as configs
    from frazil_coupler.cli._kinds import KINDS, kind_of
    from frazil_coupler.driver.config import RunConfig
    from frazil_coupler.driver.model import memory

    kind = kind_of(args.config)
    config = configs.load(KINDS[kind], args.config)
    notes = [f"{args.config}: a {kind} config, as understood"]
    if isinstance(config, RunConfig):
        cells = math.prod(config.grid.shape)
        needed, there_is = memory.needed(config, cells), memory.of_this_machine()
        notes.append(
            f"cells: {cells:,}; memory for them, over all ranks: about {math.ceil(needed / 1e6):,} MB"
        )
        if needed > there_is:
            notes.append(f"warning: too big for this machine alone, which has {there_is / 1e6:,.0f} MB")
        if config.start.file and not os.path.isfile(config.start.file):  # noqa: PTH113 (it never raises)
            notes.append(f"warning: start.file: there is no file {config.start.file}")
    print("".join(f"# {note}\n" for note in notes) + configs.dump(config), end="")
