"""A measured model as a bar schedule and a takeoff: for programs, and for the terminal."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from rcdraw.foreign.fit import Measured
from rcdraw.foreign.measure import Bar, Measurement, Member
from rcdraw.reading.names import natural
from rcdraw.text.plaintext import printable
from rcdraw.text.terminal import aligned
from rcdraw.writers.bending import bending
from rcdraw.writers.tables import Cell, write_csv

K = TypeVar("K")
T = TypeVar("T")

SCHEDULE = ("member", "mark", "diameter_mm", "count", "length_mm", "mass_kg")
SHAPE = ("shape_code", "legs_mm", "bends_deg", "mandrels_mm")
TAKEOFF = ("member", "kind", "storey", "global_id", "concrete_m3", "steel_kg", "kg_per_m3")
FILES = ("measured-schedule.csv", "measured-takeoff.csv", "not-measured.csv")
"""Named apart from the outputs of a build, so that the two can share a folder."""
MOST_NAMED = 5


def write_tables(measurement: Measurement, folder: Path) -> None:
    schedule, takeoff, skipped = (folder / name for name in FILES)
    write_csv(schedule, SCHEDULE + SHAPE, schedule_rows(measurement.bars))
    write_csv(takeoff, TAKEOFF, takeoff_rows(measurement.bars))
    write_csv(skipped, ("element", "reason"), measurement.skipped)


def schedule_rows(bars: Iterable[Bar]) -> list[list[Cell]]:
    """Bars that are alike in every column share a row."""
    counts, masses = Counter[tuple](), dict[tuple, float]()
    for (line, mark, size), count in Counter((bar.line, bar.mark, bar.size) for bar in bars).items():
        key = line, mark, size.diameter, size.length, _shape_cells(size)
        counts[key], masses[key] = counts[key] + count, size.mass
    rows: list[list[Cell]] = []
    for key in sorted(counts, key=lambda key: (natural(key[0]), natural(key[1]), *key[2:])):
        line, mark, diameter, length, shape = key
        rows.append([line, mark, f"{diameter:g}", counts[key], length, round(counts[key] * masses[key], 3), *shape])
    return rows


def takeoff_rows(bars: Iterable[Bar]) -> Iterator[list[Cell]]:
    for member, own in _grouped(bars, lambda bar: bar.member).items():
        volume, steel = member.volume, _mass(own)
        figures: list[Cell] = [round(volume, 4), round(steel, 3), round(steel / volume, 1)] if volume else []
        yield [member.name, member.kind, member.storey, member.guid, *(figures or ["", round(steel, 3), ""])]


def summary_lines(measurement: Measurement, name: str, with_marks: bool) -> list[str]:
    bars = measurement.bars
    lines = [f"{name}: {measurement.schema}, {len(bars)} bars, {_mass(bars):.1f} kg along their axes."]
    if with_marks and bars:
        rows = schedule_rows(bar._replace(line="") for bar in bars)
        table = [(*map(str, row[1:5]), f"{row[5]:.1f}", str(row[7]).replace(" ", " + ")) for row in rows]
        lines += _table(("Mark", "Ø", "Bars", "Length mm", "kg", "Outer legs mm"), table, "<>>>><")
    sizes = [
        (f"{size:g}", str(len(own)), f"{sum(bar.size.length for bar in own) / 1e3:.1f}", f"{_mass(own):.1f}")
        for size, own in sorted(_grouped(bars, lambda bar: bar.size.diameter).items())
    ]
    lines += _table(("Ø", "Bars", "m", "kg"), sizes, ">>>>") + _ratio_lines(measurement)
    if measurement.skipped:
        lines += ["", f"NOT MEASURED, and missing from these figures: {len(measurement.skipped)}"]
    for reason, own in _grouped(measurement.skipped, lambda skipped: skipped.reason).items():
        more = f" and {len(own) - MOST_NAMED} more" if len(own) > MOST_NAMED else ""
        lines.append(f"  {', '.join(skipped.element for skipped in own[:MOST_NAMED])}{more}: {reason}")
    return [printable(line) for line in lines]


def _ratio_lines(measurement: Measurement) -> list[str]:
    held = [bar for bar in measurement.bars if bar.member.volume]
    kinds = sorted(_grouped(held, lambda bar: bar.member.kind).items())
    rows = []
    for kind, own in [*kinds, ("all", held)] if held else ():
        members: set[Member] = {bar.member for bar in own}
        volume = sum(member.volume or 0.0 for member in members)
        rows.append((kind, str(len(members)), f"{volume:.2f}", f"{_mass(own):.1f}", f"{_mass(own) / volume:.1f}"))
    lines = _table(("Concrete", "Elements", "m³", "kg", "kg/m³"), rows, "<>>>>")
    notes = []
    if loose := [bar for bar in measurement.bars if not bar.member.volume]:
        notes.append(f"In no measured concrete, and left out of kg/m³: {len(loose)} bars, {_mass(loose):.1f} kg.")
    if measurement.idle:
        notes.append(f"Building elements that hold no bar, and are left out: {measurement.idle}.")
    return lines + (["", *notes] if notes else [])


def _table(head: Sequence[str], rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    return ["", *aligned([head, *rows], sides)] if rows else []


def _shape_cells(size: Measured) -> tuple[str, ...]:
    if size.shape is None:
        return ("",) * len(SHAPE)
    bent = bending(size.shape)
    lists = bent.legs, bent.angles, [max(mandrel, 0) for mandrel in bent.mandrels]
    return bent.code, *(" ".join(f"{number:g}" for number in numbers) for numbers in lists)


def _grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def _mass(bars: Iterable[Bar]) -> float:
    return sum(bar.size.mass for bar in bars)
