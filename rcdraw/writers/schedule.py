"""The rows of the bar schedule, and `schedule.csv`."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from rcdraw.cage.groups import group_of
from rcdraw.cage.model import Cage, Role
from rcdraw.cage.shape import Shape
from rcdraw.model import Design
from rcdraw.writers.bending import bending
from rcdraw.writers.tables import Cell, write_csv

COLUMNS = (
    "member",
    "mark",
    "role",
    "diameter_mm",
    "count",
    "length_mm",
    "outer_length_mm",
    "mass_kg",
    "shape_code",
    "end_hooks",
    "legs_mm",
    "bends_deg",
    "mandrels_mm",
)


@dataclass(frozen=True)
class Row:
    """All the bars of one mark in one beam line or stack."""

    host: str
    mark: int
    role: Role
    shape: Shape
    count: int
    twins: tuple[str, ...] = ()
    """The hosts equal to this one, if their bars are counted with it."""

    @property
    def hosts(self) -> str:
        return " = ".join((self.host, *self.twins))

    @property
    def times(self) -> int:
        return 1 + len(self.twins)

    @property
    def length(self) -> int:
        return round(self.shape.length)

    @property
    def metres(self) -> float:
        return self.count * self.length / 1000

    @property
    def mass(self) -> float:
        return self.count * self.shape.mass

    @property
    def cells(self) -> dict[str, Cell]:
        bent = bending(self.shape)
        sizes = self.shape.diameter, self.count, self.length, bent.outer_length, round(self.mass, 3)
        lists = map(_listed, (bent.hooks, bent.legs, bent.angles, bent.mandrels))
        cells: list[Cell] = [self.host, self.mark, self.role, *sizes, bent.code, *lists]
        return dict(zip(COLUMNS, cells, strict=True))


def schedule(cage: Cage) -> list[Row]:
    """Host by host in the order of the cage, then by mark."""
    rows = []
    for host, groups in cage.by_host.items():
        counts: Counter[Shape] = Counter()
        roles: dict[Shape, Role] = {}
        for bars in groups:
            counts[bars.shape] += bars.count
            roles.setdefault(bars.shape, bars.role)
        own = (Row(host, cage.marks[shape], roles[shape], shape, count) for shape, count in counts.items() if count)
        rows += sorted(own, key=lambda row: row.mark)
    return rows


def grouped(design: Design) -> list[Row]:
    """Equal lines or stacks are listed once, with the bars of them all."""
    alike, rows = group_of(design), []
    for row in schedule(design.cage):
        group = alike[row.host]
        if group.lead.name == row.host:
            rows.append(replace(row, count=row.count * group.count, twins=group.names[1:]))
    return rows


def by_diameter(rows: Sequence[Row]) -> dict[int, list[Row]]:
    diameters = sorted({row.shape.diameter for row in rows})
    return {diameter: [row for row in rows if row.shape.diameter == diameter] for diameter in diameters}


def write_schedule_csv(design: Design, path: Path) -> None:
    """Every line and stack has rows of its own, which name the one that it is drawn with and how many are equal."""
    alike = group_of(design)
    rows = ([*row.cells.values(), alike[row.host].lead.name, alike[row.host].count] for row in schedule(design.cage))
    write_csv(path, (*COLUMNS, "group", "group_size"), rows)


def _listed(numbers: Iterable[float]) -> str:
    return " ".join(f"{number:g}" for number in numbers)
