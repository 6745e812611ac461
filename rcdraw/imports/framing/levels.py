"""The levels of the floors and of the foundations."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw.imports.framing.parts import GAP
from rcdraw.imports.model import Girder
from rcdraw_design.topology.seats import DROP


@dataclass
class Levels:
    depths: dict[float, float]
    """For each level, how far below it an upright may stop and still carry it."""

    @classmethod
    def of(cls, girders: Sequence[Girder], floors: Iterable[float]) -> "Levels":
        """A floor lies at the top of its highest beam."""
        levels = cls({})
        for girder in sorted(girders, key=lambda girder: -girder.top):
            top = float(round(girder.top))
            if (level := levels.over(top)) is None:
                level = top
            levels.depths[level] = max(levels.depths.get(level, DROP), level - top + girder.profile.h + GAP)
        levels.add(floors)
        return levels

    def add(self, heights: Iterable[float]) -> None:
        """The commonest first, and only where there is no level yet."""
        values, counts = np.unique(np.round(list(heights)), return_counts=True)
        for height in values[np.lexsort((-values, -counts))].tolist():
            if self.near(height) is None:
                self.depths[height + 0.0] = DROP

    def over(self, top: float) -> float | None:
        """The floor of a beam with that top."""
        return min((level for level in self.depths if -1 < level - top <= DROP), default=None)

    def near(self, height: float) -> float | None:
        """The floor at which an upright that stops at that height is taken to stop."""
        close = (level for level, depth in self.depths.items() if -DROP <= level - height <= depth)
        return min(close, key=lambda level: abs(level - height), default=None)

    @property
    def rising(self) -> list[float]:
        return sorted(self.depths)


def commonest(heights: Sequence[float]) -> float:
    """The height with most others near it, then with most others at it, then the lowest."""
    values = np.round(heights)
    options = np.unique(values)
    gaps = np.abs(options[:, None] - values)
    return float(options[np.lexsort((options, -(gaps < 1).sum(axis=1), -(gaps <= DROP).sum(axis=1)))[0]]) + 0.0
