"""The checker: it takes bars where they lie, whoever chose them."""

from collections.abc import Mapping

from rcdraw_design.actions.shares import check_system
from rcdraw_design.beams.check import check_span
from rcdraw_design.beams.demand import span_demands
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checks import Calc, Check, Cure, Ledger
from rcdraw_design.columns.check import check_stack
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.context import Context
from rcdraw_design.placed import Placed
from rcdraw_design.walls.check import check_wall
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.placed import PlacedWall

WHOLE = "*"
"""The member named by checks of the whole structure."""


def verify(context: Context, placed: Mapping[str, Placed]) -> list[Check]:
    """`placed` holds the bars of each beam line and stack, by its name."""
    frame = context.frame
    spans = [SpanSteel(demand, placed[line.name]) for line in frame.lines for demand in span_demands(context, line)]
    hinges = {steel.demand.span.beam.name: steel.hinges for steel in spans}
    checks = _check_materials(context) + ([] if frame.structure.detached else check_system(context, WHOLE))
    for steel in spans:
        checks += check_span(steel)
    for stack in frame.stacks:
        if isinstance(bars := placed[stack.name], PlacedWall):
            checks += check_wall(WallDemand(context, stack), bars)
        else:
            checks += check_stack(lift_demands(context, stack), bars, hinges)
    return checks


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
