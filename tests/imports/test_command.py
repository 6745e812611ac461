import pytest

from imports.lone import TABLE
from rcdraw.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_text(TABLE)

    def command(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        return stop.value.code, "".join(capsys.readouterr())

    return command


def test_import_then_check_asks_to_fill_in_and_to_confirm(run, tmp_path):
    status, text = run("import", "t.csv", "-o", "job/p.toml")
    assert status == 0
    assert "1 beam, 1 column, from 2 of its 2 elements" in text
    assert sorted(path.name for path in (tmp_path / "job").iterdir()) == ["p-elements.csv", "p-forces.csv", "p.toml"]
    status, text = run("check", "job/p.toml", "--set", "cover_mm=30")
    assert status == 2
    assert "concrete: this is still to be filled in" in text
    assert "combinations.SLV: seismic is only proposed" in text
    assert "cover_mm" not in text


@pytest.mark.parametrize("taken", ["p.toml", "p-forces.csv", "p-elements.csv"])
def test_nothing_is_overwritten_unasked(run, tmp_path, taken):
    (tmp_path / taken).write_text("mine")
    status, text = run("import", "t.csv", "-o", "p.toml")
    assert (status, (tmp_path / taken).read_text(), len(list(tmp_path.iterdir()))) == (2, "mine", 2)
    assert f"{taken}: this file exists" in text
    assert run("import", "t.csv", "-o", "p.toml", "--overwrite")[0] == 0
    assert (tmp_path / taken).read_text() != "mine"


def test_the_model_itself_is_never_overwritten(run, tmp_path):
    (tmp_path / "t.csv").rename(tmp_path / "p-forces.csv")
    status, text = run("import", "p-forces.csv", "-o", "p.toml", "--overwrite")
    assert (status, (tmp_path / "p-forces.csv").read_text()) == (2, TABLE)
    assert "the model itself" in text


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.ifc", b"", "is empty"),
        ("a.txt", b"Dear colleague,", "format is not known"),
        ("a.xlsx", b"PK\x03\x04 and no more", "not a sound XLSX"),
        ("a.xls", b"\xd0\xcf\x11\xe0 old", "Save it as plain XLSX"),
        ("a.edb", b"\x00\x01\xff", "program's own file"),
        ("a.e2k", b"$ File\n$ PROGRAM INFORMATION\n", "ETABS .e2k"),
        ("a.csv", b"Story;Beam;Output Case;Station;P;V2;V3;T;M2;M3\n", "without sections"),
    ],
)
def test_other_files_are_refused_with_the_cure(run, tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    status, text = run("import", name, "-o", "p.toml")
    assert status == 2
    assert message in text
    assert not (tmp_path / "p.toml").exists()
