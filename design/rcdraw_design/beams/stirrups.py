"""The size of the stirrups round the bars of each span."""

from collections.abc import Sequence
from itertools import pairwise

from rcdraw_design.beams.demand import BOTTOM, TOP
from rcdraw_design.beams.fill import inner_lanes
from rcdraw_design.beams.layout import SLACK, Piece, Stirrup
from rcdraw_design.beams.need import Need
from rcdraw_design.checking.checks import next_size
from rcdraw_design.choosing.spacing import corner_pitch, seat
from rcdraw_design.model.frame import Interval

PLAY = 5.0
"""How far a side may stand off its bars, so that a stirrup has a round size and shares its mark with others."""
STEPS = (10.0, 5.0)


def stirrups(need: Need, pieces: Sequence[Piece], link: int, bar: int) -> tuple[Stirrup, ...]:
    """With room for `link` and `bar`, and with inner hoops on the bars that run all through the span."""
    inset, edge, found = seat(link, bar), need.code.basis.cover + link, []
    for span, legs in zip(need.demands[0].line.spans, need.legs, strict=True):
        (start, end), beam, half = span.faces, span.beam, span.beam.profile.b / 2 - edge
        own = [p for p in pieces if p.start < end - SLACK and p.end > start + SLACK] or pieces
        through = [{p.y for p in own if p.face == face and p.start <= start and p.end >= end} for face in (0, 1)]
        lanes, levels = sorted({p.y for p in own}), sorted({p.z for p in own})
        shared, upper = (sorted({lanes[0], lanes[-1]} | ys) for ys in (through[BOTTOM] & through[TOP], through[TOP]))
        inner = max(inner_lanes(shared, legs), inner_lanes(upper, legs), key=len)
        # A corner that moves off its bar brings the tails of the hooks nearer to the next one.
        closest = min((b - a for row in (lanes, levels) for a, b in pairwise(row)), default=0.0)
        play = min(max(closest - corner_pitch(link, bar), 1.0), PLAY)
        across = _rounded((lanes[0] - inset, lanes[-1] + inset), (span.offset - half, span.offset + half), link, play)
        up = _rounded((levels[0] - inset, levels[-1] + inset), (beam.bottom + edge, beam.top - edge), link, play)
        pairs = zip(inner[::2], inner[1::2], strict=False)
        found.append(Stirrup(across, up, tuple(_rounded((a - inset, b + inset), across, link, play) for a, b in pairs)))
    return tuple(found)


def _rounded(inside: Interval, limits: Interval, link: int, play: float) -> Interval:
    low, high = inside
    size, rooms = high - low + 2 * link, [min(max(room, 0.0), play) for room in (low - limits[0], limits[1] - high)]
    for step in STEPS:
        if 0 < (growth := next_size(size, step) - size) <= sum(rooms) + 1e-6:
            return low - growth * rooms[0] / sum(rooms), high + growth * rooms[1] / sum(rooms)
    return inside
