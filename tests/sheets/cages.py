"""Cages laid out by rule of thumb, so that the sheets can be tested against figures known beforehand.

Beams have 3Ø20 top and bottom, 2Ø16 over each inner support, and Ø8 stirrups at 10 cm for 50 cm from each face and at
no more than 20 cm between. Columns have Ø20 at the corners and Ø8 hoops spaced likewise. Nothing here is checked.
"""

import math
from itertools import pairwise
from pathlib import Path

import numpy as np

from rcdraw.cage.model import Bars, Cage
from rcdraw.cage.shape import Shape
from rcdraw.cage.solids import solids
from rcdraw.model import Design, Project, Zones
from rcdraw.options.presentation import Presentation
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.forces import Forces
from rcdraw_design.model.structure import Beam, Flange, Profile, Storey, Structure, Upright
from rcdraw_design.topology import connect

COVER, EDGE, HEIGHT, LAP = 30, 48, 3200.0, 1000
ALONG_UP = np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
ACROSS = np.array([[0, 1, 0], [0, 0, 1], [1, 0, 0]])


def bent(diameter, straights, bends=(), closed=False):
    mandrel = diameter * (4 if diameter <= 16 else 7)
    return Shape(diameter, tuple(straights), tuple(bends), (mandrel,) * len(bends), closed)


def hoop(width, depth):
    """Ø8, from its outer sizes."""
    return bent(8, [80, width - 48, depth - 48, width - 48, depth - 48, 80], [135, 90, 90, 90, 135], closed=True)


def ring(size):
    return Shape(8, (80, 0, 0, 80), (135, 380, 135), (32, size - 16, 32), closed=True)


def tie(length):
    return bent(8, [80, length - 48, 80], [135, 135])


def turn(degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])


def placed(assembly, role, shape, axes, spots, anchor=(0, 0, 0)):
    """Bars whose point `anchor` lies at each of `spots`, all in the assembly's coordinates."""
    origins = (np.array(spots, dtype=float) - np.array(anchor) @ axes) @ assembly.axes + assembly.origin
    return Bars(assembly.name, role, shape, axes @ assembly.axes, origins)


def links(assembly, shape, stations, centre, degrees=0):
    """Centred on the section. The hooks of a hoop change corner from one to the next."""
    for odd in (0, 1):
        axes = turn(180 * odd - shape.bends[0] + degrees) @ ACROSS
        points = shape.points @ axes
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        if spots := [np.array([x, *centre]) - middle for x in stations[odd::2]]:
            yield placed(assembly, "stirrup" if shape.closed else "tie", shape, axes, spots)


def stations(start, end):
    ends = np.arange(50, 551, 100)
    if end - start < 1400:
        return np.arange(start + 50, end - 20, 100)
    middle = np.linspace(start + 550, end - 550, math.ceil((end - start - 1100) / 200) + 1)[1:-1]
    return np.concatenate([start + ends, middle, end - ends[::-1]])


def line_bars(line):
    beam = min(line.members, key=lambda beam: beam.profile.h)
    half, offset = min(b.profile.b for b in line.members) / 2 - EDGE - 10, line.spans[0].offset
    first, last = line.supports[0].faces[0] + 60, line.supports[-1].faces[1] - 60
    laps = [sum(span.faces) / 2 - LAP / 2 for span in line.spans[1:-1:2]]
    leg = beam.profile.h - 260 if beam.profile.h > 300 else 20
    for level, sense in ((beam.top - EDGE, -1), (beam.bottom + EDGE, 1)):
        for start, end in pairwise([first, *laps, last]):
            straights, bends, x = [end - start - 80 * (start == first) - 80 * (end == last)], [], start
            if end == last:
                straights, bends = [*straights, leg], [90 * sense]
            else:
                straights, bends = [straights[0] - 250, 236, LAP], [5.7 * sense, -5.7 * sense]
            if start == first:
                straights, bends, x = [leg, *straights], [90 * sense, *bends], start + 80
            shape, hooked = bent(20, straights, bends), start == first
            spots = [(x, offset + y, level) for y in (-half, 0, half)]
            axes = turn(-90 * sense * hooked) @ ALONG_UP
            yield placed(line, "main", shape, axes, spots, shape.sides[int(hooked), 0])
    for support in line.supports[1:-1]:
        reach = min(1200, last - support.faces[1], support.faces[0] - first)
        spots = [(support.faces[0] - reach, offset + y, beam.top - EDGE) for y in (-half / 2, half / 2)]
        yield placed(line, "main", bent(16, [np.ptp(support.faces).item() + 2 * reach]), ALONG_UP, spots)
    spots = [(x, offset - 125, beam.top - 90) for x in (first + 45, last - 45)]
    yield placed(line, "pin", bent(20, [250]), ACROSS, spots)
    for span in line.spans:
        b, h = span.beam.profile.b, span.beam.profile.h
        at, centre = stations(*span.faces), (span.offset, span.beam.top - h / 2)
        yield from links(line, hoop(b - 2 * COVER, h - 2 * COVER), at, centre)
        if b > 500:
            yield from links(line, hoop(b / 3, h - 2 * COVER), at + 16, centre)


