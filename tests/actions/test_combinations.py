"""Combinations from load cases. The published ones are from an Italian lecture on a wall-frame building to NTC 2008."""

from itertools import product

import numpy as np
import pytest

from actions.forming import formed
from rcdraw_design.actions import LoadCase
from rcdraw_design.errors import InputError
from rcdraw_design.model.forces import MY, MZ, VZ, N
from topology.members import beam, column

G1, G2 = LoadCase("G1", "G1"), LoadCase("G2", "G2")
QUAKE = [LoadCase(kind, kind) for kind in ("Ex", "Ey", "Tx", "Ty")]
UNCRACKED = [
    [-43.82, -32.13, -29.98, -32.06, -23.21, -19.36, -8.79, -15.39, -10.52, -16.18],
    [65.86, -58.7, 62.17, -61.08, 65.69, -32.5, 85.49, -91.42, 85.34, -91.59],
    [4.07, -3.62, 3.82, -3.76, 3.99, -1.97, 5.21, -5.52, 5.17, -5.59],
    [3.19, -2.84, 3.01, -2.96, 3.18, -1.57, 4.14, -4.43, 4.13, -4.43],
    [4.69, -4.18, 4.43, -4.35, 4.68, -2.31, 6.09, -6.51, 6.08, -6.52],
]
CRACKED = [
    [-43.87, -32.06, -29.9, -32.21, -23.73, -20.81, -14.7, -10.32, -6.02, -20.92],
    [89.21, -79.52, 84.24, -82.68, 89.61, -44.32, 116.55, -125.49, 117.7, -125.45],
    [14.37, -12.8, 13.54, -13.3, 14.29, -7.02, 18.73, -20.1, 18.87, -20.15],
    [4.83, -4.31, 4.56, -4.48, 4.85, -2.4, 6.32, -6.8, 6.38, -6.8],
    [7.11, -6.34, 6.72, -6.59, 7.14, -3.53, 9.29, -10.0, 9.39, -10.0],
]
"""The moments at ten ends of a beam line: gravity, Fx, Fy and their torques."""
# The lecture adds Fy to Fx in place of its torque; these are recomputed from its base cases.
UNCRACKED_ENVELOPE = [
    [-115.498, -96.01, -97.635, -98.533, -94.681, -54.714, -101.81, -114.849, -103.365, -115.833],
    [27.858, 31.75, 37.675, 34.413, 48.261, 15.994, 84.23, 84.069, 82.325, 83.473],
]
CRACKED_ENVELOPE = [
    [-144.354, -121.632, -124.778, -125.337, -124.619, -70.695, -145.976, -151.64, -138.578, -162.215],
    [56.614, 57.512, 64.978, 60.917, 77.159, 29.075, 116.576, 131.0, 126.538, 120.375],
]


def envelope(values):
    return np.array([values.min(axis=0), values.max(axis=0)])


@pytest.mark.parametrize(("moments", "expected"), [(UNCRACKED, UNCRACKED_ENVELOPE), (CRACKED, CRACKED_ENVELOPE)])
def test_the_published_beam(moments, expected):
    forces, values = formed([G1, *QUAKE], "ntc2008", my=moments)
    rows = forces.rows("seismic")
    assert len(rows) == 32
    assert envelope(values[rows, :, MY]) == pytest.approx(np.array(expected), abs=1e-3)


def test_two_models_are_enveloped_and_never_mixed():
    cases = [LoadCase(case.name, case.kind, model=model) for model in ("whole", "cracked") for case in (G1, *QUAKE)]
    forces, values = formed(cases, "ntc2008", my=UNCRACKED + CRACKED)
    for model, expected in (("whole", UNCRACKED_ENVELOPE), ("cracked", CRACKED_ENVELOPE)):
        rows = [row for row in forces.rows("seismic") if forces.combinations[row].model == model]
        assert all(name.endswith(f"[{model}]") for name in forces.names(rows))
        assert envelope(values[rows, :, MY]) == pytest.approx(np.array(expected), abs=1e-3)


def test_the_published_column_keeps_its_forces_together():
    n, mx, my = [938.6, -65.0, 101.4, -5.4, -7.9], [0.2, 12.0, -57.5, 4.0, 5.9], [13.2, -7.8, 0.8, 0.4, 0.6]
    forces, values = formed([G1, *QUAKE], "ntc2008", n=n, my=mx, mz=my)
    foot = dict(zip((c.name for c in forces.combinations), values[:, 0][:, [N, MY, MZ]], strict=True))
    expected = {
        "Ex": [[835.41, -34.82, 4.58], [1041.79, 35.22, 21.82]],
        "Ey": [[808.18, -68, 9.34], [1069.02, 68.4, 17.06]],
    }
    for leading, extremes in expected.items():
        own = np.array([row for name, row in foot.items() if name.startswith((f"SLV +{leading}", f"SLV -{leading}"))])
        assert envelope(own) == pytest.approx(np.array(extremes))
    assert foot["SLV +Ey -Ty -0.3 Ex -0.3 Tx"] == pytest.approx([1069.02, -68.0, 15.62])


