"""The shortest way to select spans, found by asking the reader of the project what it would make of each."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from rcdraw.project.document import Document
from rcdraw.project.geometry.drafts import Draft
from rcdraw.project.geometry.plan import Node, Plan
from rcdraw.project.geometry.runs import between, runs_of
from rcdraw.project.geometry.structure import floors_of
from rcdraw.project.pending import MARK
from rcdraw.project.schema.geometry import BeamEntry, Geometry
from rcdraw.reading.problems import Problems
from rcdraw_design.errors import InputError

Way = tuple[Node, ...]
LONGEST = 25
"""Spans in one selector, which is a text of limited length."""


def label(way: Way) -> str:
    return "-".join(node.name for node in way)


def stretches(chosen: Sequence[str], every: Sequence[str]) -> list[str]:
    """`first:last` for each run of neighbours."""
    runs: list[list[str]] = [[]]
    for name in every:
        if name in chosen:
            runs[-1].append(name)
        elif runs[-1]:
            runs.append([])
    return [run[0] if len(run) == 1 else f"{run[0]}:{run[-1]}" for run in runs if run]


class Floors:
    def __init__(self, keys: dict[str, Any]) -> None:
        """`keys` describe all the geometry but the beams."""
        bearings = [entry | {"width_cm": str(entry["width_cm"]).lstrip(MARK)} for entry in keys["bearings"]]
        document = Document(Path(), "", {})
        try:
            geometry = Geometry.model_validate(keys | {"bearings": bearings})
        except ValidationError as error:
            first = error.errors()[0]
            fault = f"{'.'.join(map(str, first['loc']))}: {first['msg'].removeprefix('Value error, ')}"
            raise InputError(f"no project can hold it ({fault}) Check the units and the origin of the model.") from None
        self._plan = Plan(geometry, document, Problems())
        floors = floors_of(geometry, self._plan, document, Problems())
        self._floors = {storey.name: floor for storey, floor in floors.items()}

    def lay(self, way: Way, storey: str, carried: bool) -> bool:
        """Adds a span, unless the reader would cut it or take it for another."""
        floor, run = self._floors[storey], between(*way)
        try:
            if floor.spans_on(run) or floor.gaps(run, [], carried) != [way]:
                return False
        except InputError:
            return False
        floor.drafts.append(Draft(floor.storey, way, BeamEntry.model_construct(along=[], carried=carried), ""))
        return True

    def selectors(self, ways: Sequence[Way], storeys: Sequence[str]) -> list[str]:
        """Whole grid lines, or ways from end to end, where those give just these spans in all those storeys."""
        left, selectors = list(ways), []
        for lines in reversed(self._plan.grid):
            whole = []
            for line in lines:
                own = [way for way in left if all(node.point[line.axis] == line.position for node in way)]
                if own and self._gives(line.name, own, storeys):
                    whole.append(line.name)
                    left = [way for way in left if way not in own]
            selectors += stretches(whole, [line.name for line in lines])
        while left:
            chain = [left.pop(0)]
            while len(chain) < LONGEST and (following := next((w for w in left if _continues(chain[-1], w)), None)):
                chain.append(following)
                left.remove(following)
            short, full = label((chain[0][0], chain[-1][1])), label((chain[0][0], *(way[1] for way in chain)))
            selectors.append(short if len(chain) > 1 and self._gives(short, chain, storeys) else full)
        return selectors

    def _gives(self, selector: str, wanted: Sequence[Way], storeys: Sequence[str]) -> bool:
        (run,) = runs_of(BeamEntry.model_construct(along=[selector]), self._plan)
        try:
            return bool(storeys) and all(
                set(floor.gaps(run, [], False)) == {span.nodes for span in floor.spans_on(run)} == set(wanted)
                for floor in map(self._floors.__getitem__, storeys)
            )
        except InputError:
            return False


def _continues(first: Way, second: Way) -> bool:
    (a, b), (c, d) = (np.subtract(way[1].point, way[0].point) for way in (first, second))
    return first[1] == second[0] and abs(math.atan2(a * d - b * c, a * c + b * d)) < 0.01
