"""The keys of the [ifc] table."""

from typing import Annotated, get_args

from pydantic import Field

from rcdraw.options.ifc import IfcOptions, Schema
from rcdraw.project.schema.fields import Table, one_of


class IfcTable(Table):
    # pydantic keeps the name `schema` for itself.
    release: Annotated[Schema, one_of(*get_args(Schema))] = Field(IfcOptions.schema, alias="schema")
    bars_only: bool = IfcOptions.bars_only
    bar_sets: bool = IfcOptions.bar_sets

    def options(self) -> IfcOptions:
        return IfcOptions(self.release, self.bars_only, self.bar_sets)
