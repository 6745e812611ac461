"""What goes into a design and what comes out of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, wraps
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar
from weakref import WeakKeyDictionary

from rcdraw.cage.model import Cage
from rcdraw.options.presentation import Presentation
from rcdraw_design.analysis import Analysis
from rcdraw_design.checking.checks import Check, Omission
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.forces import Forces
from rcdraw_design.model.frame import Frame, Interval
from rcdraw_design.model.pins import Pins
from rcdraw_design.model.placed import Placed

if TYPE_CHECKING:
    from rcdraw_design.choosing.designer import Layout

T = TypeVar("T")


@dataclass(frozen=True)
class Source:
    """The IFC model that a project was imported from."""

    path: Path
    ids: Mapping[str, tuple[str, ...]]
    """The GlobalIds of the elements that make up each member, by the member's name."""
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)
    angle: float = 0.0
    """A point of the project, turned anticlockwise by this many radians and moved by `origin` mm, lies in the model."""


@dataclass(frozen=True, eq=False)
class Project:
    """A project file, read and found usable."""

    name: str
    path: Path
    basis: Basis
    frame: Frame
    forces: Forces
    presentation: Presentation = field(default_factory=Presentation)
    analysis: Analysis | None = None
    """None when the forces were given."""
    source: Source | None = None
    pins: Pins = field(default_factory=Pins)

    def __repr__(self) -> str:
        return f"<Project {self.name!r}>"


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
    placed: Mapping[str, Placed] = field(default_factory=dict)
    """Likewise, the bars as the checker measured them."""
    layout: "Layout | None" = None
    """What the cage was made from; None for a cage that was given."""

    @cached_property
    def failures(self) -> tuple[Check, ...]:
        """The checks that fail, worst first."""
        return tuple(sorted((check for check in self.checks if not check.passed), key=lambda check: -check.ratio))

    @property
    def passed(self) -> bool:
        return not self.failures

    def __repr__(self) -> str:
        return f"<Design of {self.project.name!r}: {len(self.failures)} of {len(self.checks)} checks fail>"


def once_per_design(work: Callable[[Design], T]) -> Callable[[Design], T]:
    """For what several outputs need. The result is kept as long as its design lives."""
    known = WeakKeyDictionary[Design, T]()

    @wraps(work)
    def recall(design: Design) -> T:
        if design not in known:
            known[design] = work(design)
        return known[design]

    return recall
