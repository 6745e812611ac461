"""Turn `[bars.NAME]` into the pins of the members, and refuse those that contradict themselves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from rcdraw.project.bars.given import Given, one_kind
from rcdraw.project.bars.walls import read_walls
from rcdraw.project.document import Document
from rcdraw.project.schema.bars import BarsTable, RunTable
from rcdraw.reading.names import fold, nearest
from rcdraw.reading.problems import Problems
from rcdraw.text.notation import Stirrups
from rcdraw_design.beams.demand import FACES
from rcdraw_design.beams.pinned import extent
from rcdraw_design.model.frame import Assembly, Frame, Lift, Line, Span, Stack
from rcdraw_design.model.pins import FREE, ColumnPins, JointPin, LinkPin, Pins, Plan, RunPin, SpanPins, WallPins

KEYS = {
    "beam": ("top", "bottom", "sides", "stirrups", "zones_cm"),
    "column": (
        *("bars", "per_side", "rows_mm", "starters", "hoops", "zones_cm", "legs"),
        *("joint", "joint_legs", "hooks_first"),
    ),
    "wall": (
        *("edges", "edge_cm", "per_side", "tied_every", "hoops", "web", "horizontal"),
        *("inclined", "inclined_deg", "link_room_mm", "hooks_first"),
    ),
}
HOST_KEYS = {"beam": ("runs", "link_room_mm", "bar_room_mm"), "column": ("link_room_mm",), "wall": ()}
SHORTEST_BAR = 300.0
SIDE_GAP = 40.0
"""Between side bars, for the hooks and the ties that pass them."""
DEEPEST_LAYER = 0.75
"""Share of the depth."""


def read_pins(tables: dict[str, BarsTable], frame: Frame, cover: float, document: Document, problems: Problems) -> Pins:
    named = _named(tables, frame, document, problems)
    spans, columns, walls = dict[str, SpanPins](), dict[str, ColumnPins](), dict[str, WallPins]()
    runs, rooms, first = dict[str, tuple[RunPin, ...]](), dict[str, int](), dict[str, bool]()
    bar_rooms: dict[str, int] = {}
    for host in frame.assemblies.values():
        if not any(name in named for name in (host.name, *(member.name for member in host.members))):
            continue
        givens = [
            Given(document, problems, named.get(host.name, {}) | named.get(member.name, {})) for member in host.members
        ]
        names, links = [member.name for member in host.members], list[LinkPin | JointPin | None]()
        if isinstance(host, Line):
            spans |= {span.beam.name: _span(span, given) for span, given in zip(host.spans, givens, strict=True)}
            links += [spans[name].stirrups for name in names]
            bar_rooms[host.name] = givens[0]["bar_room_mm"] or 0
            runs[host.name] = tuple(_runs(host, givens))
        elif host.kind == "column":
            columns |= {name: _column(host, index, givens[index], cover) for index, name in enumerate(names)}
            links += [pin for name in names for pin in (columns[name].hoops, columns[name].joint)]
        else:
            walls |= read_walls(host, givens, cover)
            rooms |= {name: room for name, given in zip(names, givens, strict=True) if (room := given["link_room_mm"])}
        first |= {n: g["hooks_first"] for n, g in zip(names, givens, strict=True) if g["hooks_first"] is not None}
        if links and (room := givens[0]["link_room_mm"]):
            rooms[host.name] = room
            if (thickest := max((pin.diameter for pin in links if pin), default=0)) > room:
                givens[0].refuse("link_room_mm", f"this leaves no room for links of {thickest} mm. Raise or remove it.")
    return Pins(spans, columns, walls, runs, rooms, bar_rooms, first)


def _named(
    tables: dict[str, BarsTable], frame: Frame, document: Document, problems: Problems
) -> dict[str, dict[str, tuple[Any, str]]]:
    """The keys that suit each member, line and stack, by its proper name."""
    hosts: dict[str, Assembly] = {m.name: host for host in frame.assemblies.values() for m in host.members}
    hosts |= frame.assemblies
    spellings, named = {fold(name): name for name in hosts}, dict[str, dict[str, tuple[Any, str]]]()
    for typed, table in tables.items():
        if (name := spellings.get(fold(typed))) is None:
            cure = nearest(typed, hosts) or f"Names are such as {next(iter(hosts))}; `rcdraw freeze` lists them all."
            problems.add(document.place("bars", typed), f"no member, beam line or stack has this name. {cure}")
            continue
        host, named[name] = hosts[name], {}
        kind = host.members[0].kind
        for key in (key for key in BarsTable.model_fields if key in table.model_fields_set):
            if key in KEYS[kind] or (key in HOST_KEYS[kind] and name == host.name):
                named[name][key] = getattr(table, key), typed
            elif key in HOST_KEYS[kind]:
                problems.add(document.place("bars", typed, key), f"this key belongs under [bars.{host.name}]. Move it.")
            else:
                problems.add(document.place("bars", typed, key), f"{name} is a {kind}. Use {', '.join(KEYS[kind])}.")
    return named


def _links(given: Given, key: str, length: float) -> tuple[LinkPin | None, int | None]:
    kind, lengths = one_kind(given, key), given["zones_cm"]
    if lengths and not kind:
        given.refuse("zones_cm", f"the zones have no links. Add {key}, or remove this key.")
    elif lengths and 10 * sum(lengths) > length + 20:
        given.refuse("zones_cm", f"together these are longer than the clear {length / 10:.0f} cm. Shorten them.")
    if not kind:
        return None, None
    if len(given[key]) not in (1, 3):
        given.refuse(key, "give one value, or three: for the foot, the middle and the head.")
    first, middle, last = ((zone and zone.pitch) or None for zone in (given[key] * 3)[:3])
    return LinkPin(kind[0], (first, middle, last), lengths and (10 * lengths[0], 10 * lengths[1])), kind[1]


def _span(span: Span, given: Given) -> SpanPins:
    bottom, top = (tuple((given[face] * 3)[:3]) if given[face] else FREE for face in FACES)
    for face in FACES:
        if any(bars and sum(count for count, _ in bars) < 2 for bars in given[face] or ()):
            given.refuse(face, "the corners of the stirrups need two bars. Give all the bars of each section.")
    if (sides := given["sides"]) and sides[0] * (sides[1] + SIDE_GAP) > span.beam.profile.h:
        given.refuse("sides", f"so many bars do not fit on the sides of {span.beam.profile.label}. Use fewer.")
    stirrups, legs = _links(given, "stirrups", span.faces[1] - span.faces[0])
    if legs and legs % 2:
        given.refuse("stirrups", f"stirrups are closed hoops, which cannot have {legs} legs. Give an even number.")
    return SpanPins((bottom, top), stirrups, legs, given["sides"])


def _runs(line: Line, givens: Sequence[Given]) -> Iterator[RunPin]:
    runs, before = [], givens[0].problems.count
    for number, table in enumerate(givens[0]["runs"] or ()):
        if fault := _fault_of(line, table):
            givens[0].refuse("runs", fault, number)
        else:
            runs.append(_run(table))
    for face in sorted({run.face for run in runs} if givens[0].problems.count == before else ()):
        extents = [extent(line, run) for run in runs if run.face == face for _ in range(run.count)]
        for span, given in zip(line.spans, givens, strict=True):
            if given[FACES[face]]:
                given.refuse(FACES[face], f"the runs of {line.name} already give this face. Keep one of the two.")
            if sum(start < sum(span.faces) / 2 < end for start, end, _ in extents) < 2:
                fault = f"{span.beam.name} has fewer than two {FACES[face]} bars at its middle."
                given.refuse("runs", f"{fault} List all the bars of a face, or none.")
    yield from runs


def _run(table: RunTable) -> RunPin:
    count, diameter = table.top or table.bottom or (0, 0)
    start = -math.inf if table.from_m is None else round(table.from_m * 1000, 3)
    end = math.inf if table.to_m is None else round(table.to_m * 1000, 3)
    layer, lanes = None if table.layer is None else int(table.layer) - 1, table.across_mm
    return RunPin(
        int(bool(table.top)), count, diameter, start, end, layer, tuple(lanes) if lanes else None, table.edge_mm
    )


def _fault_of(line: Line, table: RunTable) -> str:
    if bool(table.top) == bool(table.bottom):
        return 'give either top or bottom, such as top = "2d16".'
    run, (low, high) = _run(table), (line.supports[0].faces[0], line.supports[-1].faces[1])
    start, end, stops = extent(line, run)
    if any(math.isfinite(x) and not low - 1 <= x <= high + 1 for x in (run.start, run.end)):
        return f"{line.name} runs from {low / 1000:g} to {high / 1000:g} m. Keep from_m and to_m within that."
    backwards = stops[0] is not None and stops[1] is not None and stops[0] > stops[1]
    if backwards or min(end - start, run.end - run.start, high - run.start, run.end - low) < SHORTEST_BAR:
        return f"this is shorter than {SHORTEST_BAR / 1000:g} m, or lies within a support. Correct from_m or to_m."
    if run.lanes and len(set(run.lanes)) != run.count:
        return f"across_mm must give {run.count} different places, one for each bar. Correct it, or remove it."
    for span in (span for span in line.spans if start < span.faces[1] and end > span.faces[0]):
        if any(abs(y - span.offset) > span.beam.profile.b / 2 for y in run.lanes or ()):
            return f"across_mm puts a bar outside {span.beam.name}. Measure it from the axis of the line."
    if (run.edge or 0) > DEEPEST_LAYER * max(beam.profile.h for beam in line.members):
        return "edge_mm puts the bars outside the beam, or at its other face. Measure it from their own."
    return ""


def _column(stack: Stack, index: int, given: Given, cover: float) -> ColumnPins:
    lift = stack.lifts[index]
    (hoops, in_column), (joint, in_joint) = _links(given, "hoops", lift.clear_height), _joint(lift, given)
    legs = given["legs"] or ((in_column, in_column) if in_column else None)
    joint_legs = given["joint_legs"] or ((in_joint, in_joint) if in_joint else None)
    count, diameter = given["bars"] or (None, None)
    per_side, rows = given["per_side"], given["rows_mm"] and tuple(tuple(sorted(row)) for row in given["rows_mm"])
    if rows:
        if per_side and per_side != (len(rows[0]) + 2, len(rows[1]) + 2):
            given.refuse("rows_mm", "these are not the bars between the corners of per_side. Correct it, or remove it.")
        per_side = per_side or (len(rows[0]) + 2, len(rows[1]) + 2)
    plan, before = Plan(count, per_side, rows, joint_legs or legs), given.problems.count
    _check_plan(lift, plan, diameter or 0, cover, given)
    for wanted, keys in ((legs, ("legs", "hoops")), (joint_legs, ("joint_legs", "joint"))):
        key = keys[not given[keys[0]]]
        if wanted and lift.upright.profile.round:
            given.refuse(key, "a round column has rings, without ties. Remove the legs.")
        elif wanted and before == given.problems.count and not _can_hold(plan, wanted):
            given.refuse(key, f"there are too few bars for {wanted[0]} by {wanted[1]} legs to hold. Give fewer legs.")
    starters = given["starters"] if index == 0 or given.values.get("starters", (0, ""))[1] != stack.name else None
    if starters and starters[0] != count:
        given.refuse("starters", "each bar has one starter. Give bars too, with the same count.")
    joint = joint and replace(joint, legs=joint_legs)
    return ColumnPins(plan, diameter, starters and starters[1], hoops, legs, joint)


def _can_hold(plan: Plan, legs: tuple[int, int]) -> bool:
    if plan.per_side:
        return legs[0] <= plan.per_side[0] and legs[1] <= plan.per_side[1]
    return plan.count is None or 2 * sum(legs) - 4 <= plan.count


def _joint(lift: Lift, given: Given) -> tuple[JointPin | None, int | None]:
    joint = given["joint"]
    if joint and not lift.arms and given.values["joint"][1] != lift.upright.stack:
        given.refuse("joint", f"no beam meets {lift.upright.name}, so it has no joint. Remove this key.")
    if joint is None or not lift.arms:
        return None, None
    if isinstance(joint, Stirrups):
        return JointPin(joint.diameter, None, joint.pitch or None), joint.legs
    return JointPin(joint[1], joint[0]), None


def _check_plan(lift: Lift, plan: Plan, diameter: int, cover: float, given: Given) -> None:
    profile, key = lift.upright.profile, next((key for key in ("rows_mm", "per_side", "bars") if given[key]), "")
    sides = [side - 2 * cover - 2 * max(diameter, 16) for side in (profile.b, profile.h)]
    ring = math.pi * sides[0] if profile.round else 2 * sum(sides)
    if profile.round and plan.per_side:
        given.refuse(key, "a round column has no sides. Remove this key.")
    elif plan.count and (plan.count < 4 or (plan.count % 2 and not profile.round)):
        given.refuse("bars", "a column needs four bars or more, the same on opposite sides. Correct the count.")
    elif plan.count and plan.per_side and plan.count != (total := 2 * sum(plan.per_side) - 4):
        given.refuse(key, f"this makes {total} bars, corners counted once, but bars has {plan.count}. Correct one.")
    elif plan.rows and any(abs(at) > side / 2 for row, side in zip(plan.rows, sides, strict=True) for at in row):
        given.refuse(key, "this puts a bar beyond the corner bars. Measure it from the centre of the section.")
    elif (plan.count or 0) * diameter > ring or any(
        (count - 1) * max(diameter, 16) > side for count, side in zip(plan.per_side or (), sides, strict=False)
    ):
        given.refuse(key, f"so many bars do not fit side by side in {profile.label}. Use fewer, or enlarge the column.")
