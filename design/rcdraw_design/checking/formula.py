"""Formulas that are written once: the text that a report prints is the text that is evaluated."""

import re
from collections.abc import Callable, Mapping
from functools import cache, reduce

import numpy as np

from rcdraw_design.checking.checks import Calc, Values


def _extreme(of_numbers: Callable[..., Values], of_arrays: np.ufunc) -> Callable[..., Values]:
    """Python's own is much the quicker for single numbers, but would pass over a NaN."""

    def extreme(*values: Values) -> Values:
        for value in values:
            if isinstance(value, np.ndarray) or value != value:
                return reduce(of_arrays, values)
        return np.float64(of_numbers(values))

    return extreme


_PYTHON = str.maketrans({"·": "*", "−": "-", "²": "**2", "^": "**", "√": "sqrt", "π": "pi", ";": ","})
_FUNCTIONS = {
    "__builtins__": {},
    "min": _extreme(min, np.minimum),
    "max": _extreme(max, np.maximum),
    "abs": np.abs,
    "sqrt": np.sqrt,
    "pi": np.pi,
}


@cache
def _compiled(expression: str) -> tuple[tuple[str, ...], Callable[..., Values]]:
    names = tuple(dict.fromkeys(re.findall(r"\{([^}]+)\}", expression)))
    body = expression.format_map({name: f"v{index}" for index, name in enumerate(names)}).translate(_PYTHON)
    arguments = ", ".join(f"v{index}" for index in range(len(names)))
    # Expressions are literals of this package; nothing that a user writes reaches here.
    return names, eval(f"lambda {arguments}: {body}", _FUNCTIONS)


def formula(symbol: str, expression: str, inputs: Mapping[str, Values], clause: str = "") -> Calc:
    """Evaluate `expression`, such as `0.9·{d}·√({fck})`. An underscore in a name prints as a comma.

    An input that is itself a Calc gives its value, and is kept as a step.
    """
    names, function = _compiled(expression)
    used, steps = {}, []
    for name in names:
        value = inputs[name]
        if isinstance(value, Calc):
            steps.append(value)
            value = value.value
        used[name] = value
    return Calc(symbol, function(*used.values()), expression if names else "", used, clause, tuple(steps))
