import numpy as np
import pytest

import rcdraw
from imports.exports import bars_of, csi_text, csi_workbook, etabs
from imports.lone import TABLE, steel_at
from imports.outcome import Outcome, refusal
from imports.portal import portal
from rcdraw_design.model.forces import MY, MZ, N
from rcdraw_design.model.structure import Profile


def imported(tmp_path, text=TABLE):
    (tmp_path / "t.csv").write_text(text)
    return Outcome(tmp_path / "t.csv")


def test_a_table_with_sections_is_designed_member_by_member(tmp_path):
    done = imported(tmp_path)
    assert done.keys["lone"] == {
        "T101": {"kind": "beam", "section_cm": "30x50", "length_m": 4.0},
        "P_7": {"kind": "column", "section_cm": "30x50", "length_m": 3.0},
    }
    project = done.completed()
    assert project.forces.members["P_7"].values[0, 0, [N, MY, MZ]].tolist() == [800e3, 30e6, -15e6]
    assert project.forces.members["T101"].stations.tolist() == [0, 4000]
    design = rcdraw.design(project)
    assert design.passed
    assert "neighbours" in {omission.topic for omission in design.not_checked}
    assert len(design.zones["T101"].critical) == 2
    top, bottom = steel_at(design, "T101", 50)
    assert top > 170e6 / (391 * 460) > bottom


def test_etabs_without_coordinates_keeps_each_element_in_its_own_axes(tmp_path, starter):
    bars = [bar for bar in bars_of(starter) if bar.member.name in ("P1-A1-A2", "P1-A2")]
    tables = {title: rows for title, rows in etabs(bars).items() if "Connectivity" not in title}
    done = Outcome(csi_workbook(tmp_path / "m.xlsx", tables))
    assert "no coordinates" in done.summary
    forces = done.completed().forces
    for bar in bars:
        name = f"P1-F{bar.name}"
        foot = forces.members[name].values[0, 0]
        _, force, moment = bar.actions["SLU"][0]
        assert foot[N] == pytest.approx(-force @ bar.axes[0], abs=20)
        if bar.member.kind == "beam":
            assert done.members[name].profile == bar.member.profile
            assert foot[MY] == pytest.approx(moment @ np.cross(bar.axes[0], [0, 0, 1]), abs=2e4)
        else:
            assert done.members[name].profile == Profile(*bar.sides[::-1])
            assert foot[MY] == pytest.approx(moment @ bar.axes[2], abs=2e4)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("T101,beam,30x50", "T101,girder,30x50", "t.csv:2: 'girder' is not a kind"),
        ("T101,beam,30x50", "T101,beam,300x500", "not a likely size in cm"),
        ("T101,beam,30x50", "T101,,", "T101 has no kind and section_cm"),
        ("column,30x50,SLV,3", "column,30x60,SLV,3", "t.csv:9: P 7 has another kind or section"),
        ("kind,section_cm", "a,b", "does not describe its members"),
    ],
)
def test_faults_in_the_table(tmp_path, old, new, message):
    (tmp_path / "t.csv").write_text(TABLE.replace(old, new))
    assert message in refusal(tmp_path / "t.csv")


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"storeys": {"P1": {"level_m": 3}}}, "have no place"),
        ({"lone.P_7.support_cm": 30}, "only a beam takes support_cm"),
        ({"lone.P_7.kind": "wall", "lone.P_7.section_cm": "300x25"}, "longer than it is thick"),
    ],
)
def test_faults_among_lone_members(tmp_path, overrides, message):
    with pytest.raises(rcdraw.InputError, match=message):
        imported(tmp_path).completed(overrides)


def test_sap2000_without_coordinates_only_proposes_what_is_a_column(tmp_path):
    tables = portal()
    del tables["Connectivity - Frame"]
    for row in tables["Element Forces - Frames"]:
        if row[0] == "L":
            row[5] -= 400
    lone = Outcome(csi_text(tmp_path / "m.s2k", tables)).keys["lone"]
    assert lone["L"] == {"kind": "? column", "section_cm": "30x50", "length_m": 2.75}
    assert lone["B"] == {"kind": "? beam", "section_cm": "30x50", "length_m": 4.5}
