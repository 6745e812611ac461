"""A sheet: views, each drawn about its own origin, and where they stand on the paper."""

import hashlib
import pathlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rcdraw.output.register import Issued
from rcdraw.sheets.primitives import Box, Circle, Item, Path, Point, Text, bounds
from rcdraw.sheets.style import Pen


@dataclass(frozen=True, eq=False)
class View:
    items: tuple[Item, ...]
    box: Box
    banner: bool = False
    """Nothing stands beside it."""

    @classmethod
    def of(cls, items: Sequence[Item]) -> "View":
        return cls(tuple(items), bounds(items))

    def plus(self, items: Sequence[Item]) -> "View":
        return View((*self.items, *items), self.box.joined(bounds(items))) if items else self

    @cached_property
    def digest(self) -> bytes:
        """Equal for views that would print the same."""
        numbers: list[float] = []
        words: list[str] = []
        for item in self.items:
            words.append(item.pen)
            if isinstance(item, Path):
                for point in item.points:
                    numbers += point
            elif isinstance(item, Circle):
                numbers += (*item.centre, item.radius)
            elif isinstance(item, Text):
                numbers += (*item.at, item.height)
                words.append(item.text)
            else:
                numbers += (*item.start, *item.end, item.line, item.scale)
                words.append(item.pattern)
        return _hashed(numbers, "\n".join(words).encode())


class Placed(NamedTuple):
    view: View
    shift: Point = (0.0, 0.0)


class Picture(NamedTuple):
    path: pathlib.Path
    pixels: tuple[int, int]
    box: Box


@dataclass(frozen=True, eq=False)
class Sheet:
    number: str
    """As in the title block: `S01`."""
    name: str
    """Of its DXF file, without the suffix."""
    title: str
    size: Point
    scale: float
    """Of its main views. The DXF is enlarged by this much, so that those are at full size."""
    views: tuple[Placed, ...]
    pens: Mapping[str, Pen]
    logo: Picture | None = None
    issued: Issued | None = None

    @cached_property
    def items(self) -> tuple[Item, ...]:
        """Everything, where it lies on the paper."""
        return tuple(item.moved(*shift) for view, shift in self.views for item in view.items)


def digest(views: Iterable[Placed], more: bytes = b"") -> str:
    each = list(views)
    return _hashed([x for _, shift in each for x in shift], b"".join(view.digest for view, _ in each) + more).hex()


def _hashed(numbers: Sequence[float], rest: bytes) -> bytes:
    """To a hundredth of a mm. The odd offset keeps round figures away from where noise would tip them over."""
    rounded = np.floor(np.array(numbers, dtype=float) * 100 + 0.3137).astype("<i8")
    return hashlib.blake2b(rounded.tobytes() + rest, digest_size=12).digest()
