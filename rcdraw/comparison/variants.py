"""The variants that some projects and some varied keys make."""

import itertools
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from rcdraw.project.document import parse_override
from rcdraw.project.syntax import decimal_commas
from rcdraw.reading.limits import MOST_VARIANTS
from rcdraw.reading.names import fold
from rcdraw.reading.problems import Problems
from rcdraw.text.plaintext import printable
from rcdraw_design.errors import InputError

_NUMBERS = re.compile(r"[-+\d\s.,;]+")
_TOKEN = re.compile(r""""[^"]*"|(?<![\w'])'[^']*'|.""", re.DOTALL)


@dataclass(frozen=True)
class Variant:
    number: int
    """From 1."""
    name: str
    path: Path
    overrides: Mapping[str, object]


def parse_vary(arguments: Iterable[str]) -> dict[str, list[object]]:
    """Read each KEY=A,B,C."""
    problems, varied = Problems(), dict[str, list[object]]()
    for argument in arguments:
        key, equals, text = (part.strip() for part in argument.partition("="))
        values = _split(text)
        if not (key and equals and all(values)):
            problems.add(f"--vary {argument}", "write KEY=A,B,C, such as concrete=C25/30,C32/40.")
        elif _NUMBERS.fullmatch(text) and (";" in text or decimal_commas(f"values=[{text}]")):
            problems.add(f"--vary {argument}", "write decimals with a point, and part the values with commas: 3.5,4.")
        elif fold(key) in map(fold, varied):
            problems.add(f"--vary {key}", "the key is given twice. Put all its values in one list.")
        else:
            with problems.at():
                varied[key] = [parse_override(f"{key}={value}")[1] for value in values]
    if problems.count:
        raise InputError(*map(as_varied, problems.error().problems))
    return varied


def listed(values: object) -> list[object]:
    """The values that a caller gives for a key. A text, a number or a table is a single one."""
    if isinstance(values, Iterable) and not isinstance(values, str | Mapping):
        return list(map(_plain, values))
    return [_plain(values)]


def _plain(value: object) -> object:
    """numpy's numbers, as from `arange`, become Python's."""
    return value.tolist() if hasattr(value, "tolist") else value


def as_varied(problem: str) -> str:
    """The reader knows an override by the name of the flag of `build`."""
    return problem.replace("--set ", "--vary ", 1)


def _split(text: str) -> list[str]:
    """At the commas that lie outside brackets and quotes."""
    values, depth = [""], 0
    for token in _TOKEN.findall(text):
        depth += (token in "[{") - (token in "]}")
        if token == "," and depth == 0:
            values.append("")
        else:
            values[-1] += token
    return [value.strip() for value in values]


def variants_of(paths: Sequence[Path], varied: Mapping[str, Sequence[object]]) -> list[Variant]:
    """Each project with each combination of values. A name holds only what differs."""
    problems = Problems()
    if not paths:
        problems.add("", "no project is given. Name at least one.")
    for path in _repeated(paths, [path.resolve() for path in paths]):
        problems.add(str(path), "the project is given twice. Remove one.")
    for key, values in varied.items():
        if not values:
            problems.add(f"--vary {key}", "no value is given. Give at least one.")
        for value in _repeated(values, [fold(_shown(value)) for value in values]):
            problems.add(f"--vary {key}", f"{_shown(value)} is given twice. Remove one.")
    if (count := len(paths) * math.prod(map(len, varied.values()))) > MOST_VARIANTS:
        problems.add("--vary", f"these make {count} variants, and the most is {MOST_VARIANTS}. Vary fewer values.")
    if problems.count:
        raise problems.error()
    stems = [path.stem for path in paths]
    labels = stems if len(set(stems)) == len(stems) else [path.as_posix() for path in paths]
    variants: list[Variant] = []
    for path, label in zip(paths, labels, strict=True):
        for chosen in itertools.product(*varied.values()):
            overrides = dict(zip(varied, chosen, strict=True))
            words = [f"{key}={_shown(value)}" for key, value in overrides.items() if len(varied[key]) > 1]
            name = " ".join([label] * (len(paths) > 1) + words) or label
            variants.append(Variant(len(variants) + 1, printable(name), path, overrides))
    return variants


def _repeated(values: Sequence[object], keys: Sequence[object]) -> list[object]:
    return [value for index, value in enumerate(values) if keys[index] in keys[:index]]


def _shown(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{key}={_shown(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(_shown, value)) + "]"
    return str(value).lower() if isinstance(value, bool) else str(value)
