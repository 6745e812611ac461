"""The ends at which the bars of beams stop, gathered by support and hooked."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rcdraw.cage.model import Bars
from rcdraw.detailing.bending import LENGTH_STEP, straight_bar
from rcdraw.detailing.hooks.forms import Form
from rcdraw.detailing.hooks.grip import Grip
from rcdraw.detailing.hooks.knot import Knot, untie
from rcdraw.detailing.hooks.layer import Anchoring, Layer
from rcdraw.detailing.hooks.pocket import pocket, pose_of
from rcdraw.detailing.rods import Pose, Rods
from rcdraw.detailing.site import Site
from rcdraw_design.beams.check_anchorage import bar_limit, can_hinge, embedded, idle_length
from rcdraw_design.beams.demand import SpanDemand
from rcdraw_design.beams.layout import LineLayout, Piece
from rcdraw_design.checking.anchorage import Pour
from rcdraw_design.progress import tracked

STRESS_STEP = 20.0
TIP_SHARE = 0.6
"""Of fyd: what a bar anchors at the tip of a cantilever at least, since the moment soon rises."""


@dataclass
class Hooks:
    """What has been settled for the bars of one line."""

    forms: dict[tuple[Piece, int], Form] = field(default_factory=dict)
    """By bar and end."""
    leans: dict[Piece, float] = field(default_factory=dict)
    """Towards the line's y."""
    pins: list[Bars] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class _End:
    layout: LineLayout
    index: int
    end: int
    hooks: Hooks

    @property
    def demand(self) -> SpanDemand:
        return self.layout.demands[self.index]

    @property
    def sense(self) -> int:
        return 1 if self.end else -1

    @cached_property
    def pose(self) -> Pose:
        return pose_of(self.layout, self.index, self.end)

    @property
    def knot(self) -> tuple[str, object]:
        """Shared by the ends whose hooks can meet: those in one column, or in one third of a wall."""
        support = self.demand.supports[self.end]
        if not support.rigid:
            return self.layout.line.name, support.faces
        stack, level = self.demand.context.frame.lifts[support.name]
        along = stack.local(self.pose.origin)[2] - stack.centre(level)[1]
        return support.name, support.kind == "wall" and round(
            np.clip(3 * along / stack.members[level].profile.h, -1, 1)
        )

    @cached_property
    def pieces(self) -> dict[tuple[float, float], Piece]:
        """By their level and lane in the pocket, outer layers first."""
        span = self.demand.span
        stopping = [piece for piece in self.layout.pieces if piece.stops[self.end] == self.index]
        stopping.sort(key=lambda piece: (piece.layer, piece.face, self.sense * piece.y))
        return {(round(p.z - span.beam.top, 1), round(self.sense * (p.y - span.offset), 1) + 0.0): p for p in stopping}

    def layers(self) -> list[Layer]:
        rows: dict[float, dict[float, Piece]] = defaultdict(dict)
        for (level, lane), piece in self.pieces.items():
            rows[level][lane] = piece
        layers = []
        for level, row in rows.items():
            leans = (self.hooks.leans.get(piece) for piece in row.values())
            settled = tuple(None if lean is None else self.sense * lean + 0.0 for lean in leans)
            spare = LENGTH_STEP / 2 * any(None not in piece.stops for piece in row.values())
            layers.append(Layer(self._grip(level, row), tuple(row), settled, spare))
        return layers

    def _grip(self, level: float, row: Mapping[float, Piece]) -> Grip:
        demand, end, piece = self.demand, self.end, next(iter(row.values()))
        code, beam, support = demand.context.code, demand.span.beam, demand.supports[end]
        bar, cover, pour = max(piece.diameter for piece in row.values()), code.basis.cover, demand.support_pour(end)
        stress, bond = self._stress(piece), code.bond.strength(bar)
        if can_hinge(demand, end) and not piece.side:
            needed = code.joints.anchorage(bar, bond)
        else:
            least = TIP_SHARE * code.steel.fyd * (support.kind == "free" and piece.face and not piece.side)
            needed = code.bond.anchorage(bar, bond, max(1.1 * stress, least))
        deepest = self.sense * (support.faces[end] - demand.sections[end]) - cover - bar / 2
        shallowest = (
            (support.bearing[1] - support.bearing[0]) / 2
            if support.kind == "column"
            else 0.4 * min(deepest, needed.value)
        )
        limit, lanes = bar_limit(demand, end, False, 0.0), np.array(list(row))
        half_pitch = min(np.diff(lanes).min(initial=np.inf) / 2, beam.profile.b / 2 - np.abs(lanes).max())
        return Grip(
            code=code,
            bar=bar,
            level=level,
            inward=piece.inward,
            height=(beam.profile.h + level if piece.face else -level) - cover - bar / 2,
            reaches=(round(shallowest), round(deepest)),
            pour=Pour(round(pour.bottom - beam.top, 1), round(pour.top - beam.top, 1)),
            needed=math.ceil(needed.value),
            idle=idle_length(demand, end, bar),
            stress=stress,
            half_pitch=max(math.floor(half_pitch), 1),
            embedded=embedded(demand, end),
            too_thick=limit is not None and not piece.side and bool(bar > limit.value),
        )

    def _stress(self, piece: Piece) -> float:
        demand, code = self.demand, self.demand.context.code
        if piece.side:
            return piece.side
        if can_hinge(demand, self.end):
            return code.steel.fyd
        steel, face = self.layout.steels[self.index], piece.face
        tension = demand.end_tension(self.end, steel.depth, demand.cot)[face]
        return min(
            code.steel.fyd, STRESS_STEP * math.ceil(tension / max(steel.areas[face, -self.end], 1.0) / STRESS_STEP)
        )

    def take(self, anchoring: Anchoring, site: Site) -> None:
        line, grip = self.layout.line, anchoring.layer.grip
        for lane, lean in zip(anchoring.layer.lanes, anchoring.leans, strict=True):
            piece = self.pieces[grip.level, lane]
            self.hooks.forms[piece, self.end] = anchoring.form
            if anchoring.form.rise:
                self.hooks.leans[piece] = self.sense * lean
        for pin in anchoring.pins:
            start, end = line.local(self.pose.world(np.array([pin.start, pin.end])))[:: self.sense]
            self.hooks.pins.append(straight_bar(line, "pin", grip.bar, start, end))
        site.reserve(line.name, anchoring.rods.moved(self.pose.world))


