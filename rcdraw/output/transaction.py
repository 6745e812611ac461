"""Changes to a folder that are made all together or not at all."""

import errno
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from rcdraw.process.interrupts import interruptible, uninterrupted
from rcdraw_design.errors import InputError

WORK = ".rcdraw-work-"
"""Begins the name of the hidden folder in which the new files are made."""
ABANDONED = 24 * 3600
"""Seconds after which such a folder can only be that of a process that was killed."""
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def transaction(folder: Path) -> Iterator["Transaction"]:
    """Whatever ends the block early, a signal included, undoes its changes. An OSError becomes an InputError."""
    changes = Transaction(folder)
    with interruptible():
        try:
            changes.begin()
            yield changes
        except BaseException as error:
            with uninterrupted():
                state = changes.undo()
            if isinstance(error, OSError):
                raise InputError(_refusal(error, folder, state)) from None
            error.add_note(state)
            raise
        with uninterrupted():
            changes.end()


class Transaction:
    """Each step is noted before it is taken, so that an interrupt between the two cannot leave one that stays."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # Not from `tempfile`: on Windows, files made in its folders stay closed to all other users.
        self._work = folder / f"{WORK}{secrets.token_hex(4)}"
        self.stage = self._work / "new"
        """An empty folder on the same disk, in which to make the new files."""
        self._steps_back: list[Callable[[], object]] = []

    def begin(self) -> None:
        self._make_folder(self.folder)
        self._steps_back.append(self._remove_work)
        self.stage.mkdir(parents=True)

    def move(self, source: Path, target: Path) -> None:
        """To a name that is free."""
        self._make_folder(target.parent)
        self._steps_back.append(lambda: os.path.lexists(source) or target.replace(source))
        source.replace(target)

    def remove(self, path: Path) -> None:
        self.move(path, self._keeping(path))

    def replace(self, source: Path, target: Path) -> None:
        """In one step: even a process that is killed leaves the old file or the new one."""
        if not os.path.lexists(target):
            self.move(source, target)
            return
        kept = self._keeping(target)
        shutil.copy2(target, kept, follow_symlinks=False)
        self._steps_back.append(lambda: source.exists() or kept.replace(target))
        source.replace(target)

    def flush(self) -> None:
        """Some disks say that they are full only now, and a power cut must not leave empty files under good names."""
        for path in filter(Path.is_file, self.stage.rglob("*")):
            with path.open("r+b") as file:
                try:
                    os.fsync(file.fileno())
                except OSError as error:
                    if error.errno not in (errno.EINVAL, errno.ENOTSUP):
                        raise

    def undo(self) -> str:
        """Returns a sentence on how the folder was left."""
        failed = False
        for step in reversed(self._steps_back):
            if failed and step == self._remove_work:
                return f"The folder could not be put back as it was: the files that it lacks are in {self._work}."
            try:
                step()
            except OSError:
                failed = True
        return "Nothing was changed."

    def end(self) -> None:
        self._remove_work()
        with suppress(OSError):
            for other in self.folder.glob(f"{WORK}*"):
                if time.time() - other.stat().st_mtime > ABANDONED:
                    shutil.rmtree(other, ignore_errors=True)

    def _keeping(self, path: Path) -> Path:
        """Where an old file waits for the end, under its own name."""
        kept = self._work / "old" / path.relative_to(self.folder)
        kept.parent.mkdir(parents=True, exist_ok=True)
        return kept

    def _remove_work(self) -> None:
        shutil.rmtree(self._work, ignore_errors=True)

    def _make_folder(self, folder: Path) -> None:
        for path in (*reversed(folder.parents), folder):
            if not path.is_dir():
                self._steps_back.append(partial(_remove_if_empty, path))
                path.mkdir(exist_ok=True)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _refusal(error: OSError, folder: Path, state: str) -> str:
    """Names a path that the user knows, and not one of the work folder."""
    named = (str(name) for name in (error.filename, error.filename2) if name)
    place = next((name for name in named if WORK not in name), folder)
    if error.errno in _FULL:
        cure = "Free some space, or choose another place."
    elif isinstance(error, PermissionError) or error.errno == errno.EBUSY:
        cure = "Close the program that has it open, or choose a place where you may write."
    else:
        cure = "Choose another place."
    return f"{place}: cannot be written ({error.strerror or error}). {state} {cure}"
