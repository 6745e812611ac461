"""Worked examples from Italian lectures: a plane frame to OPCM 3431, and a spectrum to NTC 2008."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.models import TEXTBOOK, box, case, floor, kept, project, solved, storeys
from rcdraw_design.analysis.loading import LineLoad, Weight
from rcdraw_design.model.forces import MY, MZ, VZ, N

FRAME = f"""
grid.x_m = {{ 1 = 0.0, 2 = 4.6, 3 = 9.5 }}
{storeys(3, 4.0)}
columns = [{{ at = "A1:A3", section_cm = "50x40" }}, {{ at = "A2", section_cm = "40x80" }}]
beams = [{{ along = "A", section_cm = "30x50" }}]
"""
COLUMNS = [f"P{storey}-A{line}" for line in (1, 2, 3) for storey in (1, 2, 3)]
BEAMS = [f"P{storey}-{span}" for storey in (1, 2, 3) for span in ("A1-A2", "A2-A3")]
LATERAL = np.array([49.65, 99.29, 116.7])
GRAVITY = {
    "N": [397.257, 253.726, 107.559, 921.003, 589.898, 263.501, 426.605, 272.341, 116.004],
    "foot": [19.8327, 52.8057, 51.3612, 3.25554, 7.60176, 7.74218, -21.8334, -60.4686, -58.5137],
    "head": [38.4205, 47.4187, 60.1664, 5.23628, 6.77382, 9.00155, -44.9117, -54.1314, -69.7576],
    "left": [-91.2262, -144.216, -98.78, -141.326, -60.1664, -116.832],
    "right": [-131.378, -105.38, -126.81, -112.645, -107.83, -69.7576],
    "V": [143.531, 170.116, 146.166, 168.043, 107.559, 135.219],
    "V right": [-160.989, -154.264, -158.354, -156.337, -128.283, -116.004],
    "peak": [64.3723, 74.359, 62.5843, 71.9558, 52.6578, 61.4794],
}
RIGHTWARDS = {
    "N": [46.017, 48.703, 34.132, 568.063, 366.524, 169.534, 422.085, 256.043, 102.709],
    "foot": [-207.46, -75.669, -6.828, -255.184, -189.886, -91.039, -229.566, -135.316, -68.625],
    "head": [-79.579, -103.688, -44.858, -166.979, -202.74, -133.3, -123.792, -156.661, -122.151],
    "left": [155.248, 93.3818, 110.515, 64.9421, 44.8576, -6.03995],
    "right": [-263.483, -259.108, -228.837, -225.286, -139.34, -122.151],
    "V": [-2.68549, 22.1677, 14.5708, 34.8743, 34.132, 55.3164],
    "V right": [-179.371, -166.041, -162.115, -153.335, -114.218, -102.709],
    "peak": [155.248, 99.7787, 113.279, 80.7742, 62.9195, 41.4005],
}
LEFTWARDS = {
    "N": [425.416, 256.223, 100.906, 526.526, 343.752, 162.47, 84.223, 71.295, 42.999],
    "foot": [230.582, 136.594, 68.223, 258.982, 198.65, 100.357, 204.108, 65.546, -1.206],
    "head": [124.373, 157.701, 119.751, 173.09, 210.443, 144.48, 71.425, 95.027, 35.194],
    "left": [-260.967, -260.795, -225.924, -228.643, -119.751, -141.27],
    "right": [110.944, 136.971, 82.1566, 93.8211, 3.21026, 35.194],
    "V": [169.193, 175.281, 155.317, 159.914, 100.906, 115.026],
    "V right": [-7.49277, -12.9277, -21.3689, -28.2954, -47.4443, -42.9994],
    "peak": [111.675, 139.147, 88.1007, 104.243, 38.1089, 63.8599],
}


def loaded(loads):
    subject, line = kept(FRAME), ((0.0, 0.0), (9500.0, 0.0))
    lines = tuple(LineLoad((f"P{n}",), Weight(g2=load), line) for n, load in enumerate(loads, 1))
    static = replace(subject.analysis.loading.earthquake, method="static")
    return solved(subject, lines=lines, earthquake=static, stiffness=TEXTBOOK, unit_weight=0.0)


@pytest.mark.parametrize(
    ("loads", "sense", "expected"),
    [((66.2, 66.2, 51.27), 0, GRAVITY), ((38.41, 38.41, 32.25), 1, RIGHTWARDS), ((38.41, 38.41, 32.25), -1, LEFTWARDS)],
)
def test_the_plane_frame(loads, sense, expected):
    # With these weights the static method gives lateral forces in the published proportions.
    gravity, sway = loaded(loads), loaded(LATERAL / [4, 8, 12])
    scale = sense * LATERAL.sum() * 1e3 / sway.quake.response().storeys[0].shear[0] / sway.quake.amplification[0]
    columns, beams = (
        np.array([case(gravity, "G2", name) + scale * case(sway, "Ex", name) for name in names])
        for names in (COLUMNS, BEAMS)
    )
    # The example takes the end moments of a column as positive clockwise.
    ours = {"N": columns[:, 0, N], "foot": -columns[:, 0, MZ], "head": columns[:, -1, MZ]}
    ours |= {"left": beams[:, 0, MY], "right": beams[:, -1, MY], "V": beams[:, 0, VZ]}
    ours |= {
        "V right": beams[:, -1, VZ],
        "peak": ours["left"] + np.maximum(ours["V"], 0) ** 2 / 2 / np.repeat(loads, 2),
    }
    for key, values in expected.items():
        assert ours[key] == pytest.approx(values, abs=0.01), key


def test_the_spectrum_and_the_behaviour_factor():
    site = """
code = "ntc2008"
seismic.slv = { ag_g = 0.1669, F0 = 2.396, tc_star_s = 0.31 }
seismic.sld = { ag_g = 0.06, F0 = 2.5, tc_star_s = 0.28 }
seismic.soil = "C"
seismic.regular_in_plan = true
seismic.regular_in_height = true
"""
    response = project(box(2, xs=(0, 5, 10), ys=(0, 5, 10)) + floor(6), site).analysis.response
    spectrum, q = response.spectrum, response.behaviour.q
    shape = spectrum.ss, spectrum.tb, spectrum.tc, spectrum.td
    assert shape == pytest.approx((1.46006, 0.159691, 0.479073, 2.2676), rel=1e-5)
    assert (q, spectrum.elastic(0.29), spectrum.design(0.29, q)) == pytest.approx((3.9, 0.583869, 0.14971), rel=1e-5)
