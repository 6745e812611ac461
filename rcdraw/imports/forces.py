"""The forces of the pieces, carried over to the axes and the stations of the members."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rcdraw.imports.framing.parts import Part
from rcdraw.imports.framing.uprights import prop_of
from rcdraw.imports.loadings import labels_of, used
from rcdraw.imports.model import Loading, Model, Piece, Post, Track, leave_out
from rcdraw.imports.pieces import NO_FORCES, Z
from rcdraw.project.forces.table import COLUMNS, KILO
from rcdraw.reading.names import listing
from rcdraw_design.model.forces import MY, MZ, VY, VZ, N, T
from rcdraw_design.model.structure import Array, Beam, Member

CARRIED_ON = 1200.0
"""That forces are carried on past the last station, into a joint."""


def keep_loaded(model: Model) -> None:
    """Leave out the pieces that lack forces, in a file that has some. Beams may still rest on them."""
    wanted = used(model)

    def loaded(piece: Piece) -> bool:
        results = piece.track.results if piece.track else {}
        missing = [one.name for one in wanted if one.name not in results or np.ptp(results[one.name][:, 0]) < 2]
        if missing:
            leave_out(piece.elements, f"{NO_FORCES} in {listing(missing, 3)}" if results else NO_FORCES)
            model.props += [prop_of(piece, piece.bottom, piece.top)] if isinstance(piece, Post) else []
        return not missing

    model.posts, model.girders = [*filter(loaded, model.posts)], [*filter(loaded, model.girders)]
    if unused := [name for name, loading in model.loadings.items() if loading not in wanted]:
        model.note(f"These load cases are not imported: {listing(unused)}.")


def force_table(members: Mapping[str, Part], model: Model) -> str:
    loadings, text = used(model), io.StringIO()
    labels, writer = labels_of(loadings), csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for name, part in members.items():
        tracks = [piece.track for piece in part.pieces if piece.track]
        for loading in loadings:
            rows = _along(part.member, tracks, loading.name)
            for suffix, values in _bounds(loading, rows):
                cells = np.column_stack([rows[:, 0] / 1000, values / KILO]).round(3) + 0.0
                # The same row twice is a jump in some other combination or bound.
                single = np.append(True, np.diff(cells, axis=0).any(axis=1))
                writer.writerows([name, labels[loading.name] + suffix, *row] for row in cells[single].tolist())
    return text.getvalue()


def _bounds(loading: Loading, rows: Array) -> Iterator[tuple[str, Array]]:
    middle, half = rows[:, 1:7], rows[:, 7:]
    if loading.form == "envelope":
        yield from ((" [Max]", middle + half), (" [Min]", middle - half))
    else:
        yield "", half if loading.form == "unsigned" else middle


def _axes(member: Member) -> tuple[Array, Array]:
    """Its origin and its axes in the world."""
    if isinstance(member, Beam):
        x = np.append(member.direction, 0.0)
        return np.array([*member.start, member.top]), np.array([x, np.cross(Z, x), Z])
    return np.array([*member.centre, member.bottom]), np.vstack([Z, np.pad(member.plan_axes, ((0, 0), (0, 1)))])


def _turned(track: Track, rows: Array, origin: Array, axes: Array) -> Array:
    """The moments point to the face that they compress, so they turn as a vector. The shears are their slope."""
    cosines = axes @ track.axes.T
    sense, matrix = np.sign(cosines[0, 0]), np.zeros((6, 6))
    matrix[N, N] = matrix[T, T] = 1.0
    matrix[np.ix_([MZ, MY], [MZ, MY])] = cosines[1:, 1:]
    matrix[np.ix_([VY, VZ], [VY, VZ])] = sense * cosines[1:, 1:]
    x = (track.start - origin) @ axes[0] + sense * rows[:, 0]
    return np.column_stack([x.round(), rows[:, 1:7] @ matrix.T, rows[:, 7:] @ np.abs(matrix.T)])[:: int(sense)]


def _along(member: Member, tracks: Sequence[Track], loading: str) -> Array:
    """From its start to its end, with at most two rows at a station."""
    origin, axes = _axes(member)
    pieces = sorted(
        (_turned(track, track.results[loading], origin, axes) for track in tracks), key=lambda rows: rows[0, 0]
    )
    rows = np.concatenate(pieces)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    x, length = rows[:, 0], float(round(member.length))
    same = np.diff(x) == 0
    inner = (x > 0) & (x < length) & ~(np.append(same, False) & np.append(False, same))
    return np.array(
        [_at(rows, max(0.0, x[0] - CARRIED_ON), 1), *rows[inner], _at(rows, min(length, x[-1] + CARRIED_ON), -1)]
    )


def _at(rows: Array, x: float, side: int) -> Array:
    """The row just after a station, or just before it. Beyond the last one the load is taken to go on."""
    stations = rows[:, 0]
    steps = np.flatnonzero(np.diff(stations) > 0)
    step = steps[np.clip(np.searchsorted(stations[steps], x + side / 2) - 1, 0, None)]
    before, after = rows[step], rows[step + 1]
    share = (x - before[0]) / (after[0] - before[0])
    row = before + (after - before) * share
    moments, shears = [1 + MY, 1 + MZ], [1 + VZ, 1 + VY]
    row[moments] += (before - after)[shears] * (after[0] - before[0]) * share * (1 - share) / 2
    row[0], row[7:] = x, np.abs(row[7:])
    return row
