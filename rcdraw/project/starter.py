"""The commented projects that `rcdraw init` writes."""

import json
from contextlib import ExitStack
from importlib.resources import files
from pathlib import Path

from rcdraw_design.errors import InputError

KINDS = ("frame", "beam")


def write_starter(kind: str, path: Path) -> list[Path]:
    """Write the project, and its force table if it has one. A path without a suffix is a folder. Never overwrites."""
    if path.is_dir() or not path.suffix:
        path /= "project.toml"
    templates = files("rcdraw.project") / "templates"
    texts = {path: (templates / f"{kind}.toml").read_text(encoding="utf-8")}
    if (forces := templates / f"{kind}-forces.csv").is_file():
        table = path.with_name(f"{path.stem}-forces.csv")
        texts[path] = texts[path].replace(f'"{forces.name}"', json.dumps(table.name, ensure_ascii=False))
        texts[table] = forces.read_text(encoding="utf-8")
    if taken := [target for target in texts if target.exists()]:
        raise InputError(*(f"{target}: this file exists. Give another path, or remove it." for target in taken))
    try:
        with ExitStack() as undo:
            path.parent.mkdir(parents=True, exist_ok=True)
            for target, text in texts.items():
                with target.open("x", encoding="utf-8") as file:
                    undo.callback(target.unlink)
                    file.write(text)
            undo.pop_all()
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Give another path.") from None
    return list(texts)
