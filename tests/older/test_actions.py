"""The seismic actions and the combinations of the older codes, against hand calculations."""

import numpy as np
import pytest
from pytest import approx

import rcdraw
from actions.forming import formed
from analysis.models import box, floor, found, project, refusal
from places import SAMPLES
from rcdraw_design.actions import LoadCase
from rcdraw_design.analysis.action import Resistance
from rcdraw_design.analysis.editions import Action1996, Action2005
from rcdraw_design.analysis.loading import Earthquake
from rcdraw_design.codes import edition
from rcdraw_design.errors import InputError
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.forces import MY

OLDER = ("opcm3431", "circ1997", "dm1996", "dm1996-ta")
SITE = 'seismic.zone = 2\nseismic.soil = "B"\nseismic.regular_in_height = true\nseismic.method = "static"\n'
HOUSE = box(2) + floor(6, q=2)
CASES = [
    *(LoadCase(kind, kind) for kind in ("G1", "G2", "Ex", "Ey")),
    *(LoadCase(name, "Q", name) for name in ("A", "snow", "wind")),
]
MOMENTS = [100, 50, 40, 20, 30, 10, 6]


@pytest.mark.parametrize(
    ("code", "gravity", "seismic"),
    [
        ("dm1996", (150, 210 + 1.5 * (30 + 0.7 * 16)), (150 - 60, 210 + 1.5 * 37 + 60)),
        ("dm1996-ta", (150, 196), (150 - 40, 190 + 40)),
        ("opcm3431", (150, 210 + 1.5 * (30 + 0.7 * 16)), (161 - 46, 161 + 46)),
    ],
)
def test_combinations(code, gravity, seismic):
    forces, values = formed(CASES, code, my=MOMENTS)
    for situation, expected in (("uls", gravity), ("seismic", seismic)):
        moments = values[forces.rows(situation), 0, MY]
        assert (moments.min(), moments.max()) == approx(expected)
    names = [combination.name for combination in forces.combinations]
    assert len(set(names)) == len(names)
    assert bool(len(forces.rows("frequent"))) == (code != "dm1996-ta")


def test_a_combination_of_1996_is_named_by_its_factors():
    forces, _ = formed(CASES, "dm1996", my=MOMENTS)
    assert forces.names(forces.rows("seismic"))[0] == "SLU 1.4 G1 +1.4 G2 +1.5 Q(A) +1.05 Q(snow) +1.5 Ex"


def test_the_forces_of_1996():
    subject = project(HOUSE, SITE, code="dm1996", seismic__importance=1.2, seismic__foundation_factor=1.3)
    lower, upper = subject.analysis.response.storeys
    bare = project(box(2) + floor(6), SITE, code="dm1996").analysis.response.storeys[0]
    assert lower.weight - bare.weight == approx(0.33 * 2e3 * 24)
    assert lower.shear == approx([0.07 * 1.3 * 1.2 * (lower.weight + upper.weight)] * 2)
    assert upper.force[0] / lower.force[0] == approx(2 * upper.weight / lower.weight)
    assert lower.torque == (0, 0)
    assert {check.rule for check in subject.analysis.checks} == {
        "analysis.static",
        "analysis.p_delta",
        "analysis.drift",
    }


def test_the_drift_of_1996_grows_with_importance_twice():
    checks = [found(project(HOUSE, SITE, code="dm1996", seismic__importance=i), "analysis.drift") for i in (1, 1.4)]
    assert checks[1].demand.value / checks[0].demand.value == approx(1.4 * 4 / 2)
    assert checks[0].capacity.value == approx(6)


def test_only_an_oblong_floor_has_a_least_torque():
    action = Action1996(edition(Basis("dm1996")), Earthquake(zone=1))
    arms = action.accidental_arms(np.array([[25.0, 10], [30, 10], [10, 50]]))
    assert arms.max(axis=1) == approx([0, 0.04 * 30, 0.05 * 50])


def test_the_spectrum_of_2005():
    action = Action2005(edition(Basis("opcm3431")), Earthquake(zone=2, soil="D", importance=1.2))
    ground, periods = 1.2 * 0.25 * 1.35, np.array([0.0, 0.5, 1.6, 4.0])
    assert action.ultimate.elastic(periods) == approx(ground * np.array([1, 2.5, 1.25, 0.25]))
    assert action.service.elastic(0.5) == approx(ground)
    assert action.ultimate.design(periods, 5.0) == approx([ground, ground / 2, ground / 4, 0.2 * 1.2 * 0.25])


@pytest.mark.parametrize(("ductility", "share"), [("A", 1.0), ("B", 0.7)])
def test_the_behaviour_factors_of_2005(ductility, share):
    action = Action2005(edition(Basis("opcm3431", ductility)), Earthquake(zone=2, regular_in_plan=True))
    kinds = [Resistance("frame", 1), Resistance("frame", 3, 1), Resistance("frame", 3), Resistance("torsional", 3)]
    assert [action.basic_factor(kind) / share for kind in kinds] == approx([4.95, 5.4, 5.85, 3.0])


def test_the_masses_of_2005():
    loaded, bare = (project(text, SITE, code="opcm3431").analysis.response for text in (HOUSE, box(2) + floor(6)))
    added = [full.weight - empty.weight for full, empty in zip(loaded.storeys, bare.storeys, strict=True)]
    assert added == approx([0.8 * 0.3 * 48e3, 0.3 * 48e3])


@pytest.mark.parametrize(
    ("code", "site", "message"),
    [
        ("dm1996", "", "this table is missing. Add it, with zone."),
        ("opcm3431", "seismic.zone = 2\n", "seismic.soil: this key is missing"),
        ("circ1997", 'seismic.soil = "B"\n', "seismic.zone: this key is missing"),
        ("ntc2018", SITE, "seismic.slv: this key is missing"),
        ("dm1996", "seismic.zone = 4\n", "dm1996 has no zone 4. Write one from 1 to 3."),
        ("dm1996", "seismic.zone = 2.5\n", "Write one of 1, 2, 3, 4"),
        ("dm1996", SITE + "seismic.importance = 2\n", "is not between 1 and 1.4"),
    ],
)
def test_a_site_that_cannot_be_used(code, site, message):
    assert message in refusal(HOUSE, site, code=code)


@pytest.mark.parametrize("code", OLDER)
def test_walls_are_refused_by_name(code):
    walls = [upright.name for upright in rcdraw.load(SAMPLES / "wall.toml").frame.structure.uprights]
    with pytest.raises(InputError, match=f"no rules for walls under {code}, so it cannot design {', '.join(walls)}"):
        rcdraw.load(SAMPLES / "wall.toml", {"code": code})


def test_given_forces_need_no_class_and_no_periods_under_1996(tmp_path):
    text = (SAMPLES / "frame.toml").read_text(encoding="utf-8").replace('ductility = "B"\n', "")
    (tmp_path / "p.toml").write_text(text[: text.index("[seismic]")] + text[text.index("[grid]") :], encoding="utf-8")
    keys = {"forces.table": str(SAMPLES / "frame-forces.csv")}
    assert edition(rcdraw.load(tmp_path / "p.toml", keys | {"code": "dm1996"}).basis).ductility is None
    with pytest.raises(InputError, match="ductility: this key is missing"):
        rcdraw.load(tmp_path / "p.toml", keys | {"code": "opcm3431"})
