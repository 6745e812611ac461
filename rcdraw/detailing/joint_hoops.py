"""Puts hoops in a joint, at the heights that the bars of the beams leave free."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw.detailing.threading import Thread
from rcdraw_design.choosing.spacing import packed, spread
from rcdraw_design.columns.steel import HEAD, LiftSteel
from rcdraw_design.joints import check as rules
from rcdraw_design.joints.demand import Joint
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.pins import JointPin
from rcdraw_design.model.placed import Links
from rcdraw_design.model.structure import Array


@dataclass(frozen=True, eq=False)
class JointHoops:
    joint: Joint
    steel: LiftSteel
    links: Links
    """Those of the column, above and below."""

    @cached_property
    def ends(self) -> Interval:
        return rules.hooped_stretch(self.joint, self.links, 0)[0]

    @cached_property
    def _needs(self) -> list[tuple[int, Interval, float]]:
        """Along an axis, between two levels, so much area of legs."""
        joint, (below, above) = self.joint, self.ends
        needs = [
            (a, joint.between_bars(a), rules.hoop_area(joint, self.steel.spread(a), a).value)
            for a in rules.strength_axes(joint)
        ]
        for axis in (0, 1):
            shared = rules.hooped_stretch(joint, self.links, axis)[1]
            rates = rules.hoop_rates(joint, self.links, axis)
            needs += [(axis, (-np.inf, np.inf), rate.value * (above - below) - shared) for rate in rates]
        return needs

    @cached_property
    def _widest(self) -> float:
        return float(self.joint.below.context.code.columns.pitch(self.steel.bars(HEAD)[1].min()).value)

    def places(self, thread: Thread, pin: JointPin | None = None) -> tuple[list[float], float]:
        """Levels for the sets, and how much of what the joint needs finds no room."""
        best: tuple[list[float], float] = ([], np.inf)
        for places in self._pinned(thread, pin) if pin and (pin.count or pin.pitch) else self._arrangements(thread):
            if (missing := self._missing(thread, places)) < best[1]:
                best = places, missing
            if not missing:
                break
        return best

    def _pinned(self, thread: Thread, pin: JointPin) -> list[list[float]]:
        """As many as there is room for, if not all. Pinned ties are left out only where they find none."""
        count = math.ceil((self.ends[1] - self.ends[0]) / pin.pitch - 1e-6) - 1 if pin.pitch else pin.count or 0
        whole, pitch = _whole(thread), thread.closest
        free = whole if len(packed(whole, pitch)) >= count else thread.free
        found = [places for places in self._arrangements(thread) if len(places) == count]
        if found := [places for places in found if not pin.legs or np.isin(places, free).all()]:
            return found
        return [spread(free, np.linspace(*self.ends, min(count, len(packed(free, pitch))) + 2)[1:-1], pitch)]

    def _missing(self, thread: Thread, places: list[float]) -> float:
        cores = [thread.variants[variant].kind.core for variant in thread.chosen(places)]
        short = [
            area - sum(core.legs(axis) for x, core in zip(places, cores, strict=True) if low < x < high)
            for axis, (low, high), area in self._needs
        ]
        gap = np.diff([self.ends[0], *places, self.ends[1]]).max() - self._widest
        return float(max([0.0, *short]) + max(gap, 0.0))

    def _arrangements(self, thread: Thread) -> Iterator[list[float]]:
        """Fewest sets first. Bare hoops, the second half of the variants, are used when whole sets do not suffice."""
        core, pitch, (below, above) = thread.variants[0].kind.core, thread.closest, self.ends
        counts = [(math.ceil(area / core.legs(axis) - 1e-9), levels) for axis, levels, area in self._needs]
        least = max(math.ceil((above - below) / self._widest) - 1, *(count for count, _ in counts), 0)
        between, (low, high) = max((entry for entry in counts if np.isfinite(entry[1][0])), default=(0, self.ends))
        whole = _whole(thread)
        inner = whole[(whole > low) & (whole < high)]
        first = None
        for free in (whole, thread.free):
            room = len(packed(free, pitch))
            for count in range(min(least, room), room + 1):
                yield spread(free, np.linspace(below, above, count + 2)[1:-1], pitch)
                if first is None:
                    number = min(between, len(packed(inner, pitch)))
                    first = spread(inner, np.linspace(inner[0], inner[-1], number), pitch) if number > 0 else []
                yield self._topped_up(first, free, count, pitch)
        for tight in (packed(inner, pitch), [-x for x in packed(-inner[::-1], pitch)][::-1]):
            yield self._topped_up(tight, thread.free, len(thread.x), pitch)

    def _topped_up(self, places: list[float], free: Array, count: int, pitch: float) -> list[float]:
        """One at a time into the widest gap that has room."""
        while len(places) < count:
            options = free[(np.abs(free[:, None] - np.array(places)) >= pitch).all(axis=1)]
            if not len(options):
                break
            edges = np.array([self.ends[0], *places, self.ends[1]])
            slot = np.clip(np.searchsorted(edges, options), 1, len(edges) - 1)
            score = np.diff(edges)[slot - 1] - np.abs(options - (edges[slot] + edges[slot - 1]) / 2) / 10
            places = sorted([*places, float(options[score.argmax()])])
        return places


def _whole(thread: Thread) -> Array:
    """The places that have room for a hoop with its ties."""
    return thread.x[thread.fits[: len(thread.fits) // 2].any(axis=0)]
