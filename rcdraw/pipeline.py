"""From a project to a checked cage."""

from collections.abc import Mapping
from dataclasses import replace

from rcdraw.cage.inspection import inspect
from rcdraw.cage.model import Cage, fingerprint
from rcdraw.cage.wall_survey import survey_host
from rcdraw.detailing.assemble import Assembler
from rcdraw.model import Design, Project, Zones
from rcdraw.own_bars.check import check_pins, curable
from rcdraw_design.beams.demand import span_demands
from rcdraw_design.checking.omissions import omissions
from rcdraw_design.checking.verify import Checker
from rcdraw_design.choosing.designer import Designer
from rcdraw_design.codes import edition
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.model.context import Context
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.pins import Pins
from rcdraw_design.model.placed import Placed
from rcdraw_design.progress import tracked
from rcdraw_design.walls.demand import WallDemand

MOST_ROUNDS = 7


def design(project: Project) -> Design:
    """Choose, detail and check; then choose again where a check failed. The round that fails least is kept."""
    inspector = _Inspector(project)
    context, rounds = inspector.context, list[Design]()
    if project.pins != Pins():
        # The checker keeps a context of its own, without them.
        context = replace(context, pins=project.pins)
    designer, assembler = Designer(context), Assembler(context)
    while True:
        layout = designer.layout()
        result = inspector.verify(assembler.assemble(layout, layout.first))
        checks = (*result.checks, *check_pins(context, layout, inspector.placed))
        rounds.append(replace(result, checks=checks, layout=layout))
        if len(rounds) == MOST_ROUNDS or not (
            hosts := designer.hints.learn(context, curable(context, rounds[-1].failures), layout.tried)
        ):
            return min(rounds, key=_shortfall)
        designer.redo(hosts)


def verify(project: Project, cage: Cage) -> Design:
    """Check any cage against a project."""
    return _Inspector(project).verify(cage)


def _shortfall(result: Design) -> tuple[int, int, float]:
    failures = result.failures
    return (
        sum(check.rule.startswith("cage.") for check in failures),
        len(failures),
        sum(min(c.ratio, 9) for c in failures),
    )


class _Inspector:
    """Measures and checks cages of one project. The bars that two of them share are measured once."""

    def __init__(self, project: Project) -> None:
        self.project, self.context = project, Context(edition(project.basis), project.frame, project.forces)
        self._checker, self._not_checked = Checker(self.context), tuple(omissions(self.context))
        self.placed: dict[str, Placed] = {}
        self._prints: dict[str, object] = {}
        if analysis := project.analysis:
            self._not_checked = (
                *(entry for entry in self._not_checked if entry.topic != "analysis"),
                *analysis.omissions,
            )

    def verify(self, cage: Cage) -> Design:
        project, context = self.project, self.context
        for name, host in tracked(project.frame.assemblies.items(), "Measuring the cage"):
            bars = cage.by_host.get(name, [])
            if (own := fingerprint(bars)) != self._prints.get(name):
                self._prints[name], self.placed[name] = own, survey_host(host, bars)
        checks = (*self._checker.verify(self.placed), *inspect(context, cage))
        checks += project.analysis.checks if project.analysis else ()
        return Design(project, cage, checks, self._not_checked, _zones(context, self.placed), dict(self.placed))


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
                lift.zones[end]
                for lift in lift_demands(context, stack)
                for end in ("foot", "head")
                if lift.critical_length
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
