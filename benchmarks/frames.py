"""The tower with a tenth of its members, and with ten times as many."""

import string
import tomllib
from pathlib import Path
from typing import Any

import tomlkit

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
TOWER = SAMPLES / "tower.toml"
BAYS, BAY_M = 17, 5.0


def one_storey(folder: Path) -> Path:
    """93 members."""
    project = _tower()
    project["storeys"] = {"P1": project["storeys"]["P1"]}
    for key in ("columns", "beams", "floors", "line_loads"):
        project[key] = [project[key][0] | {"storeys": "P1"}]
    return _saved(project, folder / "one-storey.toml")


def wide(folder: Path) -> Path:
    """9,360 members."""
    project, letters = _tower(), string.ascii_uppercase[: BAYS + 1]
    project["grid"] = {
        "x_m": {str(line + 1): BAY_M * line for line in range(BAYS + 1)},
        "y_m": {letter: BAY_M * line for line, letter in enumerate(letters)},
    }
    for columns in project["columns"]:
        columns["at"] = f"A1:{letters[-1]}{BAYS + 1}"
    for beams in project["beams"]:
        beams["along"] = [f"A:{letters[-1]}", f"1:{BAYS + 1}"]
    return _saved(project, folder / "wide.toml")


def _tower() -> dict[str, Any]:
    return tomllib.loads(TOWER.read_text(encoding="utf-8"))


def _saved(project: dict[str, Any], path: Path) -> Path:
    path.write_text(tomlkit.dumps(project), encoding="utf-8")
    return path
