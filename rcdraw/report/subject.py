"""A design as the report reads it: its words, its checks by member, and its groups of equal beam lines and stacks."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rcdraw.cage.breakdown import placed_in
from rcdraw.cage.groups import groups
from rcdraw.model import Design
from rcdraw.report.families import family, telling, worst_by
from rcdraw.report.notation import maths
from rcdraw.text.wording import place_text, rule_text
from rcdraw_design.beams.demand import span_demands
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checking.checks import Check
from rcdraw_design.checking.verify import WHOLE
from rcdraw_design.codes import edition
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.columns.steel import LiftSteel
from rcdraw_design.model.context import Context
from rcdraw_design.model.frame import Assembly, Line
from rcdraw_design.model.placed import Placed
from rcdraw_design.model.structure import Kind
from rcdraw_symbols import words

MOST_AT_LENGTH = 24
_SYMBOLS = re.compile(r"\$([^$]+)\$")


@dataclass(frozen=True, eq=False)
class Group:
    """Beam lines or stacks with the same concrete and the same bars."""

    hosts: tuple[Assembly, ...]
    checks: tuple[Check, ...]
    leader: Assembly
    """The one with the least margin, which the plots show."""
    usage: float
    """The leader's greatest ratio of strength, or that of its worst failure."""

    @property
    def kind(self) -> Kind:
        return "beam" if isinstance(self.leader, Line) else self.leader.kind

    @property
    def anchor(self) -> str:
        return f"host:{self.hosts[0].name}"


class Subject:
    def __init__(self, design: Design) -> None:
        self.design, self.project = design, design.project
        self.frame, self.structure = self.project.frame, self.project.frame.structure
        self.language = self.project.presentation.language
        self.full = self.project.presentation.report == "full"
        self.code = edition(self.project.basis)
        self.context = Context(self.code, self.frame, self.project.forces)
        self.by_member: dict[str, list[Check]] = defaultdict(list)
        for check in design.checks:
            self.by_member[check.member].append(check)
        self._words = {key: typeset(text) for key, text in words("report", self.language).items()}
        self.glossary = {key: typeset(text) for key, text in words("glossary", self.language).items()}
        self._placed: dict[str, Placed] = {}
        self._spans: dict[str, SpanSteel] = {}
        self._families: dict[str, dict[str, Check]] = {}

    def say(self, key: str, **values: object) -> str:
        return self._words[key].format(**values)

    def term(self, topic: str, value: str) -> str:
        """The word for a value of the project, or the value as it is typed."""
        return self._words.get(f"{topic}.{value}", value)

    def listing(self, names: Sequence[str], most: int) -> str:
        if len(names) <= most:
            return ", ".join(names)
        return self.say("and_more", names=", ".join(names[: most - 1]), count=len(names) - most + 1)

    def rule(self, check: Check) -> str:
        return rule_text(check, self.language)

    def member(self, check: Check) -> str:
        return self.say("whole") if check.member == WHOLE else check.member

    def where(self, check: Check) -> str:
        place = re.sub(r"x = (\S+) m", "x\u00a0=\u00a0\\1\u00a0m", place_text(check, self.language))
        return ", ".join(filter(None, (self.member(check), place)))

    def placed(self, host: Assembly) -> Placed:
        if host.name not in self._placed:
            self._placed[host.name] = placed_in(self.design, host)
        return self._placed[host.name]

    def span_steel(self, beam: str) -> SpanSteel:
        if beam not in self._spans:
            line, index = self.frame.spans[beam]
            self._spans[beam] = SpanSteel(span_demands(self.context, line)[index], self.placed(line))
        return self._spans[beam]

    def lift_steel(self, upright: str) -> LiftSteel:
        stack, index = self.frame.lifts[upright]
        return LiftSteel(lift_demands(self.context, stack)[index], self.placed(stack))

    def families(self, member: str) -> dict[str, Check]:
        """The governing check of each family."""
        if member not in self._families:
            self._families[member] = worst_by(self.by_member.get(member, ()), family)
        return self._families[member]

    def telling(self, member: str) -> Check | None:
        return telling(self.families(member).values())

    def anchor(self, check: Check) -> str:
        """Where the checks of its member are printed."""
        return self._anchors.get(check.member, "whole")

    @cached_property
    def groups(self) -> list[Group]:
        return [self._group(equal.assemblies) for equal in groups(self.design)]

    def groups_of(self, kind: Kind) -> list[Group]:
        return [group for group in self.groups if group.kind == kind]

    def prominent(self, group: Group) -> bool:
        """Whether it is reported at length: it fails, or few of its kind have less margin."""
        ahead = sum(group.usage < other.usage <= 1 for other in self.groups_of(group.kind))
        return self.full or ahead < MOST_AT_LENGTH

    @cached_property
    def general_checks(self) -> list[Check]:
        """Those of the whole structure and of its storeys."""
        return [check for name, own in self.by_member.items() if name not in self._anchors for check in own]

    @cached_property
    def _anchors(self) -> dict[str, str]:
        return {member.name: group.anchor for group in self.groups for host in group.hosts for member in host.members}

    def _group(self, hosts: tuple[Assembly, ...]) -> Group:
        def usage(host: Assembly) -> float:
            return max((check.ratio for member in host.members if (check := self.telling(member.name))), default=0.0)

        checks = (check for host in hosts for member in host.members for check in self.by_member.get(member.name, ()))
        leader = max(hosts, key=usage)
        return Group(hosts, tuple(checks), leader, usage(leader))


def typeset(template: str) -> str:
    """Wording writes its symbols between dollar signs."""
    return _SYMBOLS.sub(lambda match: maths(match[1]), template)
