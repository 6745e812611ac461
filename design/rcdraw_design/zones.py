"""The zones of links that the engineer has pinned, completed from those that the designer would have chosen."""

from collections.abc import Iterable

from rcdraw_design.checks import next_size
from rcdraw_design.frame import Interval
from rcdraw_design.pins import LinkPin
from rcdraw_design.spacing import Zoning

LENGTH_STEP = 10.0


def end_lengths(zones: Zoning, bounds: Interval) -> Interval:
    """Of the end zones, as a drawing gives them."""
    first, last = (max(length - 1e-3, 0.0) for length in (zones.middle[0] - bounds[0], bounds[1] - zones.middle[1]))
    return next_size(first, LENGTH_STEP), next_size(last, LENGTH_STEP)


def pinned_zones(pin: LinkPin | None, designed: Zoning, bounds: Interval, usual: Interval) -> Zoning:
    """An end zone of no given length is the `usual` one, or as long as the pitch between would be too wide."""
    (start, end), pitches, lengths = bounds, list(designed.pitches), end_lengths(designed, bounds)
    if pin and (any(pin.pitches) or pin.lengths):
        middle = pin.pitches[1] or pitches[1]
        first, last = (max(usual[side], lengths[side] * (pitches[2 * side] < middle)) for side in (0, 1))
        lengths = pin.lengths or (next_size(first, LENGTH_STEP), next_size(last, LENGTH_STEP))
        edges = start, start + lengths[0], end - lengths[1], end
        pitches = [pitch or _closest(designed, edges[zone], edges[zone + 1]) for zone, pitch in enumerate(pin.pitches)]
    low, high = start + lengths[0], end - lengths[1]
    if low > high:
        low = high = (low + high) / 2
    return Zoning((pitches[0], pitches[1], pitches[2]), (low, high), designed.count)


def _closest(zones: Zoning, start: float, end: float) -> float:
    low, high = zones.middle
    met = start < low - 1, start < high - LENGTH_STEP and end > low + LENGTH_STEP, end > high + 1
    return min((pitch for pitch, meets in zip(zones.pitches, met, strict=True) if meets), default=zones.pitches[1])


def link_room(given: int | None, pinned: Iterable[int | None], usual: int) -> int:
    """The thickest link to leave room for, among members whose links are `pinned` to those diameters or not."""
    return given or max(diameter or usual for diameter in pinned)
