"""Which joints get a detail: each different one, or where they are many, the typical and the most crowded of a kind."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from rcdraw.cage.model import LINKS
from rcdraw.model import Design
from rcdraw.sheets.blocks import Block, overflowed
from rcdraw.sheets.fonts import wrap
from rcdraw.sheets.joint import JointViews
from rcdraw.sheets.links import LinkSet, within
from rcdraw.sheets.primitives import Box, Item, Text, moved
from rcdraw.sheets.scene import Reading
from rcdraw.sheets.sheet import View
from rcdraw.sheets.signs import heading
from rcdraw.sheets.style import SMALL, Style
from rcdraw.sheets.subject import Bar
from rcdraw_design.model.frame import Arm, Lift, Line, Stack

MOST = 9
"""Up to this many different joints are all drawn."""
SCALES = (10.0, 20.0, 50.0)
"""The first at which the views go on the paper."""
NAMED, NOTE_WIDTH = 12, 56.0
SQUARE = 0.02


@dataclass(frozen=True)
class Joint:
    stack: Stack
    index: int
    hoops: Sequence[LinkSet]
    likeness: Hashable
    crowding: float
    """Area of the bars that meet in it, over that of the column."""

    @property
    def lift(self) -> Lift:
        return self.stack.lifts[self.index]

    @property
    def kind(self) -> tuple[str, ...]:
        """Keys of the wording."""
        lift, profile = self.lift, self.lift.upright.profile
        arms, directions = lift.arms, {round(abs(arm.outward[0]), 1) for arm in lift.arms}
        place = {1: "end", 2: "corner" if len(directions) > 1 else "in-line", 3: "edge"}.get(len(arms), "inner")
        features = {
            "top": lift is self.stack.lifts[-1],
            "round": profile.round,
            "skew": not profile.round and any(min(map(abs, arm.outward)) > SQUARE for arm in arms),
            "flat": any(arm.beam.profile.b > (profile.h if abs(arm.outward[0]) > 0.7 else profile.b) for arm in arms),
        }
        return place, *(name for name, present in features.items() if present)


def joint_blocks(design: Design, readings: Sequence[Reading], style: Style, rooms: Sequence[Box]) -> list[Block]:
    return [block for same, why in chosen(design, readings) for block in _blocks(design, same, why, style, rooms)]


def chosen(design: Design, readings: Sequence[Reading]) -> list[tuple[list[Joint], str]]:
    """Sets of equal joints, each with the reason for drawing it."""
    alike: dict[Hashable, list[Joint]] = defaultdict(list)
    for joint in _joints(design, {name: reading for reading in readings for name in reading.subject.group.names}):
        alike[joint.likeness].append(joint)
    if len(alike) <= MOST:
        return [(same, "") for same in alike.values()]
    kinds: dict[tuple[str, ...], list[list[Joint]]] = defaultdict(list)
    for same in sorted(alike.values(), key=lambda same: round(same[0].crowding, 9)):
        kinds[same[0].kind].append(same)
    found = []
    for _, (*others, crowded) in sorted(kinds.items()):
        if others:
            commonest = [same for same in others if len(same) == max(map(len, others))]
            found.append((commonest[len(commonest) // 2], "typical"))
        found.append((crowded, "crowded" if others else ""))
    return found


def _joints(design: Design, readings: Mapping[str, Reading]) -> list[Joint]:
    frame = design.project.frame

    @cache
    def beam_bars(reading: Reading, support: int) -> tuple[Hashable, float]:
        line = reading.subject.assembly
        assert isinstance(line, Line)
        (low, high), span = line.supports[support].faces, line.spans[min(support, len(line.spans) - 1)]
        bars = [flat.bar for run in reading.runs if run.ends[0] < high and run.ends[1] > low for flat in run.flats]
        return _placed(bars, (low, high), (low, span.offset, span.beam.top))

    @cache
    def column_bars(reading: Reading, index: int) -> tuple[Hashable, float]:
        low, high = reading.subject.joints[index + 1]
        mains = [flat.bar for run in reading.runs if run.ends[0] < high and run.ends[1] > low for flat in run.flats]
        links = [link for each in within(reading.sets, (low, high)) for link in each.links]
        return _placed([*mains, *links], (low, high), (high, 0.0, 0.0))

    joints = []
    for stack in (stack for stack in frame.stacks if stack.kind == "column"):
        for index, lift in ((index, lift) for index, lift in enumerate(stack.lifts) if lift.arms):
            ends = {arm.line: beam_bars(readings[arm.line], arm.span + arm.end) for arm in lift.arms}
            own, area = column_bars(readings[stack.name], index)
            arms = frozenset((*_seat(arm, lift), ends[arm.line][0]) for arm in lift.arms)
            likeness = tuple(u.profile for u in stack.members[index : index + 2]), own, arms
            area += sum(area for _, area in ends.values())
            hoops = within(readings[stack.name].sets, (lift.soffit, lift.upright.top))
            joints.append(Joint(stack, index, hoops, likeness, area / lift.upright.profile.area))
    return joints


def _placed(bars: Sequence[Bar], reach: tuple[float, float], datum: tuple[float, ...]) -> tuple[Hashable, float]:
    """Where the bars lie within a stretch, and the area of their sections."""
    rows = np.array([(*bar.low, *bar.high) for bar in bars]).reshape(-1, 6)
    rows[:, [0, 3]] = rows[:, [0, 3]].clip(*reach)
    places = np.floor(rows - np.tile(datum, 2) + 0.513).tolist()
    area = sum(bar.shape.diameter**2 * np.pi / 4 * (2 if bar.role in LINKS else 1) for bar in bars)
    return frozenset((bar.mark, *place) for bar, place in zip(bars, places, strict=True)), area


def _seat(arm: Arm, lift: Lift) -> tuple[Hashable, ...]:
    (y, z), upright = arm.outward, lift.upright
    across = np.subtract(arm.beam.start, upright.centre) @ upright.plan_axes.T @ (-z, y)
    return round(y, 3), round(z, 3), round(float(across)), round(arm.beam.top - upright.top), arm.beam.profile, arm.end


def _blocks(design: Design, same: Sequence[Joint], why: str, style: Style, rooms: Sequence[Box]) -> list[Block]:
    joint, say = same[0], style.say
    names = [each.lift.upright.name for each in same]
    title = say("title.joint", name=names[0])
    remarks = [say(f"joint.{word}") for word in (*joint.kind, *filter(None, [why]))]
    failing = {check.member for check in design.failures}
    failed = any(
        name in failing for each in same for name in (each.lift.upright.name, *(a.beam.name for a in each.lift.arms))
    )
    notes = [(say("failed"), "warning")] if failed else []
    notes += [(row, "text") for row in wrap(", ".join(remarks), SMALL, NOTE_WIDTH)]
    if others := names[1:]:
        listed = ", ".join(others[:NAMED]) + (f" (+{len(others) - NAMED})" if len(others) > NAMED else "")
        notes += [(row, "text") for row in wrap(say("joint.equal", names=listed), SMALL, NOTE_WIDTH)]
    for scale in SCALES:
        views = JointViews(design, joint.stack, joint.index, joint.hoops, scale, style)
        drawings, (legend, *more) = views.draw(), views.legend()
        head: list[Item] = heading((0.0, 0.0), title, f"1:{scale:g}")
        head += [Text((0.0, -4.4 - 3.4 * n), row, align="left", pen=pen) for n, (row, pen) in enumerate(notes)]
        first = View.of([*head, *moved(legend, 0.0, -11.0 - 3.4 * len(notes))])
        drawn = [first, *drawings, *map(View.of, more)]
        block = Block("joint", names[0], names[0], drawn, rooms, (scale,), views.members, views.shapes, failed)
        if blocks := overflowed(block, title, style):
            return blocks
    return []
