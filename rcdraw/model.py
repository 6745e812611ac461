"""What goes into a design and what comes out of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

from rcdraw.cage.model import Cage
from rcdraw_design.basis import Basis
from rcdraw_design.checks import Check, Omission
from rcdraw_design.forces import Forces
from rcdraw_design.frame import Frame, Interval

Language = Literal["it", "en"]


@dataclass(frozen=True)
class Presentation:
    """How the outputs look."""

    language: Language = "it"
    paper: str = "A1"
    title_block: Mapping[str, str] = field(default_factory=dict)
    """Any of client, site, designer, site_engineer, stage and date."""


@dataclass(frozen=True, eq=False)
class Project:
    """A project file, read and found usable."""

    name: str
    path: Path
    basis: Basis
    frame: Frame
    forces: Forces
    presentation: Presentation = field(default_factory=Presentation)


@dataclass(frozen=True)
class Zones:
    """Stretches along a beam line or up a stack, in its own x, that a drawing dimensions."""

    critical: tuple[Interval, ...] = ()
    laps: tuple[Interval, ...] = ()


@dataclass(frozen=True, eq=False)
class Design:
    """A project with its cage and the checks of that cage."""

    project: Project
    cage: Cage
    checks: tuple[Check, ...]
    not_checked: tuple[Omission, ...]
    zones: Mapping[str, Zones]
    """By the name of the beam line or stack."""

    @cached_property
    def failures(self) -> tuple[Check, ...]:
        """The checks that fail, worst first."""
        return tuple(sorted((check for check in self.checks if not check.passed), key=lambda check: -check.ratio))

    @property
    def passed(self) -> bool:
        return not self.failures
