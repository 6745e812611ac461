"""Consoles that are not UTF-8, readers that leave early, and streams that are missing."""

import errno
import io
import json
import os
import subprocess
import sys

import pytest

from rcdraw.cli import main
from rcdraw.cli.console import tolerant_streams

SECTION = ["section", "--size-cm", "30x50", "--edge-mm", "48", "--bottom", "3d20", "--stirrups", "d8/15"]
STRONG, WEAK = ([*SECTION, "--v-kn", "90", "--my-knm", moment] for moment in ("100", "900"))


class Refusing(io.StringIO):
    def __init__(self, code):
        super().__init__()
        self.code = code

    def write(self, text):
        raise OSError(self.code, os.strerror(self.code))


def status(arguments):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    return stop.value.code


def console(monkeypatch, encoding):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    return lambda: sys.stdout.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [
        ("utf-8", "Unità 3Ø20: γRd·Δ ≤ 10⁶ mm³ 東"),
        ("cp1252", "Unità 3Ø20: gammaRd·Delta <= 10^6 mm³ ?"),
        ("cp437", "Unità 3d20: gammaRd·Delta ≤ 10^6 mm^3 ?"),
        ("ascii", "Unita 3d20: gammaRd*Delta <= 10^6 mm^3 ?"),
    ],
)
def test_a_sign_that_the_console_lacks_is_spelt_out(monkeypatch, encoding, shown):
    printed = console(monkeypatch, encoding)
    with tolerant_streams():
        print("Unità 3Ø20: γRd·Δ ≤ 10⁶ mm³ 東", end="")
    assert printed() == shown


@pytest.mark.parametrize("arguments", [STRONG, ["--help"], ["takeoff", "--help"]])
def test_nothing_of_ours_is_lost_in_ascii(monkeypatch, arguments):
    printed = console(monkeypatch, "ascii")
    assert status(arguments) == 0
    assert len(printed()) > 200 and "?" not in printed()


def test_json_is_the_same_on_any_console(monkeypatch):
    records = []
    for encoding in ("utf-8", "ascii"):
        printed = console(monkeypatch, encoding)
        status([*STRONG, "--json"])
        records.append(json.loads(printed()))
    assert records[0] == records[1]
    assert "≤" in records[1]["checks"][0]["condition"]


@pytest.mark.parametrize("stream", [None, Refusing(errno.EPIPE), Refusing(errno.EINVAL)])
def test_the_status_is_the_verdict_when_nobody_reads(run, monkeypatch, stream):
    run("init", "beam")
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    commands = ["check", "project.toml"], WEAK, ["check", "nothing.toml"], ["check", "--nothing"]
    assert list(map(status, commands)) == [0, 1, 2, 2]


def test_a_full_disk_behind_the_output_is_no_pass(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdout", Refusing(errno.ENOSPC))
    assert status([*STRONG, "--json"]) == 2
    assert "standard output cannot be written" in capsys.readouterr().err


def test_a_real_pipe_that_is_closed():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([sys.executable, "-m", "rcdraw", "--help"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
