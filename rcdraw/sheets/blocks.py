"""A block is a set of views that stay together on a sheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rcdraw.cage.shape import Shape
from rcdraw.sheets.layout import Layout, layouts
from rcdraw.sheets.primitives import Box, Item, Text, bounds
from rcdraw.sheets.sheet import View
from rcdraw.sheets.signs import heading
from rcdraw.sheets.style import Style


@dataclass(frozen=True, eq=False)
class Block:
    """With what the title block and the notes of its sheet need to know."""

    kind: str
    name: str
    """As the index lists it."""
    key: str
    """By which it is known again in a later issue."""
    views: Sequence[View]
    rooms: Sequence[Box]
    """The largest rectangles that are free on an empty sheet."""
    scales: tuple[float, ...] = ()
    """That of its main view first."""
    members: frozenset[str] = frozenset()
    """Those whose concrete and steel it shows."""
    shapes: frozenset[Shape] = frozenset()
    failed: bool = False
    larger: Sequence[Callable[[], "Block | None"]] = ()
    """Draw it again at ever larger scales."""
    short_name: str = ""
    """For the title block, if its name is long."""

    @property
    def is_sequel(self) -> bool:
        """Whether it holds views that an earlier block had no room for."""
        return self.views[0].banner

    @cached_property
    def layouts(self) -> list[Layout]:
        """None if it is too large for the paper."""
        return layouts(self.views, self.rooms)

    @cached_property
    def area(self) -> float:
        return sum(view.box.area for view in self.views)


def titled(view: View, title: str, *remarks: str) -> View:
    return view.plus(heading((view.box.left, view.box.top + 4.0), title, ", ".join(filter(None, remarks))))


def overflowed(block: Block, title: str, style: Style, standing: Sequence[View] = ()) -> list[Block]:
    """The block if it fits; else as many as it takes, each with the `standing` views; none if a view is too large."""
    blocks: list[Block] = []
    rest, lead = [view for view in block.views[1:] if view not in standing], [block.views[0], *standing]
    more = View.of([Text((0.0, 0.0), f"{style.say('title.continues')} ►", bold=True)])
    while not block.layouts and (rest or not blocks):
        for taken in range(len(rest), 0 if lead[0].banner else -1, -1):
            views = [*lead, *rest[:taken], *([more] if rest[taken:] else [])]
            piece = replace(block, key=block.key + "+" * len(blocks), views=views, larger=())
            if piece.area < max(room.area for room in block.rooms) and piece.layouts:
                break
        else:
            return []
        blocks.append(piece)
        again: list[Item] = heading((0.0, 0.0), title, style.say("title.continued"))
        rest, lead = rest[taken:], [View(tuple(again), bounds(again), banner=True), *standing]
    return blocks or [block]
