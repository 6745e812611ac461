"""An earlier set of outputs survives whatever stops the next one."""

import errno
import json
import os
import shutil
import signal
import threading
from pathlib import Path

import pytest

from rcdraw.output.delivery import RECORD, deliver, save
from rcdraw.output.transaction import WORK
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


@pytest.mark.parametrize("step", range(6))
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


def after_each_move(monkeypatch, action):
    replace = Path.replace
    monkeypatch.setattr(Path, "replace", lambda source, target: (replace(source, target), action())[0])


def test_ctrl_c_held_down_does_not_break_the_undoing(out, monkeypatch):
    before, moves = contents(out), iter(range(100))
    after_each_move(monkeypatch, lambda: next(moves) >= 4 and signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        deliver(out, rendering(SECOND), NAMES)
    assert contents(out) == before and signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_process_killed_after_any_move_leaves_no_mix_and_the_next_build_mends_it(out, tmp_path, monkeypatch):
    states = []
    with monkeypatch.context() as patch:
        after_each_move(patch, lambda: states.append(shutil.copytree(out, tmp_path / str(len(states)))))
        deliver(out, rendering(SECOND), NAMES)
    assert len(states) == 6
    for state in states:
        seen = {name: text for name, text in visible(state).items() if not name.startswith(WORK)}.items()
        assert seen <= FIRST.items() or seen <= SECOND.items()
        [work] = state.glob(f"{WORK}*")
        deliver(state, rendering(FIRST), NAMES)
        assert work.exists(), "it may be that of a build that is running"
        os.utime(work, (0, 0))
        deliver(state, rendering(SECOND), NAMES)
        assert visible(state) == SECOND


def test_a_disk_that_is_found_full_only_on_flushing_changes_nothing(out, monkeypatch):
    def full(descriptor):
        raise OSError(errno.EDQUOT, "Disk quota exceeded")

    before = contents(out)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"out: cannot be written \(Disk quota exceeded\).*Free some space"):
        deliver(out, rendering(SECOND), NAMES)
    assert contents(out) == before


def test_files_that_cannot_be_put_back_are_kept_and_the_user_is_told_where(out, monkeypatch):
    replace, moves = Path.replace, iter(range(100))

    def unplugged(source, target):
        if next(moves) >= 2:
            raise OSError(errno.EIO, "Input/output error")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", unplugged)
    with pytest.raises(InputError, match="could not be put back") as refusal:
        deliver(out, rendering(SECOND), NAMES)
    [work] = out.glob(f"{WORK}*")
    assert str(work) in str(refusal.value) and (work / "old/drawings/02.dxf").read_text() == "two"


def test_a_file_open_elsewhere_does_not_stop_a_build_that_leaves_it_alone(out, monkeypatch):
    opener = Path.open

    def locked(path, *arguments, **options):
        if path == out / "drawings" / "02.dxf":
            raise PermissionError(errno.EACCES, "Used by another process", str(path))
        return opener(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", locked)
    assert deliver(out, rendering({"model.ifc": "new"}), ["model.ifc"]).written == [out / "model.ifc"]
    with pytest.raises(InputError, match=r"02.dxf: .* Close the program"):
        deliver(out, rendering(SECOND), NAMES)


def test_a_file_named_as_our_folder_and_a_folder_named_as_our_file_are_set_aside(tmp_path):
    (tmp_path / "drawings").write_text("mine")
    (tmp_path / "model.ifc").mkdir()
    (tmp_path / "model.ifc" / "note").write_text("mine too")
    deliver(tmp_path, rendering(SECOND), NAMES)
    kept = {"drawings.bak": "mine", "model.ifc.bak": False, "model.ifc.bak/note": "mine too"}
    assert visible(tmp_path) == SECOND | kept


@pytest.mark.skipif(os.name != "posix", reason="links need a privilege")
def test_a_link_of_the_users_is_set_aside_even_if_it_leads_nowhere(tmp_path):
    (tmp_path / "model.ifc").symlink_to("unplugged/model.ifc")
    deliver(tmp_path, rendering(SECOND), NAMES)
    assert (tmp_path / "model.ifc.bak").readlink() == Path("unplugged/model.ifc")


@pytest.mark.parametrize("step", range(2))
def test_files_that_were_to_be_overwritten_survive_an_interrupt(tmp_path, monkeypatch, step):
    save({tmp_path / "b": "old"})
    moves = iter(range(100))
    after_each_move(monkeypatch, lambda: next(moves) == step and signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        save({tmp_path / "b": "new", tmp_path / "a": b"new"})
    assert contents(tmp_path) == {"b": "old"}


def test_a_thread_of_a_host_program_can_write(out):
    thread = threading.Thread(target=deliver, args=(out, rendering(SECOND), NAMES))
    thread.start()
    thread.join()
    assert visible(out) == SECOND
