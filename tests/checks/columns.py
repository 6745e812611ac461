"""A column between beams, with bars laid by the tests."""

from dataclasses import replace

import numpy as np

from checks.projects import checked, hoops, project, rod
from rcdraw_design.model.placed import Placed
from topology.members import beam, column

FAR = -9000, 19000
BEAMS = 183.253e6 + 158.098e6
"""Hogging on one side of the joint and sagging on the other."""


def beam_bars(top=(20, 20, 14, 20)):
    faces = (2960, top), (2540, (20, 20, 20))
    return Placed(tuple(rod(d, 70 * index - 105, z, *FAR) for z, sizes in faces for index, d in enumerate(sizes)))


def column_bars(main=20, side=14, pitch=100, legs=(2, 4), link=8):
    bars = [rod(main, y, z, *FAR) for y in (-210, 210) for z in (-110, 0, 110)]
    bars += [rod(side, y, z, *FAR) for y in (-70, 70) for z in (-110, 110) if side]
    return Placed(tuple(bars), links=hoops(np.arange(50, 6000, pitch), 460, 260, legs=legs, diameter=link))


def frame(below=None, above=None, spans=(-1, 1), secondary=False, top=(20, 20, 14, 20), bars=None, **basis):
    """Two storeys, with beams on the first floor. `below` and `above` are the forces of the sway towards +X."""
    lifts = [replace(column(f"C{n}", 0, 0, 500, 300, storey=n, stack="C"), secondary=secondary) for n in (1, 2)]
    others = [m for s in spans for m in (column(f"E{s}", 5000 * s, 0), beam(f"B{s}", (0, 0), (5000 * s, 0), line="L"))]
    sway = {"C1": {"n": 199, "mz": (60, -60)} | (below or {}), "C2": {"n": 199, "mz": (45, -45)} | (above or {})}
    back = {name: forces | {"mz": np.negative(forces["mz"])} for name, forces in sway.items()}
    basis = {"concrete": "C25/30", "steel_modulus": 210e3} | basis
    subject = project([*lifts, *others], {"E+": sway, "E-": back}, **basis)
    return checked(subject, {"C": column_bars(**bars or {}), subject.frame.lines[0].name: beam_bars(top)})
