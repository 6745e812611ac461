"""The keys that give loads or forces."""

from contextlib import suppress
from typing import Annotated, Any, Final, Literal, Self, get_args

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from rcdraw.project.schema.fields import FileName, Keyed, Many, Number, Some, Table, Text, choose, one_of, within
from rcdraw.reading.limits import MOST_COMBINATIONS
from rcdraw.reading.numbers import number_of
from rcdraw_design.actions import CaseKind, Category
from rcdraw_design.analysis.loading import Stiffness
from rcdraw_design.model.forces import Situation

IGNORED: Final = "ignored"


def _span(value: Any) -> str | float:
    with suppress(ValueError):
        if abs(angle := number_of(value)) <= 360:
            return angle
    return choose(value, ("x", "y", "two-way"))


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
    table: Some[FileName] | None = None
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


AreaLoad = Annotated[Number, within(0, 100, "kN/m²")]
LineLoad = Annotated[Number, within(0, 1000, "kN/m")]
PointLoad = Annotated[Number, within(0, 20_000, "kN")]
Cracked = Annotated[Number, within(0.5, 1)]
Use = Annotated[Category, one_of(*(name for name in get_args(Category) if name not in ("wind", "temperature")))]


class LoadEntry(Table):
    storeys: Some[Text] | None = None
    category: Use | None = None


class FloorEntry(LoadEntry):
    at: Some[Text] | None = None
    G1_kN_m2: AreaLoad
    G2_kN_m2: AreaLoad
    Q_kN_m2: AreaLoad
    span: Annotated[str | float, PlainValidator(_span)]
    balcony: bool = False


class LineLoadEntry(LoadEntry):
    along: Some[Text]
    start: Text | None = Field(None, alias="from")
    end: Text | None = Field(None, alias="to")
    G1_kN_m: LineLoad = 0.0
    G2_kN_m: LineLoad = 0.0
    Q_kN_m: LineLoad = 0.0


class PointLoadEntry(LoadEntry):
    at: Some[Text]
    G1_kN: PointLoad = 0.0
    G2_kN: PointLoad = 0.0
    Q_kN: PointLoad = 0.0


class StiffnessTable(Table):
    beams: Cracked = Stiffness.beams
    columns: Cracked = Stiffness.columns
    walls: Cracked = Stiffness.walls


class GivenForces(Table):
    forces: ForcesTable = Field(default_factory=ForcesTable)


class Actions(GivenForces):
    floors: Many[FloorEntry] = Field(default_factory=list)
    line_loads: Many[LineLoadEntry] = Field(default_factory=list)
    point_loads: Many[PointLoadEntry] = Field(default_factory=list)
    stiffness: StiffnessTable = Field(default_factory=StiffnessTable)
    cases: Annotated[Keyed[Case], Field(max_length=MOST_COMBINATIONS)] = Field(default_factory=dict)
    combinations: Annotated[
        Keyed[Annotated[Situation | Literal["ignored"], one_of(*get_args(Situation), IGNORED)]],
        Field(max_length=MOST_COMBINATIONS),
    ] = Field(default_factory=dict)
