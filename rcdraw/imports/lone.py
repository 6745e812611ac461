"""Members to be designed alone, from pieces that have forces but no place or no support."""

from dataclasses import replace

import numpy as np

from rcdraw.imports.entries import Keys, metres, section_keys
from rcdraw.imports.framing.parts import Part, size_fault
from rcdraw.imports.framing.uprights import kind_of
from rcdraw.imports.model import Girder, Model, Piece, Track, leave_out
from rcdraw.imports.naming import clean
from rcdraw.imports.pieces import X, Y, Z
from rcdraw.project.geometry.plan import unique
from rcdraw.project.pending import MARK
from rcdraw.reading.limits import LONGEST, SHORTEST
from rcdraw_design.model.structure import Array, Beam, Member, Upright


def lone_parts(model: Model) -> list[Part]:
    """Each runs from its first station to its last, the faces of its supports if the analysis knew them."""
    parts, taken = [], set[str]()
    for piece in model.pieces():
        assert piece.track is not None
        stations = np.concatenate([rows[:, 0] for rows in piece.track.results.values()])
        length = float(round(np.ptp(stations)))
        member, axes = _member(piece, piece.track, length)
        fault = size_fault(member.profile, member.kind)
        if not SHORTEST <= length <= LONGEST:
            fault = fault or f"its stations do not span from {SHORTEST / 1000:g} to {LONGEST / 1000:g} m"
        if fault:
            leave_out(piece.elements, fault)
            continue
        name = unique(clean(piece.elements[0].name, 36, joined=True) or member.kind, taken)
        track = replace(piece.track, start=-axes[0] * stations.min(), axes=axes)
        parts.append(Part(replace(member, name=name), [replace(piece, track=track)]))
    return parts


def _member(piece: Piece, track: Track, length: float) -> tuple[Member, Array]:
    """At the origin, and the axes of its track there."""
    if isinstance(piece, Girder):
        x = track.axes[0] * [1, 1, 0] / np.hypot(*track.axes[0, :2])
        return Beam("", "", "", (0, 0), (length, 0), 0, piece.profile), track.axes @ np.array([x, np.cross(Z, x), Z]).T
    profile, kind = piece.profile, kind_of(piece.profile)
    if piece.elements[0].kind == "column":
        kind = "column"
    if kind == "wall" and profile.b > profile.h:
        profile, axes = replace(profile, b=profile.h, h=profile.b), np.array([Z, Y, -X])
    else:
        axes = np.array([Z, X, Y])
    return Upright("", "", "", (0, 0), 0, length, profile, kind=kind), axes


def lone_keys(parts: list[Part], model: Model) -> Keys:
    members = {}
    for part in parts:
        member = part.member
        unsure = model.unsure_kinds and member.kind != "wall"
        kind = f"{MARK} {member.kind}" if unsure else member.kind
        members[member.name] = {"kind": kind, **section_keys(member.profile), "length_m": metres(member.length)}
    return {"lone": members}
