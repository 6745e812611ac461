"""What a span must carry, along its line's x. A face is 0 for the bottom and 1 for the top."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw_design.beams.torque import is_designed
from rcdraw_design.beams.truss import Truss
from rcdraw_design.checking.anchorage import Pour
from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.checking.formula import formula
from rcdraw_design.codes.ntc2018.torsion import Tube
from rcdraw_design.model.context import Context, Rows
from rcdraw_design.model.forces import MY, VZ, N, T
from rcdraw_design.model.frame import Interval, Line, Span, Support
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array

BOTTOM, TOP = 0, 1
FACES = ("bottom", "top")
ENDS = ("left", "right")
STEP = 100.0
TIP = 150.0
"""The last section of a cantilever that is checked lies this far from its tip, clear of the hooks."""
RIB_COT = 2.0
"""Makes the tension at the support of a rib equal to its shear."""
SLAB_STEEL = 0.005
"""The bars of a flange are not in the cage. Capacity design takes them as this part of its section."""


@dataclass(frozen=True)
class Hinge:
    """The bars at one end of a span, as capacity design sees them. Pairs are bottom, top."""

    moments: tuple[float, float]
    """Sagging and hogging resistance, with every bar yielding."""
    areas: tuple[float, float]
    levels: tuple[float, float]
    """Of the outermost bars."""


Hinges = tuple[Hinge, Hinge]


@dataclass(frozen=True, eq=False)
class SpanDemand:
    context: Context
    line: Line
    span: Span

    @cached_property
    def likeness(self) -> tuple[object, ...]:
        """Equal for the same span of lines with the same concrete and supports, on whatever floor."""
        line = self.context.memo.recall(("likeness", self.line.name), lambda: _likeness(self.line))
        return self.context.code, line, self.span.start, self.jumps.tobytes(), self.truss.twisted

    @cached_property
    def supports(self) -> tuple[Support, Support]:
        return self.span.left, self.span.right

    @cached_property
    def cantilever(self) -> bool:
        return any(support.kind == "free" for support in self.supports)

    @cached_property
    def ductile(self) -> bool:
        """Whether the rules for dissipative members apply."""
        primary = self.context.code.beams.dissipative and not self.span.beam.secondary
        return primary and any(support.hinging for support in self.supports)

    def terminal(self, end: int) -> bool:
        """Whether the line stops at that end of the span."""
        return self.span is self.line.spans[-end]

    @cached_property
    def sections(self) -> Interval:
        """The first and the last section that are checked."""
        start, end = self.span.hinges
        tip = min(TIP, (end - start) / 2)
        return start + tip * (self.span.left.kind == "free"), end - tip * (self.span.right.kind == "free")

    @cached_property
    def truss(self) -> Truss:
        return Truss(self.context.code, self.span.beam.profile, is_designed(self.context, self.span.beam.name))

    @property
    def rib(self) -> bool:
        """Whether it may go without stirrups, where the concrete alone carries its shear."""
        return self.span.beam.rib and not (self.ductile or self.truss.pulls or self.span.loads)

    @cached_property
    def jumps(self) -> Array:
        """Where its forces change at a point."""
        given = self.context.forces.members[self.span.beam.name].stations
        given = self.span.end - given if self.span.flipped else self.span.start + given
        return given[:-1][given[1:] == given[:-1]]

    @cached_property
    def stations(self) -> Array:
        (start, end), jumps = self.sections, self.jumps
        grid = np.linspace(start, end, int(np.ceil((end - start) / STEP)) + 1)
        return np.unique(np.clip(np.concatenate([grid, jumps - 0.5, jumps + 0.5]), start, end))

    @cached_property
    def critical(self) -> tuple[Interval, ...]:
        if not self.ductile:
            return ()
        start, end = self.span.faces
        height = self.span.beam.profile.h
        length = self.context.code.beams.critical_length(height)
        zones = [(start, start + length)] * self.span.left.hinging + [(end - length, end)] * self.span.right.hinging
        zones += [
            (load.faces[0] - 2 * height, load.faces[1] + 2 * height) for load in self.span.loads if load.kind != "beam"
        ]
        return tuple((max(low, start), min(high, end)) for low, high in zones)

    def is_critical(self, start: Array, end: Array) -> Mask:
        """Which stretches reach into a critical zone, or into the support beside one."""
        result = np.zeros(len(start), dtype=bool)
        first, last = self.span.faces
        for low, high in self.critical:
            result |= (end > (-np.inf if low == first else low + 1)) & (start < (np.inf if high == last else high - 1))
        return result

    def near_loads(self, depth: float) -> list[Interval]:
        """The stretches within the effective `depth` of a support, or of what the span carries."""
        faces = [support.faces for support in self.supports if support.kind != "free"]
        return [(low - depth, high + depth) for low, high in (*faces, *(load.faces for load in self.span.loads))]

    def is_near_load(self, start: Array, end: Array, depth: float) -> Mask:
        low, high = np.reshape(self.near_loads(depth), (-1, 2)).T[..., None]
        return np.asarray(((end > low + 1) & (start < high - 1)).any(axis=0))

    @cached_property
    def pour(self) -> Pour:
        """One for the whole line, which gives no bar better bond than its own span would."""
        return Pour(min(beam.bottom for beam in self.line.members), min(beam.top for beam in self.line.members))

    def support_pour(self, end: int) -> Pour:
        """A joint is cast with the deepest beam that meets it."""
        frame, support = self.context.frame, self.supports[end]
        bottom = self.pour.bottom
        if support.rigid:
            stack, index = frame.lifts[support.name]
            bottom = min(bottom, stack.lifts[index].soffit)
        elif support.kind == "beam":
            bottom = min(bottom, frame.structure.members[support.name].bottom)
        return Pour(bottom, self.pour.top)

    def interior(self, end: int) -> bool:
        """Whether a beam carries on beyond the upright at that end."""
        return any(along * (1 if end else -1) > 0.7 for along, _ in self._arms[end])

    @cached_property
    def _arms(self) -> list[list[list[float]]]:
        """The directions in which beams leave the joint at each end, in the x and y of the line."""
        found: list[list[list[float]]] = [[], []]
        for end, support in enumerate(self.supports):
            if support.rigid:
                stack, index = self.context.frame.lifts[support.name]
                outward = np.array([arm.outward for arm in stack.lifts[index].arms])
                found[end] = (outward @ stack.members[index].plan_axes @ self.line.axes[:2, :2].T).tolist()
        return found

    def neighbours(self, end: int) -> tuple[bool, bool, bool]:
        """Whether a beam leaves the upright at that end straight on, towards -y, and towards +y."""
        across = [y for _, y in self._arms[end]]
        return self.interior(end), min(across, default=0.0) < -0.7, max(across, default=0.0) > 0.7

    def bands(self, end: int) -> tuple[Calc, Calc]:
        """The effective width beside the upright at one end, towards -y and +y. A plain beam is its own slab."""
        profile, (interior, minus, plus) = self.span.beam.profile, self.neighbours(end)
        slab, band = (profile.flange.depth if profile.flange else profile.h), self.context.code.beams.band
        return band(slab, interior, minus), band(slab, interior, plus)

    def slab_steel(self, end: int) -> float:
        """The area of the flange's bars that yield with the beam's own."""
        span, profile = self.span, self.span.beam.profile
        if not (profile.flange and self.supports[end].rigid):
            return 0.0
        low, high = self.context.breadth(self.line, self.supports[end])
        minus, plus = self.bands(end)
        reach = np.array([span.offset - low + minus.value, high + plus.value - span.offset]) - profile.b / 2
        overhangs = np.array([profile.flange.right, profile.flange.left])[:: -1 if span.flipped else 1]
        return SLAB_STEEL * profile.flange.depth * float(np.clip(reach, 0.0, overhangs).sum())

    def forces(self, x: Array, rows: Rows) -> Array:
        values = self.context.forces.members[self.span.beam.name].at(self.span.local(x), rows)
        if self.span.flipped:
            values[..., VZ] *= -1
        return values

    def bending_forces(self, x: Array, rows: Rows) -> Array:
        """`forces`, with the moment at the face of an inner bearing replaced by the one over its middle.

        A bearing is not cast with the beam, so the section over it is no stronger. Its reaction is spread evenly.
        """
        values = self.forces(x, rows)
        values[..., MY] = self._over_bearings(values[..., MY], x, rows)
        return values

    def _over_bearings(self, moments: Array, x: Array, rows: Rows) -> Array:
        for end, support in enumerate(self.supports):
            if support.kind == "bearing" and not self.terminal(end):
                here = np.abs(x - self.span.hinges[end]) < 1
                reaction = np.maximum(self.forces(x[here], rows)[..., VZ] * (-1 if end else 1), 0.0)
                moments[:, here] -= reaction * (support.bearing[1] - support.bearing[0]) / 4
        return moments

    def tension_width(self, face: int) -> float:
        """bt: the mean width between a face and the centroid of the concrete."""
        profile = self.span.beam.profile
        if face == BOTTOM or not profile.flange:
            return profile.b
        overhangs, slab = profile.area - profile.b * profile.h, profile.flange.depth
        centroid = (profile.b * profile.h**2 + overhangs * slab) / (2 * profile.area)
        return profile.b + overhangs / max(slab, centroid)

    @cached_property
    def axial(self) -> Interval:
        """The greatest tension (negative) and the greatest compression; either may be zero."""
        values = self.context.forces.members[self.span.beam.name].values[self.context.ultimate, :, N]
        return min(float(values.min()), 0.0), max(float(values.max()), 0.0)

    def signed_moments(self, x: Array, rows: Rows) -> Array:
        """The My of `bending_forces` alone."""
        return self._over_bearings(
            self.context.forces.members[self.span.beam.name].bending_at(self.span.local(x), rows), x, rows
        )

    def stretched(self, x: Array) -> Mask:
        """Whether any combination stretches each face at each station."""
        moments = self.signed_moments(x, self.context.ultimate)
        return np.array([moments.max(axis=0) > 0, moments.min(axis=0) < 0])

    def moments(self, x: Array, shift: float) -> Array:
        """The moment that stretches each face, spread by `shift` both ways: (face, combination, station)."""
        (start, end), count = self.span.hinges, len(x)
        samples = np.minimum(np.maximum(np.concatenate([x, x - shift, x + shift]), start), end)
        moments = self.signed_moments(samples, self.context.ultimate)
        here, before, beyond = moments[:, :count], moments[:, count : 2 * count], moments[:, 2 * count :]
        spread = np.array([np.maximum(np.maximum(here, before), beyond), -np.minimum(np.minimum(here, before), beyond)])
        # A peak that lies between the three samples is found among the stations.
        for face, own in enumerate((here, -here)):
            envelope = own.max(axis=0)
            for peak in (
                ((envelope[1:-1] >= envelope[:-2]) & (envelope[1:-1] > envelope[2:])).nonzero()[0] + 1
            ).tolist():
                row = spread[face, own[:, peak].argmax()]
                np.maximum(row, envelope[peak], out=row, where=np.abs(x - x[peak]) <= shift)
        return np.maximum(spread, 0.0, out=spread)

    @cached_property
    def cot(self) -> float:
        """The cot θ that its bars are chosen for."""
        # The shear of a span that hinges, or the links that hang a load, are known only once the bars are.
        open_ended = self.span.loads or self.rib or (self.ductile and not self.cantilever)
        if not self.truss.pulls and open_ended:
            return self.truss.flattest
        shear, torque = self._web_forces(self.stations)
        return self.truss.angle(float(shear.max()), float(torque.max()))

    def _web_forces(self, x: Array) -> Array:
        """The greatest shear and the greatest torque at each station."""
        return np.abs(self.forces(x, self.context.ultimate)[..., [VZ, T]]).max(axis=0).T

    def tensions(self, x: Array, cot: float, tube: Tube) -> tuple[Calc, Calc]:
        shear, torque = self._web_forces(x)
        return self.truss.tensions(shear, torque, cot, tube)

    def face_pull(self, x: Array, cot: float) -> Values:
        """The tension that the truss adds to the bars of each face."""
        return self.truss.face_pull(self.tensions(x, cot, self.truss.tube)) if self.truss.pulls else 0.0

    def shift(self, depth: float, cot: float) -> float:
        """Of the moment diagram. Without stirrups it is d."""
        shift = float(self.context.code.shear.shift(depth, cot)) * self.truss.shifted
        return max(shift, depth) if self.rib else shift

    def end_tension(self, end: int, depth: float, cot: float) -> tuple[float, float]:
        """The force in the bottom and the top bars at the section next to a support that cannot hinge."""
        x = np.array([self.sections[end]])
        forces = self.moments(x, self.shift(depth, cot)).max(axis=(1, 2)) / (0.9 * depth) - self.axial[0] / 2
        forces += self.face_pull(x, cot)
        if self.supports[end].kind != "free":
            forces[BOTTOM] = max(forces[BOTTOM], self.support_tension(end, cot).value)
        return float(forces[BOTTOM]), float(forces[TOP])

    def support_tension(self, end: int, cot: float) -> Calc:
        x = np.array([self.sections[end]])
        shear = max(float((self.analysis_shear(x) * (-1 if end else 1)).max()), 0.0)
        truss = self.context.code.shear.support_tension(shear, max(cot, RIB_COT) if self.rib else cot)
        expression, inputs = truss.expression + " + {NEd}/2" * bool(self.axial[0]), {"NEd": -self.axial[0]}
        if self.truss.twisted:
            tensions = self.truss.tensions(0.0, float(self._web_forces(x)[1, 0]), cot, self.truss.tube)
            expression, inputs["Ft_inf"] = expression + " + {Ft_inf}", self.truss.face_pull(tensions)
        return formula("Ftd", expression, {**truss.inputs, **inputs}, truss.clause)

    def analysis_shear(self, x: Array) -> Array:
        """(combination, station)."""
        return self._shears(x, self.context.ultimate)

    def _shears(self, x: Array, rows: Rows) -> Array:
        shears = self.context.forces.members[self.span.beam.name].linear_at(self.span.local(x), rows, VZ)
        return -shears if self.span.flipped else shears

    @cached_property
    def _end_moments(self) -> Array:
        """(seismic combination, end)."""
        given = self.context.forces.members[self.span.beam.name]
        return given.bending_at(self.span.local(np.array(self.span.hinges)), self.context.seismic)

    def capacity_shears(self, x: Array, hinges: Hinges) -> tuple[Calc, Calc] | None:
        """The greatest upward and the greatest downward shear when both ends have yielded, each as a positive value."""
        beams = self.context.code.beams
        if not self.ductile or self.cantilever or beams.overstrength is None:
            return None
        (start, end), moments = self.span.hinges, self._end_moments
        gravity = self._shears(x, self.context.seismic) - (moments[:, 1:] - moments[:, :1]) / (end - start)

        def moment(side: int, face: int) -> Values:
            if self.supports[side].hinging:
                return hinges[side].moments[face]
            return (moments[:, side] * (-1 if face else 1)).max() / (beams.overstrength or 1.0)

        return (
            beams.capacity_shear(gravity.max(axis=0), moment(0, TOP), moment(1, BOTTOM), end - start),
            beams.capacity_shear(-gravity.min(axis=0), moment(0, BOTTOM), moment(1, TOP), end - start),
        )

    def design_shear(self, x: Array, hinges: Hinges) -> Array:
        shear = np.abs(self.analysis_shear(x)).max(axis=0)
        for calc in self.capacity_shears(x, hinges) or ():
            shear = np.maximum(shear, calc.value)
        return shear

    def concrete_shear(self, depth: float) -> Calc | None:
        """The share of the concrete, in an edition that gives it one."""
        code, profile = self.context.code, self.span.beam.profile
        if self.truss.twisted or (self.ductile and not code.beams.counts_concrete):
            return None
        return code.shear.concrete_share(profile.b, depth, code.shear.axial_gain(profile, 1, self.axial[0], None))

    def flattest(self, start: Array, end: Array) -> Array:
        """The largest cot θ allowed on each stretch."""
        flattest = self.truss.flattest
        return np.where(self.is_critical(start, end), min(self.context.code.beams.critical_cot, flattest), flattest)


def span_demands(context: Context, line: Line) -> tuple[SpanDemand, ...]:
    return context.memo.recall(line, lambda: tuple(SpanDemand(context, line, span) for span in line.spans))


def span_demand(context: Context, beam: str) -> SpanDemand:
    line, index = context.frame.spans[beam]
    return span_demands(context, line)[index]


def _likeness(line: Line) -> str:
    """All that its spans say of themselves, but for their names and the level of the floor."""
    level, spans = round(line.spans[0].beam.top), []
    for span in line.spans:
        beam, ends = span.beam, [(end.kind, end.faces, end.bearing, end.built_in) for end in (span.left, span.right)]
        place, loads = (span.start, span.end, span.flipped, span.offset), [(p.kind, p.faces) for p in span.loads]
        spans.append((beam.profile, beam.top - level, beam.secondary, beam.rib, place, ends, loads))
    return repr(spans)
