"""What the views of one part share: its bars as read, its sections, its scales and its style."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rcdraw.sheets.chains import Rail, from_nearest, lanes
from rcdraw.sheets.cuts import Section, choose_sections
from rcdraw.sheets.exploded import Exploded
from rcdraw.sheets.links import LinkSet, Zone, link_sets, within
from rcdraw.sheets.primitives import Dimension
from rcdraw.sheets.runs import Run, find_runs
from rcdraw.sheets.style import Style, cm
from rcdraw.sheets.subject import Bar, Part, Scales, Subject
from rcdraw_design.checking.checks import Check
from rcdraw_design.checking.verify import WHOLE
from rcdraw_design.model.frame import Interval

MARGIN = 8.0
"""On paper: how far an elevation goes on beyond the joint at which it is split."""


@dataclass(frozen=True, eq=False)
class Reading:
    """A subject's bars, sorted out once for all its parts and scales."""

    subject: Subject
    sets: list[LinkSet]
    runs: list[Run]

    @classmethod
    def of(cls, subject: Subject) -> "Reading":
        return cls(subject, link_sets(subject.bars), find_runs(subject))


@dataclass(frozen=True, eq=False)
class Scene:
    reading: Reading
    part: Part
    scales: Scales
    style: Style

    @property
    def subject(self) -> Subject:
        return self.reading.subject

    @cached_property
    def window(self) -> Interval:
        return self.part.window(MARGIN * self.scales.main)

    @cached_property
    def sections(self) -> list[Section]:
        return choose_sections(self.part, self.reading.sets, self.reading.runs)

    @cached_property
    def exploded(self) -> Exploded:
        return Exploded(self.part, self.reading.runs, self.window, self.scales.main, self.style)

    @property
    def mains(self) -> list[Bar]:
        return [flat.bar for run in self.reading.runs for flat in run.flats]

    @property
    def visible_sets(self) -> list[LinkSet]:
        return within(self.reading.sets, self.window)

    @cached_property
    def counted(self) -> list[Bar]:
        """The bars in this part's table. Every bar of the subject is counted in one part."""
        part = self.part
        mains = [flat.bar for run in self.reading.runs if part.owner(run.x) == part.index for flat in run.flats]
        return mains + [link for each in self.reading.sets if part.owner(each.x) == part.index for link in each.links]

    @cached_property
    def failures(self) -> list[Check]:
        """Of its members, of their equals and of the whole building, worst first."""
        group = self.subject.group
        names = {WHOLE, *group.names, *(twin.name for index in self.part.range for twin in group.twins(index))}
        return [check for check in self.subject.design.failures if check.member in names]

    def fails(self, name: str) -> bool:
        return any(check.member == name for check in self.failures)

    def zone_text(self, zone: Zone) -> str:
        return zone_text(zone, self.style)

    def zone_lengths(self, rail: Rail, step: float) -> list[list[Dimension]]:
        """The critical lengths, and the laps that no exploded bar carries, on as many rails as they need."""
        critical = [zone for zone in self.subject.zones.critical if self._is_own(zone)]
        laps = self.exploded.other_laps()
        written = []
        for index, lane in enumerate(lanes([*critical, *laps])):
            own = Rail(rail.line + index * step, rail.root + index * step, rail.scale, rail.vertical)
            keys = ("dimension.critical" if stretch in critical else "dimension.lap" for stretch in lane)
            patterns = (self.style.say(key, length="{}") for key in keys)
            written += [[own.stretch(*pair)] for pair in zip(lane, patterns, strict=True)]
        return written

    def _is_own(self, zone: Interval) -> bool:
        seen = self.window[0] <= zone[0] and zone[1] <= self.window[1]
        return seen and zone[1] - zone[0] >= 5 and self.part.owner(sum(zone) / 2) == self.part.index


def zone_text(zone: Zone, style: Style) -> str:
    blanks = {"count": len(zone.sets), "diameter": zone.sets[0].links[0].shape.diameter}
    if zone.spacing:
        return style.say("label.zone", **blanks, spacing=cm(zone.spacing, 5))
    return style.say("label.cut-bars", **blanks)


def zone_stations(zones: Sequence[Zone], stretch: Interval) -> list[float]:
    """The faces, and the ends of the zones in whole cm from them."""
    return [*stretch, *(from_nearest(x, stretch) for zone in zones for x in (zone.start, zone.end))]
