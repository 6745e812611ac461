"""Where the bars of a column stand in plan, about the centre of its section."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from rcdraw_design.choosing.spacing import inner_radius, seat
from rcdraw_design.codes import Edition
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.placed import Holding, Mask
from rcdraw_design.model.structure import Array, Profile

REFERENCE_BAR = 18.0
"""The side bars divide the distance between corner bars of this size, so that they stay put when diameters change."""
CLOSEST = 80.0
"""Side bars any closer leave no room for the hooks of their ties."""
TAIL = 10.0
USUAL_BAR = 20
REACHED = 0.45
"""Of the way from the middle of a column to its farthest bar: the hooks of beams need to get this far."""


@dataclass(frozen=True)
class Pattern:
    profile: Profile
    cover: float
    link: int
    """The thickest link that there is room for outside the bars."""
    counts: tuple[int, int]
    """Bars in a row along y and along z, corners included. For a circle, all of them and zero."""
    every: int = 1
    """Ties hold every bar between the corners, or every second one."""
    rows: tuple[tuple[float, ...], ...] | None = None
    """Coordinates of the bars between the corners, along y and along z; evenly spaced if not given."""
    ties: tuple[int, int] | None = None
    """How many bars of each row are tied, where `every` cannot say it."""

    @cached_property
    def half(self) -> Array:
        """Half the size of the space inside the hoop."""
        return np.array([self.profile.b, self.profile.h]) / 2 - self.cover - self.link

    def corner(self, axis: int) -> float:
        return float(self.half[axis] - seat(self.link, REFERENCE_BAR))

    def row(self, axis: int) -> Array:
        """Coordinates of the bars between two corners."""
        return np.array(self.side_bars[axis])

    @cached_property
    def side_bars(self) -> tuple[tuple[float, ...], ...]:
        return self.rows or tuple(
            tuple(float(round(self.corner(axis) * (2 * bar / (count - 1) - 1))) for bar in range(1, count - 1))
            for axis, count in enumerate(self.counts)
        )

    def with_row(self, axis: int, row: Iterable[float]) -> "Pattern":
        rows = list(self.side_bars)
        rows[axis] = tuple(round(at) + 0.0 for at in row)
        return replace(self, counts=(len(rows[0]) + 2, len(rows[1]) + 2), rows=tuple(rows))

    def tied(self, axis: int) -> Array:
        """The coordinates along `axis` of the ties that cross the section the other way."""
        return self.row(axis)[self._is_tied(axis)]

    def _is_tied(self, axis: int) -> Mask:
        between = np.arange(1, self.counts[axis] - 1)
        if self.ties is None:
            return between % self.every == 0
        return np.isin(between, np.linspace(0, self.counts[axis] - 1, self.ties[axis] + 2).round())

    @cached_property
    def _layout(self) -> tuple[Array, Array, Mask]:
        """For each bar: where it touches the hoop (for a corner bar, the corner), the way inwards, if it is held."""
        if self.profile.round:
            angles = (np.arange(self.counts[0]) + 0.5) * math.tau / self.counts[0]
            outward = np.column_stack([np.cos(angles), np.sin(angles)])
            return outward * self.half, -outward, np.ones(len(angles), dtype=bool)
        (y, z), signs = self.half, (-1, 1)
        bars = [((a * y, b * z), (-a / math.sqrt(2), -b / math.sqrt(2)), True) for a in signs for b in signs]
        bars += [
            ((at, b * z), (0, -b), held) for b in signs for at, held in zip(self.row(0), self._is_tied(0), strict=True)
        ]
        bars += [
            ((a * y, at), (-a, 0), held) for a in signs for at, held in zip(self.row(1), self._is_tied(1), strict=True)
        ]
        touching, inward, held = (np.array(column) for column in zip(*bars, strict=True))
        return touching, inward, held

    @property
    def inward(self) -> Array:
        return self._layout[1]

    @property
    def count(self) -> int:
        return len(self.inward)

    def points(self, diameter: float) -> Array:
        depth = np.full(self.count, diameter / 2)
        if not self.profile.round:
            depth[:4] = seat(self.link, diameter) * math.sqrt(2)
        return self._layout[0] + self.inward * depth[:, None]

    def holding(self, diameter: float) -> Holding:
        return Holding.of(self.points(diameter), self._layout[2])

    def tie_span(self, axis: int, link: float) -> float:
        """Between the centres of the two hooks of a tie that lies along `axis`."""
        return float(2 * (self.half[axis] - inner_radius(link)))

    def tie_reach(self, axis: int) -> float:
        """How far a tie that lies along `axis` spreads to each side of its bars."""
        radius, span = inner_radius(self.link) + self.link / 2, self.tie_span(axis, self.link)
        skew = 0.0 if has_room_for_tails(span, self.link) else min(2 * radius / span, 1.0)
        return radius + self.link / 2 + skew * TAIL * self.link

    def keepouts(
        self, across: Sequence[float], diameter: float, hooked: bool, entering: Sequence[float] | None = None
    ) -> list[Interval]:
        """What its bars take up along the direction `across`; for beam bars that are `hooked`, its links too.

        Bars up to the usual size count as that size, so that most changes of a column leave the beams alone.
        Beam bars that end here, `entering` along some direction, stop short of the farthest bars.
        """
        size, axis = max(diameter, USUAL_BAR), int(abs(across[1]) > abs(across[0]))
        points = self.points(size)
        if entering is not None:
            points = points[points @ entering < REACHED * (points @ entering).max()]
        ranges = [(y - size / 2, y + size / 2) for y in (points @ across).tolist()]
        if hooked and abs(across[axis]) > 0.999 and not self.profile.round:
            reach, half = self.tie_reach(1 - axis), float(self.half[axis])
            ranges += [(y - reach, y + reach) for y in (self.tied(axis) * across[axis]).tolist()]
            ranges += [(half, half + self.link), (-half - self.link, -half)]
        return ranges

    @cached_property
    def link_length(self) -> float:
        """About how much bar goes into a hoop with its ties."""
        hooks = 30.0 * self.link
        if self.profile.round:
            return float(math.tau * self.half[0] + hooks)
        return float(
            4 * self.half.sum() + hooks + sum(len(self.tied(a)) * (2 * self.half[1 - a] + hooks) for a in (0, 1))
        )


keepouts_of = lru_cache(maxsize=16384)(Pattern.keepouts)


def has_room_for_tails(span: float, link: float) -> bool:
    """Whether both hooks of a tie can turn to the same side. If not, the tie is an S."""
    return span >= 2 * TAIL * link


def is_allowed(code: Edition, pattern: Pattern) -> bool:
    """Whether the design may choose it."""
    return leaves_room(pattern) and meets_code(code, pattern)


def leaves_room(pattern: Pattern) -> bool:
    """Between its bars, for the hooks of the ties."""
    rows = ([-pattern.corner(axis), *pattern.side_bars[axis], pattern.corner(axis)] for axis in (0, 1))
    return pattern.profile.round or all(b - a >= CLOSEST - 1 for row in rows if len(row) > 2 for a, b in pairwise(row))


@lru_cache(maxsize=8192)
def meets_code(code: Edition, pattern: Pattern) -> bool:
    """Whether it spaces and holds its bars as the code asks."""
    holding = pattern.holding(min(code.basis.column_diameters))
    limits = [(found.value, limit.value) for _, found, limit in code.columns.holding(holding)]
    if spacing := code.columns.bar_spacing():
        limits.append((holding.spacing, spacing.value))
    return all(found <= limit for found, limit in limits)


@lru_cache(maxsize=256)
def patterns(code: Edition, profile: Profile, link: int) -> list[Pattern]:
    """Those that are allowed, fewest bars first."""
    candidates = list(_candidates(profile, code.basis.cover, link))
    allowed = [pattern for pattern in candidates if is_allowed(code, pattern)]
    return sorted(allowed, key=lambda pattern: (pattern.count, pattern.link_length)) or candidates[-1:]


def _candidates(profile: Profile, cover: float, link: int) -> Iterator[Pattern]:
    spans = 2 * (Pattern(profile, cover, link, (2, 2)).half - seat(link, REFERENCE_BAR))
    if profile.round:
        most = max(int(math.pi * spans[0] / CLOSEST), 6)
        yield from (Pattern(profile, cover, link, (count, 0)) for count in range(6, most + 1, 2))
        return
    rows = [range(max(int(span // 250), 1) + 1, max(int(span // CLOSEST), 1) + 2) for span in spans]
    for counts in ((along_y, along_z) for along_y in rows[0][:8] for along_z in rows[1][:8]):
        yield Pattern(profile, cover, link, counts)
        if max(counts) > 2 and all(count % 2 or count == 2 for count in counts):
            yield Pattern(profile, cover, link, counts, every=2)
