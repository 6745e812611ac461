"""Beams with their loads, and bars laid in them by the tests."""

import numpy as np

from checks.projects import checked, hoops, project, rod
from rcdraw_design.model.placed import Placed
from topology.members import beam, column

FAR = -2000, 9000
"""Bars between these are fully anchored at both ends of any span here."""
SWAY = {"E+": {"B": {"my": (100, -100), "qz": 33.3}}, "E-": {"B": {"my": (-100, 100), "qz": 33.3}}}
BEARINGS = ((0, 0), 300), ((6000, 0), 300)


def layer(z, *diameters, width=220, extent=FAR):
    return [
        rod(d, y, z, *extent) for d, y in zip(diameters, np.linspace(-width, width, len(diameters)) / 2, strict=True)
    ]


def cage(top=(20, 20, 14, 20), bottom=(20, 20, 20), pitch=100, x=None, more=(), laps=()):
    links = hoops(np.arange(200, 5801, pitch) if x is None else x, 240, 440, (0, 2750))
    return {"LB": Placed((*more, *layer(2960, *top), *layer(2540, *bottom)), laps, links)}


def portal(length=6000, size=300, **section):
    return [
        column("C1", 0, 0, size, size),
        column("C2", length, 0, size, size),
        beam("B", (0, 0), (length, 0), **section),
    ]


def published(code="ntc2008", ductility="B", **bars):
    """A clear span of 2.55 m, 300 x 500, with 3d20 + 1d14 over 3d20."""
    basis = {"code": code, "ductility": ductility, "concrete": "C25/30", "steel_modulus": 210e3}
    return checked(project(portal(2850), SWAY, **basis), cage(**bars))


def simple(loads, **bars):
    return checked(project([beam("B", (0, 0), (6000, 0))], loads, BEARINGS), cage(**bars))


def topics(design):
    return {omission.topic: omission.members for omission in design.not_checked}


def grillage(*carried, x=None):
    """Beams of 4 m under 40 kN/m, resting on the middle of one that is sheared by 50 kN."""
    members = [beam("B", (0, 0), (6000, 0)), *carried]
    bearings = *BEARINGS, *((one.start if one.start[1] else one.end, 300) for one in carried)
    loads = {"B": {"my": (0, 300)}} | {one.name: {"qz": 40} for one in carried}
    return checked(project(members, {"U": loads}, bearings), cage(pitch=200, x=x))


def planted(members, n=150):
    return checked(project([*members, column("P", 3000, 0, 300, 300, storey=2)], {"E": {"P": {"n": n}}}), cage())


def flat(*others, first=None, ductility="B"):
    members = portal(size=400, b=640, h=260)
    members[0] = first or members[0]
    bars = *layer(2960, *[16] * 5, width=540), *layer(2780, *[16] * 5, width=540)
    return checked(project([*members, *others], SWAY, ductility=ductility), {"LB": Placed(bars)})
