"""Bring model output or observations to frazil equilibrium: NetCDF, tables of text or Sea-Bird casts.

Writes SA, CT, w_Ih and the supercooling on the input's grid. Variables are found by their CF attributes and
usual names; the options settle what the files leave unclear. Under mpiexec, each rank takes its share.
"""

import argparse
import dataclasses
import json
import math
import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from frazil_coupler import parallel

PARALLEL = True


def _kind(text: str) -> str:
    return text.lower().replace("_", "-").replace("insitu", "in-situ")


def fraction(text: str) -> float:
    if not 0 <= float(text) <= 1:
        raise argparse.ArgumentTypeError(f"{text} is not from 0 to 1")
    return float(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="the fields, and the grid file if there is one")
    add("-o", "--output", required=True, type=Path, metavar="OUT.nc", help="the file to write")
    add("--json", action="store_true", help="print one JSON object, and nothing else, on standard output")
    air = "dissolved air, for the supercooling: from 0 (air-free, the default) to 1 (saturated)"
    add("--saturation-fraction", type=fraction, default=0.0, metavar="F", help=air)
    add = parser.add_argument_group("what the files leave unclear").add_argument
    add("--temperature", metavar="NAME", help="the temperature's variable")
    add("--temperature-kind", type=_kind, choices=("conservative", "potential", "in-situ"))
    add("--salinity", metavar="NAME", help="the salinity's variable")
    add("--salinity-kind", type=_kind, choices=("absolute", "practical"))
    add("--depth", metavar="NAME", help="depths, layer thicknesses or a number; default unit m")
    add("--pressure", metavar="NAME", help="sea pressures or a number; default unit dbar")
    add("--mask", metavar="NAME", help="a variable that is nonzero in water, or 1 for water everywhere")
    add("--latitude", metavar="NAME", help="a variable, or a number of degrees north")
    add("--longitude", metavar="NAME", help="a variable, or a number of degrees east")
    add = parser.add_argument_group("quality flags").add_argument
    add("--keep-flagged", action="store_true", help="use the cells that are flagged bad or probably bad too")
    add(
        "--flag-scheme",
        type=str.lower,
        choices=("argo", "oceansites", "imos", "qartod", "woce", "wod"),
        help="what the flags' numbers mean, where flag_meanings does not say",
    )


def run(args: argparse.Namespace, comm: parallel.Comm) -> None:
    from tqdm import tqdm

    from frazil_coupler import engine
    from frazil_coupler.equilibrate import equilibrate, survey_files
    from frazil_coupler.equilibrate.choices import Choices

    speaks = parallel.rank_of(comm) == 0
    say = partial(print, sep="\n", file=sys.stderr if args.json else sys.stdout, flush=True)
    choices = Choices(**{field.name: getattr(args, field.name) for field in dataclasses.fields(Choices)})
    with ExitStack() as stack:
        with parallel.together(comm):
            engine_name = engine.chosen().NAME
            found = survey_files(args.files, args.output, choices, stack)
        if speaks:
            say(*(f"{role:<12}{account}" for role, account in found.accounts().items()), *found.remarks)
        with tqdm(
            total=math.prod(found.layout.shape),
            unit=" cells",
            unit_scale=True,
            disable=not speaks,
            delay=1,
            mininterval=0.2 if sys.stderr.isatty() else 5,  # a batch job's log stays short
        ) as progress:
            tally = equilibrate(found, args.output, comm, progress.update)
    if not speaks:
        return
    lines, counts, coldest = tally.remarks(), tally.counts, tally.largest["supercooling"]
    if math.isfinite(coldest):
        extent = f"at most {coldest:.4f} K below" if coldest > 0 else f"at least {-coldest:.4f} K above"
        lines.append(f"The water is {extent} its freezing point.")
    say(
        *lines,
        f"Wrote {args.output}: {counts['wet']:,} wet cells, {counts['ice']:,} with ice; "
        f"the largest w_Ih is {tally.largest['w_Ih']:.9e}.",
    )
    if args.json:
        report = {
            "cells": math.prod(found.layout.shape),
            "wet_cells": counts["wet"],
            "ice_cells": counts["ice"],
            "flagged_cells": counts["flagged"] + counts["kept"] + counts["unusable"],
            "max_w_Ih": tally.largest["w_Ih"],
            "max_supercooling": coldest if math.isfinite(coldest) else None,
            "wet_cells_by_rank": tally.wet_by_rank,
            "remarks": found.remarks + tally.remarks(),
            "variables": found.accounts(),
            "output": str(args.output),
            "engine": engine_name,
            "ranks": parallel.size_of(comm),
        }
        print(json.dumps(report), flush=True)
