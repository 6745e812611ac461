"""The bars of a design, written as the pins that give them back."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from math import ceil, degrees, floor

import numpy as np

from rcdraw.cage.model import LINKS
from rcdraw.cage.survey import survey, survey_links
from rcdraw.detailing.beam_links import set_backs, span_links
from rcdraw.detailing.column_links import StackLinks
from rcdraw.detailing.threading import GRID
from rcdraw.model import Design
from rcdraw.text.notation import write_bars, write_stirrups
from rcdraw_design.beams.demand import BOTTOM, FACES, TOP
from rcdraw_design.beams.fill import inner_hoops
from rcdraw_design.beams.layout import LineLayout, Piece
from rcdraw_design.beams.pinned import home_span
from rcdraw_design.beams.steel import SpanSteel
from rcdraw_design.choosing.designer import Layout
from rcdraw_design.choosing.spacing import Zoning, seat
from rcdraw_design.codes import edition
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.columns.layout import StackLayout
from rcdraw_design.columns.pinned import legs_of
from rcdraw_design.model.context import Context
from rcdraw_design.model.frame import Assembly, Interval, Line
from rcdraw_design.model.placed import Placed
from rcdraw_design.walls.layout import WallLayout

Keys = dict[str, object]
Tables = Iterator[tuple[str, Keys]]
SETTING_OUT = ("runs", "link_room_mm", "bar_room_mm", "rows_mm", "hooks_first")
"""The keys that a loose freeze leaves out."""


def frozen(design: Design, loose: bool = False) -> str:
    """The `[bars]` tables, as TOML. If `loose`, without the places of the bars and the points at which they stop."""
    layout, tables = design.layout, dict[str, Keys]()
    assert layout is not None
    for host in design.project.frame.assemblies.values():
        if host.name in layout.lines:
            own = _line(layout.lines[host.name], _main_bars(design, host), loose)
        elif host.name in layout.stacks:
            own = _stack(design, layout, layout.stacks[host.name])
        else:
            own = _wall(layout.walls[host.name])
        for name, keys in own:
            keys["hooks_first"] = name in layout.first or None
            kept = {key: value for key, value in keys.items() if value is not None}
            tables.setdefault(name, {}).update({k: v for k, v in kept.items() if not (loose and k in SETTING_OUT)})
    return "\n".join(_table(name, keys) for name, keys in tables.items() if keys)


def _main_bars(design: Design, host: Assembly) -> Placed:
    return survey(host, [bars for bars in design.cage.by_host[host.name] if bars.role not in LINKS])


def _line(layout: LineLayout, placed: Placed, loose: bool) -> Tables:
    line, pieces = layout.line, _unlapped(layout.pieces)
    main = [piece for piece in pieces if not piece.side]
    room = layout.bar if layout.bar > max(piece.diameter for piece in main) else None
    yield line.name, {"link_room_mm": layout.link, "bar_room_mm": room, "runs": list(_runs(line, main))}
    for demand, stirrup in zip(layout.demands, layout.stirrups, strict=True):
        (start, end), keys = demand.span.faces, Keys()
        middle, own = (start + end) / 2, [p for p in main if stirrup.up[0] < p.z < stirrup.up[1]]
        for face in (TOP, BOTTOM) * loose:
            keys[FACES[face]] = _shortest([_section(line, own, face, x) for x in (start + 1, middle, end - 1)])
        sides = [piece.diameter for piece in pieces if piece.side and piece.start < start and piece.end > end]
        if sides and (demand.truss.side_bars or demand.context.pins.span(demand.span.beam.name).sides):
            keys["sides"] = write_bars([(len(sides) // 2, sides[0])])
        if links := span_links(layout, SpanSteel(demand, placed), stirrup):
            legs = demand.context.pins.span(demand.span.beam.name).legs
            if stirrup.inner and len(stirrup.inner) == inner_hoops(
                stirrup.across[1] - stirrup.across[0] - 2 * seat(layout.link, layout.bar), legs
            ):
                legs = 2 + 2 * len(stirrup.inner)
            keys |= _zones("stirrups", *links, demand.span.faces, start + set_backs(demand, links[1])[0], legs)
        yield demand.span.beam.name, keys


def _unlapped(pieces: Sequence[Piece]) -> list[Piece]:
    """Laps follow from the stock length, and are not pinned."""
    whole: list[Piece] = []
    for piece in pieces:
        if whole and whole[-1].lap is not None:
            first = whole.pop()
            piece = replace(piece, start=first.start, stops=(first.stops[0], piece.stops[1]))
        whole.append(piece)
    return whole


def _runs(line: Line, pieces: Sequence[Piece]) -> Iterator[Keys]:
    for piece, equal in groupby(pieces, lambda piece: replace(piece, y=0.0)):
        lanes, beam = [other.y for other in equal], line.members[home_span(line, piece.start, piece.end)]
        run: Keys = {FACES[piece.face]: write_bars([(len(lanes), piece.diameter)])}
        for side, (key, x) in enumerate((("from_m", piece.start), ("to_m", piece.end))):
            if (stop := piece.stops[side]) is None:
                run[key] = x / 1000
            elif line.spans[stop] is not line.spans[-side]:
                run[key] = round(sum(line.supports[stop + side].faces) / 2000, 2)
        run |= {"layer": 2} if piece.layer else {}
        yield run | {"across_mm": lanes, "edge_mm": abs(piece.z - (beam.top if piece.face else beam.bottom))}


def _section(line: Line, pieces: Sequence[Piece], face: int, x: float) -> str:
    """Without the bars of a shallower span, which are only anchored here."""
    surfaces = [round(beam.top if face else beam.bottom) for beam in line.members]
    own = (p for p in pieces if surfaces[home_span(line, p.start, p.end)] == surfaces[home_span(line, x - 1, x + 1)])
    counts = Counter(piece.diameter for piece in own if piece.face == face and piece.start <= x <= piece.end)
    return write_bars((counts[diameter], diameter) for diameter in sorted(counts, reverse=True)) or "auto"


def _shortest(values: Sequence[str]) -> object:
    return values[0] if len(set(values)) == 1 else list(values)


def _zones(key: str, link: int, zones: Zoning, bounds: Interval, origin: float, legs: int | None = None) -> Keys:
    """Links stand on a grid from `origin`, so a zone may end anywhere in the same step of that grid."""
    written = _shortest([write_stirrups(link, pitch, legs) for pitch in zones.pitches])
    low, high = (
        origin + sense * GRID * ceil((sense * (x - origin) - 1e-6) / GRID)
        for sense, x in zip((1, -1), zones.middle, strict=True)
    )
    lengths = [floor(length + 1e-6) / 10 for length in (low - bounds[0], bounds[1] - high)]
    return {key: written, "zones_cm": lengths if isinstance(written, list) or zones.middle != bounds else None}


def _stack(design: Design, whole: Layout, layout: StackLayout) -> Tables:
    stack, project = layout.stack, design.project
    lifts = lift_demands(Context(edition(project.basis), project.frame, project.forces, project.pins), stack)
    hinges = {name: pair for line in whole.lines.values() for name, pair in line.hinges.items()}
    links, laid = StackLinks(layout, lifts), survey_links(stack, design.cage.by_host[stack.name])
    yield stack.name, {"link_room_mm": layout.link}
    for index, (link, zones) in enumerate(links.choices(_main_bars(design, stack), hinges)):
        bars, lift, pattern = layout.lifts[index], stack.lifts[index], layout.lifts[index].pattern
        keys: Keys = {"bars": write_bars([(pattern.count, bars.head)])}
        if bars.foot != bars.head and (index == 0 or not layout.steps[index - 1].sources):
            keys["starters"] = write_bars([(pattern.count, bars.foot)])
        if not pattern.profile.round and pattern.count > 4:
            legs, in_joint = legs_of(links.pattern(index)), legs_of(pattern)
            keys |= {"per_side": pattern.counts, "rows_mm": [pattern.row(axis).tolist() for axis in (0, 1)]}
            joint = project.pins.column(lift.upright.name).joint
            keys |= {"legs": legs, "joint_legs": in_joint if in_joint != legs or (joint and joint.legs) else None}
        keys |= _zones("hoops", link, zones, lifts[index].bounds, lifts[index].bounds[0])
        if lift.arms:
            sets = laid.between(lift.soffit, lift.upright.top).sets
            keys["joint"] = write_bars([(len(sets), round(sets[0].diameter))]) if sets else "none"
        yield lift.upright.name, keys


def _wall(layout: WallLayout) -> Tables:
    for index, (upright, links) in enumerate(zip(layout.stack.members, layout.lifts, strict=True)):
        run, cross = layout.run_of(index), next((cross for cross in layout.crosses if cross.lift == index), None)
        tiers = [tier for tier in run.tiers if upright.bottom - 1 <= tier.start < upright.top - 1]
        edges = [write_bars([(tier.edge_count, tier.edge_bar)]) for tier in tiers]
        web = [write_stirrups(tier.web_bar, run.mesh.pitch * (1 + tier.thinned)) for tier in tiers]
        inclined = write_bars([(len(cross.crossings), cross.diameter)]) if cross else "none"
        keys: Keys = {
            "edges": _shortest(edges) if tiers else None,
            "edge_cm": run.edge.length / 10,
            "per_side": run.edge.counts,
            "tied_every": run.edge.every,
            "hoops": _shortest([write_stirrups(links.hoop, pitch) for pitch in links.pitches]),
            "web": _shortest(web) if tiers else None,
            "horizontal": write_stirrups(links.bar, links.pitch),
            "inclined": inclined,
            "inclined_deg": degrees(cross.angle) if cross else None,
            "link_room_mm": run.edge.link,
        }
        yield upright.name, keys


def _table(name: str, keys: Keys) -> str:
    heading = name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)
    return "".join([f"[bars.{heading}]\n", *(f"{key} = {_value(value)}\n" for key, value in keys.items())])


def _value(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_value(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list | tuple):
        if value and isinstance(value[0], dict):
            return "".join(["[\n", *(f"  {_value(each)},\n" for each in value), "]"])
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, float):
        return np.format_float_positional(round(value, 6) + 0.0, trim="-")
    return json.dumps(value, ensure_ascii=False)
