"""Short ways to write small structures."""

import math
from dataclasses import replace

from rcdraw_design.model.structure import Beam, Profile, Storey, Structure, Upright

HEIGHT = 3000.0


def column(name, x, y, b=400, h=400, storey=1, stack=None, degrees=0, round=False, kind="column"):
    levels = HEIGHT * (storey - 1), HEIGHT * storey
    profile = Profile(b, h, round=round)
    return Upright(name, f"P{storey}", stack or name, (x, y), *levels, profile, math.radians(degrees), kind)


def wall(name, x, y, length, degrees, thickness=250):
    """At 0° it runs along Y."""
    return column(name, x, y, thickness, length, degrees=degrees, kind="wall")


def beam(name, start, end, b=300, h=500, storey=1, drop=0, flange=None, line=None, carried=False):
    top = HEIGHT * storey - drop
    return Beam(name, f"P{storey}", line or f"L{name}", start, end, top, Profile(b, h, flange), carried)


def structure(*members, bearings=()):
    storeys = tuple(Storey(f"P{n}", HEIGHT * n) for n in range(1, round(max(m.top for m in members) / HEIGHT) + 1))
    beams = tuple(m for m in members if isinstance(m, Beam))
    return Structure(storeys, beams, tuple(m for m in members if isinstance(m, Upright)), bearings=tuple(bearings))


def portal(y=0, tag=""):
    return column(f"C1{tag}", 0, y), column(f"C2{tag}", 6000, y), beam(f"B{tag}", (0, y), (6000, y))


def grid(bays_x, bays_y, storeys, span=5000):
    members = []
    for s in range(1, storeys + 1):
        for i in range(bays_x + 1):
            for j in range(bays_y + 1):
                x, y = i * span, j * span
                members.append(column(f"C{i}.{j}.{s}", x, y, storey=s, stack=f"C{i}.{j}"))
                if i < bays_x:
                    members.append(beam(f"X{i}.{j}.{s}", (x, y), (x + span, y), storey=s, line=f"X{j}.{s}"))
                if j < bays_y:
                    members.append(beam(f"Y{i}.{j}.{s}", (x, y), (x, y + span), storey=s, line=f"Y{i}.{s}"))
    return members


def turned(members, degrees, shift=(0, 0)):
    angle = math.radians(degrees)
    cos, sin = math.cos(angle), math.sin(angle)

    def move(point):
        return point[0] * cos - point[1] * sin + shift[0], point[0] * sin + point[1] * cos + shift[1]

    return [
        replace(m, start=move(m.start), end=move(m.end))
        if isinstance(m, Beam)
        else replace(m, centre=move(m.centre), angle=m.angle + angle)
        for m in members
    ]


def assorted():
    """One floor with a flat corner, a round column, a wall, a cantilever, a carried beam and a planted column."""
    return [
        column("C1", 0, 0, 300, 300),
        column("C2", 6000, 0, 500, 500, round=True),
        column("C3", 0, 5000, 300, 600, degrees=20),
        wall("W", 7000, 5000, 3000, 90),
        beam("F1", (0, 0), (6000, 0), 800, 240),
        beam("F2", (0, 0), (0, 5000), 700, 280),
        beam("K", (6000, 0), (7500, 0)),
        beam("M", (0, 5000), (5600, 5000), 250, 600),
        beam("N", (6000, 0), (6500, 5000)),
        beam("S", (2500, 0), (3000, 5000), 250, 400),
        column("P", 4200, 5000, 250, 300, storey=2),
    ]