@pytest.mark.parametrize(("code", "least"), [("ntc2018", 100 + 0.8 * 50), ("ntc2008", 100)])
def test_the_factors_of_each_situation(code, least):
    cases = [G1, G2, LoadCase("Shop", "Q", "D"), LoadCase("Snow", "Q", "snow"), QUAKE[0]]
    forces, values = formed(cases, code, n=[100, 50, 40, 20, 7])
    expected = {
        "uls": (least, 130 + 75 + 60 + 0.75 * 20),
        "characteristic": (150, 150 + 40 + 0.5 * 20),
        "frequent": (150, 150 + 0.7 * 40),
        "quasi-permanent": (150, 150 + 0.6 * 40),
        "seismic": (174 - 7, 174 + 7),
    }
    for situation, extremes in expected.items():
        assert envelope(values[forces.rows(situation), 0, N]) == pytest.approx(extremes)
    assert forces.combinations[0].name == "SLU 1.3 G1 +1.5 G2 +1.5 Shop +0.75 Snow"


@pytest.mark.parametrize("seed", range(10))
def test_the_envelope_is_that_of_taking_each_load_where_it_is_unfavourable(seed):
    rng = np.random.default_rng(seed)
    parts = 2 + seed % 5
    winds = [LoadCase(f"W{i}", "Q", "wind", alternative=True) for i in range(2)]
    cases = [G1, G2, *(LoadCase(f"Q{i}", "Q", "A") for i in range(parts)), *winds]
    moments = rng.normal(size=(len(cases), 3)) * 100
    forces, values = formed(cases, my=moments)
    for sign in (1, -1):
        g1, g2, *spans = sign * moments[:-2]
        live, wind = np.clip(spans, 0, None).sum(axis=0), (sign * moments[-2:]).max(axis=0).clip(0)
        worst = np.maximum(1.3 * g1, g1) + np.maximum(1.5 * g2, 0.8 * g2)
        worst += 1.5 * np.maximum(live + 0.6 * wind, 0.7 * live + wind)
        ours = (sign * values[forces.rows("uls"), :, MY]).max(axis=0)
        assert ours == pytest.approx(worst, abs=0.002 * np.abs(values).max())


def test_seismic_cases_of_one_kind_are_alternatives():
    forces, values = formed([G1, LoadCase("X1", "Ex"), LoadCase("X2", "Ex"), QUAKE[1]], n=[500, 100, 120, 40])
    assert envelope(values[forces.rows("seismic"), 0, N]) == pytest.approx([500 - 132, 500 + 132])


SPECTRA = [G1, LoadCase("Sx", "Ex", unsigned=True), LoadCase("Sy", "Ey", unsigned=True)]


def test_unsigned_results_meet_with_every_sign():
    forces, values = formed(SPECTRA, n=[500, 100, 0], mz=[0, 80, 0], my=[0, 0, 50])
    found = {tuple(row) for row in values[forces.rows("seismic"), 0][:, [N, MZ, MY]].round(6)}
    signs = list(product((1, -1), repeat=3))
    assert found == {(500 + a * n, b * z, c * y) for n, z, y in ((100, 80, 15), (30, 24, 50)) for a, b, c in signs}


@pytest.mark.parametrize("member", [beam("M", (0, 0), (3000, 0)), column("M", 0, 0)])
@pytest.mark.parametrize(("moments", "signs"), [([60, 15, 30], [1, 1, -1]), ([120, 75, 30], [1, 1, 1])])
def test_unsigned_moments_get_the_signs_that_their_shear_needs(member, moments, signs):
    nothing = [0, 0, 0]
    forces, values = formed(SPECTRA[:2], member=member, vz=[nothing, [30] * 3], my=[nothing, moments])
    seismic = values[forces.rows("seismic")]
    assert len(seismic) == 2
    for row in seismic:
        assert row[:, MY] == pytest.approx(-np.sign(row[0, VZ]) * np.multiply(moments, signs))


@pytest.mark.parametrize(
    ("cases", "message"),
    [
        ([G1, LoadCase("Q", "Q")], "Q is a variable load. Give its category"),
        ([LoadCase("G", "G1", "A")], "G is not a variable load"),
        ([LoadCase("G", "G1", unsigned=True)], "G is not seismic"),
        (QUAKE[:1], "no load case is permanent"),
        ([G1, QUAKE[0], QUAKE[3]], "the torque Ty has no earthquake"),
        ([G1, *(LoadCase(f"{c}{i}", "Q", c) for c in "ABC" for i in range(3))], "more than 500 ways"),
    ],
)
def test_cases_that_cannot_be_combined(cases, message):
    with pytest.raises(InputError, match=message):
        formed(cases, n=np.ones(len(cases)))
