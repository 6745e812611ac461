"""Measure rcdraw against its targets and print a Markdown table. The method is in docs/performance.md."""

import argparse
import os
import platform
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import psutil

from processes import CORES, keep_to_two_cores
from rows import OPTIONAL, ROWS, Bench

BUSY = 25
"""Per cent of all the cores."""


def main() -> None:
    usual = [name for name in ROWS if name not in OPTIONAL]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"of {', '.join(ROWS)}; by default {', '.join(usual)}")
    parser.add_argument("--runs", type=int, default=3, help="how many runs of each command give its median (3)")
    options = parser.parse_args()
    if unknown := [name for name in options.rows if name not in ROWS]:
        parser.error(f"{unknown[0]!r} is not a row. Choose among {', '.join(ROWS)}.")
    if options.runs < 1:
        parser.error("--runs must be at least 1.")
    if psutil.cpu_percent(0.5) > BUSY:
        print("The machine is busy, so the times will be too long.", file=sys.stderr)
    sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)  # type: ignore[union-attr]
    print(f"{_machine(keep_to_two_cores())}\n\n| Work | Measured | Limit | Aim |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.runs)
        for name in options.rows or usual:
            for row in ROWS[name](bench):
                limit = row.limit if row.met else f"{row.limit}: **missed**"
                print(f"| {row.work} | {row.measured} | {limit} | {row.aim} |")


def _machine(pinned: bool) -> str:
    cores = min(CORES, os.cpu_count() or 1) if pinned else os.cpu_count()
    return (
        f"{_processor()}, {cores} cores, {psutil.virtual_memory().total / 2**30:.0f} GiB; {platform.system()}, "
        f"Python {platform.python_version()}, numpy {version('numpy')}, structuralcodes {version('structuralcodes')}."
    )


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    lines = listing.read_text().splitlines() if listing.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor() or platform.machine())


if __name__ == "__main__":
    main()
