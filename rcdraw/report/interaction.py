"""The equilibrium behind the resisting moment of a column or a wall, under axial force and bending about both axes.

As for a beam, it is printed only if it gives the value that was recorded.
"""

import math
from dataclasses import replace

import numpy as np

from rcdraw.report.equilibrium import agrees
from rcdraw.report.members import bars_label
from rcdraw.report.notation import fixed, number
from rcdraw.report.subject import Subject
from rcdraw.report.working import Aside
from rcdraw_design.checking.checks import Check
from rcdraw_design.checking.formula import formula
from rcdraw_design.model.structure import Array
from rcdraw_design.sections import Section, bend

ROUNDS, TRIALS = 4, 17
"""Of the search for the neutral axis: each round tries that many angles between the best two of the last."""
SIGNS = {"c": "", "sc": " + ", "st": " − "}
"""The resultants of the concrete, the compressed bars and the bars in tension."""


def resistance(subject: Subject, section: Section, diameters: Array, check: Check) -> Aside | None:
    axial, my, mz = check.capacity.inputs["NEd"], check.demand.inputs["My"], check.demand.inputs["Mz"]
    if not (check.capacity.value > 0 and section.areas.any()):
        return None
    angle = _neutral_axis(section, axial, math.atan2(mz, my))
    state, law, towards = bend(section, axial, angle), section.law, np.array([math.sin(angle), math.cos(angle)])
    x, curvature, push = float(state.depth), float(state.curvature), float(state.concrete_force)
    if not (push > 0 and math.isfinite(x)):
        return None
    strains = curvature * (x - (section.outline @ towards).max() + section.bars @ towards)
    forces = section.areas * np.clip(law.es * strains, -law.fyd, law.fyd)
    resultants = {"c": (push, (np.array([state.mz, state.my]) - forces @ section.bars) / push)}
    for name, own in (("sc", forces.clip(0)), ("st", (-forces).clip(0))):
        if own.any():
            resultants[name] = own.sum(), own @ section.bars / own.sum()
    values: dict[str, float] = {}
    for name, (force, (y, z)) in resultants.items():
        values |= {f"F{name}": float(force), f"y{name}": round(float(y), 2), f"z{name}": round(float(z), 2)}
    balance, about_y, about_z = (
        formula(symbol, "".join(SIGNS[name] + term.replace("#", name) for name in resultants), values)
        for symbol, term in (("N", "{F#}"), ("MRd,y", "{F#}·{z#}"), ("MRd,z", "{F#}·{y#}"))
    )
    moment = formula("", "√({MRd_y}² + {MRd_z}²)", {"MRd_y": about_y.value, "MRd_z": about_z.value})
    if not (agrees(moment, check.capacity.value) and abs(balance.value - axial) <= 1e-3 * push):
        return None
    note = subject.say(
        "interaction",
        section=subject.structure.members[check.member].profile.label,
        bars=bars_label(diameters),
        area=number(section.areas.sum()),
        x=number(x),
        angle=fixed(math.degrees(math.atan(math.tan(-angle))), 1),
        strain=number(curvature * x),
    )
    capacity = replace(check.capacity, expression=moment.expression, inputs={**moment.inputs, "NEd": axial})
    return Aside(note, [(balance, "N"), (about_y, "Nmm"), (about_z, "Nmm")], capacity=capacity)


def _neutral_axis(section: Section, axial: float, heading: float) -> float:
    """The angle of the compressed side that gives a resisting moment with that heading."""
    low, high = heading - math.pi / 2, heading + math.pi / 2
    for _ in range(ROUNDS):
        angles = np.linspace(low, high, TRIALS)
        state = bend(section, axial, angles)
        across = state.mz * math.cos(heading) - state.my * math.sin(heading)
        last = min(max(int((across < 0).sum()), 1), TRIALS - 1)
        low, high = angles[last - 1 : last + 1].tolist()
    return float(np.interp(0.0, across[last - 1 : last + 1], (low, high)))
