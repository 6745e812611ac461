"""What `promised.toml` lists may grow, and may never be removed or renamed."""

import csv
import inspect
import io
import json
import pkgutil
import tomllib
from contextlib import chdir, redirect_stdout
from pathlib import Path

import pytest
from typer.main import get_command

import rcdraw
from rcdraw.cli import app, main
from rcdraw.output.kinds import KINDS
from rcdraw_symbols import words
from rcdraw_symbols.drawing import table
from release.keys import FORMAT1, schema, shapes

PROMISED = tomllib.loads(Path(__file__).with_name("promised.toml").read_text(encoding="utf-8"))
SECTION = "section --size-cm 30x50 --top 3d20 --bottom 3d20 --edge-mm 48"
OVERLOADED = "--set forces.members.P1-A1-A2.SLU.Vz_kN=[900,-900]"


def lost(promised, present):
    return sorted(set(promised.split()) - set(map(str, present)))


def command(line):
    with redirect_stdout(io.StringIO()) as printed, pytest.raises(SystemExit) as stop:
        main(line.split())
    return stop.value.code, printed.getvalue()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The starter beam, taken through every command that writes a folder."""
    with chdir(tmp_path_factory.mktemp("surface")):
        for line in (
            "init beam",
            "build project.toml -o build",
            "build project.toml -o revised --previous build --only revision,ifc --set cover_mm=40 "
            "--set source.model=build/model.ifc",
            "compare project.toml -o compare",
            "takeoff build/model.ifc -o takeoff",
        ):
            assert command(line)[0] == 0, line
        return Path.cwd()


@pytest.fixture(scope="module")
def records(folder):
    weak = {"forces.members.P1-A1-A2.SLU.Vz_kN": [[900, -900]]}
    return {
        "results": json.loads((folder / "build" / "results.json").read_bytes()),
        "section": json.loads(command(f"{SECTION} --code dm1996-ta --steel FeB44k --my-knm 50 --json")[1]),
        "compare": rcdraw.compare(folder / "project.toml", weak)[0],
    }


@pytest.mark.parametrize("name", PROMISED["commands"])
def test_a_command_keeps_its_arguments_and_flags_and_needs_no_more(name):
    promised, parameters = PROMISED["commands"][name], get_command(app).commands[name].params
    arguments = [each for each in parameters if each.param_type_name == "argument"]
    options = [each for each in parameters if each.param_type_name == "option"]
    assert len(arguments) >= promised["arguments"][1]
    assert sum(each.required for each in arguments) <= promised["arguments"][0]
    for kind, present in {
        "options": [each for each in options if not each.is_flag],
        "repeated": [each for each in options if each.multiple],
        "switches": [each for each in options if each.is_flag],
    }.items():
        assert lost(promised.get(kind, ""), [flag for each in present for flag in each.opts]) == []
    assert {each.opts[0] for each in options if each.required} <= set(promised.get("required", "").split())


def test_the_exit_statuses(folder, monkeypatch):
    monkeypatch.chdir(folder)
    lines = {
        0: ["-h", "--help", "--version", "check project.toml", SECTION],
        1: [f"check project.toml {OVERLOADED}", f"{SECTION} --my-knm 900"],
        2: ["check nothing.toml", "check project.toml --nothing", "nothing", "init beam"],
    }
    assert {status: [line for line in own if command(line)[0] == status] for status, own in lines.items()} == lines
    for status, accident in ((3, ZeroDivisionError), (130, KeyboardInterrupt)):

        def design(project, accident=accident):
            raise accident

        monkeypatch.setattr("rcdraw.api.design", design)
        assert command("check project.toml")[0] == status


@pytest.mark.parametrize("name", PROMISED["functions"])
def test_a_function_takes_every_call_that_it_took(name):
    scope = {}
    exec(f"def promised({PROMISED['functions'][name]}): ...", scope)
    then, now = inspect.signature(scope["promised"]).parameters, inspect.signature(getattr(rcdraw, name)).parameters
    for position, old in enumerate(then.values()):
        new = now[old.name] if old.kind == old.KEYWORD_ONLY else list(now.values())[position]
        assert new.kind in (old.kind, new.POSITIONAL_OR_KEYWORD)
        assert old.kind == old.POSITIONAL_ONLY or new.name == old.name
        assert old.default is old.empty or new.default == old.default
    assert sum(p.default is p.empty for p in now.values()) <= sum(p.default is p.empty for p in then.values())


def test_the_names_and_what_they_return(folder, records):
    assert lost(" ".join([*PROMISED["functions"], "InputError"]), rcdraw.__all__) == []
    # Importing a submodule of the same name would put it in the function's place.
    assert not {module.name for module in pkgutil.iter_modules(rcdraw.__path__)} & set(rcdraw.__all__)
    project = rcdraw.load(folder / "project.toml")
    design = rcdraw.design(project)
    assert (project.name, design.passed) == (records["results"]["project"], True)
    assert rcdraw.check(design) == records["results"]
    assert rcdraw.write(design, folder / "api", only="takeoff") == [folder / "api" / "takeoff.csv"]
    section = rcdraw.section(size_cm="30x50", edge_mm=48, bottom="3d20")
    assert lost(PROMISED["records"]["section"][""], set(dir(section)) & set(section.to_dict())) == []
    with pytest.raises(rcdraw.InputError) as error:
        rcdraw.load(folder / "nothing.toml")
    assert [type(problem) for problem in error.value.problems] == [str]


def test_the_files_and_their_columns(folder):
    assert [name for name in PROMISED["files"].split() if not list(folder.glob(name))] == []
    for name, columns in PROMISED["columns"].items():
        with (folder / name).open(encoding="utf-8", newline="") as file:
            assert (name, lost(columns, next(csv.reader(file)))) == (name, [])


@pytest.mark.parametrize("name", PROMISED["records"])
def test_a_record_keeps_its_keys(records, name):
    for path, promised in PROMISED["records"][name].items():
        part = records[name]
        for step in filter(None, path.split(".")):
            part = part[step] if step != "*" else part[0] if isinstance(part, list) else next(iter(part.values()))
        assert (path, lost(promised, part)) == (path, [])


def test_the_register_of_an_earlier_release_is_carried_on(folder):
    design = rcdraw.design(FORMAT1 / "lone.toml")
    rcdraw.write(design, folder / "next", only="revision", previous=FORMAT1)
    with (folder / "next" / "changes.csv").open(encoding="utf-8", newline="") as file:
        earlier = {(row["member"], row["change"]) for row in csv.DictReader(file)}
    assert earlier == {("P1-A", "removed"), ("T1", "added")}


def test_the_words_that_users_type_or_match():
    assert lost(PROMISED["words"]["only"], KINDS) == []
    assert lost(PROMISED["words"]["layers"], [pen["layer"] for pen in table("pens").values()]) == []
    assert lost(PROMISED["words"]["rules"], words("rules", "en")) == []
    for key, promised in PROMISED["choices"].items():
        offered = [choice for path, shape in shapes(schema()) if path == key for choice in shape.get("enum", ())]
        assert (key, lost(promised, offered)) == (key, [])


def test_a_project_needs_no_more_keys():
    required = {f"{path}.{key}".lstrip(".") for path, shape in shapes(schema()) for key in shape.get("required", ())}
    known = {key.rpartition(".")[0] for key in PROMISED["required"].split()} | set(PROMISED["optional"].split())
    assert {key for key in required if key.rpartition(".")[0] in known} <= set(PROMISED["required"].split())
