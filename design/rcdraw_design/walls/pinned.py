"""What the engineer has pinned in a run of storeys of a wall, tier by tier."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.pattern import CLOSEST, CORNER, Edge

T = TypeVar("T")


@dataclass(frozen=True)
class RunPins:
    edges: list[tuple[int, int] | None]
    """The count and the diameter, by tier."""
    webs: list[tuple[int, float] | None]
    length: float | None
    per_side: tuple[int, int] | None
    every: int | None
    link: int
    """The thickest link that must have room."""

    @classmethod
    def of(cls, demand: WallDemand, lifts: range, starts: Sequence[float]) -> "RunPins":
        pins, names = demand.context.pins, [demand.uprights[index].name for index in lifts]
        own, homes = [pins.wall(name) for name in names], [demand.lift_at(start + 1) - lifts[0] for start in starts]
        ranks = [homes[:number].count(home) for number, home in enumerate(homes)]
        links = [size for p in own for size in (p.hoop or 0, p.horizontal[0] if p.horizontal else 0)]
        return cls(
            [_entry(own[home].edges, rank) for home, rank in zip(homes, ranks, strict=True)],
            [_entry(own[home].web, rank) for home, rank in zip(homes, ranks, strict=True)],
            next((p.edge_length for p in own if p.edge_length), None),
            next((p.per_side for p in own if p.per_side), None),
            next((p.every for p in own if p.every), None),
            max([*links, *(pins.rooms.get(name, 0) for name in names)]),
        )

    @property
    def counts(self) -> list[int]:
        return [bars[0] for bars in self.edges if bars]

    def crowd(self, length: float, cover: float) -> bool:
        """Whether the pinned bars would stand too close along the faces of an edge so long."""
        along = self.per_side[1] if self.per_side else max(self.counts, default=0) // 2
        return (along - 1) * CLOSEST > length - cover - self.link - 2 * CORNER

    def patterns(self, plain: Edge, usual: list[Edge], is_allowed: Callable[[Edge], bool]) -> list[Edge]:
        """Those that have a place for each pinned bar and a bar in each tie; the allowed ones, if there are any."""
        if not (self.counts or self.per_side or self.every):
            return usual
        most, shapes = max(self.counts, default=4), [edge.counts for edge in usual]
        shapes = [own for own in shapes if 2 * sum(own) - 4 >= most and not self.edges[0]]
        shapes += [(across, most // 2 + 2 - across) for across in range(2, min(usual[-1].counts[0], most // 2) + 1)]
        shapes = [self.per_side] if self.per_side else shapes
        edges = [
            replace(plain, counts=own, every=every) for own in shapes for every in {self.every or 1, self.every or 2}
        ]
        edges = [edge for edge in edges if edge.fewest <= min(self.counts, default=edge.fewest)] or edges
        return [edge for edge in edges if is_allowed(edge)] or edges[:1]


def _entry(values: Sequence[T], rank: int) -> T | None:
    return values[min(rank, len(values) - 1)] if values else None
