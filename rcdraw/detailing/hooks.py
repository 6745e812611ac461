"""Finds hooks that anchor one layer of beam bars in a support and miss everything else there.

A hook lies in a plane through its bar: u runs from the face into the support, and v towards the other face of the
beam. The plane may lean a little, so that the legs of the top and the bottom bars of one lane pass side by side.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rcdraw.detailing.bending import LENGTH_STEP, Corner, arc, stroke
from rcdraw.detailing.pocket import Pocket
from rcdraw.detailing.site import PROBE_STEP, Rods
from rcdraw_design.anchorage import bend_force
from rcdraw_design.beams.check_anchorage import BENT_LEG, bar_limit, can_hinge, embedded, idle_length
from rcdraw_design.beams.demand import SpanDemand
from rcdraw_design.beams.layout import Piece
from rcdraw_design.checks import next_size
from rcdraw_design.placed import Mask
from rcdraw_design.structure import Array

STEP = 10.0
STEEPEST_LEAN = 0.2
SPARE = 8.0
"""Added to each anchorage, for the chords and the lean."""
SHORTEST_TAIL = 5.0


@dataclass(frozen=True)
class Form:
    """Straight if it has no `rise`, an L if it has no `back`, and otherwise a C. Lengths run between corners."""

    reach: float
    mandrel: float = 0.0
    rise: float = 0.0
    back: float = 0.0

    @property
    def corners(self) -> list[Corner]:
        corners = [(self.reach, 0.0), (self.reach, self.rise), (self.reach - self.back, self.rise)]
        return corners[: 1 + bool(self.rise) + bool(self.back)]

    def path(self, diameter: float, spare: float = 0.0, coarse: bool = False) -> Array:
        """From well before its first bend to `spare` beyond its tip. A `coarse` one leaves its straights whole."""
        radius, step = (self.mandrel + diameter) / 2, 1e6 if coarse else PROBE_STEP
        if not self.rise:
            return stroke((self.reach / 4, 0), (self.reach + spare, 0), step)
        tangent, chord = self.reach - radius, PROBE_STEP * (2 if coarse else 1)
        top = self.rise - radius if self.back else self.rise + spare
        parts = [
            stroke((tangent / 4, 0), (tangent, 0), 2 * step),
            arc((tangent, radius), radius, -math.pi / 2, 0, chord),
        ]
        parts.append(stroke((self.reach, radius), (self.reach, top), step))
        if self.back:
            parts.append(arc((tangent, top), radius, 0, math.pi / 2, chord))
            parts.append(stroke((tangent, self.rise), (self.reach - self.back - spare, self.rise), step))
        return np.vstack(parts)


@dataclass(frozen=True)
class Pin:
    diameter: int
    start: Array
    end: Array


@dataclass(frozen=True)
class Anchoring:
    forms: tuple[Form, ...]
    leans: tuple[float, ...]
    """For each bar: the sine of the angle between its plane and the vertical."""


def sideways(piece: Piece, lean: float) -> Array:
    return np.array([0.0, lean, piece.inward * math.sqrt(1 - lean**2)])


@dataclass(frozen=True, eq=False)
class HookSearch:
    demand: SpanDemand
    end: int
    pieces: Sequence[Piece]
    """Of one face and layer, in order of y."""
    settled: Sequence[float | None]
    """The lean of each, where its other end has fixed it."""
    stress: float
    pocket: Pocket
    obstacles: Rods
    outermost: bool
    """Whether bars of the other face will be hooked inside these."""

    @cached_property
    def bar(self) -> int:
        return max(piece.diameter for piece in self.pieces)

    @cached_property
    def height(self) -> float:
        """How far v can go before it leaves the beam."""
        beam, piece, cover = self.demand.span.beam, self.pieces[0], self.demand.context.code.basis.cover
        return abs((beam.bottom if piece.face else beam.top) - piece.z) - cover - self.bar / 2

    def points(self, piece: Piece, path: Array, leans: Array) -> Array:
        """(leans, points, 3)."""
        u, v = path.T
        x = np.broadcast_to(self.demand.sections[self.end] + (1 if self.end else -1) * u, (len(leans), len(u)))
        return np.stack(
            [x, piece.y + leans[:, None] * v, piece.z + piece.inward * np.sqrt(1 - leans**2)[:, None] * v], axis=-1
        )

    def find(self) -> Anchoring | None:
        """The deepest hooks that fit with their pins; failing that, without."""
        unpinned = None
        for leaning in (False, True):
            for anchoring in self._anchorings(leaning):
                if None not in self.pins(anchoring):
                    return anchoring
                unpinned = unpinned or anchoring
        return unpinned

    # What a hook must be like

    def _share(self, v: float) -> float:
        piece = self.pieces[0]
        return float(self.demand.support_pour(self.end).share(self.demand.context.code, piece.z + piece.inward * v))

    @cached_property
    def _needed(self) -> dict[int, float]:
        """The equivalent length from the face, by diameter."""
        code, lengths = self.demand.context.code, {}
        for size in {piece.diameter for piece in self.pieces}:
            bond = code.bond.strength(size)
            calc = (
                code.joints.anchorage(size, bond)
                if can_hinge(self.demand, self.end)
                else code.bond.anchorage(size, bond, 1.1 * self.stress)
            )
            lengths[size] = float(calc.value) + idle_length(self.demand, self.end, size) * self._share(0) + SPARE
        return lengths

    def _stations(self, form: Form, size: int) -> list[float]:
        """The equivalent lengths at the start and the end of each bend."""
        radius, level = (form.mandrel + size) / 2, self._share(0)
        stations = [(form.reach - radius) * level]
        # Up to 45°, and a chord beyond it, a bend counts as horizontal.
        stations.append(stations[0] + radius * (level + math.pi / 2 - 1))
        if form.back:
            stations.append(stations[1] + form.rise - 2 * radius)
            stations.append(
                stations[2]
                + radius * (self._share(form.rise - radius / 3 * (self.pieces[0].inward < 0)) + math.pi / 2 - 1)
            )
        return stations

    def _ell(self, reach: float, mandrel: float, size: int) -> Form:
        tail = max(self._needed[size] - self._stations(Form(reach, mandrel, 1), size)[1], BENT_LEG * size)
        return Form(reach, mandrel, next_size((mandrel + size) / 2 + tail, STEP))

    def _cee(self, reach: float, mandrel: float, rise: float, size: int) -> Form:
        missing = self._needed[size] - self._stations(Form(reach, mandrel, rise, 1), size)[3]
        return Form(
            reach,
            mandrel,
            rise,
            next_size((mandrel + size) / 2 + max(missing / self._share(rise), SHORTEST_TAIL * size), STEP),
        )

    def _forces(self, form: Form, size: int) -> list[float]:
        """What enters each bend that needs its bearing checked."""
        stations = (
            np.array(self._stations(form, size)) - idle_length(self.demand, self.end, size) * self._share(0) - SPARE
        )
        return [bend_force(self.demand.context.code, size, self.stress, *pair) for pair in stations.reshape(-1, 2)]

    def _mandrel(self, reach: float) -> float:
        """At an edge no pin can help, so the bend is made wide enough to bear by itself."""
        code = self.demand.context.code
        least = float(code.bond.mandrel(self.bar).value)
        if embedded(self.demand, self.end):
            return least
        half_pitch = min(
            np.diff([piece.y for piece in self.pieces]).min(initial=np.inf) / 2, code.basis.cover + self.bar / 2
        )
        for mandrel in (least, *np.arange(next_size(least + 1, 20), self.height, 20).tolist()):
            forces = {size: self._forces(Form(reach, mandrel, 1), size)[0] for size in self._needed}
            if all(
                code.bond.bearing_mandrel(force, size, half_pitch).value <= mandrel for size, force in forces.items()
            ):
                return mandrel
        return least

    # Where it fits

    def _reaches(self) -> list[float]:
        deepest = min(self.pocket.depth - self.bar / 2, max(self._needed.values()) / self._share(0))
        support = self.demand.supports[self.end]
        shallowest = (support.bearing[1] - support.bearing[0]) / 2 if support.kind == "column" else 0.4 * deepest
        return np.arange(STEP / 2 * (max(deepest, shallowest + STEP) // (STEP / 2)), shallowest - 1, -STEP / 2).tolist()

    def _leans(self, index: int, leaning: bool, crossing: bool) -> Array:
        """In order of preference. An outer C must lean, or the other face's bars could not pass its return leg."""
        if (settled := self.settled[index]) is not None:
            return np.array([settled])
        apart = [self.bar + 4.0, self.bar + 10.0, self.bar + 20.0]
        offsets = apart[: 3 if leaning else 1] if crossing else []
        if leaning or not crossing:
            offsets += [0.0, 5.0, 10.0, *apart * (not crossing)] if leaning else [0.0]
        leans = np.array(
            [sign * offset / max(self.height - 60, 60) for offset in offsets for sign in (1, -1)[: 1 + bool(offset)]]
        )
        return np.clip(leans, -STEEPEST_LEAN, STEEPEST_LEAN).round(3)

    def _free(self, piece: Piece, path: Array, leans: Array, upright: Mask) -> Mask:
        """(leans, points). Only the `upright` part of a hook has to miss the hoops: the rest passes between them."""
        points, radius = self.points(piece, path, leans), piece.diameter / 2
        free = self.pocket.holds(points, radius, piece.y) & self.obstacles.clear(points, radius)
        for curtain in self.pocket.hoops:
            free[:, upright] &= curtain.clear(points[:, upright], radius)
        return free & self.pocket.stirrups.clear(points, radius)

    def _fits(self, piece: Piece, form: Form, leans: Array, beyond: float = -1.0) -> Mask:
        """Only the part past v = `beyond` is tried."""
        path, radius = form.path(piece.diameter, LENGTH_STEP), (form.mandrel + piece.diameter) / 2
        path = path[path[:, 1] > beyond]
        upright = (path[:, 1] > radius / 2) & (path[:, 1] < (form.rise - radius / 2 if form.back else np.inf))
        return np.asarray(self._free(piece, path, leans, upright).all(axis=1))

    def _rises(self, stem: Form, leans: list[Array]) -> list[Array] | None:
        """For each bar and lean, how far the leg can rise. None if some bar cannot even turn the corner."""
        rises = []
        for piece, options in zip(self.pieces, leans, strict=True):
            path, radius = stem.path(piece.diameter), (stem.mandrel + piece.diameter) / 2
            head = path[:, 1] <= radius + 2 * piece.diameter
            turning = self._free(piece, path[head], options, path[head, 1] > radius / 2).all(axis=1)
            if not turning.any():
                return None
            rises.append((path[~head], turning))
        result = []
        for piece, options, (leg, turning) in zip(self.pieces, leans, rises, strict=True):
            free = self._free(piece, leg, options[turning], np.ones(len(leg), dtype=bool))
            result.append(np.zeros(len(options)))
            result[-1][turning] = np.where(free, np.inf, leg[:, 1] - PROBE_STEP).min(axis=1, initial=stem.rise)
        return result

    def _anchorings(self, leaning: bool) -> Iterator[Anchoring]:
        reaches, sizes = self._reaches(), [piece.diameter for piece in self.pieces]
        support = self.demand.supports[self.end]
        half = (support.bearing[1] - support.bearing[0]) / 2 * (support.kind == "column")
        straight = [Form(next_size(max(self._needed[size] / self._share(0), half), STEP)) for size in sizes]
        if support.rigid and all(
            self._fits(p, form, np.zeros(1))[0] for p, form in zip(self.pieces, straight, strict=True)
        ):
            yield Anchoring(tuple(straight), tuple(lean or 0.0 for lean in self.settled))
        choices = [
            [self._leans(index, leaning, crossing and self.outermost) for index in range(len(sizes))]
            for crossing in (False, True)
        ]
        promising = [self._promising(reaches, leans, crossing) for crossing, leans in enumerate(choices)]
        for number, crossing in np.argwhere(np.array(promising).T).tolist():
            reach, leans = reaches[number], choices[crossing]
            mandrel = self._mandrel(reach)
            ells = [self._ell(reach, mandrel, size) for size in sizes]
            highest = self.height if crossing else max(form.rise for form in ells) + LENGTH_STEP
            if (rises := self._rises(Form(reach, mandrel, highest), leans)) is None:
                continue
            if crossing:
                yield from self._cees(reach, mandrel, leans, rises)
            else:
                triples = zip(leans, rises, ells, strict=True)
                yield from self._picked(
                    ells, [options[rise >= form.rise + LENGTH_STEP] for options, rise, form in triples]
                )

    def _promising(self, reaches: list[float], leans: list[Array], crossing: int) -> Mask:
        """The reaches at which a few points of every hook are free. It rules most out at the cost of one trial."""
        kept = np.ones(len(reaches), dtype=bool)
        if not reaches or not embedded(self.demand, self.end):
            return kept
        mandrel = self._mandrel(reaches[0])
        for piece, options in zip(self.pieces, leans, strict=True):
            radius = (mandrel + piece.diameter) / 2
            rise = (
                max(self.height - 150 - radius, radius)
                if crossing
                else self._ell(reaches[0], mandrel, piece.diameter).rise
            )
            turn = arc((-radius, radius), radius, -math.pi / 3, 0, radius / 3)
            probes = np.vstack([turn, np.linspace((0, radius), (0, rise), 6)[1:]])
            path = probes + np.array(reaches)[kept, None, None] * [1, 0]
            free = self._free(piece, path.reshape(-1, 2), options, path[..., 1].ravel() > radius / 2)
            kept[kept] = free.reshape(len(options), -1, len(probes)).all(axis=2).any(axis=0)
            if not kept.any():
                break
        return kept

    def _cees(self, reach: float, mandrel: float, leans: list[Array], rises: list[Array]) -> Iterator[Anchoring]:
        radius = (mandrel + self.bar) / 2
        highest = min(self.height, min(rise.max() for rise in rises) + radius)
        for rise in np.arange(STEP * (highest // STEP), max(2 * radius, highest - 150) - 0.1, -STEP).tolist():
            forms, fitting = [self._cee(reach, mandrel, rise, piece.diameter) for piece in self.pieces], []
            for piece, form, options, free in zip(self.pieces, forms, leans, rises, strict=True):
                options = options[free >= rise - radius]
                fitting.append(options[self._fits(piece, form, options, rise - radius - PROBE_STEP)])
                if not len(fitting[-1]):
                    break
            else:
                yield from self._picked(forms, fitting)

    def _picked(self, forms: list[Form], leans: list[Array]) -> Iterator[Anchoring]:
        """One lean for each bar, such that neighbours do not meet. Parallel planes are preferred."""
        chosen: list[float] = []
        for index, (piece, options) in enumerate(zip(self.pieces, leans, strict=True)):
            if chosen:
                last = self.pieces[index - 1]
                gaps = piece.y - last.y + (options - chosen[-1]) * (forms[index].rise + LENGTH_STEP)
                options = options[gaps >= (piece.diameter + last.diameter) / 2 + 1]
            if not len(options):
                return
            parallel = options[np.abs(options) == abs(options[0])]
            chosen.append(chosen[-1] if chosen and chosen[-1] in parallel else float(options[0]))
        yield Anchoring(tuple(forms), tuple(chosen))

    def pins(self, anchoring: Anchoring) -> list[Pin | None]:
        """One for each bend that needs it; None where it does not fit."""
        pairs = list(zip(self.pieces, anchoring.forms, strict=True))
        if not anchoring.forms[0].rise or not embedded(self.demand, self.end):
            return []
        needed = np.any([np.array(self._forces(form, piece.diameter)) > 0 for piece, form in pairs], axis=0)
        limit = bar_limit(self.demand, self.end, False, 0.0)
        needed[0] |= limit is not None and self.bar > limit.value
        return [self._pin(anchoring, bend) for bend in np.flatnonzero(needed).tolist()]

    def _pin(self, anchoring: Anchoring, bend: int) -> Pin | None:
        form, size = anchoring.forms[0], self.bar
        radius = (form.mandrel + size) / 2
        for angle in np.radians([45, 30, 60, 15, 75, 0, 90]):
            inside = radius - size - (2.5 if bend else 1.0)
            v = form.rise - radius + inside * math.sin(angle) if bend else radius - inside * math.sin(angle)
            centre = self.points(
                self.pieces[0], np.array([[form.reach - radius + inside * math.cos(angle), v]]), np.zeros(1)
            )[0, 0]
            across = [piece.y + lean * v for piece, lean in zip(self.pieces, anchoring.leans, strict=True)]
            for step in (LENGTH_STEP, STEP):
                half, middle = next_size(across[-1] - across[0] + size, step) / 2, (across[0] + across[-1]) / 2
                points = np.tile(centre, (math.ceil(2 * half / PROBE_STEP) + 1, 1))
                points[:, 1] = np.linspace(middle - half, middle + half, len(points))
                if (self.obstacles.clear(points, size / 2) & self.pocket.holds(points, size / 2, np.inf)).all():
                    return Pin(size, points[0], points[-1])
        return None

    def best_effort(self) -> Anchoring:
        """Where no hook is long enough: the longest L that clashes with nothing, which the checker will refuse."""
        leans, best = [np.array([lean or 0.0]) for lean in self.settled], Form(STEP)
        for reach in [*self._reaches(), *np.arange(min(self._reaches(), default=STEP), STEP, -2 * STEP).tolist()]:
            stem = Form(reach, self._mandrel(reach), self.height)
            rise = min(rise[0] for rise in self._rises(stem, leans) or [np.zeros(1)]) - LENGTH_STEP
            form = (
                replace(stem, rise=STEP * (rise // STEP))
                if rise > stem.mandrel and reach > stem.mandrel
                else Form(reach - LENGTH_STEP)
            )
            if form.reach + form.rise > best.reach + best.rise and all(
                self._fits(p, form, lean)[0] for p, lean in zip(self.pieces, leans, strict=True)
            ):
                best = form
        return Anchoring((best,) * len(leans), tuple(float(lean[0]) for lean in leans))
