"""What became of each element."""

import csv
import io
from collections import Counter
from collections.abc import Sequence

from rcdraw.imports.model import Element
from rcdraw.reading.names import listing
from rcdraw.text.plaintext import inert

MOST_REASONS = 25


def element_table(elements: Sequence[Element]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("id", "name", "class", "members", "left_out"))
    rows = ((one.id, one.name, one.kind, " ".join(one.members), one.reason) for one in elements)
    writer.writerows(map(inert, row) for row in rows)
    return text.getvalue()


def counted(kinds: Sequence[str]) -> str:
    return ", ".join(f"{count} {kind}{'s' * (count > 1)}" for kind, count in sorted(Counter(kinds).items()))


def left_out_lines(elements: Sequence[Element]) -> list[str]:
    """By reason, the commonest first."""
    groups: dict[tuple[str, bool], list[Element]] = {}
    for element in elements:
        if element.reason:
            groups.setdefault((element.reason, bool(element.members)), []).append(element)
    lines = []
    for (reason, partly), own in sorted(groups.items(), key=lambda group: -len(group[1])):
        kinds = listing((f"{count} {kind}" for kind, count in Counter(one.kind for one in own).most_common()), 4)
        lines.append(f"{kinds}{', in part' * partly}: {reason}")
    rest = [f"... and {len(lines) - MOST_REASONS} more reasons"] * (len(lines) > MOST_REASONS)
    return lines[:MOST_REASONS] + rest
