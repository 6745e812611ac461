"""The checker: it takes bars where they lie, whoever chose them."""

from collections.abc import Mapping

from rcdraw_design.actions.shares import check_system
from rcdraw_design.beams.check import check_span
from rcdraw_design.beams.demand import Hinges, span_demands
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger
from rcdraw_design.columns.check import check_stack
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.model.context import Context
from rcdraw_design.model.frame import Line, Stack
from rcdraw_design.model.placed import Placed
from rcdraw_design.progress import tracked
from rcdraw_design.walls.check import check_wall
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.placed import PlacedWall

WHOLE = "*"
"""The member named by checks of the whole structure."""


class Checker:
    """Given the same bars of a line or a stack again, between the same beams, it gives the same checks again."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self._lines: dict[str, tuple[Placed, list[Check]]] = {}
        self._stacks: dict[str, tuple[object, list[Check]]] = {}
        self._hinges: dict[str, Hinges] = {}
        self._whole = _check_materials(context) + (
            [] if context.frame.structure.detached else check_system(context, WHOLE)
        )

    def verify(self, placed: Mapping[str, Placed]) -> list[Check]:
        """`placed` holds the bars of each beam line and stack, by its name."""
        frame, checks = self.context.frame, list(self._whole)
        for line in tracked(frame.lines, "Checking beams"):
            checks += self._line(line, placed[line.name])
        for stack in tracked(frame.stacks, "Checking columns"):
            checks += self._stack(stack, placed[stack.name])
        return checks

    def _line(self, line: Line, bars: Placed) -> list[Check]:
        if line.name not in self._lines or self._lines[line.name][0] is not bars:
            spans = [SpanSteel(demand, bars) for demand in span_demands(self.context, line)]
            self._hinges |= {steel.demand.span.beam.name: steel.hinges for steel in spans}
            self._lines[line.name] = bars, [check for steel in spans for check in check_span(steel)]
        return self._lines[line.name][1]

    def _stack(self, stack: Stack, bars: Placed) -> list[Check]:
        inputs = bars, [self._hinges[arm.beam.name] for lift in stack.lifts for arm in lift.arms]
        if stack.name not in self._stacks or self._stacks[stack.name][0] != inputs:
            if isinstance(bars, PlacedWall):
                checks = check_wall(WallDemand(self.context, stack), bars)
            else:
                checks = check_stack(lift_demands(self.context, stack), bars, self._hinges)
            self._stacks[stack.name] = inputs, checks
        return self._stacks[stack.name][1]


def _check_materials(context: Context) -> list[Check]:
    code, ledger = context.code, Ledger(WHOLE)
    seismic = bool(context.frame.stacks) or context.frame.structure.detached
    least, strength = code.general.least_strength(seismic), Calc("fck", code.concrete.fck)
    ledger.require("material.concrete", least, strength, cure=Cure("concrete"))
    if seismic:
        grade = Calc("fyk", code.steel.fyk)
        ledger.require("material.steel", code.general.least_yield(), grade, cure=Cure("grade"))
    cover = Calc("c", code.basis.cover)
    ledger.require(
        "material.cover", least_cover(context), cover, "mm", cure=lambda c: Cure("thicker_cover", size=c.demand.value)
    )
    return ledger.checks


def least_cover(context: Context) -> Calc:
    members = context.frame.structure.members.values()
    return context.code.general.least_cover(plate=all(member.kind == "wall" for member in members))
