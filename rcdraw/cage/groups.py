"""Beam lines and stacks that are built alike, so that one drawing and one list of bars serve them all."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np

from rcdraw.cage.model import LINKS, Bars
from rcdraw.model import Design, Zones, once_per_design
from rcdraw_design.model.frame import Assembly, Line, Stack, Support
from rcdraw_design.model.structure import Array, Member


@dataclass(frozen=True, eq=False)
class Group:
    """Equal in concrete, bars and failing rules, each in its own axes. Their forces and ratios may differ."""

    assemblies: tuple[Assembly, ...]

    @property
    def lead(self) -> Assembly:
        """The one that is drawn."""
        return self.assemblies[0]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(assembly.name for assembly in self.assemblies)

    @property
    def count(self) -> int:
        return len(self.assemblies)

    def twins(self, index: int) -> tuple[Member, ...]:
        """The members that stand in one place of every line or stack."""
        return tuple(assembly.members[index] for assembly in self.assemblies)


@once_per_design
def groups(design: Design) -> tuple[Group, ...]:
    """Every line and stack is in exactly one. They come in the order of the frame."""
    failing: dict[str, set[str]] = defaultdict(set)
    for check in design.failures:
        failing[check.member].add(check.rule)
    similar: dict[Hashable, list[Assembly]] = defaultdict(list)
    for name, host in design.project.frame.assemblies.items():
        rules = tuple(frozenset(failing[each]) for each in (name, *(member.name for member in host.members)))
        similar[_concrete(design, host), _contents(design, host), rules].append(host)
    found = [Group(tuple(same)) for hosts in similar.values() for same in _by_position(design, hosts)]
    order = {name: index for index, name in enumerate(design.project.frame.assemblies)}
    return tuple(sorted(found, key=lambda group: order[group.lead.name]))


def group_of(design: Design) -> dict[str, Group]:
    """By the name of each line and stack."""
    return {name: group for group in groups(design) for name in group.names}


def _datum(host: Assembly) -> Array:
    """The point of its own coordinates that lengths are compared from. Stacks are equal only at equal levels."""
    if isinstance(host, Line):
        first = host.spans[0]
        return np.array([first.left.faces[0], first.offset, first.beam.top])
    return np.zeros(3)


def _concrete(design: Design, host: Assembly) -> Hashable:
    zones, start = design.zones.get(host.name, Zones()), _datum(host)[0]
    stretches = (_mm(x - start for zone in each for x in zone) for each in (zones.critical, zones.laps))
    return _line(design, host) if isinstance(host, Line) else _stack(host), *stretches


def _line(design: Design, line: Line) -> Hashable:
    (x, y, z), members = _datum(line), design.project.frame.structure.members

    def support(each: Support) -> Hashable:
        depth = members[each.name].profile.h if each.kind == "beam" else 0.0
        return each.kind, _mm((each.faces[0] - x, each.faces[1] - x, depth))

    return tuple(
        (
            span.beam.profile,
            span.flipped and span.beam.profile.flange is not None,
            _mm((span.offset - y, span.beam.top - z)),
            support(span.left),
            support(span.right),
            tuple((load.kind, _mm(face - x for face in load.faces)) for load in span.loads),
        )
        for span in line.spans
    )


def _stack(stack: Stack) -> Hashable:
    angle = stack.members[0].angle
    lifts = (
        (u.kind, u.profile, round(u.angle - angle, 4), _mm((u.bottom, lift.soffit, u.top, *stack.centre(index))))
        for index, (lift, u) in enumerate(zip(stack.lifts, stack.members, strict=True))
    )
    return stack.carrier.profile if stack.carrier else None, *lifts


def _contents(design: Design, host: Assembly) -> Hashable:
    counts: dict[tuple[int, str], int] = defaultdict(int)
    for bars in design.cage.by_host.get(host.name, ()):
        counts[design.cage.marks[bars.shape], bars.role] += bars.count
    return frozenset(counts.items())


def _by_position(design: Design, hosts: list[Assembly]) -> Iterable[list[Assembly]]:
    """Part hosts that have the same bars by where those lie."""
    if len(hosts) == 1:
        return [hosts]
    same: dict[bytes, list[Assembly]] = defaultdict(list)
    for host in hosts:
        own = design.cage.by_host.get(host.name, ())
        rows = np.concatenate([np.zeros((0, 10)), *(_places(design.cage.marks[b.shape], b, host) for b in own)])
        rows = _whole(rows)
        same[rows[np.lexsort(rows.T)].tobytes()].append(host)
    return same.values()


def _places(mark: int, bars: Bars, host: Assembly) -> Array:
    """A row for each bar: its mark, its box and the middle of its ends. The hooks of a link may lie in any corner."""
    outline = bars.shape.points @ (bars.axes @ host.axes.T)
    origins = host.local(bars.origins) - _datum(host)
    ends = np.zeros_like(origins) if bars.role in LINKS else origins + (outline[0] + outline[-1]) / 2
    return np.hstack([np.full((bars.count, 1), mark), origins + outline.min(0), origins + outline.max(0), ends])


def _whole(lengths: Array) -> Array:
    """In mm. Halves are common, and must not be rounded by the noise in their last digits."""
    return np.floor(lengths + 0.513) + 0.0


def _mm(lengths: Iterable[float]) -> tuple[float, ...]:
    return tuple(_whole(np.fromiter(lengths, float)).tolist())
