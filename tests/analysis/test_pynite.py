"""An irregular frame against PyNite, in which stiff members stand in for the rigid floors and the arms of the wall."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D
from scipy.sparse import diags

from analysis.models import E, case, kept, solved
from rcdraw_design.analysis.loading import Stiffness
from rcdraw_design.model.forces import MY, VZ, T

TOLERANCE = 0.005
POINTS = {"A1": (0, 0), "A2": (5, 0), "A3": (9, 0), "A4": (12, 0), "B1": (0, 4), "B2": (5, 4), "B3": (9, 4)}
POINTS |= {"K": (2, 7.5), "M": (2, 0), "N": (2, 4), "T": (-1.5, 4), "W": (10.5, 0)}
LEVELS = [0.0, 4.0, 7.2, 10.2]
COLUMNS = {"A1": (40, 50, 0, 3), "A2": (60, 35, 0, 3), "B1": (40, 40, 0, 3), "B2": (35, 55, 0, 3)}
COLUMNS |= {"B3": (45, 45, 0, 2), "K": (35, 50, 25, 1)}
"""The sides in cm, the angle and the storeys."""
BEAMS = {"A1-M-A2": (30, 55, 3), "A2-A3": (30, 50, 2), "B1-N-B2": (30, 60, 3), "B2-B3": (30, 45, 2)}
BEAMS |= {"A1-B1": (30, 50, 3), "A2-B2": (35, 40, 3), "A3-B3": (25, 45, 2), "T-B1": (30, 60, 2)}
BEAMS |= {"B1-K": (25, 45, 1), "B2-K": (25, 50, 1), "M-N": (25, 40, 2)}
LINES = {"A1-M-A2": 30.0, "B2-B3": 22.0, "M-N": 15.0, "T-B1": 12.0}
WEIGHTS = {"A1": 180.0, "A2": 320.0, "B1": 150.0, "B2": 260.0, "B3": 210.0, "K": 90.0}
CRACKED = Stiffness(0.5, 0.75, 0.6, shear_deformation=False)
STIFF = 1e5


def ends(way):
    return f"{way.split('-')[0]}-{way.split('-')[-1]}"


def description():
    text = [f"points.{name} = {{ x_m = {x}, y_m = {y} }}" for name, (x, y) in POINTS.items()]
    text += [f"storeys.P{n}.level_m = {level}" for n, level in enumerate(LEVELS) if n]
    text.append('[[walls]]\nalong = "A3-A4"\nthickness_cm = 25\nstoreys = "P1:P2"')
    for at, (b, h, angle, top) in COLUMNS.items():
        text.append(f'[[columns]]\nat = "{at}"\nsection_cm = "{b}x{h}"\nangle_deg = {angle}\nstoreys = "P1:P{top}"')
        text.append(f'[[point_loads]]\nat = "{at}"\nG2_kN = {WEIGHTS[at]}\nstoreys = "P1:P{top}"')
    for way, (b, h, top) in BEAMS.items():
        carried = str(way == "M-N").lower()
        text.append(f'[[beams]]\nalong = "{ends(way)}"\nsection_cm = "{b}x{h}"\nstoreys = "P1:P{top}"')
        text.append(f"carried = {carried}")
        if way in LINES:
            text.append(f'[[line_loads]]\nalong = "{ends(way)}"\nG1_kN_m = {LINES[way]}\nstoreys = "P1:P{top}"')
    return "\n".join(text)


def torsion_constant(b, h):
    """Saint-Venant's series."""
    thin, wide = sorted((b, h))
    series = sum(math.tanh(n * math.pi * wide / 2 / thin) / n**5 for n in range(1, 20, 2))
    return wide * thin**3 / 3 * (1 - 192 / math.pi**5 * thin / wide * series)


class Model(FEModel3D):
    def M(self, *arguments, **keys):
        """The masses move in plan only, as ours do."""
        masses = super().M(*arguments, **keys).diagonal()
        return diags(np.where(np.arange(len(masses)) % 6 == 1, 0.0, masses))


