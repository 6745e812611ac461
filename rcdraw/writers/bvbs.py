"""`bars.abs`: one BF2D record of the BVBS guideline for each mark, for the bending machine."""

import math
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from rcdraw.cage.shape import Shape
from rcdraw.model import Design
from rcdraw.output.revisions import issue_letter
from rcdraw.text.plaintext import printable, romanised
from rcdraw.writers.bending import bending

LONGEST_TEXT = 60


def write_bvbs(design: Design, path: Path) -> None:
    counts: Counter[Shape] = Counter()
    for bars in design.cage.bars:
        counts[bars.shape] += bars.count
    project, marks, issue = design.project, design.cage.marks, issue_letter(design)
    lines = (
        record(shape, marks[shape], n, project.name, project.basis.steel, issue) for shape, n in counts.items() if n
    )
    path.write_bytes("".join(f"{line}\r\n" for line in lines).encode("ascii"))


def record(shape: Shape, mark: int, count: int, project: str, steel: str, issue: str = "A") -> str:
    # The header wants a mandrel even for a bar that has no ordinary bend.
    mandrel = min(shape.bend_mandrels, default=0)
    header = (
        f"Hj{_plain(project)}@r1@i{issue}@p{mark}@l{round(shape.length)}@n{count}@e{shape.mass:.3f}"
        f"@d{shape.diameter}@g{_plain(steel)}@s{mandrel or 4 * shape.diameter}@v@"
    )
    text = f"BF2D@{header}G{''.join(_geometry(shape, mandrel))}C"
    return f"{text}{checksum(text)}@"


def checksum(text: str) -> int:
    """`text` runs up to and including the C that opens the checksum block."""
    return 96 - sum(text.encode("ascii")) % 32


def _geometry(shape: Shape, mandrel: int) -> Iterator[str]:
    """A record has one mandrel. Wider bends are arcs, and the legs beside them end at the tangent points."""
    bent = bending(shape)
    arcs = [own != mandrel for own in bent.mandrels]
    reach = [
        0.0 if arc else (own / 2 + shape.diameter) * math.tan(math.radians(min(abs(bend), 90)) / 2)
        for arc, own, bend in zip(arcs, shape.mandrels, shape.bends, strict=True)
    ]
    for index, parts in enumerate(zip(shape.straights, [0.0, *reach], [*reach, 0.0], strict=True)):
        leg = round(sum(parts))
        if index < len(arcs) and not arcs[index]:
            yield f"l{leg}@w{bent.angles[index]:g}@"
            continue
        if leg:
            yield f"l{leg}@w0@"
        if index < len(arcs):
            yield f"r{shape.mandrels[index] / 2:.0f}@w{bent.angles[index]:g}@w0@"


def _plain(text: str) -> str:
    """ASCII, without the sign that ends a field."""
    plain = text if text.isascii() else "".join(map(romanised, printable(text).replace("Ø", "D")))
    return " ".join(printable(plain).replace("@", " ").split())[:LONGEST_TEXT]
