"""The concrete and the bars of the calculator's section, from their notation."""

import math
from dataclasses import replace

import numpy as np

from rcdraw.reading.problems import blaming
from rcdraw.text.notation import parse_bars, parse_flange, parse_size, parse_width
from rcdraw_design.errors import InputError
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.structure import Array, Flange, Profile

Bar = tuple[float, float, int]
"""y, z and diameter."""

LEFT_SHARE = {"both": 0.5, "left": 1.0, "right": 0.0}
DEEPEST = 3000.0


def read_profile(size_cm: str, flange_cm: str | None, overhang: str, *, free_depth: bool = False) -> Profile:
    """With `free_depth` the width alone may be given, and the depth is left at the largest that is sought."""
    profile = Profile(parse_width(size_cm), DEEPEST) if free_depth else parse_size(size_cm)
    if flange_cm is None:
        if overhang != "both":
            raise InputError("--overhang: there is no flange. Give it with --flange-cm, as 80x12.")
        return profile
    with blaming("--flange-cm"):
        width, depth = parse_flange(flange_cm)
        if profile.round:
            raise InputError("a circle has no flange. Leave it out.")
        if width <= profile.b or depth >= profile.h:
            raise InputError(f"it must be wider and shallower than the web, {profile.label}. Give its whole width.")
    left = (width - profile.b) * LEFT_SHARE[overhang]
    return replace(profile, flange=Flange(depth, left, width - profile.b - left))


def corner(profile: Profile, edge: float) -> tuple[float, float]:
    """y and z of a bar in the top left corner of the web."""
    y, z = profile.b / 2 - edge, profile.h / 2 - edge
    if min(y, z) <= 0:
        raise InputError(f"--edge-mm: {edge:g} mm reaches the middle of the section {profile.label}. Make it smaller.")
    return y, z


def read_bars(profile: Profile, edge: float, **groups: str | None) -> Array:
    """y, z and area of each bar. Those of the top and the bottom are spread evenly over the web."""
    bars = np.array(_bars(profile, edge, groups), dtype=float)
    _require_room(bars, edge)
    bars[:, 2] = [bar_area(diameter) for diameter in bars[:, 2]]
    return bars


def _bars(profile: Profile, edge: float, groups: dict[str, str | None]) -> list[Bar]:
    allowed = ("ring",) if profile.round else ("top", "bottom", "sides")
    flags = ", ".join(f"--{name}" for name in allowed)
    diameters: dict[str, list[int]] = {name: [] for name in groups}
    for name, text in groups.items():
        if text is None:
            continue
        with blaming(f"--{name}"):
            if name not in allowed:
                raise InputError(f"it does not suit the section {profile.label}. Give the bars with {flags}.")
            diameters[name] = [diameter for count, diameter in parse_bars(text) for _ in range(count)]
    if not any(diameters.values()):
        raise InputError(f"The section has no bars. Give them with {flags}, as 3d20, or use --find steel.")
    y, z = corner(profile, edge)
    if profile.round:
        return _ring(diameters["ring"], y)
    bars: list[Bar] = []
    for row, level in ((diameters["top"], z), (diameters["bottom"], -z)):
        places = np.linspace(-y, y, len(row)) if len(row) != 1 else np.zeros(1)
        bars += [(place, level, diameter) for place, diameter in zip(places, _largest_outside(row), strict=True)]
    column = _largest_outside(diameters["sides"])
    levels = np.linspace(-z, z, len(column) + 2)[1:-1]
    return bars + [(side, level, d) for side in (-y, y) for level, d in zip(levels, column, strict=True)]


def _largest_outside(diameters: list[int]) -> list[int]:
    falling = sorted(diameters, reverse=True)
    return falling[::2] + falling[1::2][::-1]


def _ring(diameters: list[int], radius: float) -> list[Bar]:
    """Evenly spaced from the top, with each diameter spread round the whole circle."""
    turns = sorted((i / diameters.count(d), -d) for d in set(diameters) for i in range(diameters.count(d)))
    step = math.tau / len(turns)
    return [(radius * math.sin(i * step), radius * math.cos(i * step), -d) for i, (_, d) in enumerate(turns)]


def _require_room(bars: Array, edge: float) -> None:
    y, z, diameter = bars.T
    if edge <= diameter.max() / 2:
        raise InputError(
            f"--edge-mm: at {edge:g} mm, bars of {diameter.max():g} mm are not inside the concrete. "
            "Give the distance in mm from the face to the axis of the bars."
        )
    for i in range(1, len(bars)):
        if (np.hypot(y[:i] - y[i], z[:i] - z[i]) < (diameter[:i] + diameter[i]) / 2 - 1e-9).any():
            raise InputError(
                f"Bars of {diameter[i]:g} mm overlap their neighbours. "
                "Use fewer and larger bars, a larger section or a smaller --edge-mm."
            )
