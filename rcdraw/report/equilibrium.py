"""The equilibrium behind a beam's resisting moment and its stresses, in a form that a calculator can follow.

The checker solves these sections numerically. A working is printed only if it gives the value that was recorded.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rcdraw.report.members import bars_label
from rcdraw.report.notation import maths, number
from rcdraw.report.subject import Subject
from rcdraw.report.working import Aside
from rcdraw_design.beams.demand import BOTTOM, FACES, TOP
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checking.checks import Calc, Check
from rcdraw_design.checking.formula import formula
from rcdraw_design.model.forces import MY, N
from rcdraw_design.model.structure import Indices, Profile
from rcdraw_design.sections import Section, bend, cracked_stresses

LAYER = 12.0
"""Bars whose depths differ by less than this are one layer."""
AGREEMENT = 1e-3


@dataclass(frozen=True, eq=False)
class _Place:
    """The section of a check, seen from its compressed face."""

    steel: SpanSteel
    check: Check

    @property
    def face(self) -> int:
        return TOP if FACES[TOP] in self.check.place.split() else BOTTOM

    @property
    def profile(self) -> Profile:
        return self.steel.demand.span.beam.profile

    @cached_property
    def station(self) -> int:
        return int(np.abs(self.steel.demand.span.local(self.steel.x) - (self.check.at or 0.0)).argmin())

    @property
    def section(self) -> Section:
        return self.steel.section(self.steel.anchored_areas, np.array([self.station]))

    @cached_property
    def layers(self) -> dict[int, Indices]:
        """Numbered from the deepest."""
        depths = self.steel.depths[self.face, self.station]
        order = np.flatnonzero(self.steel.anchored_areas[self.station] > 0)
        order = order[np.argsort(-depths[order], kind="stable")]
        layers = np.split(order, np.flatnonzero(np.diff(depths[order]) < -LAYER) + 1)
        return dict(enumerate(layers, start=1)) if len(order) else {}

    @cached_property
    def sizes(self) -> dict[str, float]:
        profile, areas = self.profile, self.steel.anchored_areas[self.station]
        slab = profile.flange.depth if profile.flange else 0.0
        centroid = (profile.b * profile.h**2 + (profile.area - profile.b * profile.h) * slab) / (2 * profile.area)
        sizes = {"b": profile.b, "yG": profile.h - centroid if self.face == TOP else centroid}
        for n, layer in self.layers.items():
            sizes[f"As{n}"] = areas[layer].sum()
            sizes[f"d{n}"] = np.average(self.steel.depths[self.face, self.station, layer], weights=areas[layer])
        return sizes

    def each(self, term: str) -> str:
        """A sum over the layers, with `#` for their number."""
        return " + ".join(term.replace("#", str(n)) for n in self.layers)

    def described(self, subject: Subject) -> str:
        parts = []
        for n, layer in self.layers.items():
            area, depth = (f"{maths(name)} = {number(self.sizes[name])}" for name in (f"As{n}", f"d{n}"))
            whole = math.isclose(self.sizes[f"As{n}"], self.steel.cut.areas[self.station, layer].sum(), rel_tol=1e-6)
            bars = bars_label(self.steel.placed.diameters[layer])
            parts.append(subject.say("layer" if whole else "layer.part", bars=bars, area=area, depth=depth))
        return subject.say("layers", section=self.profile.label, layers="; ".join(parts))


def resistance(subject: Subject, steel: SpanSteel, check: Check) -> Aside | None:
    place, law, axials = _Place(steel, check), subject.code.law, np.unique(steel.demand.axial)
    state = bend(place.section, axials, math.pi * place.face)
    worst = int(state.moment.argmin())
    x, push, axial = float(state.depth[worst]), float(state.concrete_force[worst]), float(axials[worst])
    if not (place.layers and push > 0 and 0 < x < place.profile.h):
        return None
    values = place.sizes | {"Es": law.es, "fyd": law.fyd, "fcd": law.peak, "NEd": axial, "x": x}
    values |= {"εc": float(state.curvature[worst]) * x, "ψ": push / (place.profile.b * x * law.peak)}
    steps = []
    for n in place.layers:
        limited = "min({}; {{fyd}})" if values[f"d{n}"] > x else "max({}; −{{fyd}})"
        steps.append(formula(f"σs{n}", limited.format(f"{{Es}}·{{εc}}·({{d{n}}} − {{x}})/{{x}}"), values))
        values[f"σs{n}"] = steps[-1].value
    forces = place.each("{As#}·{σs#}") + " + {NEd}" * bool(axial)
    balance = formula("x", f"({forces})/({{ψ}}·{{b}}·{{fcd}})", values)
    couples = place.each("{As#}·{σs#}·({d#} − {κ}·{x})") + " + {NEd}·({yG} − {κ}·{x})" * bool(axial)
    about_face = formula("", couples, values | {"κ": 0.0}).value
    moment = formula("", couples, values | {"κ": (about_face - float(state.moment[worst])) / (push * x)})
    if not (agrees(moment, check.capacity.value) and agrees(balance, x)):
        return None
    note = f"{place.described(subject)} {subject.say('equilibrium')}"
    worked = [*((step, "MPa") for step in steps), (balance, "mm")]
    return Aside(note, worked, capacity=replace(check.capacity, expression=moment.expression, inputs=moment.inputs))


def stress(subject: Subject, steel: SpanSteel, check: Check) -> Aside | None:
    """Of the concrete or of the outermost bars, in the cracked section."""
    place, ratio = _Place(steel, check), subject.code.general.modular_ratio
    rows = np.flatnonzero([one.name == check.combination for one in subject.project.forces.combinations])
    if not (len(rows) and place.layers):
        return None
    forces = steel.demand.bending_forces(steel.x[[place.station]], rows)[0, 0]
    x = float(cracked_stresses(place.section, forces[N], forces[MY], ratio=ratio, restrained=True).depth[0])
    deepest = steel.depths[place.face, place.station, place.layers[1]].max()
    values = place.sizes | {"n": ratio, "x": x, "M": abs(forces[MY]), "N": forces[N], "dmax": deepest}
    concrete = "{b}·{x}^3/3"
    if (flange := place.profile.flange) and place.face == BOTTOM:
        values |= {"bf": place.profile.b + flange.left + flange.right, "hf": flange.depth}
        concrete = "{bf}·{x}^3/3" + " − ({bf} − {b})·({x} − {hf})^3/3" * (x > flange.depth)
    inertia = formula("Icr", f"{concrete} + {{n}}·({place.each('{As#}·({d#} − {x})²')})", values)
    moment = "({M} + {N}·({x} − {yG}))" if abs(forces[N]) > 1 else "{M}"
    expression = f"{moment}·{{x}}/{{Icr}}" if "concrete" in check.rule else f"{{n}}·{moment}·({{dmax}} − {{x}})/{{Icr}}"
    found = formula("", expression, values | {"Icr": inertia.value})
    if not (0 < x < place.profile.h and agrees(found, check.demand.value)):
        return None
    note = f"{place.described(subject)} {subject.say('cracked', x=number(x))}"
    return Aside(note, [(inertia, "mm⁴")], demand=replace(check.demand, expression=expression, inputs=found.inputs))


def agrees(calc: Calc, value: float) -> bool:
    return math.isclose(calc.value, value, rel_tol=AGREEMENT)
