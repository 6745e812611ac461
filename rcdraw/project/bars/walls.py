"""The pins of a wall. Storeys of one section share their edges and their mesh, so their pins must agree."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Any

from rcdraw.project.bars.given import Given, one_kind
from rcdraw_design.columns.layout import same_section
from rcdraw_design.model.frame import Stack
from rcdraw_design.model.pins import WallPins
from rcdraw_design.model.structure import Profile

SHARED = ("edge_cm", "per_side", "tied_every", "link_room_mm")
LEAST_WEB = 200.0
CLOSEST_MESH = 50.0


def read_walls(stack: Stack, givens: Sequence[Given], cover: float) -> dict[str, WallPins]:
    count = len(givens)
    runs = [sum(not same_section(stack, i - 1, i) for i in range(1, index + 1)) for index in range(count)]
    for _, group in groupby(range(count), runs.__getitem__):
        indices = list(group)
        _check_run([givens[index] for index in indices], stack.members[indices[0]].profile, cover)
    return {upright.name: _wall(given) for upright, given in zip(stack.members, givens, strict=True)}


def _wall(given: Given) -> WallPins:
    kind, hoops, horizontal = one_kind(given, "hoops"), given["hoops"] or [None], given["horizontal"]
    if len(hoops) > 2 or (kind and kind[1]):
        given.refuse("hoops", "give one value, or two: for the foot and above it. The ties are set by tied_every.")
    lower, upper = ((zone and zone.pitch) or None for zone in (hoops[0], hoops[-1]))
    if given["inclined_deg"] and not given["inclined"]:
        given.refuse("inclined_deg", "there are no bars to give this slope to. Add inclined, or remove this key.")
    room, thickest = given["link_room_mm"], max(kind[0] if kind else 0, horizontal.diameter if horizontal else 0)
    if room and thickest > room:
        given.refuse("link_room_mm", f"this leaves no room for bars of {thickest} mm. Raise or remove it.")
    return WallPins(
        edges=tuple(given["edges"] or ()),
        edge_length=given["edge_cm"] and round(10 * given["edge_cm"], 3),
        per_side=given["per_side"],
        every=given["tied_every"],
        web=tuple((mesh.diameter, mesh.pitch) for mesh in given["web"] or ()),
        horizontal=horizontal and (horizontal.diameter, horizontal.pitch),
        hoop=kind[0] if kind else None,
        pitches=(lower, upper),
        inclined=given["inclined"],
        angle=given["inclined_deg"] and math.radians(given["inclined_deg"]),
    )


def _check_run(givens: Sequence[Given], profile: Profile, cover: float) -> None:
    shared: dict[str, Any] = {}
    for key in SHARED:
        for given in (given for given in givens if given[key]):
            if shared.setdefault(key, given[key]) != given[key]:
                given.refuse(key, "storeys of one section share their edges. Give them all the same value.")
    edges = [(given, bars) for given in givens for bars in given["edges"] or ()]
    length = 10 * shared.get("edge_cm", 0.04 * profile.h)
    for given in (given for given in givens if given["edge_cm"]):
        if not 2 * cover + 100 <= length <= (profile.h - LEAST_WEB) / 2:
            given.refuse("edge_cm", f"two such edges do not suit a wall {profile.h / 10:g} cm long. Correct it.")
    places = 2 * sum(shared["per_side"]) - 4 if "per_side" in shared else math.inf
    for given, (count, diameter) in edges:
        if count < 4 or count % 2:
            given.refuse("edges", "an edge needs four bars or more, the same on both faces. Correct the count.")
        elif count > places:
            given.refuse("edges", f"per_side has places for {places} bars only. Correct it, or remove it.")
        elif count * diameter > 2 * (length + profile.b - 4 * cover):
            given.refuse("edges", "so many bars do not fit side by side in the edge. Use fewer, or a longer edge.")
    for (_, lower), (given, upper) in pairwise(edges):
        if upper[0] > lower[0] or upper[1] > lower[1]:
            given.refuse("edges", "an edge cannot have more or thicker bars than lower down. Correct one of the two.")
    meshes = [(given, mesh.pitch) for given in givens for mesh in given["web"] or ()]
    for given, pitch in meshes:
        if pitch < CLOSEST_MESH:
            given.refuse(
                "web", f"the bars of a web are lapped side by side. Space them {CLOSEST_MESH / 10:g} cm or more."
            )
    for (_, lower), (given, upper) in pairwise(meshes):
        if upper != lower and (upper != 2 * lower or lower != meshes[0][1]):
            given.refuse("web", "the pitch of a web stays the same, or doubles once on the way up. Correct it.")