def stack_bars(stack):
    for index, lift in enumerate(stack.lifts):
        upright, (y, z) = lift.upright, stack.centre(index)
        b, h, foot = upright.profile.b, upright.profile.h, upright.bottom
        inset = 1 / math.sqrt(2) if upright.profile.round else 1
        for side in (-1, 1):
            spots = np.array(
                [(foot, y + side * (b / 2 - EDGE) * inset, z + s * (h / 2 - EDGE) * inset) for s in (-1, 1)]
            )
            axes = np.diag([1, -side, -side])
            if lift is stack.lifts[-1]:
                yield placed(stack, "main", bent(20, [upright.length - 140, 100], [90]), axes, spots)
            else:
                yield placed(stack, "main", bent(20, [upright.length - 250, 236, LAP], [5.7, -5.7]), axes, spots)
            if not index:
                starter = bent(20, [150, LAP + 370], [-90])
                spots -= (370, side * 22, 0)
                yield placed(stack, "main", starter, turn(90) @ axes, spots, starter.sides[1, 0])
        joint = np.array([upright.top - depth for depth in (95, 180, 195, 400) if upright.top - depth > lift.soffit])
        at = np.concatenate([[foot - 250, foot - 100] if not index else [], stations(foot, lift.soffit), joint[::-1]])
        if upright.profile.round:
            yield from links(stack, ring(b - 2 * COVER), at, (y, z))
        else:
            yield from links(stack, hoop(b - 2 * COVER, h - 2 * COVER), at, (y, z))
            yield from links(stack, tie(b - 2 * COVER), stations(foot, lift.soffit) + 12, (y, z))


def zones(assembly):
    if hasattr(assembly, "spans"):
        bays = [span.faces for span in assembly.spans]
        laps = [(sum(span.faces) / 2 - LAP / 2, sum(span.faces) / 2 + LAP / 2) for span in assembly.spans[1:-1:2]]
    else:
        bays = [(lift.upright.bottom, lift.soffit) for lift in assembly.lifts]
        laps = [(foot, foot + LAP) for foot, _ in bays]
    return Zones(tuple(zone for start, end in bays for zone in ((start, start + 500), (end - 500, end))), tuple(laps))


def designed(structure, checks=(), name="Prova", **presentation):
    frame = connect(structure)
    bars = [bars.normalised() for line in frame.lines for bars in line_bars(line)]
    bars += [bars.normalised() for stack in frame.stacks for bars in stack_bars(stack)]
    footings = {stack.name: (550.0, 150.0) for stack in frame.stacks if not stack.carrier}
    project = Project(name, Path("test.toml"), Basis(cover=COVER), frame, Forces((), {}), Presentation(**presentation))
    cage = Cage(tuple(bars), solids(frame, footings))
    return Design(project, cage, tuple(checks), (), {key: zones(each) for key, each in frame.assemblies.items()})


def column(stack, at, storey=1, size=(400, 400), degrees=0, round=False):
    levels = HEIGHT * (storey - 1), HEIGHT * storey
    profile = Profile(*size, round=round)
    return Upright(f"P{storey}-{stack}", f"P{storey}", stack, at, *levels, profile, math.radians(degrees))


def beam(name, start, end, storey=1, size=(300, 500), flange=None):
    return Beam(
        f"P{storey}-{name}", f"P{storey}", f"T{storey}{name}", start, end, HEIGHT * storey, Profile(*size, flange)
    )


def structure(members, grid_x=(), grid_y=()):
    storeys = tuple(Storey(name, top) for top, name in sorted({(m.top, m.storey) for m in members}))
    beams, uprights = (tuple(m for m in members if isinstance(m, kind)) for kind in (Beam, Upright))
    return Structure(storeys, beams, uprights, grid_x=tuple(grid_x), grid_y=tuple(grid_y))


def plane_frame(spans=(4500, 5000), storeys=2):
    xs = [0, *np.cumsum(spans).tolist()]
    members = []
    for storey in range(1, storeys + 1):
        members += [column(f"A{n}", (x, 0), storey) for n, x in enumerate(xs, start=1)]
        members += [beam(f"B{n}", (a, 0), (b, 0), storey) for n, (a, b) in enumerate(pairwise(xs), start=1)]
    return structure(members, [(str(n), x) for n, x in enumerate(xs, start=1)], [("A", 0)])


def awkward():
    """Round, turned and stepping columns; flat, T, skew, carried and cantilever beams; a column on a beam."""
    members = [
        column("A1", (50, 100), size=(400, 500)),
        column("A1", (0, 50), 2, size=(300, 400)),
        column("A2", (6000, 0), size=(500, 500), round=True),
        column("B1", (0, 5000), size=(300, 600), degrees=20),
        column("B2", (6500, 5000)),
        column("B3", (9000, 5000)),
        column("X", (4200, 5000), 2, size=(300, 300)),
        beam("F", (0, 0), (6000, 0), size=(800, 280)),
        beam("K", (6000, 0), (7300, 0), size=(800, 280)),
        beam("T", (0, 0), (0, 5000), flange=Flange(150, 300, 300)),
        beam("M", (0, 5000), (6500, 5000), size=(300, 700)),
        beam("M2", (6500, 5000), (9000, 5000), size=(300, 400)),
        beam("N", (6000, 0), (6500, 5000)),
        beam("S", (2500, 0), (3000, 5000), size=(250, 280)),
    ]
    return structure(members, [("1", 0), ("2", 6000), ("3", 9000)], [("A", 0), ("B", 5000)])
