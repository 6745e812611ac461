"""Load cases in a project file, as another program would export them. Here the built-in analysis plays that part."""

import numpy as np
import pytest

from analysis.models import HEAD, UNITS, box, floor, kept, solved
from rcdraw.project import load
from rcdraw_design.errors import InputError

GEOMETRY = box(2, "40x50", xs=(0, 5, 9))
SEISMIC = 'seismic = { system = "frame", period_s = [0.5, 0.4], tc_s = 0.4 }\n'
CASES = {"G1": "G1", "G2": "G2", "Q(A)": {"kind": "Q", "category": "A"}, "Tx": "Tx", "Ty": "Ty", "Ex": "Ex", "Ey": "Ey"}
UNSIGNED = CASES | {kind: {"kind": kind, "unsigned": True} for kind in ("Ex", "Ey")}


def analysed():
    return kept(GEOMETRY + floor(6, 2))


def export(path, names, change=lambda name, values: values):
    solution = solved(analysed())
    rows = ["member,case,x_m,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm"]
    for member, own in solution.members.items():
        for case, values in zip(solution.cases, own.values / UNITS, strict=True):
            if case.name in names:
                table = np.column_stack([own.stations / 1e3, change(case.name, values)])
                rows += [",".join([member, case.name, *(f"{value:.4f}" for value in row)]) for row in table]
    path.write_text("\n".join(rows), encoding="utf-8")
    return path.name


def given(folder, cases, forces):
    (folder / "p.toml").write_text(HEAD + SEISMIC + GEOMETRY, encoding="utf-8")
    return load(folder / "p.toml", {"cases": cases, "forces": forces})


def envelopes(forces):
    values = np.concatenate([own.values[forces.rows("seismic")] for own in forces.members.values()], axis=1) / UNITS
    return np.array([values.min(axis=0), values.max(axis=0)])


def magnitudes(name, values):
    return np.abs(values) if name in ("Ex", "Ey") else values


def test_signed_cases_give_the_combinations_of_the_analysis(tmp_path):
    subject = given(tmp_path, CASES, {"table": export(tmp_path / "f.csv", CASES)})
    assert envelopes(subject.forces) == pytest.approx(envelopes(analysed().forces), abs=1e-3)
    assert (subject.basis.seismic.period, subject.basis.seismic.periods) == (0.4, (0.5, 0.4))


def test_unsigned_cases_give_the_same_envelope(tmp_path):
    forces = given(tmp_path, UNSIGNED, {"table": export(tmp_path / "f.csv", CASES, magnitudes)}).forces
    assert len(forces.rows("seismic")) == 16
    assert envelopes(forces) == pytest.approx(envelopes(analysed().forces), abs=1e-3)


def test_magnitudes_that_are_not_marked_are_refused(tmp_path):
    with pytest.raises(InputError, match="Mark a spectrum result unsigned = true"):
        given(tmp_path, CASES, {"table": export(tmp_path / "f.csv", CASES, magnitudes)})


def test_models_share_their_gravity(tmp_path):
    quake = ("Ex", "Ey", "Tx", "Ty")
    models = {
        "stiff": {"table": export(tmp_path / "stiff.csv", quake, lambda _, values: values / 2)},
        "soft": {"table": export(tmp_path / "soft.csv", quake)},
    }
    gravity = export(tmp_path / "gravity.csv", set(CASES) - set(quake))
    forces = given(tmp_path, CASES, {"table": gravity, "models": models}).forces
    assert len(forces.rows("seismic")) == 64
    assert len(forces.rows("quasi-permanent")) == 2
    assert envelopes(forces) == pytest.approx(envelopes(analysed().forces), abs=1e-3)
    models["stiff"]["table"] = export(tmp_path / "stiff.csv", quake[:3])
    with pytest.raises(InputError, match="it has no forces for Ty"):
        given(tmp_path, CASES, {"table": gravity, "models": models})


def test_one_direction_is_not_enough_for_a_building(tmp_path):
    cases = {name: kind for name, kind in CASES.items() if not name.endswith("y")}
    with pytest.raises(InputError, match="none is Ey"):
        given(tmp_path, cases, {"table": export(tmp_path / "f.csv", cases)})
