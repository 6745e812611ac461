"""The zones of links that the engineer has pinned, completed from those that the designer would have chosen."""

from collections.abc import Iterable
from itertools import pairwise

from rcdraw_design.choosing.spacing import Zoning
from rcdraw_design.model.frame import Interval
from rcdraw_design.model.pins import LinkPin

END_ZONE = 500.0
"""The usual length of an end zone, under a code that has no critical zones."""


def pinned_zones(pin: LinkPin | None, designed: Zoning, bounds: Interval, usual: float) -> Zoning:
    """An end zone of no given length is the `usual` one, or as long as the pitch between would be too wide.

    Links of one pitch throughout have no end zones.
    """
    if not pin or not (any(pin.pitches) or pin.lengths):
        return designed
    (start, end), middle = bounds, pin.pitches[1] or designed.pitches[1]
    reaches = designed.middle[0] - start, end - designed.middle[1]
    given = pin.lengths or ((0.0, 0.0) if len(set(pin.pitches)) == 1 else None)
    first, last = given or (max(usual, reaches[side] * (designed.pitches[2 * side] < middle)) for side in (0, 1))
    low, high = start + first, end - last
    if low > high:
        low = high = (low + high) / 2
    stretches = zip(pin.pitches, pairwise((start, low, high, end)), strict=True)
    left, between, right = (pitch or _closest(designed, *stretch) for pitch, stretch in stretches)
    return Zoning((left, between, right), (low, high), designed.cost)


def _closest(zones: Zoning, start: float, end: float) -> float:
    low, high = zones.middle
    met = start < low - 1, start < high - 1 and end > low + 1, end > high + 1
    return min((pitch for pitch, meets in zip(zones.pitches, met, strict=True) if meets), default=zones.pitches[1])


def link_room(given: int | None, pinned: Iterable[int | None], usual: int) -> int:
    """The thickest link to leave room for, among members whose links are `pinned` to those diameters or not."""
    return given or max(diameter or usual for diameter in pinned)
