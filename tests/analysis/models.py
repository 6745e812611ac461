"""Small projects to analyse, and their results in kN and m."""

import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from rcdraw.project import load
from rcdraw_design.analysis.loading import Stiffness
from rcdraw_design.analysis.run import solve
from rcdraw_design.codes import edition
from rcdraw_design.errors import InputError

HEAD = """
format = 1
ductility = "B"
concrete = "C25/30"
cover_mm = 30
"""
SITE = """
seismic.slv = { ag_g = 0.2, F0 = 2.5, tc_star_s = 0.4 }
seismic.sld = { ag_g = 0.05, F0 = 2.5, tc_star_s = 0.4 }
seismic.soil = "A"
"""
"""The elastic plateau is 0.5 g, from 0.133 to 0.4 s."""
E = 22_000 * 3.3**0.3 * 1e3
"""Of C25/30, kN/m²."""
UNITS = np.array([1e3, 1e3, 1e3, 1e6, 1e6, 1e6])
TEXTBOOK = Stiffness(1.0, 1.0, 1.0, torsion=1e-6, shear_deformation=False, axial=1e5)
"""Bending only, of gross sections."""


def project(text, site=SITE, **overrides):
    """A double underscore in an override stands for a dot."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "p.toml")
        path.write_text(HEAD + site + text, encoding="utf-8")
        return load(path, {key.replace("__", "."): value for key, value in overrides.items()})


kept = cache(project)


def refusal(text, site=SITE, **overrides):
    with pytest.raises(InputError) as error:
        project(text, site, **overrides)
    return str(error.value)


def solved(subject, **loading):
    """The load cases, with some of the input changed."""
    return solve(subject.frame, edition(subject.basis), replace(subject.analysis.loading, **loading))


def case(solution, name, member, x=None):
    """By station, or at `x`; then by component."""
    own = solution.members[member]
    values = own.values if x is None else own.at(np.array([x * 1e3]))[:, 0]
    return values[[one.name for one in solution.cases].index(name)] / UNITS


def found(subject, rule, member=None, place=None):
    own = [c for c in subject.analysis.checks if c.rule == rule and member in (None, c.member)]
    return max((c for c in own if place in (None, c.place)), key=lambda check: check.ratio)


def failing(subject):
    return {check.rule for check in subject.analysis.checks if not check.passed}


def storeys(count, height=3.0):
    return "".join(f"storeys.P{n}.level_m = {n * height}\n" for n in range(1, count + 1))


def box(count=1, column="40x40", beam="30x50", xs=(0, 6), ys=(0, 4)):
    """A frame on a full grid, without loads. More columns and beams may follow."""
    last = f"{'ABCDE'[len(ys) - 1]}{len(xs)}"
    grid = [f"grid.x_m.{n} = {x}\n" for n, x in enumerate(xs, 1)]
    grid += [f"grid.y_m.{letter} = {y}\n" for letter, y in zip("ABCDE", ys, strict=False)]
    return f"""{"".join(grid)}{storeys(count)}
[[columns]]
at = "A1:{last}"
section_cm = "{column}"
[[beams]]
along = ["A:{last[0]}", "1:{last[1]}"]
section_cm = "{beam}"
"""


def floor(g2=10.0, q=0.0, span='"y"', g1=0.0, category="A", more=""):
    loads = f"G1_kN_m2 = {g1}\nG2_kN_m2 = {g2}\nQ_kN_m2 = {q}"
    return f'[[floors]]\n{loads}\ncategory = "{category}"\nspan = {span}\n{more}\n'
