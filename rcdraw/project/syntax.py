"""TOML as people mistype it: each faulty line with its cure, and the line on which each key stands."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from rcdraw.reading.names import fold, quoted
from rcdraw.reading.problems import MOST_OF_A_KIND, Problems
from rcdraw_design.errors import InputError

Key = tuple[str | int, ...]
"""The way to a value. Entries of a list count from 0 here and from 1 for the user."""

DEEPEST = 20
"""Parts of one key. tomllib takes time and memory by the square of their number."""
_PART = r"""(?:"[^"\n]*"|'[^'\n]*'|[^\s.=\[\]"'#,{]+)"""
_DOTTED = rf"{_PART}(?:\s*\.\s*{_PART})*"
_HEADER = re.compile(rf"\s*(\[\[?)\s*({_DOTTED})\s*\]\]?\s*(#.*)?")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")
_TOO_DEEP = re.compile(rf"(?m)^[ \t\[]*+(?>{_PART}[ \t]*\.[ \t]*){{{DEEPEST}}}")
_NUMBERS = re.compile(r"(?<!\w)(\w+)\s*=\s*(\[[-+\d\s,]+\])")
_UNREAD = " [[[]]]"
"""A value that no key takes."""
_CURES = (
    (r"[“”‘’]", 'Use straight quotes (").'),
    (r"\\", "Write paths with / in place of \\."),
    (r"=\s*[+-]?\d+,\d", "Write decimals with a point: 4.5."),
    (r"=\s*[+-]?(\.\d|\d+\.(?!\d))", "Write a digit on each side of the point: 0.5."),
    (r"=\s*(?!true|false)(?i:true|false|vero|falso)\b", "Write true or false, in lower case."),
    (r"=\s*[+-]?[\d.]+\s*(?i:[cm]?m|kn\w*|mpa)\b", "Write the number alone: its unit stands in the key."),
    (r"=[^\"']*;", "Part values with commas, not semicolons."),
    (r"^[^=\"']*([^\x00-\x7f]|\w +\w|[*+/])[^=\"']*=", "Put a name with accents, spaces or signs in double quotes."),
    (r"=\s*(?!true|false|[\d.+-]+\s*($|[,}#]))[^\s\"'\[{]", 'Put text in double quotes: section_cm = "30x50".'),
    (r"=\s*\[\s*[A-Za-z]", 'Put each text in double quotes: ["A", "B"].'),
)


def parse(text: str, path: Path, problems: Problems) -> tuple[dict[str, Any], set[int]]:
    """The data, and the lines whose value could not be read. Raises when a fault hides the rest of the file."""
    if _TOO_DEEP.search(text):
        raise InputError(f"{path}: a key has more than {DEEPEST} parts. Check that it is a project file.")
    lines, unread = text.split("\n"), set[int]()
    for number, line in enumerate(lines, start=1):
        if fault := decimal_commas(line.partition("#")[0]):
            problems.add(f"{path}:{number}", fault, "lists with decimal commas")
            unread.add(number)
            lines[number - 1] = _NUMBERS.sub(rf"\1 ={_UNREAD}", line)
    for _ in range(MOST_OF_A_KIND):
        try:
            return tomllib.loads("\n".join(lines)), unread
        except RecursionError:
            problems.add(str(path), "its brackets are nested too deeply. Check that it is a project file.")
            break
        except ValueError as error:
            if not _pass_over(str(error), lines, unread, path, problems):
                break
    raise problems.error()


def _pass_over(error: str, lines: list[str], unread: set[int], path: Path, problems: Problems) -> bool:
    """Report the faulty line, and take it out of the way if that leaves the others as they were."""
    if not (match := re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", error)):
        problems.add(str(path), f"not valid TOML: {error[:200]}. Close every quote and bracket.")
        return False
    number, twice = int(match[2]), re.search("overwrite|twice|Duplicate", match[1])
    if number in unread:
        return False
    line = lines[number - 1].strip()
    cures = (cure for pattern, cure in _CURES if re.search(pattern, line[:500]))
    unclosed = "Close each bracket, and part values with commas." if "Unclosed" in match[1] else ""
    cure = "Give each key once." if twice else next(cures, unclosed or "Write each line as key = value.")
    problems.add(f"{path}:{number}", f"not valid TOML at {quoted(line)}: {match[1][:200]}. {cure}")
    if not (assignment := _ASSIGNMENT.match(line)) or line.count("[") != line.count("]"):
        return False
    unread.add(number)
    lines[number - 1] = "" if "overwrite" in match[1] else assignment[0] + _UNREAD
    return True


def decimal_commas(line: str) -> str:
    """The fault of a list such as [715,5, 687,2], in which TOML finds four numbers; else nothing."""
    for key, numbers in _NUMBERS.findall(line) if "," in line else ():
        items = re.split(r",\s+", numbers.strip("[] ,"))
        paired = any(re.search(r"\d,\d", item) for item in items) and all(item.count(",") < 2 for item in items)
        if len(items) > 1 and paired and "diameters" not in key.lower():
            return f"{key}: {quoted(numbers)} seems to have decimal commas. Write points, and a space after each comma."
    return ""


def split_key(dotted: str) -> list[str]:
    return [part[1:-1] if part[0] in "\"'" else part for part in re.findall(_PART, dotted)]


def folded(key: Key) -> Key:
    return tuple(fold(part) if isinstance(part, str) else part for part in key)


def key_lines(text: str) -> Iterator[tuple[int, Key]]:
    """The keys that begin a line, with its number. tomllib keeps no positions."""
    table: Key = ()
    entries: Counter[Key] = Counter()
    for number, line in enumerate(text.split("\n"), start=1):
        if header := _HEADER.fullmatch(line):
            table = folded(tuple(split_key(header[2])))
            if header[1] == "[[":
                entries[table] += 1
                table = (*table, entries[table] - 1)
            yield number, table
        elif assignment := _ASSIGNMENT.match(line):
            yield number, (*table, *folded(tuple(split_key(assignment[1]))))
