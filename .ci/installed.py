"""Try an installed rcdraw as a new user would, on a machine that does it no favours.

Run it with the Python of an environment that holds rcdraw and its dependencies, and nothing else.
"""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ROOT / "rcdraw", ROOT / "design" / "rcdraw_design", ROOT / "symbols" / "rcdraw_symbols"
SITE = Path(sysconfig.get_path("purelib"))
OUTPUTS = "drawings.pdf model.ifc schedule.csv schedule.xlsx schedule.pdf bars.abs takeoff.csv report.pdf results.json"

# Python imports this at the start of every process, our child processes included.
SITECUSTOMIZE = """
import os, re, sys, warnings

def hide_fonts(path):
    if isinstance(path, (str, os.PathLike)) and not str(path).startswith(sys.prefix):
        if re.search(r"(?i)[/\\\\.]fonts\\b|\\.(ttf|ttc|otf|pfb)$", str(path)):
            raise FileNotFoundError(2, "This machine has no fonts", str(path))
    return path

stat = os.stat
os.stat = lambda path, **options: stat(hide_fonts(path), **options)
sys.addaudithook(lambda event, arguments: event == "open" and hide_fonts(arguments[0]))
warnings.simplefilter("ignore", EncodingWarning)
warnings.filterwarnings("error", category=EncodingWarning, module="rcdraw")
"""


def same_files() -> None:
    for source in SOURCES:
        ours, installed = _contents(source), _contents(SITE / source.name)
        different = sorted(name for name in ours | installed if ours.get(name) != installed.get(name))
        assert not different, f"{SITE / source.name} differs from the source in {different}"
    package = metadata.distribution("rcdraw")
    tops = {file.parts[0] for file in package.files or () if not file.parts[0].endswith(("..", ".dist-info"))}
    assert tops == {source.name for source in SOURCES}, f"the wheel puts {tops} in site-packages"
    assert package.metadata["License-Expression"] == "MIT" and package.read_text("licenses/LICENSE")


def _contents(folder: Path) -> dict[str, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def imports_are_declared() -> None:
    """Also those that no build reaches, and those that another dependency happens to bring."""
    imported = set[str]()
    for path in (path for source in SOURCES for path in source.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                imported.add(node.module.partition(".")[0])
    required = (line for line in metadata.requires("rcdraw") or () if "extra ==" not in line)
    declared = {"rcdraw", *(_spelling(re.split(r"[^\w.-]", line)[0]) for line in required)}
    homes = metadata.packages_distributions()
    foreign = imported - sys.stdlib_module_names
    missing = sorted(name for name in foreign if declared.isdisjoint(map(_spelling, homes.get(name, ()))))
    assert not missing, f"pyproject.toml does not declare {missing}"


def _spelling(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()


def first_build(home: Path) -> None:
    folder = home / "unità 1"
    folder.mkdir()
    for name in ("design", "symbols", "tests"):
        (folder / f"{name}.py").write_text(f"raise SystemExit('imported the {name}.py of the user')", encoding="ascii")
    (home / "sitecustomize.py").write_text(SITECUSTOMIZE, encoding="ascii")
    environment = {name: os.environ[name] for name in ("PATH", "SYSTEMROOT") if name in os.environ}
    environment |= dict.fromkeys(("HOME", "USERPROFILE", "PYTHONPATH"), str(home))
    environment |= {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONWARNDEFAULTENCODING": "1"}

    def run(*command: str) -> str:
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="ascii")
        assert (done.returncode, done.stderr) == (0, ""), f"{command}: {done.returncode}\n{done.stdout}{done.stderr}"
        return done.stdout

    program = shutil.which("rcdraw", path=sysconfig.get_path("scripts"))
    assert program, "the command is not installed"
    run(program, "init")
    assert "PASSES" in run(program, "build", "project.toml")
    assert all((folder / "out" / name).stat().st_size for name in OUTPUTS.split())
    assert list((folder / "out" / "drawings").glob("*.dxf"))
    assert json.loads((folder / "out" / "results.json").read_bytes())["passed"]
    assert all(b"Arimo" in path.read_bytes() for path in (folder / "out").glob("*.pdf"))

    # From here on the user's folder is first on the path.
    run(sys.executable, "-m", "rcdraw", "init", "beam", "beam.toml")
    run(sys.executable, "-m", "rcdraw", "compare", "beam.toml", "--vary", "cover_mm=30,35")
    for source in SOURCES:
        found = run(sys.executable, "-c", f"import {source.name}; print({source.name}.__file__)")
        assert Path(found.strip()).samefile(SITE / source.name / "__init__.py"), f"{found} was imported"


if __name__ == "__main__":
    same_files()
    imports_are_declared()
    with tempfile.TemporaryDirectory() as scratch:
        first_build(Path(scratch))
    print(f"rcdraw {metadata.version('rcdraw')} works as installed.")