class Reference:
    """In kN and m. PyNite's Y is up, and its Z is our -Y."""

    def __init__(self, torsion):
        self.model, self.pieces, self.masses = Model(), {}, {}
        self.model.add_material("concrete", E, E / 2.4, 0.2, 0.0)
        uprights = [(at, at, b / 100, h / 100, angle, top, 0.75) for at, (b, h, angle, top) in COLUMNS.items()]
        for name, at, b, h, angle, top, left in [*uprights, ("A3-A4", "W", 3.0, 0.25, 0, 2, 0.6)]:
            section = b * h, left * b * h**3 / 12, left * h * b**3 / 12, torsion * torsion_constant(b, h)
            for n in range(1, top + 1):
                self.member(f"P{n}-{name}", [(at, n - 1), (at, n)], section, 25 * b * h, angle)
                if at in WEIGHTS:
                    self.masses[f"{at}.{n}"] = WEIGHTS[at] / 9.81
                    self.model.add_node_load(f"{at}.{n}", "FY", -WEIGHTS[at], "G2")
            self.model.def_support(f"{at}.0", *[True] * 6)
        for way, (b, h, top) in BEAMS.items():
            b, h = b / 100, h / 100
            section = STIFF * b * h, STIFF * h * b**3 / 12, 0.5 * b * h**3 / 12, torsion * torsion_constant(b, h)
            for n in range(1, top + 1):
                nodes = [(at, n) for at in way.split("-")]
                self.member(f"P{n}-{ends(way)}", nodes, section, 25 * b * h + LINES.get(way, 0.0))
        for n in (1, 2):
            self.member(f"arm{n}", [("A3", n), ("W", n)], [STIFF / 100] * 4, 0.0)
            del self.pieces[f"arm{n}"]
        for name in ("G1", "G2"):
            self.model.add_load_combo(name, {name: 1.0})

    def member(self, name, nodes, section, load, angle=0):
        for at, n in nodes:
            if f"{at}.{n}" not in self.model.nodes:
                self.model.add_node(f"{at}.{n}", POINTS[at][0], LEVELS[n], -POINTS[at][1])
        self.model.add_section(name, *section)
        self.pieces[name] = [f"{name}/{index}" for index in range(len(nodes) - 1)]
        for piece, (start, end) in zip(self.pieces[name], pairwise(nodes), strict=True):
            self.model.add_member(piece, "{}.{}".format(*start), "{}.{}".format(*end), "concrete", name, angle)
            if load:
                self.model.add_member_dist_load(piece, "FY", -load, -load, case="G1")

    def forces(self, member, combination):
        """At the start and at the end, in our axes and signs."""
        first, last = (self.model.members[self.pieces[member.name][i]].sub_members for i in (0, -1))
        start = next(iter(first.values())).F(combination).ravel()[:6]
        end = -list(last.values())[-1].F(combination).ravel()[6:]
        world = np.array([start, end]).reshape(4, 3)[:, [0, 2, 1]] * [1, -1, 1]
        if member.kind == "beam":
            cos, sin = member.direction
            axes = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        else:
            axes = np.array([[0, 0, 1], *np.pad(member.plan_axes, ((0, 0), (0, 1)))])
        forces = (world @ axes.T).reshape(2, 6) * [1, 1, 1, -1, 1, -1]
        # What acts in the plane of a rigid floor is not a force of its beams.
        return forces * np.isin(range(6), [VZ, T, MY]) if member.kind == "beam" else forces


def disagreement(ours, theirs):
    """As a share of the member's largest force or moment."""
    scale = np.repeat([np.abs(theirs[:, :3]).max(), np.abs(theirs[:, 3:]).max()], 3)
    return (np.abs(ours - theirs) / np.maximum(scale, 1.0)).max()


@pytest.mark.parametrize("torsion", [CRACKED.torsion, 1.0])
def test_gravity(torsion):
    subject, reference = kept(description()), Reference(torsion)
    solution = solved(subject, stiffness=replace(CRACKED, torsion=torsion))
    reference.model.analyze_linear(check_stability=False)
    members = subject.frame.structure.members
    assert members.keys() == reference.pieces.keys()
    errors = [
        disagreement(case(solution, name, member.name)[[0, -1]], reference.forces(member, name))
        for member in members.values()
        for name in ("G1", "G2")
    ]
    assert max(errors) < TOLERANCE


@pytest.fixture(scope="module")
def shaken():
    """With the point loads as the only masses."""
    subject, reference = kept(description()), Reference(CRACKED.torsion)
    reference.model.analyze_modal(9, "G2", "Y", 9.81, check_stability=False)
    return subject, solved(subject, stiffness=CRACKED, lines=(), unit_weight=0.0), reference


def test_periods(shaken):
    _, solution, reference = shaken
    assert solution.quake.dynamics.periods == pytest.approx(1 / reference.model.frequencies, rel=TOLERANCE)


@pytest.mark.parametrize(("axis", "name"), [(0, "Ex"), (1, "Ey")])
def test_spectrum_forces(shaken, axis, name):
    subject, solution, reference = shaken
    quake, omega = solution.quake, math.tau * reference.model.frequencies
    modes, masses = [f"Mode {n + 1}" for n in range(len(omega))], np.array([*reference.masses.values()])
    nodes = [reference.model.nodes[node] for node in reference.masses]
    shapes = np.array([[(node.DX[mode], node.DZ[mode]) for node in nodes] for mode in modes])
    participation = shapes[..., axis] @ masses / ((shapes**2).sum(axis=2) @ masses)
    amplitudes = participation * 9.81 * quake.action.ultimate.design(math.tau / omega, quake.behaviour.q) / omega**2
    r = omega[:, None] / omega
    correlation = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    errors = []
    for member in subject.frame.structure.members.values():
        modal = np.array([reference.forces(member, mode) for mode in modes]) * amplitudes[:, None, None]
        theirs = np.sqrt(np.einsum("iec,ij,jec->ec", modal, correlation, modal).clip(0))
        ours = np.abs(case(solution, name, member.name)[[0, -1]]) / quake.amplification[axis]
        errors.append(disagreement(ours, theirs))
    assert max(errors) < TOLERANCE
