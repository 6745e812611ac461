"""The numbers of the sheets, which a revision must not shuffle."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from rcdraw.output.register import Issued


def carried_over(contents: Sequence[tuple[str, ...]], earlier: Sequence[Issued]) -> list[Issued]:
    """For each sheet, the earlier one that it has most in common with; or a new number, not yet issued."""
    pairs = [
        (-len(shared) / len({*own, *old.contents}), index, old.number, old)
        for index, own in enumerate(contents)
        for old in earlier
        if (shared := set(own) & set(old.contents))
    ]
    found: dict[int, Issued] = {}
    for _, index, _, old in sorted(pairs, key=lambda pair: pair[:3]):
        if index not in found and old not in found.values():
            found[index] = old
    fresh = count(max((old.number for old in earlier), default=0) + 1)
    return [
        replace(found[index], contents=own) if index in found else Issued(next(fresh), "", "", "", own)
        for index, own in enumerate(contents)
    ]
