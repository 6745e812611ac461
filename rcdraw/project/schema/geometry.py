"""The keys that describe the concrete."""

from typing import Annotated, Any, ClassVar, get_args

from pydantic import Field, PlainValidator

from rcdraw.project.schema.fields import (
    FileName,
    Keyed,
    Many,
    Named,
    Number,
    Some,
    Table,
    Text,
    one_of,
    parsed_by,
    within,
)
from rcdraw.reading.limits import FARTHEST, LONGEST, MOST_GRID_LINES, MOST_MEMBERS, MOST_STOREYS, SHORTEST
from rcdraw.text.notation import parse_size
from rcdraw_design.model.structure import Kind, Profile


def _openings(_: Any) -> None:
    raise ValueError(
        "walls with openings are not designed, nor are the coupling beams over them. Design this wall by other means."
    )


Coordinate = Annotated[Number, within(-1000, 1000, "m")]
Level = Annotated[Number, within(-500, 5000, "m")]
Far = Annotated[Number, within(-FARTHEST / 1000, FARTHEST / 1000, "m")]
Shift = Annotated[Number, within(-200, 200, "cm")]
Extension = Annotated[Number, within(-3000, 3000, "cm")]
Width = Annotated[Number, within(10, 200, "cm")]
Size = Annotated[Profile, PlainValidator(parsed_by(parse_size))]
Face = Annotated[str, one_of("-x", "+x", "-y", "+y")]


class Grid(Table):
    x_m: Annotated[Named[Coordinate], Field(min_length=1, max_length=MOST_GRID_LINES)]
    y_m: Annotated[Named[Coordinate], Field(min_length=1, max_length=MOST_GRID_LINES)] = Field({"A": 0.0})


class PointTable(Table):
    x_m: Coordinate
    y_m: Coordinate
    origin: Text | None = Field(None, alias="from")


class StoreyTable(Table):
    level_m: Level


class FlangeTable(Table):
    depth: Annotated[Number, within(3, 100, "cm")]
    left: Annotated[Number, within(0, 300, "cm")] = 0.0
    right: Annotated[Number, within(0, 300, "cm")] = 0.0


class Entry(Table):
    """Makes members, or changes or omits those of earlier entries."""

    SIZE: ClassVar[str] = "section_cm"
    """The key that makes members."""

    storeys: Some[Text] | None = None
    offset_cm: tuple[Shift, Shift] = (0.0, 0.0)
    secondary: bool = False
    name: Text | None = None
    omit: bool = False


class SectionEntry(Entry):
    section_cm: Size | None = None


class WallEntry(Entry):
    SIZE = "thickness_cm"

    along: Some[Text]
    thickness_cm: Annotated[Number, within(10, 150, "cm")] | None = None
    extend_cm: tuple[Extension, Extension] = (0.0, 0.0)
    flush: Face | None = None
    openings: Annotated[None, PlainValidator(_openings)] = None


class ColumnEntry(SectionEntry):
    at: Some[Text]
    angle_deg: Annotated[Number, within(-360, 360, "degrees")] = 0.0
    flush: Some[Face] | None = None


class BeamEntry(SectionEntry):
    along: Some[Text]
    start: Text | None = Field(None, alias="from")
    end: Text | None = Field(None, alias="to")
    flange_cm: FlangeTable | None = None
    flush: Face | None = None
    drop_cm: Annotated[Number, within(0, 300, "cm")] = 0.0
    carried: bool = False
    uncut: bool = False
    rib: bool = False


class BearingEntry(Table):
    at: Some[Text]
    width_cm: Width
    built_in: bool = False
    storeys: Some[Text] | None = None


class LoneTable(Table):
    """A member without a place."""

    kind: Annotated[Kind, one_of(*get_args(Kind))]
    section_cm: Size
    length_m: Annotated[Number, within(SHORTEST / 1000, LONGEST / 1000, "m")]
    flange_cm: FlangeTable | None = None
    support_cm: Width = 50.0
    secondary: bool = False


class SourceTable(Table):
    model: Annotated[FileName, Field(min_length=1)]
    origin_m: tuple[Far, Far, Far] = (0.0, 0.0, 0.0)
    angle_deg: Annotated[Number, within(-360, 360, "degrees")] = 0.0
    ids: Keyed[Some[Text]] = Field(default_factory=dict)


class Geometry(Table):
    base_level_m: Level = 0.0
    grid: Grid | None = None
    points: Annotated[Named[PointTable], Field(max_length=MOST_MEMBERS)] = Field(default_factory=dict)
    storeys: Annotated[Named[StoreyTable], Field(min_length=1, max_length=MOST_STOREYS)] = Field(default_factory=dict)
    columns: Many[ColumnEntry] = Field(default_factory=list)
    walls: Many[WallEntry] = Field(default_factory=list)
    beams: Many[BeamEntry] = Field(default_factory=list)
    bearings: Many[BearingEntry] = Field(default_factory=list)
    lone: Annotated[Keyed[LoneTable], Field(max_length=MOST_MEMBERS)] = Field(default_factory=dict)
    source: SourceTable | None = None
