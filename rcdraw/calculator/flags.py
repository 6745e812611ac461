"""Each argument of the calculator on its own, as people type it, with all their faults in one error."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from rcdraw.calculator.guards import flag_of
from rcdraw.reading.names import fold, quoted
from rcdraw.reading.numbers import number_of
from rcdraw.reading.problems import Problems
from rcdraw.text.notation import parse_bars, parse_flange, parse_size, parse_stirrups, parse_width
from rcdraw_design.codes import EDITIONS
from rcdraw_design.errors import InputError
from rcdraw_design.model.materials import concrete_class, steel_grade

P = ParamSpec("P")
R = TypeVar("R")
Reader = Callable[[Any], object]
LARGEST_FORCE = 1e9


def _number(meaning: str, least: float = -LARGEST_FORCE, most: float = LARGEST_FORCE) -> Reader:
    def read(value: object) -> float:
        try:
            number = number_of(value)
        except ValueError as error:
            raise InputError(f"{error} It is {meaning}.") from None
        if not least <= number <= most:
            raise InputError(f"{number:g} cannot be used. Give {meaning}, a number from {least:g} to {most:g}.")
        return number

    return read


def _choice(choices: Iterable[str]) -> Reader:
    *others, last = choices

    def read(value: object) -> str:
        if (word := fold(str(value))) not in (*others, last):
            raise InputError(f"{quoted(value)} is not known. Write {', '.join(others)} or {last}.")
        return word

    return read


def _notation(parse: Callable[[str], object]) -> Reader:
    def read(value: object) -> str:
        parse(str(value))
        return str(value)

    return read


def _strut_slope(value: object) -> str | float:
    """Its range depends on the code."""
    if (word := fold(str(value))) in ("balanced", "largest"):
        return word
    try:
        return number_of(value)
    except ValueError:
        raise InputError(f"{quoted(value)} is no slope. Write balanced, largest or a number from 1 to 2.5.") from None


_READERS: dict[str, Reader] = {
    "size_cm": _notation(parse_size),
    "edge_mm": _number("the distance in mm from the face to the axis of the bars", 1, 1000),
    **dict.fromkeys(("top", "bottom", "sides", "ring"), _notation(parse_bars)),
    "stirrups": _notation(parse_stirrups),
    "flange_cm": _notation(parse_flange),
    "overhang": _choice(("both", "left", "right")),
    "concrete": lambda value: concrete_class(str(value))[0],
    "steel": lambda value: steel_grade(str(value))[0],
    "code": _choice(EDITIONS),
    "law": _choice(("parabola", "block")),
    "steel_limit": _number("the strain as a fraction (0.01 for 1 %)", 0.003, 0.2),
    "steel_modulus_mpa": _number("Es in MPa", 180_000, 220_000),
    "n_kn": _number("the axial force in kN"),
    **dict.fromkeys(("my_knm", "mz_knm"), _number("the moment in kNm")),
    "v_kn": _number("the shear in kN"),
    "t_knm": _number("the torque in kNm"),
    "q_kn_m": _number("the uniform load in kN/m", 0),
    "point_kn": _number("the part of --v-kn that is due to the load", 0),
    "point_mm": _number("the distance in mm from the support to the load", 1, 100_000),
    "alpha_deg": _number("the angle between the stirrups and the axis", 45, 90),
    "cot_theta": _strut_slope,
    "truss_tension": _choice(("shift", "bars")),
    "find": _choice(("steel", "symmetric", "depth")),
    "x_limit": _number("the largest x/d", 0.05, 0.65),
    "load_ratio": _number("the factored loads over the service loads", 1, 2),
}


def as_typed(function: Callable[P, R]) -> Callable[P, R]:
    """The function gets numbers as numbers and choices in our spelling. None stands for an argument left out."""

    @wraps(function)
    def call(*positional: P.args, **arguments: P.kwargs) -> R:
        readers, problems = dict(_READERS), Problems()
        if fold(str(arguments.get("find"))) == "depth":
            readers["size_cm"] = _notation(parse_width)
        for name, value in list(arguments.items()):
            if value is None:
                del arguments[name]
            elif name in readers:
                with problems.at(flag_of(name)):
                    arguments[name] = readers[name](value)
        problems.raise_any()
        return function(*positional, **arguments)

    return call
