"""Main bars gathered for the exploded view: each mark once for each position, laid flat in its true shape."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from rcdraw.cage.model import LINKS
from rcdraw.sheets.subject import Bar, Subject
from rcdraw_design.model.frame import Line
from rcdraw_design.model.structure import Array

Band = Literal["top", "side", "bottom", "upright", "pins"]
BANDS: tuple[Band, ...] = ("top", "side", "bottom", "upright", "pins")

STAGGER = 80.0
"""Bars of one mark whose ends are closer than this are at one position."""
LAYER = 12.0
FACE_DEPTH = 160.0
"""A beam bar further than this from both faces is a side bar."""


@dataclass(frozen=True, eq=False)
class Flat:
    """A bar turned into the paper: u is the member's x, and v is measured from the bar's main leg."""

    bar: Bar
    points: Array
    sides: Array
    leg: int
    """The straight that runs along the member."""
    level: float
    """The member's z of that leg."""
    in_plan: bool
    """Its bends lie in a level plane, in a beam."""

    @cached_property
    def ends(self) -> tuple[float, float]:
        """How far it reaches each way: to the tip, or to the outside of a bend."""
        u = self.points[:, 0]
        tips = [u[end] for end in (0, -1) if abs(np.ptp(self.sides[end, :, 1])) < abs(np.ptp(self.sides[end, :, 0]))]
        half = self.bar.shape.diameter / 2
        low, high = (0.0 if any(abs(tip - end) < 0.01 for tip in tips) else half for end in (u.min(), u.max()))
        return float(u.min() - low), float(u.max() + high)

    @cached_property
    def pose(self) -> tuple[float, float]:
        """Where its bends lie, which tells an L from the same L turned round."""
        u, v = self.points.mean(axis=0).tolist()
        return u - self.ends[0], v


@dataclass(eq=False)
class Run:
    """Equal bars side by side."""

    flats: list[Flat]
    band: Band
    second_layer: bool = False

    @property
    def first(self) -> Flat:
        return self.flats[0]

    @property
    def ends(self) -> tuple[float, float]:
        return self.first.ends

    @property
    def x(self) -> float:
        return sum(self.ends) / 2

    @property
    def stagger(self) -> float:
        return self.flats[-1].ends[0] - self.ends[0]


def find_runs(subject: Subject) -> list[Run]:
    """In the order of drawing: from the top of a beam to its bottom, and along the member."""
    line = subject.assembly if isinstance(subject.assembly, Line) else None
    flats = [flatten(bar, line is not None) for bar in subject.bars if bar.role not in LINKS]
    by_mark: dict[int, list[Run]] = {}
    for flat in sorted(flats, key=lambda flat: flat.ends[0]):
        band = "pins" if flat.bar.role == "pin" else _face(flat, line) if line else "upright"
        known = by_mark.setdefault(flat.bar.mark, [])
        if run := next((run for run in known if run.band == band and _joins(flat, run)), None):
            run.flats.append(flat)
        else:
            known.append(Run([flat], band))
    runs = [run for known in by_mark.values() for run in known]
    for run in runs:
        run.band = _outermost(run, runs) if run.band == "side" else run.band
    for run in runs:
        run.second_layer = _is_inner(run, runs)
    return sorted(runs, key=lambda run: (BANDS.index(run.band), run.ends[0], run.first.bar.mark, -run.first.level))


def flatten(bar: Bar, in_beam: bool) -> Flat:
    shape = bar.shape
    if bar.role == "pin":
        return Flat(bar, np.full((1, 2), [bar.x, 0.0]), np.full((1, 2, 2), [bar.x, 0.0]), 0, bar.low[2], False)
    vectors = shape.sides[:, 1] - shape.sides[:, 0]
    leg = int(np.argmax(np.round(np.abs(vectors @ bar.axes[:, 0]) + 1e-3 * np.array(shape.straights), 2)))
    along = vectors[leg] / np.linalg.norm(vectors[leg]) * (1 if vectors[leg] @ bar.axes[:, 0] >= 0 else -1)
    across = np.array([-along[1], along[0], 0.0])
    start = shape.sides[leg, 0]
    rise = float(across @ bar.axes[:, 2])
    upright = in_beam and abs(rise) > 0.5
    if (rise if upright else float((shape.points - start).mean(axis=0) @ across)) < 0:
        across = -across
    turn, foot = np.column_stack([along, across]), start @ bar.axes + bar.origin
    shift = [foot[0], 0.0] - start @ turn
    in_plan = in_beam and not upright and bool(shape.bends)
    return Flat(bar, shape.points @ turn + shift, shape.sides @ turn + shift, leg, float(foot[2]), in_plan)


def _joins(flat: Flat, run: Run) -> bool:
    near = flat.ends[0] - run.ends[0] <= STAGGER
    if run.band == "pins":
        return flat.ends[0] - run.ends[0] <= 2 * STAGGER
    same_layer = run.band in ("upright", "side") or abs(flat.level - run.first.level) < LAYER
    return near and same_layer and all(abs(a - b) < 2 for a, b in zip(flat.pose, run.first.pose, strict=True))


def _face(flat: Flat, line: Line) -> Band:
    """A bar along the face of a shallow span belongs to that face, even if it goes on into a deeper one."""
    low, high = flat.ends
    beams = [span.beam for span in line.spans if span.left.faces[0] <= high and low <= span.right.faces[1]]
    beams = beams or list(line.members)
    above, below = min(abs(b.top - flat.level) for b in beams), min(abs(flat.level - b.bottom) for b in beams)
    if min(above, below) > min(FACE_DEPTH, 0.45 * max(beam.profile.h for beam in beams)):
        return "side"
    return "top" if above < below else "bottom"


def _outermost(run: Run, runs: Sequence[Run]) -> Band:
    """However deep they lie, bars with none above them or none below are no side bars."""
    others = [other for other in runs if other.band != "pins" and other.ends[0] < run.x < other.ends[1]]
    rises = [other.first.level - run.first.level for other in others]
    return "top" if max(rises) < LAYER else "bottom" if min(rises) > -LAYER else "side"


def _is_inner(run: Run, runs: Sequence[Run]) -> bool:
    if run.band not in ("top", "bottom"):
        return False
    outward = 1 if run.band == "top" else -1
    return any(
        other.band == run.band
        and other.ends[0] < run.x < other.ends[1]
        and outward * (other.first.level - run.first.level) > 1.5 * run.first.bar.shape.diameter
        for other in runs
    )
