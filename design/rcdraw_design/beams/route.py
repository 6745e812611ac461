"""The lanes and the levels that are open to the bars of a beam line, for each size of bar."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import groupby, product

import numpy as np

from rcdraw_design.beams.demand import BOTTOM, TOP
from rcdraw_design.beams.fill import Face, inner_hoops
from rcdraw_design.beams.lanes import CROSSING_GAP, Lanes, find_lanes, first_free
from rcdraw_design.beams.need import Need
from rcdraw_design.beams.pinned import LinePins
from rcdraw_design.beams.stirrups import STEPS
from rcdraw_design.checking.checks import next_size
from rcdraw_design.choosing.spacing import corner_pitch, seat
from rcdraw_design.codes import Edition
from rcdraw_design.model.frame import Interval, Line
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.structure import Array
from rcdraw_design.sharing import Memo

LAP_LOSS = 20.0
"""The depth that a cranked bar may give up."""
MOST_INSET = 75.0

_find_lanes = lru_cache(maxsize=4096)(find_lanes)


@dataclass(frozen=True)
class Surroundings:
    """What the bars of a line must find their way through."""

    keepouts: tuple[Interval, ...]
    """Ranges of its y that the bars of its columns take up."""
    levels: tuple[tuple[Interval, ...], ...]
    """For each span, the heights that the bars of crossing lines take up."""


def edge(code: Edition, link: int, bar: float) -> float:
    """From the surface to the axis of a corner bar."""
    return code.basis.cover + link + seat(link, bar)


@lru_cache(maxsize=256)
def lane_pitch(code: Edition, link: int, bar: float) -> float:
    return math.ceil(max(bar + code.bond.clear_spacing(bar).value, corner_pitch(link, bar)))


@dataclass(frozen=True, eq=False)
class Route:
    need: Need
    pins: LinePins
    around: Surroundings
    link: int
    roomy: frozenset[int]
    """The faces whose two layers leave room for a cranked bar between them."""
    _memo: Memo = field(default_factory=Memo)

    @property
    def line(self) -> Line:
        return self.need.demands[0].line

    def pitch(self, bar: float) -> float:
        return lane_pitch(self.need.code, self.link, bar)

    def bounds(self, bar: float) -> tuple[Interval, ...]:
        """For the axes of the bars of each span."""
        return self._memo.recall(bar, lambda: tuple(self._bounds(edge(self.need.code, self.link, bar))))

    def _bounds(self, inset: float) -> Iterator[Interval]:
        for span, (first, last) in zip(self.line.spans, self.need.bands, strict=True):
            low, high = span.offset - span.beam.profile.b / 2 + inset, span.offset + span.beam.profile.b / 2 - inset
            low, high = min(max(low, first), low + MOST_INSET), max(min(high, last), high - MOST_INSET)
            yield math.ceil(low), math.floor(high)

    @cached_property
    def regular(self) -> bool:
        """Whether more lanes can help only by putting more bars side by side."""
        return not (self.pins.thickest or self.line.stepped) and len(set(self.bounds(0))) == 1

    def _counts(self, bar: int) -> list[int]:
        """Pinned bars that meet in a support need lanes of their own, and so are also tried with more."""
        fewest = max(math.ceil(self._peak / bar_area(bar)), self._held, self.pins.lanes)
        counts = fewest, fewest + 1, *[fewest + 2, 2 * fewest] * bool(self.pins.thickest)
        return [count + 2 * (len(set(self.bounds(bar))) - 1) for count in counts]

    @cached_property
    def _peak(self) -> float:
        return float(np.maximum(self.need.strength, self.need.least).max()) * (not self.pins.complete)

    @cached_property
    def _held(self) -> int:
        widths = (beam.profile.b - 2 * edge(self.need.code, self.link, 20) for beam in self.line.members)
        return 2 + 2 * max(map(inner_hoops, widths, self.need.legs))

    def most_lanes(self, bar: int) -> int:
        bounds = self.bounds(bar)
        width = max(high for _, high in bounds) - min(low for low, _ in bounds)
        return min(max(int(width // self.pitch(bar)) + 1, 2), max(self._counts(bar)))

    def lanes(self, bar: int) -> Iterator[Lanes]:
        """The sets that are worth trying, fewest first."""
        bounds, given, last = self.bounds(bar), tuple(self.pins.given_lanes), None
        for count in self._counts(bar):
            if (lanes := _find_lanes(bounds, self.around.keepouts, bar, self.pitch(bar), count, given)) != last:
                yield (last := lanes)

    def faces(self, lanes: Lanes, bar: int) -> list[Face]:
        return [*self._faces(lanes, bar, TOP), *self._faces(lanes, bar, BOTTOM)]

    def _faces(self, lanes: Lanes, bar: int, face: int) -> list[Face]:
        """A face that steps is detailed in parts. A shorter part takes lanes between those of its neighbours."""
        inward = -1 if face == TOP else 1
        surfaces = [beam.top if face == TOP else beam.bottom for beam in self.line.members]
        groups = [list(group) for _, group in groupby(range(len(surfaces)), key=lambda index: round(surfaces[index]))]
        parts, heights = (
            [range(g[0], g[-1] + 1) for g in groups],
            dict(enumerate(inward * surfaces[g[0]] for g in groups)),
        )
        levels, faces = self._levels(parts, heights, bar, face), dict[int, Face]()
        for number in sorted(heights, key=lambda number: (-len(parts[number]), heights[number])):
            spans, own = parts[number], lanes
            if beside := [faces[other] for other in (number - 1, number + 1) if other in faces]:
                taken = [(y - bar / 2, y + bar / 2) for other in beside for y in other.lanes.positions]
                count = max(len(lanes.within(index)) for index in spans)
                own = _find_lanes(
                    lanes.corners[spans[0] : spans[-1] + 1],
                    (*self.around.keepouts, *taken),
                    bar,
                    self.pitch(bar),
                    count,
                )
                own = Lanes(own.positions, (*lanes.corners[: spans[0]], *own.corners, *lanes.corners[spans[-1] + 1 :]))
            before, after = (heights.get(other, np.inf) < heights[number] for other in (number - 1, number + 1))
            faces[number] = Face(self.need, face, spans, own, (levels[number][0], levels[number][1]), (before, after))
        return [faces[number] for number in sorted(faces)]

    def _levels(self, parts: list[range], heights: dict[int, float], bar: int, face: int) -> list[list[float]]:
        """Of the two layers of each part. They keep their distance from those of the next part, which run on."""
        inward, pitch, levels = -1 if face == TOP else 1, self.pitch(bar), [list[float]() for _ in parts]
        for layer, number in product((0, 1), sorted(heights, key=heights.__getitem__)):
            reach, beside = pitch - bar / 2 - CROSSING_GAP, levels[max(number - 1, 0) : number + 2]
            taken = [level for index in parts[number] for level in self.around.levels[index]]
            taken += [(z - reach, z + reach) for own in beside if own is not levels[number] for z in own]
            if layer:
                start = levels[number][0] + inward * (pitch + (bar + 1) * (face in self.roomy))
            else:
                start = inward * (heights[number] + math.ceil(edge(self.need.code, self.link, bar)))
            level = first_free(start, inward, bar, taken)
            # A first layer that gives way does so by a round amount, if it can, for the sake of the stirrups.
            rounded = start + inward * next_size(abs(level - start), STEPS[-1])
            levels[number].append(level if layer or first_free(rounded, inward, bar, taken) != rounded else rounded)
        return levels

    def needed(self, face: Face) -> Array:
        """At the true depth of the first layer."""
        depth = face.depths[0]
        if self.need.x[-1] - self.need.x[0] > self.need.code.basis.stock - 2000:
            depth = depth - LAP_LOSS * ~self.need.critical
        ratio = self.need.depth / np.maximum(depth, 1.0)
        return np.maximum(self.need.strength[face.face] * np.maximum(ratio, ratio**1.25), self.need.least[face.face])
