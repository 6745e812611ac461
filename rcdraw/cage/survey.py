"""Measures the bars of a beam line or a stack for the checker. Nothing is taken from how they were chosen."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rcdraw.cage.model import LINKS, Bars, Role
from rcdraw.cage.shape import Shape
from rcdraw_design.model.frame import Assembly, Line
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Bend, Core, Hook, Lap, Links, LinkSet, MainBar, Placed
from rcdraw_design.model.structure import Array

CRANK = 30.0
"""A bend of more degrees than this begins a hook."""
TOUCHING = 5.0
PIN_GAP = 8.0
WHOLE_LEG = 0.85
"""A leg counts when its link reaches across this part of the hoop, as the short sides of an inner hoop do not."""
SET_REACH = 2.6
"""A link within this many diameters of a hoop belongs to its set."""


@dataclass(frozen=True, eq=False)
class Link:
    """A hoop or a tie in the coordinates of its host."""

    role: Role
    shape: Shape
    axes: Array
    origin: Array

    @cached_property
    def points(self) -> Array:
        return self.shape.points @ self.axes + self.origin

    @cached_property
    def size(self) -> Array:
        """Along y and z, to its axis."""
        return np.full(2, 2 * max(self.shape.radii)) if self.shape.ring else np.ptp(self.points[:, 1:], axis=0)

    @cached_property
    def enclosed(self) -> float:
        return float(self.size.prod() * self.shape.closed)


Groups = tuple[tuple[tuple[Role, Shape, int], ...], bytes, bytes]
"""The role, the shape and the count of each group; then all their axes, and all their origins."""


def survey(host: Assembly, bars: Sequence[Bars]) -> Placed:
    """Hosts with the same bars, such as the beam lines of like floors, are measured once."""
    level = float(round(host.spans[0].beam.top)) if isinstance(host, Line) else 0.0
    main, links = (_local(host, [g for g in bars if g.role in roles], level) for roles in (("main", "pin"), LINKS))
    return _raised(_survey(main, links, True), level) if isinstance(host, Line) else _survey(main, links, False)


def survey_links(host: Assembly, bars: Sequence[Bars]) -> Links:
    return _links(_local(host, [group for group in bars if group.role in LINKS]))


def _local(host: Assembly, bars: Sequence[Bars], level: float = 0.0) -> Groups:
    """In the coordinates of the host, rounded just enough to be equal wherever it stands."""
    axes = np.array([group.axes for group in bars]).reshape(-1, 3) @ host.axes.T
    origins = host.local(np.concatenate([np.zeros((0, 3)), *(group.origins for group in bars)])) - (0.0, 0.0, level)
    kinds = tuple((group.role, group.shape, group.count) for group in bars)
    return kinds, (axes.round(12) + 0.0).tobytes(), (origins.round(6) + 0.0).tobytes()


def _groups(groups: Groups) -> Iterator[Bars]:
    kinds, axes, origins = (
        groups[0],
        np.frombuffer(groups[1]).reshape(-1, 3, 3),
        np.frombuffer(groups[2]).reshape(-1, 3),
    )
    ends = itertools.accumulate(count for *_, count in kinds)
    for (role, shape, count), own, end in zip(kinds, axes, ends, strict=True):
        yield Bars("", role, shape, own, origins[end - count : end])


@lru_cache(maxsize=256)
def _survey(main: Groups, links: Groups, in_beam: bool) -> Placed:
    return Placed(*_main(main, in_beam), _links(links))


@lru_cache(maxsize=256)
def _main(groups: Groups, in_beam: bool) -> tuple[tuple[MainBar, ...], tuple[Lap, ...]]:
    """They are measured before the links are laid, and again with them."""
    bars = list(_groups(groups))
    rows = [(*pin[0], *pin[-1], g.shape.diameter) for g in bars if g.role == "pin" for pin in g.points.tolist()]
    pins = np.reshape(rows, (-1, 7))
    main = tuple(bar for group in bars if group.role == "main" for bar in _main_bars(group, pins))
    return main, _laps(main, in_beam)


@lru_cache(maxsize=512)
def _raised(placed: Placed, level: float) -> Placed:
    return placed.raised(level)


def _main_bars(group: Bars, pins: Array) -> list[MainBar]:
    """`pins` has a row for each: its two ends and its diameter."""
    shape, axes = group.shape, group.axes
    sides, path = shape.sides @ axes, shape.points @ axes
    cuts = [0, *(index + 1 for index, bend in enumerate(shape.bends) if abs(bend) > CRANK), len(sides)]
    first, after = max(itertools.pairwise(cuts), key=lambda part: np.ptp(sides[part[0] : part[1], :, 0]))
    run = sides[first:after].reshape(-1, 3)
    start, end = (int(np.linalg.norm(path - point, axis=1).argmin()) for point in run[[0, -1]])
    ends = [(path[start::-1], range(first - 1, -1, -1)), (path[end:], range(after - 1, len(shape.bends)))]
    if run[0, 0] > run[-1, 0]:
        run, ends = run[::-1], ends[::-1]
    mandrel, centres, bars = min(shape.mandrels, default=np.inf), shape.centres @ axes, []
    for origin in group.origins:
        before, beyond = (
            _hook(shape, tail + origin, bends, centres + origin, pins) if bends else None for tail, bends in ends
        )
        bars.append(MainBar(shape.diameter, run + origin, (before, beyond), mandrel))
    return bars


def _hook(shape: Shape, path: Array, indices: range, centres: Array, pins: Array) -> Hook:
    bends, travelled = [], 0.0
    lengths = np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1))])
    for index in indices:
        end = travelled + shape.radii[index] * np.radians(abs(shape.bends[index]))
        curve = path[(lengths > travelled - 1) & (lengths < end + 1)]
        pinned = len(pins) > 0 and _is_pinned(curve, centres[index], shape.radii[index], shape.diameter, pins)
        bends.append(Bend(travelled, float(end), shape.mandrels[index], pinned))
        travelled = end + shape.straights[index + (indices.step > 0)]
    return Hook(path, tuple(bends))


def _is_pinned(curve: Array, centre: Array, radius: float, diameter: int, pins: Array) -> bool:
    steps, sizes = pins[:, 3:6] - pins[:, :3], pins[:, 6]
    offsets = np.vstack([centre, curve])[:, None] - pins[:, :3]
    shares = ((offsets * steps).sum(axis=-1) / (steps**2).sum(axis=-1)).clip(0, 1)
    distances = np.linalg.norm(offsets - shares[..., None] * steps, axis=-1)
    touching = distances[1:].min(axis=0) <= (sizes + diameter) / 2 + PIN_GAP
    return bool(((sizes >= diameter) & (distances[0] < radius) & touching).any())


def _laps(bars: Sequence[MainBar], touching: bool) -> tuple[Lap, ...]:
    """Straight ends that overlap side by side, nearest first. In a beam they touch; in an upright, lie within 4φ."""
    if not bars:
        return ()
    starts, ends = np.array([bar.run[0] for bar in bars]), np.array([bar.run[-1] for bar in bars])
    sizes, plain = (
        np.array([bar.diameter for bar in bars]),
        np.array([[hook is None for hook in bar.hooks] for bar in bars]),
    )
    gaps = np.linalg.norm(ends[:, None, 1:] - starts[:, 1:], axis=-1) - (sizes[:, None] + sizes) / 2
    staggered = (
        (starts[:, None, 0] < starts[:, 0]) & (starts[:, 0] < ends[:, None, 0]) & (ends[:, None, 0] < ends[:, 0])
    )
    close = gaps <= (TOUCHING if touching else 4 * np.minimum(sizes[:, None], sizes))
    pairs = np.argwhere(staggered & close & plain[:, None, 1] & plain[:, 0]).tolist()
    laps, ended, begun = [], set(), set()
    for first, second in sorted(pairs, key=lambda pair: gaps[pair[0], pair[1]]):
        if first not in ended and second not in begun:
            ended.add(first)
            begun.add(second)
            laps.append(Lap(first, second, starts[second, 0], ends[first, 0], max(gaps[first, second], 0.0)))
    return tuple(laps)


@lru_cache(maxsize=256)
def _links(groups: Groups) -> Links:
    found: list[tuple[float, Link]] = []
    for group in (group for group in _groups(groups) if group.role in LINKS and len(group.shape.bends) >= 2):
        turn = tuple((group.axes.round(9) + 0.0).ravel().tolist())
        origins = group.origins.round(3)
        levels = origins[:, 0] + group.shape.closed * group.axes[2, 0] * group.shape.diameter / 2
        places = [(y, z) for y, z in origins[:, 1:].tolist()]
        links = {place: _link(group.role, group.shape, turn, *place) for place in set(places)}
        found += [(round(x, 2), links[place]) for x, place in zip(levels.tolist(), places, strict=True)]
    found.sort(key=lambda entry: entry[0])
    x, areas = [x for x, _ in found], [link.enclosed for _, link in found]
    reach = SET_REACH * np.array([link.shape.diameter for _, link in found])
    near = np.searchsorted(x, [x - reach, x + reach]).T.tolist()
    hoops = [i for i, (low, high) in enumerate(near) if areas[i] > 0 and areas[i] > 0.9 * max(areas[low:high])]
    sets = {index: [found[index][1]] for index in hoops}
    for index, (low, high) in enumerate(near):
        if index not in sets and (owners := [(abs(x[i] - x[index]), i) for i in range(low, high) if i in sets]):
            sets[min(owners)[1]].append(found[index][1])
    return Links(np.array(x)[hoops], [link_set(tuple(links)) for links in sets.values()])


@lru_cache(maxsize=8192)
def _link(role: Role, shape: Shape, axes: tuple[float, ...], y: float, z: float) -> Link:
    return Link(role, shape, np.reshape(axes, (3, 3)), np.array([0.0, y, z]))


@lru_cache(maxsize=8192)
def link_set(links: tuple[Link, ...]) -> LinkSet:
    """The first of `links` is the hoop."""
    hoop, legs, grips = links[0], np.zeros(2), []
    for link in links:
        shape = link.shape
        steps = np.diff(shape.sides[1:-1] @ link.axes, axis=1)[:, 0, 1:]
        cosines = np.full((1, 2), 2.0) if shape.ring else np.abs(steps) / np.linalg.norm(steps, axis=1, keepdims=True)
        crossing = (cosines > 0.7) & (link.size >= WHOLE_LEG * hoop.size)
        legs += bar_area(shape.diameter) * np.where(crossing, cosines, 0.0).sum(axis=0)
        grips.append(np.column_stack([(shape.centres @ link.axes + link.origin)[:, 1:], np.array(shape.mandrels) / 2]))
    b, h, legs_y, legs_z = np.concatenate([hoop.size, legs]).round(3).tolist()
    return LinkSet(
        core=Core(b, h, legs_y, legs_z, hoop.shape.ring),
        centre=grips[0][1, :2] if hoop.shape.ring else grips[0][:4, :2].mean(axis=0),
        diameter=min(link.shape.diameter for link in links),
        grips=np.vstack(grips),
        corners=0 if hoop.shape.ring else 4,
        hook_angle=min(abs(link.shape.bends[end]) for link in links for end in (0, -1)),
        hook_tail=min(link.shape.straights[end] / link.shape.diameter for link in links for end in (0, -1)),
        mandrel=min(min(link.shape.mandrels) / link.shape.diameter for link in links),
    )
