"""How much of a bar is anchored. Lengths are equivalent ones: a stretch with poor bond counts for less."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from rcdraw_design.checking.checks import Calc, Cure, Ledger, Values
from rcdraw_design.codes import Edition
from rcdraw_design.model.placed import Cut, Hook, Lap, Links, MainBar, Mask, Placed
from rcdraw_design.model.structure import Array

FREE_TAIL = 5.0
"""A bend cannot crush the concrete when no more than this many diameters are needed past it."""


@dataclass(frozen=True)
class Pour:
    """Concrete cast in one go. `up` is the local axis that points upwards."""

    bottom: float
    top: float
    up: int = 2

    def share(self, code: Edition, level: Values) -> Values:
        """η1 of a horizontal bar."""
        return np.where(code.bond.is_good(level, self.bottom, self.top), 1.0, code.bond.poor)

    def along(self, code: Edition, path: Array) -> Array:
        """The equivalent length from the start of `path` to each of its points."""
        steps = path[1:] - path[:-1]
        lengths = np.sqrt((steps * steps).sum(axis=1))
        steep = np.abs(steps[:, self.up]) >= lengths * np.sqrt(0.5) - 1e-6
        shares = np.where(steep, 1.0, self.share(code, (path[1:, self.up] - steps[:, self.up] / 2).round(1)))
        return np.concatenate([[0.0], np.cumsum(lengths * shares)])

    def run_share(self, code: Edition, bar: MainBar) -> float:
        return (
            1.0 if self.up == 0 or code.bond.is_good(round(bar.highest, 1), self.bottom, self.top) else code.bond.poor
        )


def straight_length(code: Edition, bar: MainBar, end: int, x: Values, pour: Pour) -> Values:
    """From `x` to where the run of a bar stops, at its start (0) or its end (1)."""
    return (bar.run[-1, 0] - x if end else x - bar.run[0, 0]) * pour.run_share(code, bar)


def anchored_length(code: Edition, bar: MainBar, end: int, x: Values, pour: Pour) -> Values:
    """From `x` to a tip of the bar."""
    hook = bar.hooks[end]
    return straight_length(code, bar, end, x, pour) + (pour.along(code, hook.path)[-1] if hook else 0.0)


def developed(code: Edition, placed: Placed, x: Array, pour: Pour) -> Array:
    """The part of fyd that each bar can reach at each station, (stations, bars). Laps are checked on their own."""
    lengths = np.full((len(x), len(placed.bars)), np.inf)
    nearby = (placed.extents[:, :1] <= x.max()) & (placed.extents[:, 1:] >= x.min())
    for index, end in np.argwhere(~placed.lapped & nearby):
        lengths[:, index] = np.minimum(lengths[:, index], anchored_length(code, placed.bars[index], end, x, pour))
    full = code.bond.anchorage(placed.diameters, code.bond.strength(placed.diameters)).value
    return np.where(lengths >= code.bond.least_anchorage(placed.diameters), np.minimum(lengths / full, 1.0), 0.0)


def bend_force(code: Edition, diameter: float, stress: float, before: float, after: float) -> float:
    """The force that enters a bend which lies between two equivalent lengths; zero where the bend needs no check."""
    bond = float(code.bond.strength(diameter))
    needed = diameter * stress / (4 * bond)
    return 0.0 if needed <= after + FREE_TAIL * diameter else (needed - before) * np.pi * diameter * bond


def bend_forces(code: Edition, hook: Hook, diameter: float, stress: float, before: float, pour: Pour) -> list[float]:
    """`bend_force` for each bend of a hook that begins `before` from the loaded section."""
    equivalent = before + pour.along(code, hook.path)
    true = np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(hook.path, axis=0), axis=1))])
    return [bend_force(code, diameter, stress, *np.interp([b.start, b.end], true, equivalent)) for b in hook.bends]


def distinct_laps(code: Edition, placed: Placed, laps: Iterable[Lap], pour: Pour) -> list[Lap]:
    """One for all those that `check_lap` cannot tell apart."""

    def likeness(lap: Lap) -> tuple[float, ...]:
        bars = placed.bars[lap.first], placed.bars[lap.second]
        sizes = (round(float(size), 3) for size in (lap.start, lap.end, lap.gap))
        return *sizes, max(bar.diameter for bar in bars), min(pour.run_share(code, bar) for bar in bars)

    return list({likeness(lap): lap for lap in laps}.values())


def check_lap(
    code: Edition, ledger: Ledger, placed: Placed, lap: Lap, pour: Pour, at: float, factor: float = 1.0
) -> None:
    bars = placed.bars[lap.first], placed.bars[lap.second]
    diameter = max(bar.diameter for bar in bars)
    bond = code.bond.working(diameter, min(pour.run_share(code, bar) for bar in bars))
    length = Calc("l", lap.end - lap.start)
    ledger.require("bar.lap", code.bond.lap(diameter, bond, lap.gap, factor), length, "mm", at=at, cure=Cure("lap"))
    if (needed := code.bond.lap_links(diameter)) is None:
        return
    third = length.value / 3
    for start, end in ((lap.start, lap.start + third), (lap.end - third, lap.end)):
        area, pitch = _lap_links(placed.links, start, end)
        ledger.require("bar.lap_links", needed, Calc("ΣAst", area), "mm²", at=at, cure=Cure("links"))
        ledger.require(
            "bar.lap_pitch", Calc("s", pitch), code.bond.lap_pitch(diameter), "mm", at=at, cure=Cure("links")
        )


def _lap_links(links: Links, start: float, end: float) -> tuple[float, float]:
    """The area of one leg of each set, and the widest gap."""
    area = sum(np.pi * kind.diameter**2 / 4 for kind in links.between(start, end).sets)
    return area, links.zone(start, end, (start, end))[0]


def check_spacing(code: Edition, ledger: Ledger, placed: Placed, cut: Cut, counted: Mask, at: Array) -> None:
    """The clear distance between those `counted` bars that are not lapped with one another."""
    used = np.flatnonzero(counted.any(axis=0))
    apart = ~placed.partners[used][:, used]
    first, second = (used[i] for i in np.nonzero(apart & (used[:, None] < used)))
    sizes = placed.diameters[first], placed.diameters[second]
    clear = np.linalg.norm(cut.points[:, first] - cut.points[:, second], axis=-1) - (sizes[0] + sizes[1]) / 2
    clear = np.where(counted[:, first] & counted[:, second], clear, np.inf)
    if np.isfinite(clear).any():
        needed = code.bond.clear_spacing(np.maximum(*sizes)[:, None])
        ledger.require("bar.spacing", needed, Calc("a", clear.T), "mm", at=at, cure=Cure("enlarge"))


def check_bends(code: Edition, ledger: Ledger, bars: list[MainBar], links: Links) -> None:
    """Mandrels of all bars, and the hooks of the links."""
    for diameter, mandrel in sorted({(bar.diameter, bar.mandrel) for bar in bars if np.isfinite(bar.mandrel)}):
        ledger.require("bar.mandrel", code.bond.mandrel(diameter), Calc("φm", mandrel), "mm", cure=Cure("bend"))
    clause, cure = code.cite("7.4.6.2.1"), Cure("bend")
    for kind in links.kinds:
        bent = Calc("φm", kind.mandrel * kind.diameter)
        ledger.require("link.mandrel", code.bond.mandrel(kind.diameter), bent, "mm", cure=cure)
        angle, tail = (
            Calc("αmin", code.bond.hook_angle, clause=clause),
            Calc("(l/φ)min", code.bond.hook_tail, "", {}, clause),
        )
        ledger.require("link.hook_angle", angle, Calc("α", kind.hook_angle), cure=cure)
        ledger.require("link.hook_tail", tail, Calc("l/φ", kind.hook_tail), cure=cure)
