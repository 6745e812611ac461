"""An existing ISO 10303-21 file as text, so that what we leave alone keeps its every byte."""

import re
from collections import defaultdict
from collections.abc import Iterable

_INERT = r"'[^']*+'|/\*.*?\*/"
"""Strings and comments, in which nothing has a meaning."""
_STATEMENT = re.compile(rf"(?:[^;'/]++|{_INERT}|/)*+;", re.DOTALL)
_OPENING = re.compile(r"(?:\s++|/\*.*?\*/)*+(?:#(\d+)\s*=\s*)?(\w*)", re.DOTALL)
_REFERENCE = re.compile(rf"{_INERT}|#(\d+)", re.DOTALL)
_LIST = re.compile(rf"{_INERT}|(?<=[(,])\s*\(\s*(#[#\d,\s]+)\)", re.DOTALL)
_GLOBAL_ID = re.compile(r"\s*\(\s*'([\w$]{22})'")

DEPENDANTS = ("IFCREL", "IFCSTYLEDITEM", "IFCPRESENTATIONLAYER", "IFCMATERIALDEFINITIONREPRESENTATION")
"""Entities that point at others only to say something of them, and so keep nothing alive."""
LASTING = ("IFCGEOMETRICREPRESENTATION",)
"""Entities that belong to the file even when nothing uses them."""


class Statements:
    """Raises ValueError when the text is not a whole file."""

    def __init__(self, text: str) -> None:
        self._newline = "\r\n" if "\r\n" in text[:2000] else "\n"
        self._texts: list[str] = []
        self._entities: dict[int, tuple[int, str, int]] = {}
        """By number: the index of its text, its class, and where its attributes begin."""
        position, self._end = 0, 0
        while statement := _STATEMENT.match(text, position):
            opening = _OPENING.match(statement[0])
            assert opening
            if opening[1]:
                self._entities[int(opening[1])] = len(self._texts), opening[2].upper(), opening.end()
                self._end = 0
            elif opening[2].upper() == "ENDSEC" and not self._end:
                self._end = len(self._texts)
            self._texts.append(statement[0])
            position = statement.end()
        self._texts.append(text[position:])
        if not self._entities or not self._end:
            raise ValueError("its data section does not end")

    @property
    def next_number(self) -> int:
        return max(self._entities) + 1

    @property
    def global_ids(self) -> set[str]:
        matches = (_GLOBAL_ID.match(self._texts[index], start) for index, _, start in self._entities.values())
        return {match[1] for match in matches if match}

    def joined_by(self, lines: Iterable[str]) -> str:
        added = [self._newline + line.rstrip() for line in lines]
        return "".join([*self._texts[: self._end], *added, *self._texts[self._end :]])

    def remove(self, numbers: Iterable[int]) -> None:
        """Take out these entities, all that only they use, and every mention of them."""
        pending = list(numbers)
        if not pending:
            return
        uses = {number: self._references(number) for number in self._entities}
        users: dict[int, set[int]] = defaultdict(set)
        for number, used in uses.items():
            for other in used:
                users[other].add(number)
        gone: set[int] = set()
        while pending:
            mentions = set()
            while pending:
                if (number := pending.pop()) in gone:
                    continue
                gone.add(number)
                mentions |= users[number]
                for other in uses[number]:
                    users[other].discard(number)
                    if other not in gone and self._is_orphan(other, users[other]):
                        pending.append(other)
            pending = [number for number in mentions - gone if not self._forget(number, gone)]
        for number in gone:
            self._texts[self._entities.pop(number)[0]] = ""

    def _references(self, number: int) -> set[int]:
        index, _, start = self._entities[number]
        return {int(found) for found in _REFERENCE.findall(self._texts[index], start) if found} & self._entities.keys()

    def _is_orphan(self, number: int, users: set[int]) -> bool:
        index, kind, start = self._entities[number]
        if _GLOBAL_ID.match(self._texts[index], start):
            # An object stays, but a set of properties lives only for those that it describes.
            return kind in ("IFCPROPERTYSET", "IFCELEMENTQUANTITY") and not users
        held = (self._entities[user][1] for user in users)
        return not kind.startswith(LASTING) and all(
            other.startswith(DEPENDANTS[1:]) and not self._serves(kind, other) for other in held
        )

    @staticmethod
    def _serves(kind: str, dependant: str) -> bool:
        """Whether an entity is what a dependant says, such as a style, and not what it speaks of."""
        if dependant == "IFCMATERIALDEFINITIONREPRESENTATION":
            return kind != "IFCMATERIAL"
        return "STYLE" in kind

    def _forget(self, number: int, gone: set[int]) -> bool:
        """Strike the removed entities from the lists of one that stays. False when it cannot do without them."""

        def shortened(match: re.Match[str]) -> str:
            items = re.findall(r"\d+", match[1] or "")
            kept = [f"#{item}" for item in items if int(item) not in gone]
            return f"({','.join(kept)})" if 0 < len(kept) < len(items) else match[0]

        index, _, start = self._entities[number]
        self._texts[index] = self._texts[index][:start] + _LIST.sub(shortened, self._texts[index][start:])
        if gone.isdisjoint(self._references(number)):
            return True
        if self._entities[number][1].startswith(DEPENDANTS):
            return False
        raise ValueError(f"entity #{number} rests on bars that rcdraw added earlier")
