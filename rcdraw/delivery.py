"""Put a set of files in a folder so that it appears whole or not at all, and no file of the user's is lost."""

import hashlib
import json
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path, PurePosixPath, PureWindowsPath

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
    try:
        with _undone_on_failure() as undo:
            _make_folder(folder, undo)
            work = Path(tempfile.mkdtemp(prefix=".rcdraw-", dir=folder))
            new, old = work / "new", work / "old"
            # Should an earlier file fail to go back to its place, it stays in `old`.
            for path in (work, old):
                path.mkdir(exist_ok=True)
                undo.callback(_quietly, path.rmdir)
            undo.callback(shutil.rmtree, new, ignore_errors=True)
            new.mkdir()
            render(new)
            delivery = _swap(folder, new, old, names, undo)
    except OSError as error:
        inside = error.filename and ".rcdraw-" not in str(error.filename)
        raise InputError(
            f"{error.filename if inside else folder}: cannot be written ({error.strerror or error}). Nothing was "
            "changed. Close the programs that have the outputs open, free some space, or choose another folder."
        ) from None
    shutil.rmtree(work, ignore_errors=True)
    return delivery


def is_ours(folder: Path, name: str) -> bool:
    """Whether we wrote that file, and nobody has changed it since."""
    return _unchanged(folder / name, _recorded(folder).get(name, ""))


def _swap(folder: Path, new: Path, old: Path, names: Sequence[str], undo: ExitStack) -> Delivery:
    """Clear every place first: a locked file then stops us before any new file has appeared."""
    delivery = Delivery()
    fresh = {path.relative_to(new).as_posix(): _digest(path) for path in sorted(new.rglob("*")) if path.is_file()}
    ours = {name: digest for name, digest in _recorded(folder).items() if _unchanged(folder / name, digest)}
    older = {name: digest for name, digest in ours.items() if PurePosixPath(name).parts[0] not in names}
    (new / RECORD).write_text(json.dumps(older | fresh, indent=1), encoding="utf-8")
    for number, name in enumerate([*(name for name in ours if name not in older), RECORD]):
        if (folder / name).exists():
            _move(folder / name, old / str(number), undo)
    for name in fresh:
        if (folder / name).exists():
            delivery.set_aside.append(_free_name(folder / name))
            _move(folder / name, delivery.set_aside[-1], undo)
    for name in [*fresh, RECORD]:
        _make_folder((folder / name).parent, undo)
        _move(new / name, folder / name, undo)
    delivery.written = [folder / name for name in fresh]
    delivery.older = [folder / name for name in older]
    return delivery


def _recorded(folder: Path) -> dict[str, str]:
    """A record that is missing or damaged claims no file, and none may claim a file outside the folder."""
    try:
        record = dict(json.loads((folder / RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}
    return {name: digest for name, digest in record.items() if _is_inside(PureWindowsPath(str(name)))}


def _is_inside(name: PureWindowsPath) -> bool:
    """Read the Windows way, which knows both kinds of slash."""
    return bool(name.parts) and not name.anchor and ".." not in name.parts


def _unchanged(path: Path, digest: str) -> bool:
    return path.is_file() and _digest(path) == digest


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _free_name(path: Path) -> Path:
    candidates = (path.with_name(f"{path.name}.bak{number if number > 1 else ''}") for number in count(1))
    return next(candidate for candidate in candidates if not candidate.exists())


def _move(source: Path, target: Path, undo: ExitStack) -> None:
    def back() -> None:
        if not source.exists():
            target.replace(source)

    # Noted first, so that an interrupt between the two lines cannot leave a move that is not undone.
    undo.callback(_quietly, back)
    source.replace(target)


def _make_folder(folder: Path, undo: ExitStack) -> None:
    for path in (*reversed(folder.parents), folder):
        if not path.is_dir():
            path.mkdir()
            undo.callback(_quietly, path.rmdir)


def _quietly(step: Callable[[], None]) -> None:
    with suppress(OSError):
        step()


@contextmanager
def _undone_on_failure() -> Iterator[ExitStack]:
    with ExitStack() as undo:
        yield undo
        undo.pop_all()
