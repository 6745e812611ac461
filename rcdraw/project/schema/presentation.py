"""The keys that set the look of the outputs."""

from typing import Annotated, get_args

from pydantic import Field

from rcdraw.presentation import Detail, Language, Presentation
from rcdraw.project.fields import Table, Text, one_of
from rcdraw.project.schema.ifc import IfcTable


class TitleBlock(Table):
    client: Text = ""
    site: Text = ""
    designer: Text = ""
    site_engineer: Text = ""
    stage: Text = ""
    date: Text = ""


class PresentationKeys(Table):
    language: Annotated[Language, one_of(*get_args(Language))] = Presentation.language
    paper: Annotated[str, one_of("A0", "A1", "A2", "A3")] = Presentation.paper
    title_block: TitleBlock = Field(default_factory=TitleBlock)
    report: Annotated[Detail, one_of(*get_args(Detail))] = Presentation.report
    ifc: IfcTable = Field(default_factory=lambda: IfcTable.model_validate({}))
