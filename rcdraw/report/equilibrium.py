"""The equilibrium behind a beam's resisting moment, in a form that a calculator can follow."""

import math
from dataclasses import replace

import numpy as np

from rcdraw.report.members import bars_label
from rcdraw.report.notation import maths, number
from rcdraw.report.subject import Subject
from rcdraw.report.working import Aside
from rcdraw_design.beams.demand import FACES, TOP
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.checks import Calc, Check
from rcdraw_design.formula import formula
from rcdraw_design.sections import bend
from rcdraw_design.structure import Array, Indices, Profile

LAYER = 12.0
"""Bars whose depths differ by less than this are one layer."""
AGREEMENT = 1e-3


def equilibrium(subject: Subject, steel: SpanSteel, check: Check) -> Aside | None:
    """None unless it gives the resistance that the check recorded."""
    face = int(FACES[TOP] in check.place.split())
    station = int(np.abs(steel.demand.span.local(steel.x) - (check.at or 0.0)).argmin())
    areas, depths, law = steel.anchored_areas[station], steel.depths[face, station], subject.code.law
    axials = np.unique(steel.demand.axial)
    state = bend(steel.section(steel.anchored_areas, np.array([station])), axials, math.pi * face)
    worst = int(state.moment.argmin())
    x, push, axial = float(state.depth[worst]), float(state.concrete_force[worst]), float(axials[worst])
    profile, layers = steel.demand.span.beam.profile, _layers(areas, depths)
    if not (layers and push > 0 and 0 < x < profile.h):
        return None
    values = {"Es": law.es, "εc": float(state.curvature[worst]) * x, "x": x, "fyd": law.fyd, "fcd": law.peak}
    values |= {"b": profile.b, "ψ": push / (profile.b * x * law.peak), "NEd": axial, "yG": _centroid(profile, face)}
    steps, notes = [], []
    for n, layer in enumerate(layers, start=1):
        values[f"As{n}"], values[f"d{n}"] = areas[layer].sum(), np.average(depths[layer], weights=areas[layer])
        strain = f"{{Es}}·{{εc}}·({{d{n}}} − {{x}})/{{x}}"
        stress = formula(
            f"σs{n}", f"min({strain}; {{fyd}})" if values[f"d{n}"] > x else f"max({strain}; −{{fyd}})", values
        )
        values[stress.symbol] = stress.value
        steps.append((stress, f"{number(stress.value)} MPa"))
        whole = math.isclose(areas[layer].sum(), steel.cut.areas[station, layer].sum(), rel_tol=1e-6)
        sizes = {
            "As": f"{maths(f'As{n}')} = {number(values[f'As{n}'])}",
            "d": f"{maths(f'd{n}')} = {values[f'd{n}']:.0f}",
        }
        notes.append(
            subject.say("layer" if whole else "layer.part", bars=bars_label(steel.placed.diameters[layer]), **sizes)
        )
    forces = [(f"{{As{n}}}·{{σs{n}}}", f"{{d{n}}}") for n in range(1, len(layers) + 1)] + [("{NEd}", "{yG}")] * bool(
        axial
    )
    balance = formula("x", f"({' + '.join(force for force, _ in forces)})/({{ψ}}·{{b}}·{{fcd}})", values)
    about_face = formula("", " + ".join(f"{force}·{depth}" for force, depth in forces), values).value
    values["κ"] = (about_face - float(state.moment[worst])) / (push * x)
    moment = formula("", " + ".join(f"{force}·({depth} − {{κ}}·{{x}})" for force, depth in forces), values)
    if not (_agrees(moment, check.capacity.value) and _agrees(balance, x)):
        return None
    note = subject.say("equilibrium", section=profile.label, layers="; ".join(notes))
    capacity = replace(check.capacity, expression=moment.expression, inputs=moment.inputs)
    return Aside(note, [*steps, (balance, f"{number(x)} mm")], capacity)


def _agrees(calc: Calc, value: float) -> bool:
    return math.isclose(calc.value, value, rel_tol=AGREEMENT)


def _layers(areas: Array, depths: Array) -> list[Indices]:
    """The deepest first."""
    order = np.flatnonzero(areas > 0)
    order = order[np.argsort(-depths[order], kind="stable")]
    return np.split(order, np.flatnonzero(np.diff(depths[order]) < -LAYER) + 1) if len(order) else []


def _centroid(profile: Profile, face: int) -> float:
    """Its depth from the compressed face."""
    slab = profile.flange.depth if profile.flange else 0.0
    from_top = (profile.b * profile.h**2 + (profile.area - profile.b * profile.h) * slab) / (2 * profile.area)
    return profile.h - from_top if face == TOP else from_top