def hook_ends(
    layouts: Mapping[str, LineLayout], site: Site, shadows: Mapping[str, Rods], first: Collection[str]
) -> dict[str, Hooks]:
    """By line. The tightest supports come `first`, since they fix the lean of bars that are hooked at both ends."""
    hooks = {name: Hooks() for name in layouts}
    supports: dict[tuple[str, object], list[_End]] = defaultdict(list)
    for name, layout in layouts.items():
        stops = {(stop, end) for piece in layout.pieces for end, stop in enumerate(piece.stops) if stop is not None}
        for index, end in sorted(stops):
            stop = _End(layout, index, end, hooks[name])
            supports[stop.knot].append(stop)
    for key in tracked(
        sorted(supports, key=lambda key: (key[0] in first, _tightness(supports[key])), reverse=True), "Hooking beams"
    ):
        ends = supports[key]
        knot = Knot(
            tuple(pocket(end.layout, end.index, end.end, site, shadows, layouts) for end in ends),
            tuple(_place(end.pose, ends[0].pose) for end in ends),
            tuple((number, layer) for number, end in enumerate(ends) for layer in end.layers()),
        )
        for number, anchoring in untie(knot):
            ends[number].take(anchoring, site)
    return hooks


def _place(pose: Pose, first: Pose) -> tuple[float, ...]:
    return tuple(
        (np.append(first.local(pose.origin).round(1), (first.axes @ pose.axes[0])[:2].round(6)) + 0.0).tolist()
    )


def _tightness(ends: list[_End]) -> tuple[bool, int]:
    demand, support = ends[0].demand, ends[0].demand.supports[ends[0].end]
    return support.rigid and demand.context.above(support.name) is None, sum(len(end.pieces) for end in ends)
