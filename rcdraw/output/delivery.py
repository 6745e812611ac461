"""Put files in a folder so that they appear whole or not at all, and no file of the user's is lost."""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path, PurePosixPath, PureWindowsPath

from rcdraw.output.transaction import Transaction, transaction
from rcdraw_design.errors import InputError

RECORD = ".rcdraw.json"
"""Lists what we wrote in a folder, with a digest of each file. Only these files are ever deleted."""


@dataclass
class Delivery:
    written: list[Path] = field(default_factory=list)
    set_aside: list[Path] = field(default_factory=list)
    """Files of the user's that bore the name of an output, under their new names."""
    older: list[Path] = field(default_factory=list)
    """Outputs of an earlier build that this one did not renew."""


def deliver(folder: Path, render: Callable[[Path], None], names: Sequence[str]) -> Delivery:
    """Have `render` fill an empty folder, then put its files in place of all that we wrote under those names."""
    with transaction(folder) as changes:
        render(changes.stage)
        return _swap(changes, names)


def save(contents: Mapping[Path, str | bytes]) -> None:
    """Write files that the user named, which share one folder, in place of any that are there."""
    with transaction(next(iter(contents)).parent) as changes:
        made = {target: changes.stage / str(number) for number, target in enumerate(contents)}
        for target, content in contents.items():
            if isinstance(content, str):
                made[target].write_text(content, encoding="utf-8", errors="replace")
            else:
                made[target].write_bytes(content)
        changes.flush()
        for target, new in made.items():
            changes.replace(new, target)


def project_file(path: Path) -> Path:
    """Where a new project goes. A path without a suffix is a folder."""
    is_folder = not path.suffix or os.path.isdir(path)  # noqa: PTH112 (Path.is_dir raises for too long a name)
    return path / "project.toml" if is_folder else path


def check_folder(folder: Path) -> None:
    """Before the long work."""
    if blocking := next(filter(os.path.isfile, (folder, *folder.parents)), None):
        raise InputError(f"{blocking}: this is a file. Give a folder for the outputs.")


def refuse_taken(targets: Iterable[Path], overwrite: bool, model: Path | None = None) -> None:
    """For the commands that have --overwrite. Not even that flag lets a file take the place of the `model`."""
    faults = []
    for target in filter(os.path.lexists, targets):
        if model and is_same(target, model):
            faults.append(f"{target}: this is the model itself. Give -o another name.")
        elif target.is_dir():
            faults.append(f"{target}: this is a folder. Give -o another name.")
        elif not overwrite:
            faults.append(f"{target}: this file exists. Give -o another name, or add --overwrite.")
    if faults:
        raise InputError(*faults)


def is_same(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def is_ours(folder: Path, name: str) -> bool:
    """Whether we wrote that file, and nobody has changed it since."""
    try:
        return _unchanged(folder / name, _recorded(folder).get(name, ""))
    except OSError:
        return False


def _swap(changes: Transaction, names: Sequence[str]) -> Delivery:
    """Every place is cleared first, so a locked file stops us before any new one has appeared.

    The record changes in between. Thus even a process that is killed leaves no mix of two sets, and no file of ours
    that the next build would take for the user's.
    """
    folder, stage, set_aside = changes.folder, changes.stage, []
    fresh = {path.relative_to(stage).as_posix(): _digest(path) for path in sorted(stage.rglob("*")) if path.is_file()}
    recorded = _recorded(folder)
    renewed = [name for name in recorded if PurePosixPath(name).parts[0] in names]
    # These are not read, so they may stay open in other programs.
    older = {name: digest for name, digest in recorded.items() if name not in renewed and (folder / name).is_file()}
    (stage / RECORD).write_text(json.dumps(older | fresh, indent=1), encoding="utf-8")
    changes.flush()
    for name in [name for name in renewed if _unchanged(folder / name, recorded[name])]:
        changes.remove(folder / name)
    for name in fresh:
        if obstacle := _obstacle(folder, name):
            set_aside.append(_free_name(obstacle))
            changes.move(obstacle, set_aside[-1])
    changes.replace(stage / RECORD, folder / RECORD)
    for name in fresh:
        changes.move(stage / name, folder / name)
    return Delivery([folder / name for name in fresh], set_aside, [folder / name for name in older])


def _obstacle(folder: Path, name: str) -> Path | None:
    """What has the name of a file that is to come, or has that of its folder and is none."""
    path = folder / name
    if os.path.lexists(path.parent) and not path.parent.is_dir():
        return path.parent
    return path if os.path.lexists(path) else None


def _recorded(folder: Path) -> dict[str, str]:
    """A record that is missing or damaged claims no file, and none may claim a file outside the folder."""
    try:
        record = dict(json.loads((folder / RECORD).read_text(encoding="utf-8")))
    except (FileNotFoundError, ValueError, TypeError):
        return {}
    return {name: digest for name, digest in record.items() if isinstance(name, str) and _is_inside(name)}


def _is_inside(name: str) -> bool:
    """Read the Windows way, which knows both kinds of slash."""
    path = PureWindowsPath(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts


def _unchanged(path: Path, digest: str) -> bool:
    return path.is_file() and not path.is_symlink() and _digest(path) == digest


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _free_name(path: Path) -> Path:
    candidates = (path.with_name(f"{path.name}.bak{number if number > 1 else ''}") for number in count(1))
    return next(candidate for candidate in candidates if not os.path.lexists(candidate))
