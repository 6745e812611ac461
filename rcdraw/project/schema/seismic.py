"""The keys of the [seismic] table."""

from typing import Annotated, get_args

from pydantic import Field, PlainValidator

from rcdraw.project.schema.fields import Number, Some, Table, choose, one_of, within
from rcdraw_design.analysis.loading import Earthquake, Infill, Method, Soil, Topography
from rcdraw_design.model.basis import System


class HazardTable(Table):
    ag_g: Annotated[Number, within(0.005, 0.8, "g")]
    F0: Annotated[Number, within(2, 3.5)]
    tc_star_s: Annotated[Number, within(0.08, 0.8, "s")]


class SeismicTable(Table):
    """Which keys are required depends on whether the forces are given or come from the built-in analysis."""

    slv: HazardTable | None = None
    sld: HazardTable | None = None
    slo: HazardTable | None = None
    soil: Annotated[Soil, one_of(*get_args(Soil))] | None = None
    topography: Annotated[Topography, one_of(*get_args(Topography))] = Earthquake.topography
    method: Annotated[Method, one_of(*get_args(Method))] = Earthquake.method
    regular_in_plan: bool = Earthquake.regular_in_plan
    regular_in_height: bool = Earthquake.regular_in_height
    infill: Annotated[Infill, one_of(*get_args(Infill))] = Earthquake.infill
    eccentricity: Annotated[Number, within(0.05, 0.25)] = Earthquake.eccentricity
    system: Annotated[System, one_of(*get_args(System))] | None = None
    period_s: Annotated[Some[Annotated[Number, within(0.01, 10, "s")]], Field(max_length=2)] | None = None
    tc_s: Annotated[Number, within(0.05, 2, "s")] | None = None
    q0: Annotated[Number, within(1, 7)] | None = None
    q: Annotated[Number, within(1, 7)] | None = None
    zone: Annotated[int, PlainValidator(lambda value: int(choose(value, "1234")))] | None = None
    importance: Annotated[Number, within(1, 1.4)] = Earthquake.importance
    foundation_factor: Annotated[Number, within(1, 1.3)] = Earthquake.foundation_factor
