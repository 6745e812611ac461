"""The commented projects that `rcdraw init` writes."""

import json
import os
from importlib.resources import files
from pathlib import Path

from rcdraw.output.delivery import project_file, save
from rcdraw_design.errors import InputError

KINDS = ("building", "frame", "beam")


def write_starter(kind: str, path: Path) -> list[Path]:
    """Write the project, and its force table if it has one. Never overwrites."""
    path = project_file(path)
    templates = files("rcdraw.project") / "templates"
    texts = {path: (templates / f"{kind}.toml").read_text(encoding="utf-8")}
    if (forces := templates / f"{kind}-forces.csv").is_file():
        # The project names the table, and cannot hold bytes that the file system could not decode.
        table = path.with_name(f"{path.stem.encode(errors='ignore').decode()}-forces.csv")
        texts[path] = texts[path].replace(f'"{forces.name}"', json.dumps(table.name, ensure_ascii=False))
        texts[table] = forces.read_text(encoding="utf-8")
    if taken := [target for target in texts if os.path.lexists(target)]:
        raise InputError(*(f"{target}: this file exists. Give another path, or remove it." for target in taken))
    save(texts)
    return list(texts)
