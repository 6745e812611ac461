"""True cuts through the cage, and the choice of where to make them."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from rcdraw.output.register import LETTERS
from rcdraw.sheets import concrete
from rcdraw.sheets.links import LinkSet, within
from rcdraw.sheets.runs import Run
from rcdraw.sheets.subject import Bar, Part, Subject
from rcdraw_design.model.frame import Interval, Line, Stack
from rcdraw_design.model.structure import Array

OFF_FACE = 150.0
"""A section near a support is cut about this far from it."""


class Dot(NamedTuple):
    """A bar where the plane passes through it."""

    x: float
    y: float
    mark: int
    diameter: int


@dataclass(frozen=True, eq=False)
class Cut:
    """What a plane across the member meets. Its coordinates are mm, to the right and up as the section is drawn."""

    x: float
    view: Array
    """Turns the member's coordinates into the section's, (3, 2)."""
    area: shapely.Geometry
    dots: tuple[Dot, ...]
    tails: tuple[Dot, ...]
    """Returning legs of bars that are already among the dots."""
    links: tuple[Bar, ...]
    beyond: tuple[Bar, ...]
    """Bars whose feet or closing legs are shown although the plane misses them."""
    remark: str
    """A key of the wording, or nothing."""

    @cached_property
    def likeness(self) -> Hashable:
        """Equal for cuts that would be drawn the same, but for the corner that holds the hooks."""
        left, bottom = self.area.bounds[:2]
        corners = sorted(_rounded(x - left, y - bottom) for x, y in shapely.get_coordinates(self.area).tolist())
        dots = sorted((dot.mark, *_rounded(dot.x - left, dot.y - bottom)) for dot in self.dots)
        tips = ((bar.mark, (bar.points[0] + bar.points[-1]) @ self.view / 2 - (left, bottom)) for bar in self.beyond)
        beyond = sorted((mark, *_rounded(*tip.tolist())) for mark, tip in tips)
        return frozenset(corners), tuple(dots), tuple(sorted(link.mark for link in self.links)), tuple(beyond)


@dataclass(frozen=True, eq=False)
class Section:
    """One drawing, and all the places it stands for."""

    letter: str
    cuts: tuple[Cut, ...]


def crossings(bar: Bar, x: float) -> list[tuple[float, float]]:
    """The y and z where a bar's axis passes through the plane at `x`, that of its longest straight first."""
    through = [(a, b) for a, b in pairwise(bar.points.tolist()) if (a[0] > x) != (b[0] > x)]
    through.sort(key=lambda side: -abs(side[1][0] - side[0][0]))
    shares = ((a, b, (x - a[0]) / (b[0] - a[0])) for a, b in through)
    return [(a[1] + (b[1] - a[1]) * share, a[2] + (b[2] - a[2]) * share) for a, b, share in shares]


def cut_line(part: Part, line: Line, x: float, links: Sequence[Bar], mains: Sequence[Bar]) -> Cut:
    names = [beam.name for beam in line.members]
    area = concrete.cut_across((part.subject.solids[name] for name in names), line, x)
    view = np.array([[0.0, 0.0], [-1.0, 0.0], [0.0, 1.0]])
    return Cut(x, view, area, *cut_dots(mains, x, view), tuple(links), (), "")


def cut_stack(part: Part, stack: Stack, x: float, links: Sequence[Bar], mains: Sequence[Bar]) -> Cut:
    subject = part.subject
    lift = next((lift for lift in stack.lifts if x < lift.upright.top), stack.lifts[-1])
    footing = x < stack.lifts[0].upright.bottom
    # Starters are set out from the column that will stand on them: the foundation is not ours to dimension.
    area = concrete.cut_level([subject.solids[lift.upright.name]], stack, max(x, lift.upright.bottom))
    # Drawn square to the lift, which may be turned on the one below it.
    turn = stack.axes[1:, :2] @ lift.upright.plan_axes.T
    view = np.vstack([[0.0, 0.0], turn])
    beyond: tuple[Bar, ...] = ()
    remark = "section.footing" if footing else "section.joint" if x >= lift.soffit else ""
    if remark:
        joint = subject.joints[0] if footing else (lift.soffit, lift.upright.top)
        beyond = tuple(bar for bar in mains if _turns_within(bar, joint))
    area = shapely.transform(area, lambda points: points @ turn)
    return Cut(x, view, area, *cut_dots(mains, x, view), tuple(links), beyond, remark)


def choose_sections(part: Part, sets: Sequence[LinkSet], runs: Sequence[Run]) -> list[Section]:
    """Cuts at the usual places, and wherever else a kind of link or a run of bars would go unseen."""
    assembly = part.subject.assembly
    mains = [flat.bar for run in runs if run.band != "pins" for flat in run.flats]
    chooser = _Chooser(part, sets, [run for run in runs if run.band != "pins"])
    cuts = []
    for x, links in sorted(chooser.places().items()):
        if isinstance(assembly, Line):
            cuts.append(cut_line(part, assembly, x, links, mains))
        else:
            cuts.append(cut_stack(part, assembly, x, links, mains))
    alike: dict[Hashable, list[Cut]] = {}
    for cut in cuts:
        if not cut.area.is_empty:
            alike.setdefault(cut.likeness, []).append(cut)
    return lettered(alike.values())


