"""Working a printed formula out again."""

import math


def on_paper(numbers):
    for printed, typed in {"·": "*", "−": "-", "²": "**2", "^": "**", "√": "sqrt", "π": "pi", ";": ","}.items():
        numbers = numbers.replace(printed, typed)
    return eval(numbers, vars(math).copy())


def worked(calc):
    return [*(each for step in calc.steps for each in worked(step)), *([calc] if calc.expression else [])]
