"""Generated buildings, from the project to the files."""

import subprocess
import sys

import pytest

from many_buildings import outcome
from places import AUDITOR, SAMPLES
from rcdraw_design.progress import tracked, watched

SCRIPT = "import rcdraw, sys; rcdraw.write(rcdraw.design(sys.argv[1]), sys.argv[2], only='ifc')"


@pytest.mark.parametrize("seed", [1, 3, 43])
def test_a_generated_building_passes(seed):
    verdict, detail = outcome(seed, AUDITOR)
    assert verdict == "passes", detail


def test_another_process_gives_the_same_bars_and_identifiers(tmp_path):
    sample, bodies = SAMPLES / "frame.toml", []
    for name in "ab":
        subprocess.run([sys.executable, "-c", SCRIPT, str(sample), str(tmp_path / name)], check=True)
        bodies.append((tmp_path / name / "model.ifc").read_text(encoding="utf-8").partition("DATA;")[2])
    assert "IFCREINFORCINGBAR" in bodies[0]
    assert bodies[0] == bodies[1]


def test_a_watcher_hears_of_each_step_and_only_while_it_watches():
    heard = []
    with watched(lambda *step: heard.append(step)):
        assert list(tracked("ab", "Work")) == ["a", "b"]
    assert list(tracked("c", "More")) == ["c"]
    assert heard == [("Work", 0, 2), ("Work", 1, 2), ("Work", 2, 2)]
