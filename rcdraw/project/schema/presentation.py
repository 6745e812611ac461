"""The keys that set the look of the outputs."""

import re
from typing import Annotated, get_args

from pydantic import AfterValidator, Field

from rcdraw.options.presentation import Detail, Language, Office, Presentation
from rcdraw.project.schema.fields import DEVICES, FileName, Keyed, Table, Text, one_of
from rcdraw.project.schema.ifc import IfcTable
from rcdraw.project.schema.rates import RateKeys
from rcdraw.reading.names import quoted


def _prefix(text: str) -> str:
    if not re.fullmatch(r"(\w[\w.-]{0,7})?", text, re.ASCII) or DEVICES.fullmatch(f"{text}01"):
        raise ValueError(f"{quoted(text)} cannot begin the name of a file. Use up to 8 letters, digits and _ . -")
    return text


def _layer(name: str) -> str:
    if not name or len(name) > 255 or re.search(r'[<>/\\":;?*|=`^,]', name):
        raise ValueError(
            f'{quoted(name)} cannot be the name of a layer. Leave out < > / \\ " : ; ? * | = ` ^ and commas.'
        )
    return name


class TitleBlock(Table):
    client: Text = ""
    site: Text = ""
    designer: Text = ""
    site_engineer: Text = ""
    stage: Text = ""
    date: Text = ""
    template: FileName = ""
    logo: FileName = ""
    fields: Keyed[Text] = Field(default_factory=dict)


class Labels(Table):
    bars: Text = ""
    cut_bars: Text = ""
    zone: Text = ""
    link: Text = ""
    link_length: Text = ""
    lap: Text = ""
    critical: Text = ""


class Drawings(Table):
    prefix: Annotated[Text, AfterValidator(_prefix)] = Office.prefix
    layers: Keyed[Annotated[Text, AfterValidator(_layer)]] = Field(default_factory=dict)
    labels: Labels = Field(default_factory=Labels)


class PresentationKeys(RateKeys):
    language: Annotated[Language, one_of(*get_args(Language))] = Presentation.language
    paper: Annotated[str, one_of("A0", "A1", "A2", "A3")] = Presentation.paper
    title_block: TitleBlock = Field(default_factory=TitleBlock)
    drawings: Drawings = Field(default_factory=Drawings)
    report: Annotated[Detail, one_of(*get_args(Detail))] = Presentation.report
    ifc: IfcTable = Field(default_factory=lambda: IfcTable.model_validate({}))
