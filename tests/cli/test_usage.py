"""The command line up to the point where a design starts."""

import subprocess
import sys
from pathlib import Path

import pytest

import rcdraw


def files():
    return sorted(path.as_posix() for path in Path().rglob("*") if path.is_file())


def test_help_imports_no_heavy_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "rcdraw", "--help"], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert all(command in done.stdout for command in ("build", "check", "section", "init"))
    assert "typer" in imported
    assert not imported & {"numpy", "pydantic", "rich", "scipy"}


def test_the_public_names():
    assert dir(rcdraw) == ["InputError", "check", "compare", "design", "load", "section", "write"]
    assert all(callable(getattr(rcdraw, name)) for name in rcdraw.__all__)


@pytest.mark.parametrize(
    ("arguments", "written"),
    [
        ([], ["project.toml"]),
        (["frame"], ["project-forces.csv", "project.toml"]),
        (["BEAM"], ["project.toml"]),
        (["casa.toml"], ["casa.toml"]),
        (["frame", "città alta"], ["città alta/project-forces.csv", "città alta/project.toml"]),
        (["frame", "a/unità 1.toml"], ["a/unità 1-forces.csv", "a/unità 1.toml"]),
    ],
)
def test_init_writes_a_project_that_loads(run, arguments, written):
    assert run("init", *arguments).status == 0
    assert files() == written
    assert rcdraw.load(written[-1]).forces.members


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow only names that are text")
def test_init_under_a_name_in_another_encoding(run):
    assert run("init", "frame", "citt\udce0.toml").status == 0
    assert rcdraw.load("citt\udce0.toml").forces.members


def test_init_overwrites_nothing(run):
    Path("project-forces.csv").write_text("mine")
    done = run("init", "frame")
    assert (done.status, files(), Path("project-forces.csv").read_text()) == (2, ["project-forces.csv"], "mine")
    assert "project-forces.csv: this file exists" in done.err


@pytest.mark.parametrize(
    ("arguments", "messages"),
    [
        (["init", "fram"], ["Choose building, frame, beam or"]),
        (["init", "beam", "project.toml/x.toml"], ["cannot be written"]),
        (["check", "projet.toml"], ["no such file. Did you mean project.toml?"]),
        (["check", "."], ["this is a folder"]),
        (["check", "project.toml", "--json", "--set", "cover_mm"], ["write KEY=VALUE"]),
        (["build", "project.toml", "--set", "link_diameters_mm=[8,"], ["cannot be read"]),
        (["build", "project.toml", "-o", "project.toml"], ["Give a folder"]),
        (
            ["build", "project.toml", "--lang", "fr", "--only", "dwg", "--set", "cover=3"],
            ["'dwg'", "'fr'", "cover_mm?"],
        ),
        (["section", "--size-cm", "300x500", "--edge-mm", "40", "--bottom", "3d20"], ["in cm"]),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(run, arguments, messages):
    run("init", "beam")
    done = run(*arguments)
    assert (done.status, done.out, list(Path().iterdir())) == (2, "", [Path("project.toml")])
    for line, message in zip(done.err.splitlines(), messages, strict=True):
        assert line.startswith("error: ")
        assert message in line


def test_an_interrupt_does_not_look_like_a_failed_check(run, monkeypatch):
    def interrupted(project):
        raise KeyboardInterrupt

    run("init", "beam")
    monkeypatch.setattr("rcdraw.api.design", interrupted)
    assert run("build", "project.toml").status == 130


def test_a_fault_of_our_own_does_not_look_like_a_failed_check(run, monkeypatch):
    run("init", "beam")
    monkeypatch.setattr("rcdraw.api.design", lambda project: 1 / 0)
    done = run("build", "project.toml")
    assert (done.status, files()) == (3, ["project.toml"])
    assert "ZeroDivisionError" in done.err
