"""The keys of a project file of format 1.

The file has three parts that are valid or not on their own, so that a fault in one does not hide those of the others.
"""

from typing import Annotated, Any, ClassVar, Final, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from rcdraw.model import Language, Presentation
from rcdraw.notation import parse_size
from rcdraw.project.fields import Keyed, Named, Number, Some, Table, Text, choose, one_of, parsed_by, within
from rcdraw.project.text import quoted
from rcdraw_design.actions import CaseKind, Category
from rcdraw_design.basis import EXPOSURES, Basis, Ductility, System
from rcdraw_design.codes import EDITIONS
from rcdraw_design.forces import Situation
from rcdraw_design.materials import DIAMETERS, concrete_class, steel_grade
from rcdraw_design.structure import Profile

FORMAT = 1
IGNORED: Final = "ignored"
MOST_GRID_LINES = 500
MOST_STOREYS = 100
MOST_MEMBERS = 20_000
MOST_COMBINATIONS = 1_000


def _format(value: Any) -> int:
    if str(value).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise ValueError(f"this version of rcdraw reads format {FORMAT}, not {quoted(value)}. Upgrade rcdraw.")
    return FORMAT


def _diameter(value: float) -> int:
    return int(choose(f"{value:g}", map(str, DIAMETERS)))


def _openings(_: Any) -> None:
    raise ValueError(
        "walls with openings are not designed, nor are the coupling beams over them. Design this wall by other means."
    )


Coordinate = Annotated[Number, within(-1000, 1000, "m")]
Level = Annotated[Number, within(-500, 5000, "m")]
Shift = Annotated[Number, within(-200, 200, "cm")]
Size = Annotated[Profile, PlainValidator(parsed_by(parse_size))]
Face = Annotated[str, one_of("-x", "+x", "-y", "+y")]
Diameters = Annotated[Some[Annotated[Number, AfterValidator(_diameter)]], AfterValidator(lambda d: sorted(set(d)))]


class SeismicTable(Table):
    system: Annotated[System, one_of(*get_args(System))]
    period_s: Annotated[Number, within(0.01, 10, "s")]
    tc_s: Annotated[Number, within(0.05, 2, "s")]
    q0: Annotated[Number, within(1, 7)] | None = None
    q: Annotated[Number, within(1, 7)] | None = None


class TitleBlock(Table):
    client: Text = ""
    site: Text = ""
    designer: Text = ""
    site_engineer: Text = ""
    stage: Text = ""
    date: Text = ""


class Settings(Table):
    format: Annotated[int, PlainValidator(_format)]
    name: Text = ""
    code: Annotated[str, one_of(*EDITIONS)] = Basis.code
    ductility: Annotated[Ductility, one_of(*get_args(Ductility))] | None = None
    concrete: Annotated[str, BeforeValidator(parsed_by(lambda name: concrete_class(name)[0]))]
    steel: Annotated[str, BeforeValidator(parsed_by(lambda name: steel_grade(name)[0]))] = Basis.steel
    cover_mm: Annotated[Number, within(10, 100, "mm")]
    exposure: Annotated[str, one_of(*(name for names in EXPOSURES.values() for name in names))] = Basis.exposure
    aggregate_mm: Annotated[Number, within(4, 63, "mm")] = Basis.aggregate
    steel_modulus_MPa: Annotated[Number, within(180_000, 220_000, "MPa")] = Basis.steel_modulus
    exempt_confined_joints: bool = Basis.exempt_confined_joints
    stock_m: Annotated[Number, within(6, 24, "m")] = Basis.stock / 1000
    beam_diameters_mm: Diameters = Field(list(Basis.beam_diameters))
    column_diameters_mm: Diameters = Field(list(Basis.column_diameters))
    link_diameters_mm: Diameters = Field(list(Basis.link_diameters))
    wall_diameters_mm: Diameters = Field(list(Basis.wall_diameters))
    web_diameters_mm: Diameters = Field(list(Basis.web_diameters))
    wall_cot_theta: Annotated[Number, within(1, 2.5)] | None = None
    wall_dynamic_axial: bool | None = None
    seismic: SeismicTable | None = None
    language: Annotated[Language, one_of(*get_args(Language))] = Presentation.language
    paper: Annotated[str, one_of("A0", "A1", "A2", "A3")] = Presentation.paper
    title_block: TitleBlock = Field(default_factory=TitleBlock)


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
    extend_cm: tuple[Shift, Shift] = (0.0, 0.0)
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


class BearingEntry(Table):
    at: Some[Text]
    width_cm: Annotated[Number, within(10, 200, "cm")]


class Geometry(Table):
    base_level_m: Level = 0.0
    grid: Grid | None = None
    points: Annotated[Named[PointTable], Field(max_length=MOST_MEMBERS)] = Field(default_factory=dict)
    storeys: Annotated[Named[StoreyTable], Field(min_length=1, max_length=MOST_STOREYS)]
    columns: list[ColumnEntry] = Field(default_factory=list)
    walls: list[WallEntry] = Field(default_factory=list)
    beams: list[BeamEntry] = Field(default_factory=list)
    bearings: list[BearingEntry] = Field(default_factory=list)


class TypedForces(Table):
    """The forces of one member in one combination. A single number holds all along the member."""

    x_m: Annotated[list[Number], Field(min_length=2)] | None = None
    N_kN: Some[Number] | None = None
    Vy_kN: Some[Number] | None = None
    Vz_kN: Some[Number] | None = None
    T_kNm: Some[Number] | None = None
    My_kNm: Some[Number] | None = None
    Mz_kNm: Some[Number] | None = None

    @property
    def components(self) -> list[list[float]]:
        return [values or [0.0] for values in (self.N_kN, self.Vy_kN, self.Vz_kN, self.T_kNm, self.My_kNm, self.Mz_kNm)]

    @model_validator(mode="after")
    def _equally_long(self) -> Self:
        lengths = {len(values) for values in (self.x_m or [0.0], *self.components)} - {1}
        if len(lengths) > 1:
            raise ValueError(f"its lists have {min(lengths)} and {max(lengths)} values. Give one for each station.")
        return self


class ModelTable(Table):
    table: Some[Annotated[str, AfterValidator(str.strip)]] | None = None
    members: Keyed[Keyed[TypedForces]] = Field(default_factory=dict)


class ForcesTable(ModelTable):
    models: Keyed[ModelTable] = Field(default_factory=dict)


class CaseTable(Table):
    kind: Annotated[CaseKind, one_of(*get_args(CaseKind))]
    category: Annotated[Category, one_of(*get_args(Category))] | None = None
    alternative: bool = False
    unsigned: bool = False


Case = Annotated[CaseTable, BeforeValidator(lambda value: {"kind": value} if isinstance(value, str) else value)]
"""A table, or its kind alone."""


class Actions(Table):
    cases: Annotated[Keyed[Case], Field(max_length=MOST_COMBINATIONS)] = Field(default_factory=dict)
    combinations: Annotated[
        Keyed[Annotated[Situation | Literal["ignored"], one_of(*get_args(Situation), IGNORED)]],
        Field(max_length=MOST_COMBINATIONS),
    ] = Field(default_factory=dict)
    forces: ForcesTable


class ProjectFile(Actions, Geometry, Settings):
    """The whole file."""
