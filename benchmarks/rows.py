"""What is measured, and the limit and the aim of each figure."""

import json
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from frames import SAMPLES, TOWER, one_storey, wide
from processes import Cost, python

HERE = Path(__file__).resolve().parent
BEAM = SAMPLES / "beam.toml"


class Row(NamedTuple):
    work: str
    measured: str
    limit: str = ""
    aim: str = ""
    met: bool = True


class Bench:
    """Measures each command once, however many rows quote it."""

    def __init__(self, scratch: Path, runs: int) -> None:
        self.scratch, self.runs, self.out = scratch, runs, scratch / "out"
        self._costs: dict[tuple[str | Path, ...], Cost] = {}
        # A first build, which is not counted, compiles the bytecode and reads the libraries from the disk.
        self._run("build", BEAM, "-o", self.out)

    def command(self, *arguments: str | Path, once: bool = False) -> Cost:
        """The median time and the greatest memory."""
        if arguments not in self._costs:
            costs = [self._run(*arguments) for _ in range(1 if once else self.runs)]
            self._costs[arguments] = Cost(median(c.seconds for c in costs), max(c.megabytes for c in costs))
        return self._costs[arguments]

    def build(self, project: Path, once: bool = False) -> Cost:
        return self.command("build", project, "-o", self.out, once=once)

    def _run(self, *arguments: str | Path) -> Cost:
        shutil.rmtree(self.out, ignore_errors=True)
        return python("-m", "rcdraw", *arguments)[0]


def sections(bench: Bench) -> Iterator[Row]:
    seconds = json.loads(python(HERE / "bending.py")[1])
    for key, work, limit, aim in (
        ("one", "One MRd, against structuralcodes (marin)", 50, 100),
        ("batch", "10,000 MRd in one call, per solve, against the same", 500, 2000),
    ):
        gain = seconds["peer"] / seconds[key]
        measured = f"{gain:,.0f} × faster ({seconds[key] * 1e6:.3g} µs, {seconds['peer'] * 1e3:.3g} ms)"
        yield Row(work, measured, f"{limit} ×", f"{aim:,} ×", gain >= limit)


def check(bench: Bench) -> Iterator[Row]:
    cost = bench.command("check", TOWER)
    yield Row("`check samples/tower.toml`, 930 members", _shown(cost), "10 s", "3 s", cost.seconds <= 10)


def build(bench: Bench) -> Iterator[Row]:
    cost = bench.build(TOWER)
    met = cost.seconds <= 40 and cost.megabytes <= 1500
    yield Row("`build samples/tower.toml`, every output", _shown(cost), "40 s, 1,500 MB", "10 s", met)


def scaling(bench: Bench) -> Iterator[Row]:
    yield _growth("93 to 930", bench.build(one_storey(bench.scratch)), bench.build(TOWER))


def large(bench: Bench) -> Iterator[Row]:
    yield _growth("930 to 9,360", bench.build(TOWER), bench.build(wide(bench.scratch), once=True))


def beam(bench: Bench) -> Iterator[Row]:
    cost = bench.build(BEAM)
    yield Row("`build samples/beam.toml`", _shown(cost), "2.5 s", "1.5 s", cost.seconds <= 2.5)


def help_(bench: Bench) -> Iterator[Row]:
    seconds = bench.command("--help").seconds
    yield Row("`rcdraw --help`", f"{seconds:.2f} s", "0.3 s", "0.15 s", seconds <= 0.3)


def libraries(bench: Bench) -> Iterator[Row]:
    spent = json.loads(python(HERE / "libraries.py", TOWER, bench.scratch / "sampled")[1])
    total = sum(spent.values())
    shares = ", ".join(f"{name} {100 * own / total:.1f} %" for name, own in spent.items() if name != "other")
    yield Row("Share of the tower's build inside libraries", f"{shares}, of {total:.0f} s in one process")


def _growth(members: str, small: Cost, big: Cost) -> Row:
    time, memory = big.seconds / small.seconds, big.megabytes / small.megabytes
    measured = f"{time:.1f} × the time, {memory:.1f} × the memory ({_shown(small)} to {_shown(big)})"
    return Row(f"`build`, from {members} members", measured, "12 ×", "10 ×", max(time, memory) <= 12)


def _shown(cost: Cost) -> str:
    return f"{cost.seconds:.1f} s, {cost.megabytes:,.0f} MB"


ROWS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    row.__name__.rstrip("_"): row for row in (sections, check, build, scaling, large, beam, help_, libraries)
}
OPTIONAL = ("large",)
"""It takes minutes and gigabytes, and so runs only when it is named."""
