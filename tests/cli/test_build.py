"""From a project file to its outputs, as a user goes."""

import csv
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from manual.pages import examples
from places import SAMPLES

FILES = {"drawings", "drawings.pdf", "model.ifc", "bars.abs", "takeoff.csv", "report.pdf", "results.json"}
FILES |= {"schedule.csv", "schedule.xlsx", "schedule.pdf", "revision.json"}
OVERLOADED = "forces.members.P1-A1-A2.SLU.Vz_kN=[900, -900]"


def outputs(folder="out"):
    return {path.name for path in Path(folder).iterdir() if not path.name.startswith(".")}


def snapshot():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def results(folder="out"):
    return json.loads(Path(folder, "results.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("kind", ["frame", "beam"])
def test_a_starter_builds_as_it_is(run, kind):
    run("init", kind)
    done = run("build", "project.toml")
    assert (done.status, done.err) == (0, ""), done.out
    assert outputs() == FILES
    assert list(Path("out/drawings").glob("*.dxf"))
    with Path("out/schedule.csv").open(encoding="utf-8") as schedule:
        steel = sum(float(row["mass_kg"]) for row in csv.DictReader(schedule))
    quantities = re.findall(r"(?m)^  (?:beams|total) +[\d.]+ +(\d+)", done.out)
    assert float(quantities[-1]) == pytest.approx(steel, abs=1)
    assert f"PASSES: all {len(results()['checks'])} checks." in done.out


def test_the_sample_passes_and_check_writes_nothing(run):
    done = run("check", SAMPLES / "frame.toml")
    assert (done.status, snapshot()) == (0, {}), done.out
    ratios = [float(ratio) for ratio in re.findall(r"(?m)^  (\d\.\d\d)  ", done.out)]
    assert len(ratios) == 5
    assert ratios == sorted(ratios, reverse=True)
    assert "Not checked" in done.out
    assert len(done.out.splitlines()) < 35


def test_a_failing_design_exits_1_with_its_outputs_and_cures(run):
    run("init", "beam")
    done = run("build", "project.toml", "--set", OVERLOADED, "--lang", "en")
    assert (done.status, outputs()) == (1, FILES), done.err
    failures = [check for check in results()["checks"] if not check["passed"]]
    assert f"FAILS: {len(failures)} of" in done.out
    assert all(check["description"] in done.out for check in failures)
    assert any(f"Cure: {check['cure']}" in done.out for check in failures)


def test_check_prints_what_build_writes(run):
    run("init", "beam")
    run("build", "project.toml", "--only", "results", "--set", OVERLOADED)
    done = run("check", "project.toml", "--json", "--set", OVERLOADED)
    assert (done.status, json.loads(done.out)) == (1, results())


def test_only_some_kinds_in_another_language(run):
    run("init", "beam")
    run("build", "project.toml", "-o", "più/out", "--only", "results, BVBS")
    italian = results("più/out")["checks"]
    done = run("build", "project.toml", "-o", "più/out", "--only", "results", "--lang", "en")
    assert outputs("più/out") == {"results.json", "bars.abs"}
    assert "perhaps out of date: bars.abs" in done.out
    english = results("più/out")["checks"]
    assert [check["ratio"] for check in english] == [check["ratio"] for check in italian]
    assert [check["description"] for check in english] != [check["description"] for check in italian]


def test_bad_input_leaves_the_earlier_outputs(run):
    run("init", "beam")
    run("build", "project.toml", "--only", "dxf,takeoff")
    before = snapshot()
    assert run("build", "project.toml", "--set", "cover_mm=3").status == 2
    assert snapshot() == before


def test_another_process_on_an_ascii_console_gives_the_same_bars(run):
    run("init", "beam")
    arguments = ["build", "project.toml", "--set", OVERLOADED, "--only", "bvbs,results"]
    run(*arguments)
    environment = os.environ | {"PYTHONIOENCODING": "ascii", "PYTHONHASHSEED": "7"}
    command = [sys.executable, "-m", "rcdraw", *arguments, "-o", "again"]
    done = subprocess.run(command, env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (1, b"")
    assert all(Path("out", name).read_bytes() == Path("again", name).read_bytes() for name in outputs())


def test_the_commands_of_the_manual(run):
    run("init", "beam")
    Path("project.toml").write_text(
        Path("project.toml").read_text() + '[seismic]\nsystem = "frame"\nperiod_s = 0.3\ntc_s = 0.4\n'
    )
    commands = "".join(examples("commands.md", "sh")).splitlines()
    assert [run(*shlex.split(command)[1:]).status for command in commands] == [0] * 4


def test_the_python_of_the_manual(run, capsys):
    run("init", "beam")
    exec("".join(examples("python.md", "python")), {})
    verdict, problem, *variants = capsys.readouterr().out.splitlines()
    assert len(variants) == 2 and all(" passed " in line for line in variants)
    assert verdict.startswith("True ")
    assert "Did you mean cover_mm?" in problem
    assert outputs() == {
        "model.ifc",
        *(f"{name}.{kind}" for name in ("schedule", "comparison") for kind in ("csv", "xlsx", "pdf")),
    }
