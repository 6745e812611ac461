import re
import tomllib
from pathlib import Path

import pytest

from rcdraw.project import load
from rcdraw.project.fields import Table
from rcdraw_design.errors import InputError

DOCS = Path(__file__).parents[2] / "docs"


def examples(page):
    return re.findall(r"```toml\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


WHOLE, GRID, MEMBERS, WALLS, *_ = examples("project-file.md")
COMBINATIONS, CASES, MODELS, TYPED = examples("forces.md")
ANALYSED, *MORE_LOADS = examples("analysis.md")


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