def plain_cut(subject: Subject, index: int, sets: Sequence[LinkSet], runs: Sequence[Run]) -> Cut:
    """Through one lift of a stack, above the lap where its bars begin."""
    stack, (start, end) = subject.assembly, subject.bays[index]
    assert isinstance(stack, Stack)
    part = Part(subject, (0, len(subject.bays)), 0)
    near = [run for run in runs if run.band != "pins" and run.ends[0] < end and start < run.ends[1]]
    chooser = _Chooser(part, within(sets, (start, end)), near)
    chooser.cut_near(start + 0.625 * (end - start), (start, end))
    [(x, links)] = chooser.chosen.items()
    return cut_stack(part, stack, x, links, [flat.bar for run in near for flat in run.flats])


class _Chooser:
    def __init__(self, part: Part, sets: Sequence[LinkSet], runs: Sequence[Run]) -> None:
        self.part, self.runs = part, runs
        self.sets = [each for each in sets if part.owner(each.x) == part.index]
        self.chosen: dict[float, Sequence[Bar]] = {}
        self._shown: set[Hashable] = set()
        self._cranks = [
            (float(side[:, 0].min()), float(side[:, 0].max()))
            for run in runs
            for side in run.first.sides
            if 0.01 < np.ptp(side[:, 1]) < np.ptp(side[:, 0])
        ]

    def places(self) -> dict[float, Sequence[Bar]]:
        in_beam = isinstance(self.part.subject.assembly, Line)
        for start, end in self.part.bays:
            middle, quarter = (start + end) / 2, (end - start) / 4
            if in_beam:
                self.cut_near(start + OFF_FACE, (start, start + quarter))
                self.cut_near(middle, (start + quarter, end - quarter))
                self.cut_near(end - OFF_FACE, (end - quarter, end))
            else:
                self.cut_near(middle + quarter / 2, (start, end))
        if not in_beam:
            for joint in self.part.joints[bool(self.part.index) :]:
                self._cut_joint(joint)
        self._cut_unseen_links()
        self._cut_unseen_runs()
        return self.chosen

    def cut_near(self, target: float, stretch: Interval, only: Callable[[LinkSet], bool] = bool) -> None:
        """Cut through the set nearest to `target`, out of laps and cranks if it can be."""
        options = [each for each in within(self.sets, stretch) if only(each)]
        if not options:
            self.chosen[target] = ()
            return
        busy = [*self.part.subject.zones.laps, *self._cranks]
        best = min(options, key=lambda each: (_inside(each.x, busy), abs(each.x - target)))
        self.chosen[best.x] = best.links
        self._shown.add(best.marks)

    def _cut_joint(self, joint: Interval) -> None:
        if joint[1] - joint[0] > 1 and any(run.ends[0] < joint[1] and run.ends[1] > joint[0] for run in self.runs):
            self.cut_near(sum(joint) / 2, joint)

    def _cut_unseen_links(self) -> None:
        for each in self.sets:
            if each.marks not in self._shown:
                self.cut_near(each.x + OFF_FACE, (each.x, each.x + 3 * OFF_FACE), _having(each))

    def _cut_unseen_runs(self) -> None:
        for run in self.runs:
            if any(run.ends[0] < x < run.ends[1] for x in self.chosen):
                continue
            shared = [(max(start, run.ends[0]), min(end, run.ends[1])) for start, end in self.part.bays]
            start, end = max(shared, key=lambda stretch: stretch[1] - stretch[0])
            if end - start > OFF_FACE and self.part.owner(run.x) == self.part.index:
                self.cut_near((start + end) / 2, (start, end))


def _having(model: LinkSet) -> Callable[[LinkSet], bool]:
    return lambda each: each.marks == model.marks


def _inside(x: float, stretches: Iterable[Interval]) -> bool:
    return any(start - 30 < x < end + 30 for start, end in stretches)


def cut_dots(bars: Sequence[Bar], x: float, view: Array) -> tuple[tuple[Dot, ...], tuple[Dot, ...]]:
    """One for each bar that is cut; and those that a bar makes when it is cut again."""
    (a, b), (c, d) = view[1:].tolist()
    each = [
        [Dot(y * a + z * c, y * b + z * d, bar.mark, bar.shape.diameter) for y, z in crossings(bar, x)]
        for bar in bars
        if bar.low[0] <= x < bar.high[0]
    ]
    return tuple(dot for dots in each for dot in dots[:1]), tuple(dot for dots in each for dot in dots[1:])


def _turns_within(bar: Bar, stretch: Interval) -> bool:
    """Whether a bar has a foot or a hook there."""
    levels = bar.shape.centres @ bar.axes[:, 0] + bar.origin[0]
    return any(
        abs(bend) > 45 and stretch[0] <= x <= stretch[1] for bend, x in zip(bar.shape.bends, levels, strict=True)
    )


def _rounded(x: float, y: float) -> tuple[int, int]:
    return round(x / 5 + 0.013), round(y / 5 + 0.013)


def lettered(groups: Iterable[Sequence[Cut]]) -> list[Section]:
    """A section for each group of equal cuts."""
    return [Section(_letter(index), tuple(same)) for index, same in enumerate(groups)]


def _letter(index: int) -> str:
    turn, place = divmod(index, len(LETTERS))
    return LETTERS[place] + (str(turn) if turn else "")
