"""Small projects with forces that are simple to follow by hand, in kN and m."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from places import SAMPLES
from rcdraw.cage.model import Cage
from rcdraw.model import Design, Project
from rcdraw_design.checking.omissions import omissions
from rcdraw_design.checking.verify import Checker
from rcdraw_design.codes import edition
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.context import Context
from rcdraw_design.model.forces import MY, MZ, VY, VZ, Combination, Forces, MemberForces, N, T
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Core, Links, LinkSet, MainBar, Placed
from rcdraw_design.topology import connect
from sample_designs import sample_design
from topology.members import structure

SAMPLE = SAMPLES / "frame.toml"
SITUATIONS = {"U": "uls", "E": "seismic", "C": "characteristic", "F": "frequent", "Q": "quasi-permanent"}
BASIS = Basis(concrete="C28/35", cover=30.0)


def loaded(length, n=0, my=(0, 0), mz=(0, 0), qz=0, qy=0, t=(0, 0)):
    """The forces at the two ends of a member with those end moments and uniform loads."""
    values = np.zeros((2, 6))
    values[:, N], values[:, T] = n * 1e3, np.multiply(t, 1e6)
    for moment, shear, ends, load in ((MY, VZ, my, qz), (MZ, VY, mz, qy)):
        values[:, moment] = np.multiply(ends, 1e6)
        values[:, shear] = (ends[1] - ends[0]) * 1e6 / length + load * length / 2 * np.array([1, -1])
    return values


def project(members, loads, bearings=(), **basis):
    """`loads` is by combination, whose first letter gives its situation, and by member. The rest are unloaded."""
    frame = connect(structure(*members, bearings=bearings))
    forces = {
        m.name: MemberForces(
            np.array([0.0, m.length]), np.array([loaded(m.length, **case.get(m.name, {})) for case in loads.values()])
        )
        for m in members
    }
    combinations = tuple(Combination(name, SITUATIONS[name[0]]) for name in loads)
    return Project("trial", Path("trial.toml"), replace(BASIS, **basis), frame, Forces(combinations, forces))


def context(subject):
    return Context(edition(subject.basis), subject.frame, subject.forces)


def found(design, member, rule, place=None):
    """The governing check of a rule."""
    own = [c for c in design.checks if (c.member, c.rule) == (member, rule) and place in (None, c.place)]
    return max(own, key=lambda check: check.ratio)


def failing(design):
    return {(check.member, check.rule) for check in design.failures}


def rod(diameter, y, z, start, end):
    """A straight main bar."""
    return MainBar(diameter, np.array([(start, y, z), (end, y, z)], dtype=float))


def hoops(x, b, h, centre=(0, 0), legs=(2, 2), diameter=8):
    """Equal sets of links, `b` x `h` to their axis, with so many legs along y and along z."""
    corners = [(centre[0] + y * (b / 2 - 20), centre[1] + z * (h / 2 - 20), 16) for y in (-1, 1) for z in (-1, 1)]
    core = Core(b, h, *(count * bar_area(diameter) for count in legs))
    kind = LinkSet(core, np.array(centre), diameter, np.array(corners), 4, 135.0, 10.0, 4.0)
    return Links(np.array(x, dtype=float), [kind] * len(x))


def checked(subject, placed):
    """The checker's verdict on bars laid by hand, by the name of their line or stack. The other members get none."""
    own = context(subject)
    checks = Checker(own).verify({name: placed.get(name, Placed(())) for name in subject.frame.assemblies})
    return Design(subject, Cage((), ()), tuple(checks), tuple(omissions(own)), {})


def sides(check):
    return check.demand.value, check.capacity.value


def sample_frame():
    return sample_design("frame")
