"""Chooses the main bars of the whole frame. Beams thread between the columns' bars, and columns outlast the beams."""

from dataclasses import dataclass

from rcdraw_design.beams.choose import LineDesigner
from rcdraw_design.beams.demand import Hinges, span_demands
from rcdraw_design.beams.layout import LineLayout
from rcdraw_design.beams.precedent import Precedent
from rcdraw_design.beams.route import Surroundings
from rcdraw_design.choosing.hints import Hints, Tried
from rcdraw_design.choosing.surroundings import surroundings
from rcdraw_design.columns.choose import StackDesigner
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.columns.layout import StackLayout
from rcdraw_design.columns.passage import Traffic
from rcdraw_design.model.context import Context
from rcdraw_design.model.frame import Frame, Line, Stack
from rcdraw_design.progress import tracked
from rcdraw_design.walls.choose import choose_wall
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.layout import WallLayout

MOST_ROUNDS = 8
FLAT = 350.0


@dataclass(frozen=True)
class Layout:
    lines: dict[str, LineLayout]
    """In the order in which they took their levels."""
    stacks: dict[str, StackLayout]
    """Of the columns."""
    walls: dict[str, WallLayout]
    first: frozenset[str] = frozenset()
    """The uprights whose joints have the first choice of hooks."""

    @property
    def tried(self) -> dict[str, Tried]:
        found = {}
        for name, line in self.lines.items():
            thickest = max(piece.diameter for piece in line.pieces)
            found[name] = Tried(line.link, {beam.name: thickest for beam in line.line.members})
        for name, stack in self.stacks.items():
            pairs = zip(stack.stack.members, stack.lifts, strict=True)
            found[name] = Tried(stack.link, {upright.name: bars.head for upright, bars in pairs})
        return found


class Designer:
    def __init__(self, context: Context) -> None:
        self.context, self.hints = context, Hints()
        self._lines: dict[str, LineDesigner] = {}
        self._stacks: dict[str, StackDesigner] = {}
        self._chosen: dict[tuple[str, Surroundings], tuple[LineLayout, Precedent]] = {}
        self._last: dict[str, StackLayout] | None = None
        self._fresh: set[str] = set()
        # A wall owes nothing to the strength of its beams, so it is chosen once.
        self._walls = {s.name: choose_wall(WallDemand(context, s)) for s in context.frame.stacks if s.kind == "wall"}
        self.redo(set(context.frame.assemblies))

    def redo(self, hosts: set[str]) -> None:
        """Start those lines and stacks afresh, as the hints now stand."""
        context, self._fresh = self.context, hosts
        self._chosen = {key: layout for key, layout in self._chosen.items() if key[0] not in hosts}
        for line in context.frame.lines:
            if line.name in hosts:
                self._lines[line.name] = LineDesigner(span_demands(context, line), self.hints)
        for stack in context.frame.stacks:
            if stack.name in hosts and stack.name not in self._walls:
                self._stacks[stack.name] = StackDesigner(lift_demands(context, stack), self.hints)

    def layout(self) -> Layout:
        """After the first, a layout starts from the one before, and the stacks that are not to be redone stay."""
        stacks = self._last
        if stacks is None:
            stacks = self._uprights(
                {n: pair for own in self._lines.values() for n, pair in own.need.hinges.items()}, {}
            )
        fresh, self._fresh = self._fresh, set()
        for round_ in range(MOST_ROUNDS):
            lines = self._beams(stacks)
            hinges = {name: pair for layout in lines.values() for name, pair in layout.hinges.items()}
            resized = self._uprights(hinges, {name: own for name, own in stacks.items() if round_ or name not in fresh})
            if resized == stacks:
                break
            stacks = resized
        else:
            lines = self._beams(stacks)
        self._last = stacks
        pinned = self.context.pins.hooks_first
        first = frozenset(name for name in (*pinned, *self.hints.first) if pinned.get(name, True))
        return Layout(lines, stacks, self._walls, first)

    def _uprights(self, hinges: dict[str, Hinges], earlier: dict[str, StackLayout]) -> dict[str, StackLayout]:
        """Each stack leaves the beams, if it can, the lanes that those before it have left."""
        frame, stacks = self.context.frame, {}
        traffic = {name: Traffic(own.lanes + own.line.stepped, gauge=own.gauge) for name, own in self._lines.items()}
        for stack in tracked(sorted(frame.stacks, key=_freedom), "Choosing columns"):
            if stack.name in self._stacks:
                stacks[stack.name] = self._stacks[stack.name].choose(hinges, earlier.get(stack.name), traffic)
            layout = self._walls.get(stack.name) or stacks[stack.name]
            for level, lift in enumerate(stack.lifts):
                for arm in lift.arms:
                    line, own = frame.spans[arm.beam.name][0], traffic[arm.line]
                    ranges = layout.keepouts(level, line, line.hooks_at(arm.span + arm.end))
                    traffic[arm.line] = Traffic(own.lanes, own.taken.union(ranges), own.gauge)
        return {name: stacks[name] for name in self._stacks}

    def _beams(self, stacks: dict[str, StackLayout]) -> dict[str, LineLayout]:
        frame, lines, uprights = self.context.frame, dict[str, LineLayout](), stacks | self._walls
        placed, precedents = self.context.pins.has_places, dict[Precedent, None]()
        # The heaviest come first, so that the lighter ones can take over their bars.
        order = sorted(frame.lines, key=lambda line: -round(self._lines[line.name].need.strength.mean()))
        order.sort(key=lambda line: (not placed(line.name), _precedence(frame, line)))
        for line in tracked(order, "Choosing beams"):
            key = line.name, surroundings(self.context, line, uprights, lines, self._lines[line.name].lanes)
            if key not in self._chosen:
                self._chosen[key] = self._lines[line.name].choose(key[1], precedents)
            lines[line.name], precedent = self._chosen[key]
            precedents[precedent] = None
        return lines


def _freedom(stack: Stack) -> tuple[bool, bool, int]:
    """Walls and round columns cannot move their bars, and the hooks at the ends of lines need most room."""
    return stack.kind == "column", not stack.members[0].profile.round, len(stack.lifts[0].arms)


def _precedence(frame: Frame, line: Line) -> tuple[int, float, float]:
    """Who takes the outer levels where lines cross. A flat beam has least depth to spare."""
    depth = min(min(beam.profile.h for beam in line.members), FLAT)
    return _tier(frame, line), depth, -round(abs(line.axes[0, 0]), 2)


def _tier(frame: Frame, line: Line, seen: frozenset[str] = frozenset()) -> int:
    """A carrier takes its levels before what it carries, so that its bottom bars lie lowest."""
    carriers = [frame.spans[support.name][0] for support in line.supports if support.kind == "beam"]
    return max((1 + _tier(frame, other, seen | {line.name}) for other in carriers if other.name not in seen), default=0)
