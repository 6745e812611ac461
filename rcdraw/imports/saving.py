"""Writing the files of an import: all of them or none."""

import tempfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from rcdraw_design.errors import InputError


def refuse_existing(targets: Sequence[Path], source: Path, overwrite: bool) -> None:
    faults = []
    for target in targets:
        try:
            if target.exists() and source.exists() and target.samefile(source):
                faults.append(f"{target}: this is the model itself. Give -o another name.")
            elif target.is_dir():
                faults.append(f"{target}: this is a folder. Give -o another name.")
            elif target.exists() and not overwrite:
                faults.append(f"{target}: this file exists. Give -o another name, or add --overwrite.")
        except OSError as error:
            faults.append(f"{target}: cannot be written ({error.strerror}). Give -o another name.")
    if faults:
        raise InputError(*faults)


def save(texts: Mapping[Path, str]) -> None:
    """They share one folder."""
    first = next(iter(texts))
    try:
        first.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=first.parent) as folder, ExitStack() as undo:
            for number, (target, text) in enumerate(texts.items()):
                new, old = Path(folder, f"new{number}"), Path(folder, f"old{number}")
                new.write_text(text, encoding="utf-8", errors="replace")
                if target.exists():
                    target.rename(old)
                    undo.callback(old.replace, target)
                new.rename(target)
                undo.callback(target.unlink)
            undo.pop_all()
    except OSError as error:
        raise InputError(f"{first}: cannot be written ({error.strerror}). Give -o another path.") from None
