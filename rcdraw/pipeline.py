"""From a project to a checked cage."""

from collections.abc import Mapping

from rcdraw.cage.inspection import inspect
from rcdraw.cage.model import Cage
from rcdraw.cage.wall_survey import survey_host
from rcdraw.detailing.assemble import assemble
from rcdraw.model import Design, Project, Zones
from rcdraw_design import verify as checker
from rcdraw_design.beams.demand import span_demands
from rcdraw_design.codes import edition
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.context import Context
from rcdraw_design.designer import Designer
from rcdraw_design.frame import Interval
from rcdraw_design.omissions import omissions
from rcdraw_design.placed import Placed
from rcdraw_design.walls.demand import WallDemand

MOST_ROUNDS = 4


def design(project: Project) -> Design:
    """Choose, detail and check; then choose again where a check failed. The round that fails least is kept."""
    context = _context(project)
    designer, rounds = Designer(context), list[Design]()
    while len(rounds) < MOST_ROUNDS:
        layout = designer.layout()
        rounds.append(verify(project, assemble(context, layout, designer.hints.first)))
        if not (hosts := designer.hints.learn(context, rounds[-1].failures, layout.tried)):
            break
        designer.redo(hosts)
    return min(
        rounds, key=lambda result: (sum(c.rule.startswith("cage.") for c in result.failures), len(result.failures))
    )


def verify(project: Project, cage: Cage) -> Design:
    """Check any cage against a project."""
    context = _context(project)
    placed = {name: survey_host(host, cage.by_host.get(name, [])) for name, host in project.frame.assemblies.items()}
    checks = (*checker.verify(context, placed), *inspect(context, cage))
    not_checked = tuple(omissions(context))
    if analysis := project.analysis:
        checks += analysis.checks
        not_checked = (*(omission for omission in not_checked if omission.topic != "analysis"), *analysis.omissions)
    return Design(project, cage, checks, not_checked, _zones(context, placed))


def _context(project: Project) -> Context:
    return Context(edition(project.basis), project.frame, project.forces)


def _zones(context: Context, placed: Mapping[str, Placed]) -> dict[str, Zones]:
    critical = {
        line.name: [z for span in span_demands(context, line) for z in span.critical] for line in context.frame.lines
    }
    for stack in context.frame.stacks:
        if stack.kind == "wall":
            wall = WallDemand(context, stack)
            critical[stack.name] = [wall.critical_zone] * wall.ductile
        else:
            critical[stack.name] = [
                lift.zones[end] for lift in lift_demands(context, stack) for end in ("foot", "head")
            ]
    return {name: Zones(tuple(zones), _laps(placed[name])) for name, zones in critical.items()}


def _laps(placed: Placed) -> tuple[Interval, ...]:
    """Laps that differ only by the rounding of their bars count as one, the part that they all share."""
    laps: list[Interval] = []
    for start, end in sorted((float(lap.start), float(lap.end)) for lap in placed.laps):
        if laps and max(abs(start - laps[-1][0]), abs(end - laps[-1][1])) < 100:
            end = min(end, laps.pop()[1])
        laps.append((start, end))
    return tuple(laps)
