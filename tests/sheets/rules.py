"""The rules for texts on a sheet, checked with shapely and not with the code that places them."""

import shapely

from rcdraw.sheets.primitives import Circle, Path, Text, plain
from rcdraw.sheets.style import TINTS


def ink(part, pens):
    if isinstance(part, Circle):
        disc = shapely.Point(part.centre).buffer(part.radius)
        return disc if part.filled else disc.exterior
    if part.filled:
        return shapely.Polygon(part.points)
    return shapely.LineString([*part.points, *part.points[: part.closed]]).buffer(pens[part.pen].width / 2)


def faults(sheet):
    """Texts that are too small, touch one another, lie across any line, or leave the frame."""
    parts = plain(sheet.items)
    texts = [part for part in parts if isinstance(part, Text)]
    lines = [part for part in parts if not isinstance(part, Text) and part.pen not in TINTS]
    boxes = [shapely.box(*text.box) for text in texts]
    frame = shapely.box(20, 10, sheet.size[0] - 10, sheet.size[1] - 10)
    found = [f"{text.text!r} is under 2 mm" for text in texts if text.height < 2]
    found += [f"{t.text!r} leaves the frame" for t, box in zip(texts, boxes, strict=True) if not frame.contains(box)]
    tree = shapely.STRtree(boxes)
    found += [f"{texts[i].text!r} touches {texts[j].text!r}" for i, j in tree.query(boxes, "intersects").T if i < j]
    for i, j in tree.query([ink(part, sheet.pens) for part in lines], "intersects").T:
        # The room kept for descenders pokes out of a round bubble, though a number has none.
        if not (texts[j].pen == lines[i].pen == "mark" and lines[i].box.holds(texts[j].box)):
            found.append(f"{texts[j].text!r} at {texts[j].at} lies across a line of pen {lines[i].pen}")
    inside = frame.buffer(0.5)
    drawn = (part for part in lines if not (isinstance(part, Path) and part.pen in ("frame", "rule")))
    found += [f"a line of pen {p.pen} leaves the frame" for p in drawn if not inside.contains(shapely.box(*p.box))]
    return found
