import re
import tomllib

import pytest

from manual.pages import examples
from places import DOCS
from rcdraw.project import load
from rcdraw.project.schema.fields import Table
from rcdraw_design.errors import InputError
from rcdraw_design.model.forces import VZ

WHOLE, GRID, MEMBERS, *_ = examples("project-file.md", "toml")
COMBINATIONS, CASES, MODELS, TYPED = (
    next(block for block in examples("forces.md", "toml") if block.startswith(heading))
    for heading in ("[combinations]", "[cases]", "[forces]", "[forces.members")
)
ANALYSED, *MORE_LOADS = examples("analysis.md", "toml")


def loaded(tmp_path, text, overrides=None):
    (tmp_path / "p.toml").write_text(text, encoding="utf-8")
    return load(tmp_path / "p.toml", overrides)


def test_the_whole_project_and_the_typed_point_load(tmp_path):
    assert list(loaded(tmp_path, WHOLE).forces.members) == ["P1-A1-A2"]
    typed = tomllib.loads(TYPED)["forces"]["members"]["P1-A1-A2"]
    forces = loaded(tmp_path, WHOLE, {"forces.members.P1-A1-A2": typed}).forces
    assert forces.members["P1-A1-A2"].values.max() == 120e6


def test_the_building_lacks_only_its_table(tmp_path):
    settings = WHOLE.partition("[")[0] + 'ductility = "B"\nseismic = { system = "frame", period_s = 0.4, tc_s = 0.5 }\n'
    with pytest.raises(InputError) as error:
        loaded(tmp_path, settings + GRID + MEMBERS + COMBINATIONS)
    (only,) = error.value.problems
    assert "forces.csv: no such file" in only


def test_the_load_cases_in_two_models(tmp_path):
    def table(name, shears):
        rows = [
            f"P1-A1-A2,{case},{x},0,0,{v - f * x},0,{v * x - f * x * x / 2},0" for case, v, f in shears for x in (0, 5)
        ]
        (tmp_path / name).write_text("\n".join(["member,case,x_m,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm", *rows]))

    table("gravity.csv", [("Self", 50, 20), ("Finishes", 25, 10), ("Live", 25, 10), ("Wind1", 1, 0), ("Wind2", -1, 0)])
    for name, shear in (("seismic.csv", 4), ("seismic-cracked.csv", 6)):
        table(name, [("SpecX", shear, 0), ("SpecY", 2, 0), ("TorqueX", 1, 0), ("TorqueY", 1, 0)])
    forces = loaded(tmp_path, WHOLE.partition("[combinations]")[0] + CASES + MODELS).forces
    shears = forces.members["P1-A1-A2"].values[:, 0, VZ] / 1e3
    assert shears[forces.rows("uls")].max() == pytest.approx(1.3 * 50 + 1.5 * (25 + 25 + 0.6 * 1))
    assert shears[forces.rows("seismic")].max() == pytest.approx(75 + 0.3 * 25 + 6 + 1 + 0.3 * 3)


def test_the_analysed_building_with_each_further_example(tmp_path):
    plain = loaded(tmp_path, ANALYSED).analysis
    assert all(check.passed for check in plain.checks)
    for more in MORE_LOADS:
        other = loaded(tmp_path, ANALYSED + more).analysis
        assert other.response.periods != pytest.approx(plain.response.periods, rel=1e-3)


def test_every_key_is_described():
    keys = {key for table in kinds_of(Table) for key in table.spellings().values()}
    assert len(keys) > 50
    pages = " ".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    assert not keys - set(re.findall(r"\w+", pages))


def kinds_of(table):
    return [kind for child in table.__subclasses__() for kind in (child, *kinds_of(child))]
