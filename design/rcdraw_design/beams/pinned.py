"""Lays the pinned bars of one face in its lanes, and designs what the engineer has left open on that face."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

import numpy as np

from rcdraw_design.beams.fill import Face, Filling, Recipe, Track, spread
from rcdraw_design.beams.layout import SLACK, Piece
from rcdraw_design.model.frame import Line
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.pins import FREE, Bars, Pins, RunPin, SpanPins
from rcdraw_design.model.structure import Array

LEFT, MIDDLE, RIGHT = range(3)
LEAST_SHARE = 0.25
"""Of the clear span: a pinned bar reaches this far beyond its section, whatever the moments."""
END_TO_END = 3 * SLACK
"""Between two bars in one lane."""
CLEAR = 2 * SLACK
"""By how much a bar stops short of a section that does not have it."""


@dataclass(frozen=True)
class _Bar:
    """A bar whose length is known, and perhaps not yet its place."""

    piece: Piece
    spans: tuple[int, int]
    layer: int | None = None
    placed: bool = False
    level: float | None = None
    chosen: bool = False
    """By the design, in no pinned section."""


def is_pinned(face: Face) -> bool:
    pins, line = face.need.demands[0].context.pins, face.need.demands[0].line
    return any(run.face == face.face for run in pins.runs.get(line.name, ())) or any(
        pins.span(line.members[index].name).faces[face.face] != FREE for index in face.spans
    )


def home_span(line: Line, start: float, end: float) -> int:
    """The span whose face a bar is measured from: that in which most of it lies."""
    shared = [round(min(end, span.faces[1]) - max(start, span.faces[0]), -1) for span in line.spans]
    return shared.index(max(shared))


def extent(line: Line, run: RunPin) -> tuple[float, float, tuple[int | None, int | None]]:
    """The start, the end and the stops of its pieces."""
    ends, stops, last = [run.start, run.end], list[int | None]((None, None)), len(line.spans) - 1
    for index, span in enumerate(line.spans):
        if (index == 0 or span.left.faces[0] - 1 <= run.start) and run.start <= span.left.faces[1] + 1:
            ends[0], stops[0] = span.left.faces[0], index
        if (index == last or run.end <= span.right.faces[1] + 1) and run.end >= span.right.faces[0] - 1:
            ends[1], stops[1] = span.right.faces[1], index
    return ends[0], ends[1], (stops[0], stops[1])


@dataclass(frozen=True)
class LinePins:
    """What the pins of a line ask of its lanes."""

    spans: tuple[SpanPins, ...]
    runs: tuple[RunPin, ...]

    @classmethod
    def of(cls, pins: Pins, line: Line) -> "LinePins":
        return cls(tuple(pins.span(beam.name) for beam in line.members), pins.runs.get(line.name, ()))

    @cached_property
    def _sections(self) -> list[Bars]:
        return [bars for pins in self.spans for face in pins.faces for bars in face if bars]

    @cached_property
    def thickest(self) -> int:
        """Zero if no main bar is pinned."""
        sizes = [diameter for bars in self._sections for _, diameter in bars]
        return max([*sizes, *(run.diameter for run in self.runs)], default=0)

    @cached_property
    def lanes(self) -> int:
        """The most bars that one face has at one section."""
        counts = [sum(count for count, _ in bars) for bars in self._sections]
        for run in self.runs:
            beside = (r for r in self.runs if r.face == run.face and not r.layer and r.start <= run.start < r.end)
            counts.append(sum(other.count for other in beside))
        return max(counts, default=0)

    @cached_property
    def given_lanes(self) -> tuple[float, ...]:
        return tuple(sorted({y for run in self.runs for y in run.lanes or ()}))

    @cached_property
    def complete(self) -> bool:
        """Whether they leave no main bar to choose."""
        listed = {run.face for run in self.runs}
        return all(face in listed or all(pins.faces[face]) for pins in self.spans for face in (0, 1))


@dataclass(frozen=True, eq=False)
class PinnedFace:
    face: Face
    pitch: float
    """The least between two lanes."""

    @property
    def line(self) -> Line:
        return self.face.need.demands[0].line

    @cached_property
    def _runs(self) -> list[RunPin]:
        runs = self.face.need.demands[0].context.pins.runs.get(self.line.name, ())
        return [run for run in runs if run.face == self.face.face]

    @cached_property
    def _given(self) -> list[Counter[int] | None]:
        """How many bars of each diameter, at three sections of each span."""
        pins = self.face.need.demands[0].context.pins
        return [
            (bars and sum((Counter({diameter: count}) for count, diameter in bars), Counter())) or None
            for index in self.face.spans
            for bars in pins.span(self.line.members[index].name).faces[self.face.face]
        ]

    @property
    def is_open(self) -> bool:
        """Whether some bars are to be chosen."""
        return not self._runs and None in self._given

    def fill(self, needed: Array, recipe: Recipe) -> Filling:
        """Of the recipe it heeds only the size of the added bars."""
        bars = list(self._from_runs() if self._runs else self._from_sections(needed, recipe.added))
        pieces, homeless = self._laid(bars)
        return self.face.filling(
            recipe, pieces, needed, sum(bar_area(bar.piece.diameter) for bar in homeless if not bar.chosen)
        )

    def _from_runs(self) -> Iterator[_Bar]:
        spans = self.line.spans
        for run in self._runs:
            start, end, stops = extent(self.line, run)
            if (home := home_span(self.line, start, end)) not in self.face.spans:
                continue
            met = [i for i in self.face.spans if start < spans[i].faces[1] and end > spans[i].faces[0]] or [home]
            piece, beam = Piece(run.face, 0, run.diameter, 0.0, 0.0, start, end, stops), spans[home].beam
            level = None if run.edge is None else (beam.top if run.face else beam.bottom) + piece.inward * run.edge
            for y in run.lanes or [0.0] * run.count:
                yield _Bar(replace(piece, y=y), (met[0], met[-1]), run.layer, run.lanes is not None, level)

    def _sections(self, needed: Array, size: int) -> list[Counter[int]]:
        """An open section carries on the bars beside it, and gets more where those do not suffice."""
        given, need = self._given, self.face.need
        known = [number for number, bars in enumerate(given) if bars]
        sections = [Counter(bars or ()) for bars in given]

        def add(number: int, peak: float) -> None:
            short = 1.03 * peak - sum(count * bar_area(diameter) for diameter, count in sections[number].items())
            held = len(self.face.held_in(self.face.spans[number // 3])) - sections[number].total()
            sections[number] += Counter({size: max(math.ceil(short / bar_area(size)), held, 0)})

        def peak(number: int) -> float:
            index = self.face.spans[number // 3]
            own = needed[need.bounds[index] : need.bounds[index + 1]]
            cuts = [0, len(own) // 4 + 1, len(own) - len(own) // 4 - 1, len(own)]
            return float(own[cuts[number % 3] : cuts[number % 3 + 1]].max(initial=0.0))

        for number in (number for number in range(len(given)) if not given[number]):
            nearest = min(known, key=lambda other: (abs(other - number) + 3 * (other // 3 != number // 3), other))
            sections[number] = Counter(sorted(sections[nearest].elements(), reverse=True)[:2])
        for number in range(MIDDLE, len(given), 3):
            if not given[number]:
                add(number, peak(number))
        for support in range(0, len(given) + 1, 3):
            pair = [number for number in (support - 1, support) if 0 <= number < len(given)]
            open_ = [number for number in pair if not given[number]]
            for number in open_:
                sections[number] |= sections[number // 3 * 3 + MIDDLE]
            for number in open_:
                sections[number] |= sections[pair[0]] | sections[pair[-1]]
                add(number, max(map(peak, open_)))
        return sections

    def _from_sections(self, needed: Array, size: int) -> Iterator[_Bar]:
        """Each bar runs through as many sections as it can. Longer bars come first, and shorter ones stop sooner."""
        sections, strands = self._sections(needed, size), []
        for diameter in {diameter for section in sections for diameter in section}:
            for rank in range(max(section[diameter] for section in sections)):
                present = [section[diameter] > rank for section in sections]
                for there, group in groupby(range(len(sections)), present.__getitem__):
                    numbers = list(group)
                    strands += [(numbers[0] - numbers[-1], -diameter, numbers[0], numbers[-1])] * there
        residual = needed.copy()
        for (_, diameter, first, last), equal in groupby(sorted(strands)):
            spans = self.face.spans[first // 3], self.face.spans[last // 3]
            start, end = (self._cut_off(number, side, -diameter, residual) for side, number in enumerate((first, last)))
            piece = self.face.piece((self.line.spans[spans[0]].offset, *spans), 0, -diameter, start, end)
            for _ in equal:
                residual[self.face.covered(piece, self.face.anchorage(-diameter))] -= 0.95 * bar_area(-diameter)
                yield _Bar(piece, spans, chosen=not any(self._given[first : last + 1]))

    def _cut_off(self, number: int, side: int, diameter: int, residual: Array) -> float:
        """Where a bar ends whose last section on that side is `number`: where it is no longer needed."""
        index, sense, need = self.face.spans[number // 3], 1 if side else -1, self.face.need
        if number % 3 == 2 * side:
            return sense * math.inf
        places = np.linspace(*self.line.spans[index].faces, 3)
        own, beyond, length = places[number % 3], places[number % 3 + sense], self.face.anchorage(diameter)
        stations = slice(need.bounds[index], need.bounds[index + 1])
        reaches, room = sense * (need.x[stations] - own), abs(beyond - own)
        reach = reaches[(residual[stations] > 0) & (reaches < room)].max(initial=0.0) + CLEAR + length
        zones = [high - low for low, high in need.demands[index].critical] * (number % 3 != MIDDLE)
        return float(own + sense * min(max(reach, 2 * LEAST_SHARE * room, *zones[:1]), max(room - CLEAR, room / 2)))

    def _laid(self, bars: Sequence[_Bar]) -> tuple[list[Piece], list[_Bar]]:
        """The pieces, and the bars that find no lane in either layer."""
        pieces = [self._at(bar, bar.piece.y, bar.layer or 0) for bar in bars if bar.placed]
        loose = sorted((bar for bar in bars if not bar.placed), key=self._precedence)
        homeless = []
        for bar, group in groupby(loose):
            count = len(list(group))
            for layer in (0, 1) if bar.layer is None else (bar.layer,):
                lanes = self._lanes(bar, layer, pieces, count)
                pieces += [self._at(bar, y, layer) for y in lanes]
                count -= len(lanes)
            homeless += [bar] * count
        return pieces, homeless

    def _precedence(self, bar: _Bar) -> tuple[float, ...]:
        """Pinned bars come first. Those that run through whole spans, and then the thickest, take the corners."""
        piece, spans = bar.piece, self.line.spans
        whole = sum(piece.start < span.faces[0] and piece.end > span.faces[1] for span in spans)
        return bar.chosen, -whole, -piece.diameter, piece.start - piece.end, piece.start

    def _lanes(self, bar: _Bar, layer: int, pieces: Sequence[Piece], count: int) -> list[float]:
        """Up to `count` free ones: those that the stirrups hold, then the others, as symmetric as they can be.

        A second layer also begins at the sides: in the middle, it would meet the hooks of the stirrups.
        """
        start, end, (first, last) = bar.piece.start - END_TO_END, bar.piece.end + END_TO_END, bar.spans
        beside = [p for p in pieces if p.layer == layer and p.start < end and p.end > start]
        tracks: list[Track] = [track for track in self.face.tracks if track[1] <= first and last <= track[2]]
        free = [y for y, *_ in tracks if all(abs(y - other.y) >= self.pitch - 1 for other in beside)]
        if not free:
            return []
        low, high = tracks[0][0], tracks[-1][0]
        held = [y for y in dict.fromkeys([low, high, *self.face.held_in(first)]) if y in free][:count]
        others = [y for y in free if y not in held]
        return held + spread(others, low, high, min(count - len(held), len(others)))

    def _at(self, bar: _Bar, y: float, layer: int) -> Piece:
        return replace(bar.piece, y=y, layer=layer, z=self.face.levels[layer] if bar.level is None else bar.level)
