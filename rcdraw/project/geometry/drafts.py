"""A member while the entries of the project are still adding to it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from rcdraw.project.document import Document
from rcdraw.project.geometry.plan import Node
from rcdraw.project.schema.fields import checked_name
from rcdraw.project.schema.geometry import Entry, SectionEntry
from rcdraw.reading.limits import MOST_MEMBERS
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Profile, Storey

E = TypeVar("E", bound=Entry)
S = TypeVar("S", bound=SectionEntry)
_SELECTING = {"at", "along", "start", "end", "storeys", "omit"}


@dataclass(eq=False)
class Draft(Generic[E]):
    storey: Storey
    nodes: tuple[Node, ...]
    """Where a column stands, or the start and end of a beam or a wall."""
    entry: E
    """What all the entries so far have said of it."""
    place: str
    """The last of those entries."""

    def update(self, entry: E, place: str) -> None:
        changes = {key: getattr(entry, key) for key in entry.model_fields_set - _SELECTING}
        if "offset_cm" in changes:
            changes.setdefault("flush", None)
        self.entry, self.place = self.entry.model_copy(update=changes), place

    @property
    def name(self) -> str:
        if self.entry.name is None:
            return "-".join((self.storey.name, *(node.name for node in self.nodes)))
        return checked_name(self.entry.name.replace("{storey}", self.storey.name), joined=True)

    @property
    def profile(self: "Draft[S]") -> Profile:
        assert self.entry.section_cm is not None
        return self.entry.section_cm

    @property
    def offset(self) -> tuple[float, float]:
        return self.entry.offset_cm[0] * 10, self.entry.offset_cm[1] * 10


def apply_entries(
    kind: str, entries: Sequence[E], apply: Callable[[E, str], bool], document: Document, problems: Problems
) -> None:
    """`apply` takes an entry with its place, and tells whether it found or made any member."""
    before = problems.count
    for index, entry in enumerate(entries):
        place = document.place(f"{kind}s", index)
        with problems.at(place):
            # After an earlier fault, an entry that finds nothing is most likely its echo.
            if not apply(entry, place) and problems.count == before:
                raise nothing_selected(kind, entry.SIZE)


def makes_members(entry: Entry) -> bool:
    """Only an entry with a size makes members; any other changes those already made."""
    if entry.omit and (others := entry.model_fields_set - _SELECTING):
        raise InputError(f"it omits members and also gives them {', '.join(sorted(others))}. Keep one of the two.")
    return getattr(entry, entry.SIZE) is not None


def nothing_selected(kind: str, size: str = Entry.SIZE) -> InputError:
    return InputError(f"no earlier entry puts a {kind} there. Give {size} to make one, or correct the place.")


def check_count(count: int, things: str = "members") -> None:
    if count > MOST_MEMBERS:
        raise InputError(f"this makes more than the limit of {MOST_MEMBERS} {things}. Narrow its ranges.")
