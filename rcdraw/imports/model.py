"""What any reader makes of a file: pieces of concrete in the world, in N and mm, and the elements they came from."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from rcdraw_design.model.structure import Array, Point, Profile

NO_MEMBERS = SLAB, FOUNDATION, OTHER = "it is a slab", "it is a foundation", "it is no beam, column or wall"
"""The reasons for leaving out what was never part of a frame."""


class UnfitError(Exception):
    """An element cannot be imported. The message is the reason."""


@dataclass(eq=False)
class Element:
    """A thing in the file, and what became of it."""

    id: str
    name: str
    kind: str
    """As the file calls it."""
    strength: float | None = None
    """The fck of its concrete."""
    reason: str = ""
    """Why it is left out, in whole or in part."""
    members: list[str] = field(default_factory=list)


def leave_out(elements: Iterable[Element], reason: str) -> None:
    """The first reason stands."""
    for element in elements:
        element.reason = element.reason or reason


@dataclass(frozen=True)
class Loading:
    """A combination or a load case that has results."""

    name: str
    combination: bool
    form: Literal["signed", "envelope", "unsigned"] = "signed"
    hint: str = ""
    """What the file says of its nature."""


@dataclass(frozen=True, eq=False)
class Track:
    """The line along which an analysis gives the forces of a piece."""

    start: Array
    axes: Array
    """Rows: its x, y and z in the world."""
    results: dict[str, Array]
    """By loading, rows of: the station, the six forces in our convention, and how far each may swing either way."""


@dataclass(frozen=True, eq=False)
class Post:
    """A vertical piece, of any height. `profile.b` lies along the global X turned by `angle`."""

    elements: tuple[Element, ...]
    centre: Point
    bottom: float
    top: float
    profile: Profile
    angle: float = 0.0
    track: Track | None = None
    walled: bool = False
    """The file calls it a wall."""


@dataclass(frozen=True, eq=False)
class Girder:
    """A level piece, of any length, from end to end of the axis of its web."""

    elements: tuple[Element, ...]
    start: Point
    end: Point
    top: float
    profile: Profile
    track: Track | None = None


Piece = Post | Girder


@dataclass(frozen=True, eq=False)
class Panel:
    """A flat vertical piece of a wall."""

    element: Element
    corners: Array
    """Of its middle plane, in the world."""
    thickness: float
    concrete: bool = True


@dataclass(frozen=True, eq=False)
class Prop:
    """Something that is not imported, but on which a beam may rest."""

    outline: list[Point]
    """Convex."""
    bottom: float
    top: float
    built_in: bool = False
    """It is concrete."""
    measured: bool = True
    """False where the file gives only a point, and the outline is assumed."""


@dataclass
class Model:
    format: str
    elements: list[Element] = field(default_factory=list)
    posts: list[Post] = field(default_factory=list)
    girders: list[Girder] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)
    props: list[Prop] = field(default_factory=list)
    placed: bool = True
    """False when the file has no coordinates, so that all pieces lie at the origin."""
    unsure_kinds: bool = False
    """The file does not say which pieces are beams and which are columns."""
    storeys: list[tuple[str, float]] = field(default_factory=list)
    floors: list[float] = field(default_factory=list)
    """Levels of slabs."""
    grid: list[tuple[str, Point, Point]] = field(default_factory=list)
    """Each line's name, and two points on it."""
    loadings: dict[str, Loading] = field(default_factory=dict)
    cover: float | None = None
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)
    angle: float = 0.0
    """Where the pieces lie in the file, as in `Source`."""
    notes: list[str] = field(default_factory=list)

    def pieces(self) -> list[Piece]:
        return [*self.posts, *self.girders]

    def add(self, id_: str, name: str, kind: str, reason: str = "") -> Element:
        self.elements.append(Element(id_, name, kind, reason=reason))
        return self.elements[-1]

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
