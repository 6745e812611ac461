"""Sections for the tests: plain ones for hand calculations, and seeded random ones."""

import math

import numpy as np

from rcdraw_design.model.materials import Concrete, Steel, bar_area
from rcdraw_design.model.structure import Flange, Profile
from rcdraw_design.sections import Law, Section, axial_limits

KINDS = ("rectangle", "T", "L", "circle", "wall")


def law(fck=25, fcd=15.0, fyd=400.0, es=200_000.0, **options):
    return Law.of(Concrete("test", fck, 0, fcd, 0, 0, 0), Steel("test", 450, fyd, es), **options)


def layered(profile, layers, materials):
    """`layers` maps depths from the top to areas, which lie on the axis of the web."""
    return Section(profile.outline, [(0, profile.h / 2 - depth) for depth in layers], list(layers.values()), materials)


def random_section(rng, kind, shape="parabola"):
    b, h, edge = rng.uniform(250, 700), rng.uniform(250, 900), rng.uniform(35, 60)
    if kind == "circle":
        profile = Profile(b, b, round=True)
        turns = np.linspace(0, math.tau, rng.integers(5, 10), endpoint=False)
        bars = (b / 2 - edge) * np.column_stack([np.cos(turns), np.sin(turns)])
    else:
        if kind == "wall":
            b, h = rng.uniform(200, 350), rng.uniform(2000, 6000)
        flange = Flange(rng.uniform(60, h / 2), rng.uniform(100, 700), rng.uniform(100, 700) * (kind == "T"))
        profile = Profile(b, h, flange if kind in ("T", "L") else None)
        levels = np.linspace(edge - h / 2, h / 2 - edge, 6 if kind == "wall" else rng.integers(2, 4))
        bars = np.array([(y, z) for y in (edge - b / 2, b / 2 - edge) for z in levels])
    areas = [bar_area(diameter) for diameter in rng.choice([14, 16, 20, 24, 30], len(bars))]
    fck = rng.choice([20, 25, 28, 35, 45, 50, 60, 80])
    materials = law(fck, 0.85 * fck / 1.5, 391.3, shape=shape, steel_limit=rng.choice([None, 0.01, 0.0675]))
    return Section(profile.outline, bars, areas, materials)


def random_demands(rng, section, count, least=0.0, most=1.0):
    """Axial forces between those shares of the axial range, and moments in every direction."""
    tension, compression = axial_limits(section)
    width, height = np.ptp(section.outline, axis=0)
    turns = rng.uniform(0, math.tau, count)
    n = tension + (compression - tension) * rng.uniform(least, most, count)
    return n, np.cos(turns) * height, np.sin(turns) * width
