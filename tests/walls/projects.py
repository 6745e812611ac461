"""Cantilever walls under floor forces that grow with height, written as a user would. Units are kN, m and cm."""

import json
import tempfile
from functools import cache
from itertools import accumulate
from pathlib import Path

import rcdraw
from places import SAMPLES
from rcdraw.cage.wall_survey import survey_wall
from rcdraw_design.codes import edition
from rcdraw_design.model.context import Context
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.steel import WallSteel
from sample_designs import sample_design

SAMPLE = SAMPLES / "wall.toml"
SETTINGS = {"format": 1, "ductility": "B", "concrete": "C28/35", "cover_mm": 30}


def wall_text(
    length=3.0, thickness=30, heights=(3.2, 3.2), shear=300, weight=300, more="", seismic="", across=0, **keys
):
    """`shear` is at the base and `weight` on each floor; `across` is a moment out of plane."""
    levels = list(accumulate(heights))
    forces = [shear * level / sum(levels) for level in levels]
    lines = [f"{key} = {json.dumps(value)}" for key, value in (SETTINGS | keys).items()]
    lines += ["[seismic]", seismic or 'system = "walls"\nq = 3.0\nperiod_s = 0.4\ntc_s = 0.45']
    lines += ["[grid]", f"x_m = {{ 1 = 0.0, 2 = {length} }}", "[storeys]"]
    lines += [f"P{n} = {{ level_m = {level:.2f} }}" for n, level in enumerate(levels, 1)]
    lines += ["[[walls]]", 'along = "A1-A2"', f"thickness_cm = {thickness}", more, '[cases]\nG = "G1"\nE = "Ex"']
    for index, (top, height) in enumerate(zip(levels, heights, strict=True)):
        above = list(zip(forces[index:], levels[index:], strict=True))
        moments = [round(-sum(force * (level - x) for force, level in above), 3) for x in (top - height, top)]
        lines += [f"[forces.members.P{index + 1}-A1-A2]", f"G = {{ N_kN = {weight * len(above)}, Mz_kNm = {across} }}"]
        lines.append(f"E = {{ Vz_kN = {sum(forces[index:]):.4f}, My_kNm = {moments} }}")
    return "\n".join(lines)


def load(text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wall.toml"
        path.write_text(text, encoding="utf-8")
        return rcdraw.load(path)


@cache
def _designed(text):
    return rcdraw.design(load(text))


def designed(**options):
    return _designed(wall_text(**options))


def sample():
    return sample_design("wall")


def demand_of(project):
    stack = next(stack for stack in project.frame.stacks if stack.kind == "wall")
    return WallDemand(Context(edition(project.basis), project.frame, project.forces), stack)


def steel_of(design):
    demand = demand_of(design.project)
    return WallSteel(demand, survey_wall(demand.stack, design.cage.by_host[demand.stack.name]))


def failing(design):
    return {check.rule for check in design.failures}


def found(design, rule, storey="P1"):
    return max((c for c in design.checks if c.rule == rule and c.member.startswith(storey)), key=lambda c: c.ratio)
