"""Refuse forces that statics rules out. Read as they stand, they would give a design that passes and is wrong."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from rcdraw.project.forces.balance import turned_columns
from rcdraw.project.forces.envelopes import is_bound, signed, steady
from rcdraw.project.forces.stations import Block
from rcdraw.project.forces.table import COLUMNS, KILO, Series
from rcdraw.reading.names import listing
from rcdraw_design.checking.checks import figure
from rcdraw_design.errors import InputError
from rcdraw_design.model.forces import MY, MZ, VY, VZ, Forces, MemberForces, N
from rcdraw_design.model.frame import Frame, Interval, Span
from rcdraw_design.model.placed import Mask
from rcdraw_design.model.structure import Array, Profile

STATION_SLACK = 25.0
"""mm by which the faces of an analysis model may differ from ours."""
FORCE_NOISE = 1e3
MOMENT_NOISE = 1e6
"""What rounding to whole kN and kNm can do."""
SHEAR_SLACK = 0.2
"""Share of the shear by which a slope may differ from it: second-order effects go this far."""
THROUGHOUT = 0.75
BEYOND_CONCRETE = np.array([150.0, 50.0, 50.0, 50.0, 50.0, 50.0])
"""MPa over the area, and for a moment over the area times the longer side: twice or more what any section carries."""


def check_member(
    frame: Frame, name: str, blocks: Sequence[Block], seismic: Collection[Series], unsigned: Collection[Series]
) -> None:
    """`seismic` are the load cases of the earthquake, and `unsigned` those among them that obey no statics."""
    clear = _clear_length(frame, name)
    # A pier of shells takes load along its edges. Its two ends tell only whether the signs in its plane are reversed,
    # and not even that when it was cut out of a larger wall.
    pier = frame.structure.members[name].kind == "wall"
    for block in blocks:
        _check_size(block, frame.structure.members[name].profile)
        _check_stations(block, frame.structure.members[name].length, clear)
        if name in frame.spans:
            _check_loads(block, _span(frame, name))
        elif frame.structure.detached:
            continue
        static = np.array([one not in unsigned and not is_bound(one.combination) for one in block.series])
        values = block.values * static[:, None, None]
        together = np.array([one in seismic for one in block.series])
        _check_slope(block, values[..., VZ], values[..., MY], together, clear, "Vz", "My", pier)
        if not pier:
            _check_slope(block, values[..., VY], values[..., MZ], together, clear, "Vy", "Mz", pier)


def check_building(frame: Frame, forces: Forces) -> None:
    """Examine the signs that only the structure as a whole can give away."""
    if frame.structure.detached:
        return
    swaying, forces = signed(forces), steady(forces)
    # Beams that are upside down unbalance the joints too, through no fault of the columns.
    faults = [*_upside_down(frame, forces)] or [*turned_columns(frame, forces)]
    faults += [*_weightless(frame, forces), *_one_sense(frame, swaying)]
    if faults:
        raise InputError(*faults)


def _span(frame: Frame, name: str) -> Span:
    line, index = frame.spans[name]
    return line.spans[index]


def _own(span: Span, stretch: Interval) -> Interval:
    """A stretch of the line as distances from the beam's start."""
    low, high = np.sort(span.local(np.array(stretch))).clip(0, span.beam.length)
    return float(low), float(high)


def _clear_length(frame: Frame, name: str) -> Interval:
    if name in frame.spans:
        span = _span(frame, name)
        return _own(span, span.hinges)
    stack, index = frame.lifts[name]
    return 0.0, stack.lifts[index].clear_height


def _metres(low: float, high: float) -> str:
    return f"from x_m = {round(low / 1000, 3):g} to {round(high / 1000, 3):g}"


def _check_size(block: Block, profile: Profile) -> None:
    most = BEYOND_CONCRETE * profile.area * np.repeat([1.0, max(profile.b, profile.h)], 3)
    shares = np.abs(block.values) / most
    if shares.max() > 1:
        row, station, component = map(int, np.unravel_index(shares.argmax(), shares.shape))
        value = block.values[row, station, component] / KILO[component]
        raise block.fault(
            f"{COLUMNS[3 + component]} = {value:.6g} is far beyond what any section of {profile.label} carries. "
            "Give forces in kN and kNm, not in N, daN or kg, and check the section.",
            row,
        )


def _check_stations(block: Block, length: float, clear: Interval) -> None:
    x = block.x
    spare = max(STATION_SLACK, 0.02 * length)
    if x[0] < -spare or x[-1] > length + spare:
        raise block.fault(
            f"the stations run {_metres(x[0], x[-1])}, but the member is {length / 1000:.4g} m long. "
            "Measure them in m from its start or foot, and check the geometry."
        )
    if x[0] > clear[0] + STATION_SLACK or x[-1] < clear[1] - STATION_SLACK:
        raise block.fault(
            f"the stations run {_metres(x[0], x[-1])} and do not cover the clear length, {_metres(*clear)}. "
            "Add the forces at its ends."
        )


def _check_loads(block: Block, span: Span) -> None:
    for load in span.loads:
        low, high = _own(span, load.faces)
        if not ((block.x > low - STATION_SLACK) & (block.x < high + STATION_SLACK)).any():
            raise block.fault(
                f"{load.name} rests on it {_metres(low, high)}, where there is no station, so the peak moment is "
                "unknown. Add two rows there, one for each side of the load."
            )


