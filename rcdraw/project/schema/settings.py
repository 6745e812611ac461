"""The top-level keys: code, materials and the choices that hold for a whole project."""

from contextlib import suppress
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator

from rcdraw.project.schema.fields import Diameter, Number, Some, Text, one_of, parsed_by, within
from rcdraw.project.schema.presentation import PresentationKeys
from rcdraw.project.schema.seismic import SeismicTable
from rcdraw.reading.names import fold, quoted
from rcdraw.reading.numbers import parse_number
from rcdraw_design.choosing.economy import Preference
from rcdraw_design.codes import EDITIONS
from rcdraw_design.model.basis import EXPOSURES, Basis, Ductility
from rcdraw_design.model.materials import concrete_class, steel_grade

FORMAT = 1


def _format(value: Any) -> int:
    if str(value).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise ValueError(f"this version of rcdraw reads format {FORMAT}, not {quoted(value)}. Upgrade rcdraw.")
    return FORMAT


def _pitch(value: float) -> int:
    if value % 5:
        raise ValueError(f"links are set out in steps of 5 mm. Write {5 * (value // 5):g}, not {value:g}.")
    return int(value)


def _strut_angle(value: Any) -> float | str:
    if (word := fold(str(value))) in ("balanced", "largest"):
        return word
    with suppress(ValueError):
        if 1 <= (cot := parse_number(str(value), ".")) <= 2.5:
            return cot
    raise ValueError(
        f'{quoted(value)} is no slope of the struts. Write "balanced", "largest" or a number from 1 to 2.5.'
    )


Diameters = Annotated[Some[Diameter], AfterValidator(lambda d: sorted(set(d)))]
Pitches = Annotated[
    Some[Annotated[Number, within(40, 400, "mm"), AfterValidator(_pitch)]], AfterValidator(lambda p: sorted(set(p)))
]


class Settings(PresentationKeys):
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
    cot_theta: Annotated[float | Literal["balanced", "largest"], PlainValidator(_strut_angle)] = Basis.cot_theta
    truss_tension: Annotated[Literal["shift", "bars"], one_of("shift", "bars")] = Basis.truss_tension
    support_relief: bool = Basis.support_relief
    compatibility_torsion: bool = Basis.compatibility_torsion
    side_diameters_mm: Diameters = Field(list(Basis.side_diameters))
    link_pitches_mm: Pitches = Field(list(Basis.link_pitches))
    wall_pitches_mm: Pitches = Field(list(Basis.wall_pitches))
    prefer: Annotated[Preference, one_of(*get_args(Preference))] = Basis.prefer
    seismic: SeismicTable | None = None
