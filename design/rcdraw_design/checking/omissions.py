"""What a design leaves unchecked."""

import numpy as np

from rcdraw_design.beams.torque import is_designed, is_twisted
from rcdraw_design.checking.checks import Omission
from rcdraw_design.checking.verify import least_cover
from rcdraw_design.model.context import Context
from rcdraw_design.model.forces import MY, MZ, SERVICE, N
from rcdraw_design.model.frame import Frame, Lift, Span

NEGLIGIBLE = 0.02
"""Of a member's largest bending moment."""


def omissions(context: Context) -> list[Omission]:
    frame, forces, code = context.frame, context.forces, context.code
    seismic, beams = code.basis.seismic, frame.structure.beams
    spans = [span for line in frame.lines for span in line.spans]
    unswayed = frame.spans if seismic.built_in else frame.structure.members
    twisted = [beam.name for beam in beams if is_twisted(context, beam.name)]
    columns = any(stack.kind == "column" for stack in frame.stacks)
    walls = [stack for stack in frame.stacks if stack.kind == "wall"]
    general = {
        "foundations": bool(frame.stacks),
        "bearings": bool(frame.structure.bearings) and not frame.structure.detached,
        "neighbours": frame.structure.detached,
        "analysis": True,
        "slabs": bool(frame.stacks and beams),
        "infill": columns,
        "column_bends": columns,
        "deflection": bool(beams),
        "fire": True,
        "superseded": code.superseded,
        "service": code.has_service_limits and not all(len(forces.rows(situation)) for situation in SERVICE),
        "earthquake": bool(frame.stacks) and not len(forces.rows("seismic")),
        "period": bool(frame.stacks) and code.has_ductility_demand and not (seismic.period and seismic.tc),
        "wall_period": bool(walls and seismic.period) and seismic.periods is None,
        "tolerance": code.basis.cover < least_cover(context).value + code.general.placing_tolerance,
    }
    particular = {
        "torsion": [name for name in frame.lifts if is_twisted(context, name)],
        "compatibility_torsion": [name for name in twisted if not is_designed(context, name)],
        "torsion_service": [name for name in twisted if is_designed(context, name)],
        "side_bending": [beam.name for beam in beams if _bent_sideways(context, beam.name)],
        "gravity_axial": _overloaded(context),
        "eccentric_joint": _eccentric(context),
        "flange": [beam.name for beam in beams if beam.profile.flange],
        "planted": [span.beam.name for span in spans if any(load.kind != "beam" for load in span.loads)],
        "deep_carried": [span.beam.name for span in spans if _hangs_below(context, span)],
        "wall_face": [lift.upright.name for stack in walls for lift in stack.lifts if _met_on_face(lift)],
        "secondary_sway": [name for name in unswayed if sways_along(frame, name)],
    }
    listed = [Omission(topic) for topic, applies in general.items() if applies]
    return listed + [Omission(topic, tuple(members)) for topic, members in particular.items() if members]


def sways_along(frame: Frame, name: str) -> bool:
    """Whether a member is secondary and yet joined so that the sway of the building bends it."""
    if not frame.structure.members[name].secondary:
        return False
    if name in frame.lifts:
        return True
    line, index = frame.spans[name]
    span = line.spans[index]
    return "free" not in (span.left.kind, span.right.kind) and (span.left.hinging or span.right.hinging)


def _met_on_face(lift: Lift) -> bool:
    return any(abs(arm.outward[0]) > 0.5 for arm in lift.arms)


def _hangs_below(context: Context, span: Span) -> bool:
    """Whether a span reaches below a beam that carries it, where that beam's links cannot pick it up."""
    members = context.frame.structure.members
    return any(
        end.kind == "beam" and members[end.name].bottom > span.beam.bottom + 1 for end in (span.left, span.right)
    )


def _bent_sideways(context: Context, name: str) -> bool:
    values = np.abs(context.forces.members[name].values[context.ultimate])
    return bool(values[..., MZ].max() > NEGLIGIBLE * values[..., [MY, MZ]].max())


def _overloaded(context: Context) -> list[str]:
    """Columns that a gravity combination loads beyond the limit set for the earthquake."""
    names = []
    for upright in context.frame.structure.uprights:
        limit = context.code.columns.greatest_axial(upright.profile.area)
        axial = context.forces.members[upright.name].values[context.forces.rows("uls"), :, N]
        if upright.kind == "column" and limit and axial.max(initial=0.0) > limit.value:
            names.append(upright.name)
    return names


def _eccentric(context: Context) -> list[str]:
    """Columns that a beam meets more than a quarter of their width off centre, or with bars outside them."""
    names: dict[str, None] = {}
    for line in context.frame.lines:
        for span in line.spans:
            for support in (span.left, span.right):
                if support.kind == "column":
                    low, high = context.breadth(line, support)
                    offset = abs(span.offset - (low + high) / 2)
                    if offset > (high - low) / 4 + 1 or span.beam.profile.b > high - low + 2 * context.code.basis.cover:
                        names[support.name] = None
    return list(names)
