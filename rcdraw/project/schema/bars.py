"""The keys of `[bars.NAME]`: the engineer's own bars, in the notation of a drawing."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import AfterValidator, Field, PlainValidator

from rcdraw.project.schema.fields import Diameter, Keyed, Number, Some, Table, parsed_by, within
from rcdraw.text.notation import Stirrups, parse_bars, parse_links, parse_stirrups
from rcdraw_design.errors import InputError
from rcdraw_design.model.pins import Bars

AUTO, NONE = "auto", "none"


def _or(word: str, meaning: object, parse: Callable[[str], object]) -> Callable[[Any], object]:
    return parsed_by(lambda text: meaning if text.lower() == word else parse(text))


def _equal(text: str) -> tuple[int, int]:
    groups = parse_bars(text)
    if len({diameter for _, diameter in groups}) > 1:
        raise InputError(f"{text!r} mixes diameters, which only the faces of a beam may do. Write one, as 8d16.")
    return sum(count for count, _ in groups), groups[0][1]


def _mesh(text: str) -> Stirrups:
    if (mesh := parse_stirrups(text)).legs:
        raise InputError(f"{text!r} has legs, which the bars of a web have not. Write it as d10/20.")
    return mesh


def _whole(value: float) -> int:
    if value != int(value):
        raise ValueError(f"{value:g} is not a whole number. Correct it.")
    return int(value)


def _one_or_three(values: list[Any]) -> list[Any]:
    if len(values) not in (1, 3):
        raise ValueError(f"this has {len(values)} values. Give one, or three: for one end, the middle and the other.")
    return values


Equal = Annotated[tuple[int, int], PlainValidator(parsed_by(_equal))]
Mesh = Annotated[Stirrups, PlainValidator(parsed_by(_mesh))]
Links = Annotated[Stirrups | None, PlainValidator(_or(AUTO, None, parse_links))]
Face = Annotated[
    Some[Annotated[Bars | None, PlainValidator(_or(AUTO, None, parse_bars))]], AfterValidator(_one_or_three)
]
Count = Annotated[Number, within(2, 60), AfterValidator(_whole)]
Across = Annotated[Number, within(-3000, 3000, "mm")]
Along = Annotated[Number, within(-100, 1000, "m")]
Zone = Annotated[Number, within(0, 2000, "cm")]
OneOrTwo = Annotated[Number, within(1, 2), AfterValidator(_whole)]


def _joint(text: str) -> Stirrups | tuple[int, int]:
    return _equal(text) if text[:1].isdigit() else parse_links(text)


class RunTable(Table):
    top: Equal | None = None
    bottom: Equal | None = None
    from_m: Along | None = None
    to_m: Along | None = None
    layer: OneOrTwo | None = None
    across_mm: Some[Across] | None = None
    edge_mm: Annotated[Number, within(10, 1000, "mm")] | None = None


class BarsTable(Table):
    top: Face | None = None
    bottom: Face | None = None
    sides: Equal | None = None
    stirrups: Annotated[Some[Links], AfterValidator(_one_or_three)] | None = None
    runs: Some[RunTable] | None = None
    bars: Equal | None = None
    starters: Equal | None = None
    per_side: tuple[Count, Count] | None = None
    rows_mm: tuple[list[Across], list[Across]] | None = None
    hoops: Some[Links] | None = None
    legs: tuple[Count, Count] | None = None
    joint: Annotated[Stirrups | tuple[int, int], PlainValidator(_or(NONE, (0, 0), _joint))] | None = None
    joint_legs: tuple[Count, Count] | None = None
    zones_cm: tuple[Zone, Zone] | None = None
    edges: Some[Equal] | None = None
    edge_cm: Annotated[Number, within(15, 1000, "cm")] | None = None
    tied_every: OneOrTwo | None = None
    web: Some[Mesh] | None = None
    horizontal: Mesh | None = None
    inclined: Annotated[tuple[int, int], PlainValidator(_or(NONE, (0, 0), _equal))] | None = None
    inclined_deg: Annotated[Number, within(30, 80, "degrees")] | None = None
    link_room_mm: Diameter | None = None
    bar_room_mm: Diameter | None = None
    hooks_first: bool | None = None


class OwnBars(Table):
    bars: Keyed[BarsTable] = Field(default_factory=dict)
