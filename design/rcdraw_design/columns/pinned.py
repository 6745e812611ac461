"""The patterns that agree with what the engineer has pinned in a column."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from rcdraw_design.choosing.spacing import packed, spread
from rcdraw_design.codes import Edition
from rcdraw_design.columns.passage import Entry
from rcdraw_design.columns.pattern import CLOSEST, Pattern, is_allowed, patterns
from rcdraw_design.model.pins import Plan
from rcdraw_design.model.structure import Profile

TIGHTEST = 45.0
"""Between side bars that make way for the beams."""
LANE = 24.0
"""From the axis of a beam's bar to that of a side bar."""
LANE_INSET = 4.0
LANE_COUNTS = (2, 3, 4, 5)


def with_legs(pattern: Pattern, legs: tuple[int, int] | None) -> Pattern:
    """With ties on so many bars of each side; on all of them if no number is given."""
    plain = [replace(pattern, every=every, ties=None) for every in (1, 2)]
    if legs is None or pattern.profile.round:
        return plain[0]
    uneven = replace(plain[0], ties=(legs[0] - 2, legs[1] - 2))
    return next((option for option in plain if legs_of(option) == legs), uneven)


def legs_of(pattern: Pattern) -> tuple[int, int]:
    return len(pattern.tied(0)) + 2, len(pattern.tied(1)) + 2


def pinned_patterns(code: Edition, profile: Profile, link: int, plan: Plan) -> list[Pattern]:
    """Those that the code allows; failing any, the one whose bars are most evenly spaced."""
    plain = Pattern(profile, code.basis.cover, link, (plan.count or 0, 0))
    if profile.round:
        return [plain] if plan.count else patterns(code, profile, link)
    if plan.per_side:
        shapes = [plan.per_side]
    elif plan.count:
        shapes = [(along_y, plan.count // 2 + 2 - along_y) for along_y in range(2, plan.count // 2 + 1)]
    else:
        shapes = [*dict.fromkeys(pattern.counts for pattern in patterns(code, profile, link)), plan.legs or (2, 2)]
    found = []
    for counts in (counts for counts in shapes if all(np.greater_equal(counts, plan.legs or 2))):
        pattern = with_legs(replace(plain, counts=counts, rows=plan.rows), plan.legs)
        sparse = replace(pattern, every=2)
        found += [pattern, *[sparse] * (not plan.legs and max(counts) > 2 and is_allowed(code, sparse))]
    evenest = max(found, key=lambda pattern: min(pattern.half / np.subtract(pattern.counts, 1)))
    return [pattern for pattern in found if is_allowed(code, pattern)] or [evenest]


def making_way(pattern: Pattern, beams: Sequence[Entry]) -> list[Pattern]:
    """The pattern with its side bars between evenly spaced bars of the beams, for each number of these.

    A pinned pattern may be far denser than one that the designer would choose, and then only this lets the beams pass.
    """
    found = []
    for count in LANE_COUNTS * (not pattern.profile.round):
        moved = pattern
        for axis in (0, 1):
            square = [beam for beam in beams if abs(beam.across[axis]) > 0.999]
            ends = ((b.bounds[0] + LANE_INSET, b.bounds[1] - LANE_INSET, b.across[axis]) for b in square)
            lanes = np.array([sense * np.linspace(low, high, count) for low, high, sense in ends]).ravel()
            reach, row = np.floor(pattern.corner(axis) - CLOSEST), pattern.row(axis)
            grid = np.arange(-reach, reach + 1)
            free = grid[(np.abs(grid[:, None] - lanes) >= LANE).all(axis=1)]
            if 0 < len(row) <= len(packed(free, TIGHTEST)):
                moved = moved.with_row(axis, spread(free, row, TIGHTEST))
        found.append(moved)
    return list(dict.fromkeys(found))


def in_line_with(pattern: Pattern, others: Iterable[Pattern]) -> list[Pattern]:
    """The pattern with its side bars moved to places that the fuller patterns of other storeys have."""
    found = []
    for other in others:
        if not pattern.profile.round and all(np.greater_equal(other.counts, pattern.counts)):
            moved = pattern
            for axis, count in enumerate(pattern.counts):
                middle = (other.counts[axis] - 1) / 2
                steps = np.linspace(-middle, middle, count)[1:-1]
                # Ties between two places go outwards, so that the row stays symmetric.
                kept = np.floor(middle + 1.0001 * steps + 0.5).astype(int) - 1
                moved = moved.with_row(axis, other.row(axis)[kept])
            found.append(other if other.counts == pattern.counts and legs_of(other) == legs_of(pattern) else moved)
    return found
