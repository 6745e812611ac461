"""The JSON Schema agrees with the reader, as judged by another library."""

import re
import tomllib

import pytest
from jsonschema import Draft7Validator

import rcdraw
from places import DOCS, SAMPLES, TEMPLATES
from rcdraw.project.schema import ProjectFile
from release.keys import FORMAT1, generator, keys, schema, shapes

BEAM = TEMPLATES / "beam.toml"
PROJECTS = [path for folder in (SAMPLES, BEAM.parent, FORMAT1) for path in sorted(folder.glob("*.toml"))]


def faults(text):
    return [f"{e.json_path}: {e.message}" for e in Draft7Validator(schema()).iter_errors(tomllib.loads(text))]


def test_the_published_file_is_current():
    published = generator()["TARGET"].read_text(encoding="utf-8")
    assert published == generator()["text"](), "run python schema/generate.py"
    Draft7Validator.check_schema(schema())


def test_every_key_has_a_description_and_every_description_a_key():
    assert {path for path, shape in shapes(schema()) if shape.get("description") == ""} == set()
    paths = [f".{path}".replace(".*", "") for path in keys()]
    assert [key for key in generator()["DESCRIPTIONS"] if not any(path.endswith(f".{key}") for path in paths)] == []
    assert set(schema()["properties"]) == set(ProjectFile.spellings().values())


@pytest.mark.parametrize("path", PROJECTS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_our_projects_are_accepted(path):
    assert faults(path.read_text(encoding="utf-8")) == []


def test_a_frozen_project_is_accepted_and_keeps_the_line_that_names_the_schema(run, tmp_path):
    (line,) = re.findall(r"#:schema \S+json", (DOCS / "project-file.md").read_text(encoding="utf-8"))
    (tmp_path / "p.toml").write_text(f"{line}\n{BEAM.read_text(encoding='utf-8')}", encoding="utf-8")
    run("freeze", "p.toml")
    frozen = (tmp_path / "p-frozen.toml").read_text(encoding="utf-8")
    assert frozen.startswith(line) and "[bars." in frozen
    assert faults(frozen) == []


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("format = 1", "format = 2"),
        ("format = 1", ""),
        ("cover_mm = 30", "cover_mm = 3"),
        ("cover_mm = 30", "cover_mm = 30\ncovr_mm = 30"),
        ('paper = "A3"', 'paper = "A4"'),
        ("level_m = 3.0", "level_m = 30000"),
        ('section_cm = "30x50"', "section_cm = 30"),
        ('section_cm = "30x50"', 'section_cm = "30x50"\noffset_cm = [1, 2, 3]'),
        ('at = ["A1", "A2"]', "at = []"),
        ('SLU = "uls"', 'SLU = "slu"'),
        ("Vz_kN = [100, -100]", "V_kN = [100, -100]"),
    ],
)
def test_what_the_reader_refuses_is_flagged(tmp_path, right, wrong):
    text = BEAM.read_text(encoding="utf-8").replace(right, wrong)
    (tmp_path / "p.toml").write_text(text, encoding="utf-8")
    with pytest.raises(rcdraw.InputError):
        rcdraw.load(tmp_path / "p.toml")
    assert len(faults(text)) == 1
