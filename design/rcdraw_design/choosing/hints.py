"""What one round of design teaches the next."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from rcdraw_design.beams.demand import FACES
from rcdraw_design.checking.checks import Check
from rcdraw_design.model.context import Context

MORE_STEEL = (
    *("beam.bending", "beam.concrete_stress", "beam.steel_stress", "beam.crack_width", "beam.support_tension"),
    "beam.truss.bending",
)
MORE_COLUMN = ("column.bending", "column.strong_column", "column.concrete_stress", "column.steel_stress")
THICKER_LINKS = (
    *("beam.shear.steel", "beam.hangers", "column.shear.steel", "column.confinement", "column.hoop_ratio"),
    *("link.diameter", "joint.hoops", "joint.least_hoops", "beam.torsion.steel"),
)
UNANCHORED = ("joint.anchorage", "joint.hook_depth", "bar.bearing")
OTHER_BARS = (
    *UNANCHORED,
    "beam.lap_place",
    "beam.plain_cover",
    "beam.first_link",
    "beam.side_bars",
    "column.anchorage",
    "bar.lap",
    "cage.clash",
)
JOINT_HOOPS = ("joint.hoops", "joint.least_hoops")
CROWDED = (*JOINT_HOOPS, "joint.pitch", "column.anchorage")
"""Failures of a joint that other bars in its beams may cure."""
JOINT = 1
"""The face of a column under which the hoops of its joint are boosted."""
MORE_LEGS = 1.5
SECOND_BOOST = 1.15
"""Where a first one did not help, the bars were probably already more than the estimate."""
HOPELESS = 2.0
"""More steel is not tried where a strength falls short by this factor."""


@dataclass(frozen=True)
class Tried:
    """What a beam line or a stack was given."""

    link: int
    bars: Mapping[str, int]
    """The thickest, by member."""


@dataclass
class Hints:
    boosts: dict[tuple[str, int], float] = field(default_factory=dict)
    """A factor on the steel that the designer estimates, by member and face; the bars of a column are its face 0."""
    links: dict[str, int] = field(default_factory=dict)
    """The thickest link to leave room for, by beam line or stack."""
    shunned: dict[str, set[int]] = field(default_factory=dict)
    """Diameters that found no room as the thickest bars, by beam line or column."""
    first: set[str] = field(default_factory=set)
    """The columns whose joints get the first choice of hooks."""

    def boost(self, member: str, face: int = 0) -> float:
        return self.boosts.get((member, face), 1.0)

    def learn(self, context: Context, failures: Iterable[Check], tried: Mapping[str, Tried]) -> set[str]:
        """Take in the failures of a design. Returns the lines and stacks to do again."""
        frame, basis, changed = context.frame, context.code.basis, set()
        failures = [c for c in failures if _host(context, c.member) in tried]
        # More bars would only crowd a joint in which some already find no anchorage.
        unanchored = {check.member for check in failures if check.rule in UNANCHORED}
        boosts: dict[tuple[str, int], float] = {}
        served = set(self.first)
        for check in failures:
            host = _host(context, check.member)
            thicker = [size for size in basis.link_diameters if size > tried[host].link]
            column = check.cure.values.get("column") if check.cure else None
            if check.rule in MORE_STEEL + MORE_COLUMN and check.ratio < HOPELESS and check.member not in unanchored:
                face = next((face for face, name in enumerate(FACES) if name in check.place.split()), 0)
                # Stresses in the concrete fall slowly with more steel.
                factor = 1.03 * check.ratio ** (3 if check.rule.endswith("concrete_stress") else 1.2)
                factor = max(factor, SECOND_BOOST) if (check.member, face) in self.boosts else factor
                boosts[check.member, face] = max(boosts.get((check.member, face), 1.0), factor)
                changed.add(host)
            elif check.rule in THICKER_LINKS and thicker:
                self.links[host] = min(thicker)
                changed.add(host)
            elif check.rule in JOINT_HOOPS and (check.member, JOINT) not in self.boosts:
                boosts[check.member, JOINT] = MORE_LEGS
                changed.add(host)
            elif check.rule in UNANCHORED and isinstance(column, str) and column not in served:
                self.first.add(column)
                changed.add(host)
            elif check.rule in OTHER_BARS or check.rule in CROWDED:
                members = [check.member] * (check.rule in OTHER_BARS)
                if check.rule in CROWDED and check.member in frame.lifts:
                    stack, level = frame.lifts[check.member]
                    members += [
                        arm.beam.name
                        for arm in stack.lifts[level].arms
                        if frame.spans[arm.beam.name][0].hooks_at(arm.span + arm.end)
                    ]
                changed.update(host for member in members if (host := self._shun(context, member, tried)))
        for key, factor in boosts.items():
            self.boosts[key] = self.boosts.get(key, 1.0) * factor
        return changed

    def _shun(self, context: Context, member: str, tried: Mapping[str, Tried]) -> str:
        """Returns the host, unless nothing is new."""
        host = _host(context, member)
        sizes = self.shunned.setdefault(host if member in context.frame.spans else member, set())
        if tried[host].bars[member] in sizes:
            return ""
        sizes.add(tried[host].bars[member])
        return host


def _host(context: Context, member: str) -> str:
    found = context.frame.spans.get(member) or context.frame.lifts.get(member)
    return found[0].name if found else ""
