"""The bars of a model and the concrete that holds them, measured from their geometry."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rcdraw.foreign.contents import Axis, Contents, Holder, Skipped, Use
from rcdraw.foreign.files import AGAIN
from rcdraw.foreign.fit import Measured, from_axis
from rcdraw.foreign.kernel import explore
from rcdraw.foreign.mesh import Mesh, bars_in
from rcdraw.process.child import Lost, can_start, child
from rcdraw_design.errors import InputError

PATIENCE = 600.0
"""Seconds that reading a model, or meshing one of its elements, may take."""


class Member(NamedTuple):
    """The concrete that some bars lie in. Bars that lie in none have a member without a name."""

    name: str = ""
    kind: str = ""
    storey: str = ""
    guid: str = ""
    volume: float | None = None
    """m³; None when the model does not tell."""


class Bar(NamedTuple):
    member: Member
    line: str
    """The beam line or stack in a model of ours; otherwise the name of the member."""
    mark: str
    size: Measured


@dataclass(frozen=True)
class Measurement:
    schema: str
    bars: Sequence[Bar]
    skipped: Sequence[Skipped]
    idle: int
    """How many beams, columns, slabs and the like hold no bar, and so are not counted."""


def measure(path: Path) -> Measurement:
    """Raises InputError when the file is no model, or has no reinforcement."""
    contents, meshes = _explored(path)
    if not contents.uses and not contents.skipped:
        raise InputError(f"{path}: it holds no IfcReinforcingBar. Export the model again with its reinforcement.")
    found, skipped = _sized(contents, meshes)
    volumes = {number: _volume(meshes[number]) for number in contents.holders if number in meshes}
    solid = {number: mesh for number, mesh in meshes.items() if isinstance(mesh, Mesh) and number in volumes}
    holders = _holders(found, {number: mesh for number, mesh in solid.items() if isinstance(volumes[number], float)})
    skipped += [Skipped(contents.holders[n].label, why) for n, why in volumes.items() if isinstance(why, str)]
    members = {number: _member(contents.holders[number], volumes[number]) for number in set(holders) if number}
    bars = []
    for (use, size), holder in zip(found, holders, strict=True):
        member = members[holder] if holder else Member(use.member)
        bars.append(Bar(member, use.line or member.name, use.mark, size))
    return Measurement(contents.schema, bars, [*contents.skipped, *skipped], len(contents.holders) - len(members))


def _explored(path: Path) -> tuple[Contents, dict[int, Mesh | str]]:
    """After a crash the kernel starts again, beyond the entity that caused it."""
    contents, meshes = None, dict[int, Mesh | str]()
    while contents is None or len(meshes) < len(contents.to_mesh):
        pending, opened = contents and contents.to_mesh[len(meshes) :], False
        work = child(explore, path, pending, patience=PATIENCE) if can_start() else None
        try:
            with work or nullcontext(explore(path, pending)) as running:
                values: Iterator[Any] = running
                contents, opened = next(values) or contents, True
                assert contents
                for number in contents.to_mesh[len(meshes) :]:
                    meshes[number] = next(values)
        except Lost as lost:
            if not opened or contents is None:
                raise InputError(f"{path}: the IFC library {lost} while reading it. {AGAIN}") from None
            meshes[contents.to_mesh[len(meshes)]] = f"the geometry kernel {lost} on it"
    return contents, meshes


def _sized(contents: Contents, meshes: Mapping[int, Mesh | str]) -> tuple[list[tuple[Use, Measured]], list[Skipped]]:
    sizes = {
        (solid, scale): _sizes(contents.solids[solid] or meshes[solid], scale)
        for solid, scale in {(use.solid, use.scale) for use in contents.uses}
    }
    found, failed = [], Counter[Skipped]()
    for use in contents.uses:
        if isinstance(own := sizes[use.solid, use.scale], str):
            failed[Skipped(use.label, own)] += 1
        else:
            found += [(use, size) for size in own]
    return found, [Skipped(label + (f" ({n} solids)" if n > 1 else ""), why) for (label, why), n in failed.items()]


def _sizes(solid: Axis | Mesh | str, scale: float) -> list[Measured] | str:
    """The bars that a solid shows, or the reason why it cannot be measured."""
    try:
        if isinstance(solid, Axis):
            return [from_axis(solid.points * scale, solid.diameter * scale)]
        return list(bars_in(Mesh(solid.points * scale, solid.faces))) if isinstance(solid, Mesh) else solid
    except ValueError as error:
        return str(error)


def _volume(mesh: Mesh | str) -> float | str:
    try:
        return mesh if isinstance(mesh, str) else mesh.volume / 1e9
    except ValueError as error:
        return str(error)


def _member(holder: Holder, volume: float | str) -> Member:
    return Member(holder.name, holder.kind, holder.storey, holder.guid, None if isinstance(volume, str) else volume)


def _holders(found: Sequence[tuple[Use, Measured]], meshes: Mapping[int, Mesh]) -> list[int | None]:
    """For each bar, the element that the model names, or else the one that holds most of it."""
    holders = [use.holder for use, _ in found]
    placed = {}
    for index, (use, size) in enumerate(found):
        if use.matrix is not None:
            placed[index] = size.samples / use.scale @ use.matrix[:, :3].T + use.matrix[:, 3]
    if not placed:
        return holders
    indices, samples = np.array(list(placed)), np.array(list(placed.values()))
    low, high, most = samples.min(axis=1), samples.max(axis=1), np.zeros(len(samples))
    # Where elements overlap the smaller comes first, and keeps a bar that lies in both.
    for number, mesh in sorted(meshes.items(), key=lambda item: item[1].volume):
        near = np.flatnonzero(((low <= mesh.points.max(axis=0)) & (high >= mesh.points.min(axis=0))).all(axis=1))
        inside = mesh.holds(samples[near].reshape(-1, 3)).reshape(-1, samples.shape[1]).sum(axis=1)
        for index in indices[near[inside > most[near]]]:
            holders[index] = number
        most[near] = np.maximum(most[near], inside)
    return holders
