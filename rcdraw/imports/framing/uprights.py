"""From vertical pieces to stacks of columns and walls, one member to a storey."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
import shapely

from rcdraw.imports.framing.levels import Levels, commonest
from rcdraw.imports.framing.parts import WALL_RATIO, Part, chains, rises, size_fault, whole
from rcdraw.imports.model import Girder, Post, Prop, leave_out
from rcdraw.reading.limits import STOREY_HEIGHTS
from rcdraw_design.model.structure import Kind, Profile, Upright
from rcdraw_design.topology.plan import GRAZE, footprint
from rcdraw_design.topology.seats import DROP

TURNED = math.radians(0.5)
Shaft = list[Post]
"""Equal pieces on one another."""


@dataclass(eq=False)
class Pile:
    """A stack, lowest first."""

    parts: list[Part] = field(default_factory=list)

    @property
    def uprights(self) -> list[Upright]:
        return [part.member for part in self.parts if isinstance(part.member, Upright)]


def shafts_of(posts: Sequence[Post]) -> list[Shaft]:
    def alike(a: Post, b: Post) -> bool:
        same = _posed(a.profile, a.angle, b.angle) == b.profile and math.dist(a.centre, b.centre) < 10
        return same and (a.profile.round or abs(math.remainder(a.angle - b.angle, math.pi / 2)) < TURNED)

    return chains(posts, np.array([[(*post.centre, z) for z in (post.bottom, post.top)] for post in posts]), alike)


def extent(shaft: Shaft) -> tuple[float, float]:
    return min(post.bottom for post in shaft), max(post.top for post in shaft)


def _posed(profile: Profile, angle: float, wanted: float) -> Profile:
    """The same section, described at another angle that differs by right angles."""
    return replace(profile, b=profile.h, h=profile.b) if round((wanted - angle) / (math.pi / 2)) % 2 else profile


def _plan(post: Post) -> shapely.Polygon:
    return shapely.Polygon(Upright("", "", "", post.centre, 0, 0, post.profile, post.angle).footprint)


def prop_of(post: Post, bottom: float, top: float) -> Prop:
    return Prop([(x, y) for x, y in _plan(post).exterior.coords[:-1]], bottom, top, built_in=True)


def _web(girder: Girder) -> shapely.Geometry:
    return shapely.LineString([girder.start, girder.end]).buffer(girder.profile.b / 2, cap_style="square")


def base_level(shafts: Sequence[Shaft], girders: Sequence[Girder]) -> float:
    """Where most of the uprights start that stand on no other member."""
    bottoms, tops = np.array([extent(shaft) for shaft in shafts]).T
    aloft = [girder for girder in girders if girder.top > bottoms.min() + DROP]
    plans = [_plan(shaft[0]) for shaft in shafts]
    above, below = shapely.STRtree([*plans, *map(_web, aloft)]).query(plans, "intersects")
    gaps = np.abs(bottoms[above] - np.append(tops, [girder.top for girder in aloft])[below])
    standing = above[
        (above != below)
        & (gaps <= 2 * DROP)
        & ((below >= len(shafts)) | (bottoms[below % len(shafts)] < bottoms[above]))
    ]
    # Uprights of about a metre all seem to stand on the beams that they carry.
    return commonest(np.delete(bottoms, standing).tolist() or [bottoms.min()])


def storey_key(level: float) -> str:
    return f"{level:.0f}"


class Erector:
    """Puts up the uprights storey by storey. What cannot be imported joins the props."""

    def __init__(self, levels: Levels, base: float, girders: Sequence[Girder], props: list[Prop]) -> None:
        self._levels, self._base, self._girders, self._props = levels, base, girders, props
        self.piles: list[Pile] = []
        self.moved = 0.0
        """The most by which an end was moved to a floor."""

    def erect(self, shafts: Sequence[Shaft]) -> None:
        storeys: dict[tuple[float, float], list[list[Post]]] = {}
        for shaft in shafts:
            for bounds, posts in self._lifts(shaft):
                storeys.setdefault(bounds, []).append(posts)
        for (bottom, top), lifts in sorted(storeys.items()):
            below = [pile for pile in self.piles if pile.uprights[-1].top == bottom]
            tree = shapely.STRtree([shapely.Polygon(pile.uprights[-1].footprint).buffer(-GRAZE / 2) for pile in below])
            for posts, fault in zip(lifts, self._clashes(lifts, bottom, top), strict=True):
                under = [below[index] for index in sorted(tree.query(_plan(posts[0]), "intersects"))]
                if fault := fault or self._stand(posts, bottom, top, under):
                    leave_out((element for post in posts for element in post.elements), fault)
                    self._props.append(prop_of(posts[0], bottom, top))

    def _lifts(self, shaft: Shaft) -> Iterator[tuple[tuple[float, float], list[Post]]]:
        low, high = extent(shaft)
        foot = self._base if low <= self._base + DROP else self._levels.near(low)
        head = self._levels.near(high)
        cuts = (
            []
            if foot is None
            else [foot, *(z for z in self._levels.rising if foot < z <= (high if head is None else head))]
        )
        for post in shaft:
            if post.bottom < self._base - DROP or post.top <= self._base + DROP:
                leave_out(post.elements, "it lies below the level at which most uprights are founded")
        if len(cuts) < 2:
            reason = "it starts between floors, with no support" if foot is None else "it is lower than a storey"
            leave_out((element for post in shaft for element in post.elements), reason)
            self._props.append(prop_of(shaft[0], low, high))
            return
        self.moved = max(
            self.moved, abs(cuts[0] - max(low, self._base - DROP)), abs(cuts[-1] - high) * (head is not None)
        )
        for bottom, top in pairwise(cuts):
            shared = [min(post.top, top) - max(post.bottom, bottom) for post in shaft]
            least = [min(DROP, (post.top - post.bottom) / 2 - 1, max(shared) - 1) for post in shaft]
            yield (bottom, top), [post for post, own, limit in zip(shaft, shared, least, strict=True) if own > limit]

    def _clashes(self, lifts: Sequence[list[Post]], bottom: float, top: float) -> list[str]:
        """For each lift of a storey, what it runs into."""
        posts = [lift[0] for lift in lifts]
        middle = (bottom + top) / 2
        others = [prop for prop in self._props if prop.built_in and prop.measured and prop.bottom < middle < prop.top]
        plans = [*map(_plan, posts), *(shapely.Polygon(prop.outline) for prop in others)]
        walled = [post.walled or kind_of(post.profile) == "wall" for post in posts] + [True] * len(others)
        faults = [""] * len(posts)
        for i, j in shapely.STRtree(plans).query(plans[: len(posts)], "dwithin", 10).T.tolist():
            if i != j and walled[i] and (walled[j] or not faults[i]):
                other = "another wall: flanged walls and cores" if walled[j] else "a column: walls with thickened ends"
                faults[i] = f"it joins {other} are not designed"
            elif j < i and not walled[i] and not walled[j] and plans[i].intersection(plans[j]).area > 100:
                faults[i] = "it overlaps another column"
        return faults

    def _stand(self, posts: list[Post], bottom: float, top: float, under: Sequence[Pile]) -> str:
        """Returns why it cannot."""
        post = posts[0]
        if top - bottom > STOREY_HEIGHTS[1]:
            return f"it is more than {STOREY_HEIGHTS[1] / 1000:g} m high between floors"
        pile = under[0] if under else Pile()
        kind = pile.uprights[0].kind if under else kind_of(post.profile)
        angle = pile.uprights[0].angle if under else _angle(post, kind)
        profile = _posed(post.profile, post.angle, angle)
        name = f"{kind} {len(self.piles)}" if not under else pile.uprights[0].stack
        upright = Upright(
            f"{name} to {top:.0f}", storey_key(top), name, whole(post.centre), bottom, top, profile, angle, kind
        )
        if fault := size_fault(profile, kind):
            return fault
        if under:
            turned = not profile.round and abs(math.remainder(post.angle - angle, math.pi / 2)) > TURNED
            askew = kind == "wall" and profile.h <= WALL_RATIO * profile.b
            last = pile.uprights[-1]
            inside = shapely.Polygon(footprint(last)).contains(shapely.Point(upright.centre))
            if turned or askew or not inside or last.top != bottom:
                return f"it stands on a {kind} that it does not continue"
        elif bottom > self._base and not self._is_planted(post, bottom):
            resting = (
                p
                for p in self._props
                if abs(p.top - bottom) <= DROP and shapely.Polygon(p.outline).intersects(_plan(post))
            )
            return "it stands on something that is left out" if any(resting) else "it has no support"
        elif bottom > self._base and kind == "wall":
            return "it is a wall that stands on a beam"
        pile.parts.append(Part(upright, [*posts]))
        self.piles += [pile] * (not under)
        return ""

    def _is_planted(self, post: Post, level: float) -> bool:
        centre = shapely.Point(post.centre)
        return any(abs(girder.top - level) <= DROP and _web(girder).contains(centre) for girder in self._girders)


def kind_of(profile: Profile) -> Kind:
    return "wall" if max(profile.b, profile.h) > WALL_RATIO * min(profile.b, profile.h) else "column"


def _angle(post: Post, kind: Kind) -> float:
    """A column is turned by 45° at most. A wall runs towards rising x or y."""
    degrees = 0.0 if post.profile.round else math.degrees(post.angle)
    square = math.remainder(degrees, 90)
    least = 0.0 if abs(square) < (0.05 if kind == "column" else 0.005) else square
    if kind == "column":
        return math.radians(round(least, 2))
    along = math.radians(degrees - square + least + 90 * (post.profile.h > post.profile.b))
    sense = 1 if rises((0, 0), (math.cos(along), math.sin(along))) else -1
    return math.atan2(-sense * round(math.cos(along), 12), sense * round(math.sin(along), 12))
