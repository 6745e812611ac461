"""What one round of design teaches the next."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from rcdraw_design.beams.demand import FACES
from rcdraw_design.checks import Check
from rcdraw_design.context import Context

MORE_STEEL = ("beam.bending", "beam.concrete_stress", "beam.steel_stress", "beam.crack_width", "beam.support_tension")
MORE_COLUMN = ("column.bending", "column.strong_column", "column.concrete_stress", "column.steel_stress")
THICKER_LINKS = (
    *(
        "beam.shear.steel",
        "beam.hangers",
        "column.shear.steel",
        "column.confinement",
        "column.hoop_ratio",
        "link.diameter",
    ),
    *("joint.hoops", "joint.least_hoops"),
)
THINNER_BARS = ("joint.anchorage", "joint.hook_depth", "joint.bar_size", "bar.bearing", "beam.lap_place")
HOPELESS = 2.0
"""More steel is not tried where a strength falls short by this factor."""


@dataclass
class Hints:
    boosts: dict[tuple[str, int], float] = field(default_factory=dict)
    """A factor on the steel that the designer estimates, by member and face; a column has face 0 only."""
    links: dict[str, int] = field(default_factory=dict)
    """The thickest link to leave room for, by beam line or stack."""
    thickest: dict[str, int] = field(default_factory=dict)
    """The thickest main bar, by beam line."""

    def boost(self, member: str, face: int = 0) -> float:
        return self.boosts.get((member, face), 1.0)

    def learn(
        self, context: Context, failures: Iterable[Check], links: dict[str, int], bars: dict[str, int]
    ) -> set[str]:
        """Take in the failures of a design that had those `links` and thickest `bars`. Returns the hosts to redo."""
        frame, basis, changed = context.frame, context.code.basis, set()
        boosts: dict[tuple[str, int], float] = {}
        failures = list(failures)
        # More bars would only crowd a joint in which some already find no anchorage.
        unanchored = {check.member for check in failures if check.rule == "joint.anchorage"}
        for check in failures:
            found = frame.spans.get(check.member) or frame.lifts.get(check.member)
            if found is None:
                continue
            host = found[0].name
            if check.rule in MORE_STEEL + MORE_COLUMN and check.ratio < HOPELESS and check.member not in unanchored:
                faces = [face for face, name in enumerate(FACES) if name in check.place.split()] or [0]
                # Stresses in the concrete fall slowly with more steel.
                factor = 1.03 * check.ratio ** (3 if check.rule.endswith("concrete_stress") else 1.2)
                boosts[check.member, faces[0]] = max(boosts.get((check.member, faces[0]), 1.0), factor)
                changed.add(host)
            elif check.rule in THICKER_LINKS and (thicker := [d for d in basis.link_diameters if d > links[host]]):
                self.links[host] = min(thicker)
                changed.add(host)
            elif check.rule in THINNER_BARS and (thinner := [d for d in basis.beam_diameters if d < bars.get(host, 0)]):
                self.thickest[host] = max(thinner)
                changed.add(host)
        for key, factor in boosts.items():
            self.boosts[key] = self.boosts.get(key, 1.0) * factor
        return changed
