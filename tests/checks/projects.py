"""Small projects with forces that are simple to follow by hand, in kN and m."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from rcdraw.model import Project
from rcdraw_design.basis import Basis
from rcdraw_design.codes import edition
from rcdraw_design.context import Context
from rcdraw_design.forces import MY, MZ, VY, VZ, Combination, Forces, MemberForces, N
from rcdraw_design.topology import connect
from topology.members import structure

SITUATIONS = {"U": "uls", "E": "seismic", "C": "characteristic", "F": "frequent", "Q": "quasi-permanent"}
BASIS = Basis(concrete="C28/35", cover=30.0)


def loaded(length, n=0, my=(0, 0), mz=(0, 0), qz=0, qy=0):
    """The forces at the two ends of a member with those end moments and uniform loads."""
    values = np.zeros((2, 6))
    values[:, N] = n * 1e3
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
