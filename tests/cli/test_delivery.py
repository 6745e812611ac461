"""An earlier set of outputs survives whatever stops the next one."""

import errno
import json
from pathlib import Path

import pytest

from rcdraw.delivery import RECORD, deliver
from rcdraw_design.errors import InputError

NAMES = ["drawings", "model.ifc"]
FIRST = {"drawings/01.dxf": "one", "drawings/02.dxf": "two", "model.ifc": "old"}
SECOND = {"drawings/01.dxf": "uno", "model.ifc": "new"}


def rendering(files, then=None):
    def render(stage):
        for name, text in files.items():
            (stage / name).parent.mkdir(exist_ok=True)
            (stage / name).write_text(text)
        if then:
            raise then

    return render


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.name != "drawings")
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_text() for path in paths}


def visible(folder):
    return {name: text for name, text in contents(folder).items() if name != RECORD}


@pytest.fixture
def out(tmp_path):
    deliver(tmp_path / "out", rendering(FIRST), NAMES)
    return tmp_path / "out"


def test_a_rebuild_removes_our_stale_sheets_and_keeps_the_users(out):
    (out / "drawings" / "03.dxf").write_text("mine")
    delivery = deliver(out, rendering(SECOND), NAMES)
    assert visible(out) == SECOND | {"drawings/03.dxf": "mine"}
    assert delivery.written == [out / name for name in SECOND]


def test_files_that_the_user_edited_are_kept(out):
    for name in ("drawings/02.dxf", "model.ifc", "model.ifc.bak"):
        (out / name).write_text(f"my {name}")
    assert deliver(out, rendering(SECOND), NAMES).set_aside == [out / "model.ifc.bak2"]
    kept = {"drawings/02.dxf": "my drawings/02.dxf", "model.ifc.bak": "my model.ifc.bak"}
    assert visible(out) == SECOND | kept | {"model.ifc.bak2": "my model.ifc"}


def test_a_partial_build_leaves_and_remembers_the_other_outputs(out):
    delivery = deliver(out, rendering({"model.ifc": "new"}), ["model.ifc"])
    assert delivery.older == [out / "drawings/01.dxf", out / "drawings/02.dxf"]
    deliver(out, rendering(SECOND), NAMES)
    assert visible(out) == SECOND


@pytest.mark.parametrize(
    ("cause", "raised"),
    [(OSError(errno.ENOSPC, "No space left on device"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failure_while_writing_changes_nothing(out, tmp_path, cause, raised):
    before = contents(tmp_path)
    for folder in (out, tmp_path / "new" / "out"):
        with pytest.raises(raised):
            deliver(folder, rendering(SECOND, then=cause), NAMES)
    assert contents(tmp_path) == before


def test_a_locked_sheet_is_named_and_changes_nothing(out, monkeypatch):
    before, replace = contents(out), Path.replace

    def locked(source, target):
        if source == out / "drawings" / "02.dxf":
            raise PermissionError(errno.EACCES, "Used by another process", str(source))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match=r"02.dxf: cannot be written \(Used by another process\). Nothing was changed"):
        deliver(out, rendering(SECOND), NAMES)
    assert contents(out) == before


@pytest.mark.parametrize("step", range(7))
def test_an_interrupt_after_any_move_changes_nothing(out, monkeypatch, step):
    before, replace, moves = contents(out), Path.replace, iter(range(100))

    def interrupted(source, target):
        replace(source, target)
        if next(moves) == step:
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        deliver(out, rendering(SECOND), NAMES)
    assert contents(out) == before


def test_the_record_has_no_hold_outside_its_folder(out, tmp_path):
    (tmp_path / "mine.txt").write_text("old")
    record = json.loads((out / RECORD).read_text())
    (out / RECORD).write_text(json.dumps(record | {"drawings/../../mine.txt": record["model.ifc"]}))
    deliver(out, rendering(SECOND), NAMES)
    assert (tmp_path / "mine.txt").read_text() == "old"


def test_a_damaged_record_claims_no_file(out):
    (out / RECORD).write_text("[1, 2")
    deliver(out, rendering(SECOND), NAMES)
    assert set(FIRST.values()) <= set(visible(out).values())
