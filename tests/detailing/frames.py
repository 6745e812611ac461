"""Two bays each way and two storeys, with one kind of awkward geometry at a time."""

import numpy as np

import rcdraw

BASE = """
format = 1
ductility = "B"
concrete = "C32/40"
cover_mm = 30
grid.x_m = {{ 1 = 0.0, 2 = 5.0, 3 = {length} }}
grid.y_m = {{ Z = -1.5, A = 0.0, B = 4.6 }}
points = {{ S = {{ x_m = 2.5, y_m = 0 }}, T = {{ x_m = 2.5, y_m = 4.6 }} }}
storeys = {{ P1 = {{ level_m = 3.4 }}, P2 = {{ level_m = 6.6 }} }}
columns = [{{ at = "A1:B3", section_cm = "45x45" }}, {columns}]
beams = [{{ along = ["A:B", "1:3"], section_cm = "30x50" }}, {beams}]
floors = [{{ G1_kN_m2 = 3.0, G2_kN_m2 = 2.5, Q_kN_m2 = 2.0, category = "A", span = "y" }}]

[seismic]
slv = {{ ag_g = 0.15, F0 = 2.45, tc_star_s = 0.30 }}
sld = {{ ag_g = 0.05, F0 = 2.50, tc_star_s = 0.27 }}
soil = "B"
"""


def designed(folder, columns="", beams="", length=9.5):
    path = folder / "frame.toml"
    path.write_text(BASE.format(columns=columns, beams=beams, length=length), encoding="utf-8")
    return rcdraw.design(path)


def paths(design, host, role="main"):
    """The axis of each bar, in the coordinates of its host."""
    own = design.project.frame.assemblies[host]
    return [own.local(points) for bars in design.cage.by_host[host] if bars.role == role for points in bars.points]


def crossing(bars, x):
    """Those that run past `x` along their host."""
    return [path for path in bars if path[:, 0].min() < x < path[:, 0].max()]


def place(path, x):
    """Where a bar without hooks stands across its host."""
    path = path[np.argsort(path[:, 0])]
    return np.array([np.interp(x, path[:, 0], path[:, axis]) for axis in (1, 2)])
