"""Who carries the earthquake: the storey shear in walls, frames and secondary members, and what follows from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraw_design.checking.checks import Calc, Check, Cure, Ledger
from rcdraw_design.model.basis import System
from rcdraw_design.model.context import Context, Rows
from rcdraw_design.model.forces import VY, VZ
from rcdraw_design.model.structure import Array, Upright

PREVAILING = 0.65
"""The share of the base shear that makes a structure one of frames or one of walls, §7.4.3.1."""
HALF = 0.5
MOST_SECONDARY = 0.15
LEADING = 0.65
"""Of the largest base shear. Between the 1 of a direction that leads and the 0.3 of one that does not."""
NEGLIGIBLE = 0.05
"""Of the base shear in the other direction."""
UNCOUPLED_WALLS_Q0 = {"A": 4.0 * 1.1, "B": 3.0}
_WALLS, _FRAMES, _SECONDARY = range(3)


@dataclass(frozen=True)
class Share:
    """The shear of one storey under the earthquake along one global axis."""

    model: str
    direction: str
    """`X` or `Y`."""
    storey: str
    base: bool
    """Whether it is the lowest storey, whose shares give the structural type."""
    walls: float
    frames: float
    secondary: float

    @property
    def primary(self) -> float:
        return self.walls + self.frames

    @property
    def in_walls(self) -> float:
        """Of the shear in the primary members. Above 1 where the frames hold the walls back."""
        return self.walls / self.primary if self.primary else 0.0

    @property
    def system(self) -> System:
        if self.in_walls <= 1 - PREVAILING:
            return "frame"
        if self.in_walls >= PREVAILING:
            return "walls"
        return "dual-frame" if self.in_walls < HALF else "dual-wall"


def storey_shares(context: Context) -> list[Share]:
    """By model, direction and storey, lowest first. A direction without an earthquake is left out."""
    forces, models = context.forces, dict[str, list[int]]()
    for row in forces.rows("seismic"):
        models.setdefault(forces.combinations[row].model, []).append(int(row))
    return [share for model, rows in models.items() for share in _shares(context, model, np.array(rows))]


def is_mixed(context: Context) -> bool:
    """Whether more than one kind of upright shares the shear.

    Columns or walls alone may have been taken out of a larger building, so their forces say nothing of its type.
    """
    return len({_group(upright) for upright in context.frame.structure.uprights}) > 1


def check_system(context: Context, member: str) -> list[Check]:
    """The declared structural type against the base shear, and the limit on secondary members in every storey.

    `member` is the name under which checks of the whole structure are listed.
    """
    groups = {_group(upright) for upright in context.frame.structure.uprights}
    ledger = Ledger(member)
    for share in storey_shares(context) if is_mixed(context) else ():
        where = [" ".join(filter(None, (share.storey, share.model and f"[{share.model}]")))]
        if share.base and {_WALLS, _FRAMES} <= groups and context.code.basis.seismic.declared:
            for rule, demand, capacity, cure in _type_limits(context, share):
                ledger.require(rule, demand, capacity, place=share.direction, combinations=where, cure=cure)
        if _SECONDARY in groups and not context.code.basis.seismic.built_in:
            calc = context.code.general.calc
            limit = calc("Vsec,max", f"{MOST_SECONDARY}·{{Vprim}}", "7.2.3", Vprim=abs(share.primary))
            taken, cure = Calc("Vsec", abs(share.secondary)), Cure("primary")
            ledger.require("system.secondary", taken, limit, "N", place=share.direction, combinations=where, cure=cure)
    return ledger.checks


def _type_limits(context: Context, share: Share) -> Iterator[tuple[str, Calc, Calc, Cure]]:
    """Only what a wrong type makes unsafe.

    Frames are allowed a higher behaviour factor than walls, and walls alone are spared the shear envelope of a dual
    system. `dual-wall` claims neither, unless its behaviour factor is above that of walls.
    """
    calc, basis = context.code.general.calc, context.code.basis
    declared, factor = basis.seismic.system, max(basis.seismic.q or 0.0, basis.seismic.q0 or 0.0)
    if not share.primary:
        return
    walls = calc("ηw", "{Vw}/({Vw} + {Vf})", "7.4.3.1", Vw=share.walls, Vf=share.frames)
    frames = calc("ηf", "{Vf}/({Vw} + {Vf})", "7.4.3.1", Vw=share.walls, Vf=share.frames)
    minority = f"{1 - PREVAILING:g}"
    if declared in ("frame", "dual-frame"):
        limit = calc("ηw,max", minority if declared == "frame" else str(HALF), "7.4.3.1")
        yield "system.type", walls, limit, Cure("system", system=share.system)
    elif declared == "walls":
        yield "system.type", frames, calc("ηf,max", minority, "7.4.3.1"), Cure("system", system="dual-wall")
    if declared in ("dual-wall", "walls") and share.system == "walls" and factor:
        limit = calc("q0,max", f"{UNCOUPLED_WALLS_Q0[basis.ductility]:g}", "7.4.3.2")
        yield "system.factor", Calc("q", factor), limit, Cure("factor", size=limit.value)


def _group(upright: Upright) -> int:
    if upright.secondary:
        return _SECONDARY
    return _WALLS if upright.kind == "wall" else _FRAMES


def _shares(context: Context, model: str, rows: Rows) -> Iterator[Share]:
    structure = context.frame.structure
    storeys = {storey.name: [u for u in structure.uprights if u.storey == storey.name] for storey in structure.storeys}
    shears = {name: _shears(context, uprights, rows) for name, uprights in storeys.items() if uprights}
    if not shears:
        return
    lowest = next(iter(shears))
    base = shears[lowest].sum(axis=0)
    peaks = np.abs(base).max(axis=0)
    for axis, direction in enumerate("XY"):
        if peaks[axis] <= max(NEGLIGIBLE * peaks.max(), 1.0):
            continue
        # Over the combinations that this direction leads, the torques and the other direction cancel.
        weights = np.sign(base[:, axis]) * (np.abs(base[:, axis]) >= LEADING * peaks[axis])
        for name, shear in shears.items():
            walls, frames, secondary = (shear[..., axis] @ weights / np.abs(weights).sum()).tolist()
            yield Share(model, direction, name, name == lowest, walls, frames, secondary)


def _shears(context: Context, uprights: Sequence[Upright], rows: Rows) -> Array:
    """At the foot, by group, combination and global axis. Gravity is the mean of the combinations, and is taken off."""
    shears = np.zeros((3, len(rows), 2))
    for upright in uprights:
        foot, group = context.forces.members[upright.name].values[rows, 0], _group(upright)
        # Out of its plane a wall works as a column of the frames.
        shears[_FRAMES if group == _WALLS else group] += np.outer(foot[:, VY], upright.plan_axes[0])
        shears[group] += np.outer(foot[:, VZ], upright.plan_axes[1])
    return shears - shears.mean(axis=1, keepdims=True)
