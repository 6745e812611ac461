"""The kinds of value in a project file: forgiving in spelling, strict in meaning."""

import datetime
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from os import PathLike
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from rcdraw.reading.limits import MOST_MEMBERS
from rcdraw.reading.names import fold, nearest, quoted, tidy
from rcdraw.reading.numbers import number_of
from rcdraw.text.plaintext import printable
from rcdraw_design.errors import InputError
from rcdraw_design.model.materials import DIAMETERS

T = TypeVar("T")
LONGEST_NAME = 40
DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


class Table(BaseModel):
    """A TOML table whose keys may be typed in any case, and are never ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    def spellings(cls) -> dict[str, str]:
        return {fold(field.alias or name): field.alias or name for name, field in cls.model_fields.items()}

    @model_validator(mode="before")
    @classmethod
    def _respell(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        spellings = cls.spellings()
        table: dict[str, Any] = {}
        for key, value in data.items():
            proper = spellings.get(fold(str(key)), str(key))
            if proper in table:
                raise ValueError(f"{proper} is given twice, in different spellings. Remove one.")
            table[proper] = value
        return table


def _number(value: Any) -> float:
    if isinstance(value, dict):
        raise ValueError(f'{quoted(value)} is not a number. Put a name that holds a dot in double quotes: "1.5" = 3.0.')
    return number_of(value)


def _text(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | datetime.date):
        raise ValueError(f"{quoted(value)} is not a text. Write it in double quotes.")
    return " ".join(printable(str(value)).split())


def _file_name(value: Any) -> str:
    if not isinstance(value, str | PathLike):
        raise ValueError(f"{quoted(value)} is not the name of a file. Write it in double quotes.")
    # In "dati\travi.csv" TOML reads a tab.
    if re.search(r"[\x00-\x1f]", name := str(value).strip(" ")):
        raise ValueError(f"{quoted(name)} holds a control character. Write paths with / in place of \\.")
    return name


def checked_name(name: str, *, joined: bool) -> str:
    """A name fit for a drawing and a file name. Only a `joined` one may hold the hyphens that join the others."""
    signs = "_ . ' -" if joined else "_ . '"
    pattern = r"\w([\w.'-]*[\w'])?" if joined else r"\w([\w.']*[\w'])?"
    if not re.fullmatch(pattern, name) or len(name) > LONGEST_NAME:
        raise InputError(f"{quoted(name)} cannot be a name. Use up to {LONGEST_NAME} letters, digits and {signs}")
    if DEVICES.fullmatch(name):
        raise InputError(f"{name} cannot be a name, since Windows forbids it for files. Choose another.")
    return name


def _distinct(table: Any) -> Any:
    if isinstance(table, dict):
        first: dict[str, str] = {}
        for name in table:
            if first.setdefault(fold(str(name)), name) != name:
                raise ValueError(f"{first[fold(str(name))]} and {name} differ only in case or spaces. Rename one.")
    return table


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    unit: str

    def __call__(self, value: float) -> float:
        low, high, unit = self.low, self.high, self.unit
        if not low <= value <= high:
            cure = f"Give it in {unit}." if unit else "Correct it."
            raise ValueError(f"{value:g} is not between {low:g} and {high:g}{' ' * bool(unit)}{unit}. {cure}")
        return value


def within(low: float, high: float, unit: str = "") -> AfterValidator:
    """The range of real buildings. A value outside it is most often in the wrong unit."""
    return AfterValidator(Range(low, high, unit))


@dataclass(frozen=True)
class Choice:
    choices: tuple[str, ...]

    def __call__(self, value: Any) -> str:
        return choose(value, self.choices)


def one_of(*choices: object) -> BeforeValidator:
    return BeforeValidator(Choice(tuple(map(str, choices))))


def choose(value: Any, choices: Iterable[str]) -> str:
    spellings = {fold(choice): choice for choice in choices}
    if fold(str(value)) not in spellings:
        hint = nearest(str(value), spellings.values())
        raise ValueError(f"{quoted(value)} is not known. Write one of {', '.join(spellings.values())}. {hint}".strip())
    return spellings[fold(str(value))]


def parsed_by(parse: Callable[[str], object]) -> Callable[[Any], object]:
    """A validator made of a parser that raises InputError."""

    def validate(value: Any) -> object:
        try:
            return parse(tidy(_text(value)))
        except InputError as error:
            raise ValueError(str(error)) from None

    return validate


def as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


Number = Annotated[float, BeforeValidator(_number)]
Diameter = Annotated[Number, AfterValidator(lambda value: int(choose(f"{value:g}", map(str, DIAMETERS))))]
Text = Annotated[str, BeforeValidator(_text), Field(max_length=500)]
Name = Annotated[Text, AfterValidator(parsed_by(lambda name: checked_name(name, joined=False)))]
FileName = Annotated[str, BeforeValidator(_file_name), Field(max_length=1000)]
Many = Annotated[list[T], Field(max_length=MOST_MEMBERS)]
Some = Annotated[Many[T], BeforeValidator(as_list), Field(min_length=1)]
"""A list, or its only item alone."""
Named = Annotated[dict[Name, T], BeforeValidator(_distinct)]
Keyed = Annotated[dict[Text, T], BeforeValidator(_distinct)]
