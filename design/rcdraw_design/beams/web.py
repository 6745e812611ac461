"""The shear and the torque of a span on the stretches between some edges, and the struts that can carry them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraw_design.beams.hangers import Hanger, hangers
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.model.forces import VZ, T
from rcdraw_design.model.structure import Array


@dataclass(frozen=True, eq=False)
class Action:
    """Forces that act together, at each edge: in every combination of the analysis, or when the span has hinged."""

    shear: Calc
    relieved: Calc
    """The part of it that the links must carry."""
    torque: Values
    combinations: list[str]


@dataclass(frozen=True, eq=False)
class Web:
    steel: SpanSteel
    edges: Array

    @cached_property
    def actions(self) -> list[Action]:
        demand, context = self.steel.demand, self.steel.demand.context
        signed = demand.analysis_shear(self.edges)
        shear, torque, swayed = Calc("VEd", np.abs(signed)), np.zeros(1), np.zeros(1)
        if demand.truss.twisted:
            torque = np.abs(demand.forces(self.edges, context.ultimate)[..., T])
            swayed = np.abs(demand.forces(self.edges, context.seismic)[..., T]).max(axis=0)
        hinged = demand.capacity_shears(self.edges, self.steel.hinges) or ()
        return [
            Action(shear, self._relieved(signed) or shear, torque, context.ultimate_names),
            *(Action(calc, calc, swayed, []) for calc in hinged),
        ]

    def _relieved(self, signed: Array) -> Calc | None:
        """A spread load within d of a support that bears the span from below goes straight into it."""
        demand, context = self.steel.demand, self.steel.demand.context
        if not (context.code.basis.support_relief and context.code.shear.relieves_supports):
            return None
        shear, static = np.abs(signed), ~np.isin(context.ultimate, context.forces.rows("seismic"))[:, None]
        for end, support in enumerate(demand.supports):
            if support.kind not in ("beam", "free"):
                sense, face = -1 if end else 1, demand.span.faces[end]
                points = [*demand.jumps, *(load.faces[end] for load in demand.span.loads), demand.span.faces[1 - end]]
                distances = sense * (np.array(points) - face)
                reach = min(distances[distances > 0].min(initial=np.inf) - 1, self.steel.depth)
                inner = sense * demand.forces(np.array([face + sense * reach]), context.ultimate)[..., VZ]
                near = static & (sense * (self.edges - face) < reach) & (inner > 0) & (sense * signed > inner)
                shear = np.where(near, inner, shear)
        return Calc("VEd,red", shear, clause=context.code.cite("EN 1992-1-1 §6.2.1(8)"))

    def _worst(self, per_shear: Values, per_torque: Values, relieved: bool) -> Array:
        """The largest sum of the two forces, each with its weight, on each stretch."""
        found = np.zeros(len(self.edges) - 1)
        for action in self.actions:
            shear = (action.relieved if relieved else action.shear).value
            if not self.steel.demand.truss.twisted and shear.ndim > 1:
                shear = shear.max(axis=0)
            for edge in (slice(None, -1), slice(1, None)):
                weighed = shear[..., edge] * per_shear
                if self.steel.demand.truss.twisted:
                    weighed = np.atleast_2d(weighed + action.torque[..., edge] * per_torque).max(axis=0)
                found = np.maximum(found, weighed)
        return found

    @cached_property
    def allowed(self) -> Array:
        """The largest cot θ that the rules and the engineer allow on each stretch."""
        return self.steel.demand.flattest(self.edges[:-1], self.edges[1:])

    @cached_property
    def strut_usage(self) -> Array:
        """With the struts at 45°, where they are strongest."""
        steel, code = self.steel, self.steel.demand.context.code
        shearing = code.shear.strut_resistance(steel.demand.span.beam.profile.b, steel.depth, 1.0).value
        per_torque = 1 / code.torsion.strut_resistance(steel.tube, 1.0).value if steel.demand.truss.twisted else 0.0
        return self._worst(1 / shearing, per_torque, False)

    def largest(self, margin: float = 1.0) -> Array:
        """The flattest struts that carry the forces, raised by `margin`."""
        return np.asarray(
            self.steel.demand.context.code.torsion.flattest_angle(margin * self.strut_usage, self.allowed)
        )

    def rates(self, legs: Values, cot: Values, margin: float = 1.0) -> Array:
        """The mm² per mm of all `legs` together, at which the outer two can take the torque on top of their shear."""
        rules, depth = self.steel.demand.context.code.shear, self.steel.depth
        per_shear = rules.link_rate(1.0, depth, cot)
        if concrete := self.steel.demand.concrete_shear(depth):
            return np.asarray(per_shear * rules.left_to_links(self._worst(margin, 0.0, True), concrete).value)
        return margin * self._worst(per_shear, legs * self._per_torque(cot), True)

    def torsion_rates(self, legs: Values, cot: Values) -> Array:
        """The same for the torque alone."""
        return self._worst(0.0, legs * self._per_torque(cot), True)

    def _per_torque(self, cot: Values) -> Values:
        steel = self.steel
        return (
            steel.demand.context.code.torsion.links_needed(1.0, steel.tube, cot).value
            if steel.demand.truss.twisted
            else 0.0
        )

    def hangers(self, cot: Array) -> list[Hanger]:
        """Where the truss pulls on the bars, they keep to the angle `cot` of each stretch."""
        steel = self.steel
        if not steel.demand.span.loads:
            return []
        return hangers(steel.demand, steel.hinges, steel.depth, (self.edges, cot) if steel.demand.truss.pulls else None)