def _check_slope(
    block: Block, shear: Array, moment: Array, together: Mask, clear: Interval, v: str, m: str, pier: bool
) -> None:
    """Between two stations the moment changes by the integral of the shear.

    The rows marked `together` only ever act in a sum, so each is held to the largest shear among them.
    """
    x, width, change = block.x, np.diff(block.x), np.diff(moment)
    first, second = shear[:, :-1] * width, shear[:, 1:] * width
    peak = np.abs(shear).max(axis=1, keepdims=True)
    peak[together] = peak[together].max(initial=0.0)
    slack = (SHEAR_SLACK * peak + FORCE_NOISE) * width + MOMENT_NOISE + peak * STATION_SLACK
    inside = (width > 0) & (x[1:] > clear[0] + STATION_SLACK) & (x[:-1] < clear[1] - STATION_SLACK)
    impossible = inside & ((change < np.minimum(first, second) - slack) | (change > np.maximum(first, second) + slack))
    # Over a long stretch the design draws a parabola, which holds only under a uniform load.
    uneven = inside & (width > 0.3 * np.ptp(x)) & (np.abs(change - (first + second) / 2) > slack)
    if not (impossible | uneven).any():
        return
    row, i = np.argwhere(impossible if impossible.any() else uneven)[0]
    if (np.abs(change + (first + second) / 2) <= slack)[row, inside].all():
        cure = f"The signs must give {v} = d{m}/dx: reverse those of {v}, or of {m}."
    elif pier:
        return
    elif impossible.any():
        cure = f"Give signed forces that act together, with {v} = d{m}/dx, and no envelope."
    else:
        cure = f"Add stations if the load is not uniform, or else make {v} = d{m}/dx."
    if together[row]:
        cure += " Mark a spectrum result unsigned = true."
    slope, before, after = (figure(force / 1000) for force in (change[row, i] / width[i], *shear[row, i : i + 2]))
    facts = f"{_metres(x[i], x[i + 1])} the slope of {m} is {slope} kN, but {v} goes from {before} to {after} kN."
    raise block.fault(f"{facts} {cure}", row)


def _upside_down(frame: Frame, forces: Forces) -> Iterator[str]:
    """Weight makes the shear fall along a beam, and its built-in ends hog. Sway cancels in the sum of the ends."""
    names = np.array([combination.name for combination in forces.combinations])
    votes = [_votes(span, forces.members[span.beam.name]) for line in frame.lines for span in line.spans]
    if not votes:
        return
    rising, sagging = _throughout(np.array(votes))
    if rising.any():
        yield (
            f"in {listing(names[rising])} the shear Vz rises along the beams, as under loads that act upwards. "
            "Make My positive where a beam sags, and Vz = dMy/dx."
        )
    # A sway that bends one end more than the other can outweigh a light load.
    sagging[forces.rows("seismic")] = False
    if (sagging := sagging & ~rising).any():
        yield (
            f"in {listing(names[sagging])} the beams sag at their supports throughout. "
            "Make My negative where a beam hogs."
        )


def _votes(span: Span, own: MemberForces) -> Array:
    """The fall of the shear and the hogging of the ends in each combination; zero where too small to tell."""
    low, high = _own(span, span.hinges)
    start, end = own.at(np.array([low, high])).swapaxes(0, 1)
    fall, hogging = start[:, VZ] - end[:, VZ], -(start[:, MY] + end[:, MY])
    arm = 0.02 * span.beam.length
    if not (span.left.rigid and span.right.rigid):
        # A simply supported span already sags at the faces of its supports.
        arm += (span.beam.length - (high - low)) / 2
    telling = [np.abs(fall) > FORCE_NOISE, np.abs(hogging) > MOMENT_NOISE + np.abs(fall) * arm]
    return np.where(telling, [fall, hogging], 0.0)


def _throughout(votes: Array) -> Array:
    """For each combination, whether nearly all the members that have a say are negative."""
    against = (votes < 0).sum(axis=0)
    return (against > 0) & (against >= THROUGHOUT * (votes != 0).sum(axis=0))


def _weightless(frame: Frame, forces: Forces) -> Iterator[str]:
    feet = [forces.members[stack.members[0].name].values[:, 0, N] for stack in frame.stacks if stack.carrier is None]
    if not feet:
        return
    light = np.sum(feet, axis=0) <= 0.02 * np.abs(feet).sum(axis=0)
    if len(feet) == 1:
        # A column taken out of its building may well be pulled by the earthquake.
        light[forces.rows("seismic")] = False
    if light.any():
        yield (
            f"in {listing(forces.names(np.flatnonzero(light)))} the columns together carry no weight. "
            "Make N positive in compression, and include the gravity loads in every combination."
        )


def _one_sense(frame: Frame, forces: Forces) -> Iterator[str]:
    rows = forces.rows("seismic")
    lowest = [stack.members[0] for stack in frame.stacks if stack.carrier is None]
    if len(lowest) < 2 or not len(rows):
        return
    shears = np.sum([forces.members[u.name].values[rows, 0][:, [VY, VZ]] @ u.plan_axes for u in lowest], axis=0)
    peaks = np.abs(shears).max(axis=0)
    for axis, shear, peak in zip("XY", shears.T, peaks, strict=True):
        if peak > FORCE_NOISE and peak > peaks.max() / 2 and min(shear.max(), -shear.min()) <= 0:
            yield f"the earthquake along {axis} acts in one sense only. Add the seismic combinations of the other."
