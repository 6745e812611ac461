import shutil
from pathlib import Path

import pytest

from places import TEMPLATES
from rcdraw.project import load
from rcdraw_design.errors import InputError


class Files:
    """A copy of the starter frame to edit, as a user would."""

    def __init__(self, folder, source):
        self.project = Path(shutil.copy(source / "frame.toml", folder))
        self.table = Path(shutil.copy(source / "frame-forces.csv", folder))

    def edit(self, old, new):
        text = self.project.read_text(encoding="utf-8")
        assert old in text
        self.project.write_text(text.replace(old, new, 1), encoding="utf-8")

    def rows(self):
        return [line.split(",") for line in self.table.read_text(encoding="utf-8").splitlines()]

    def save(self, rows, delimiter=","):
        self.table.write_text("\n".join(delimiter.join(map(str, row)) for row in rows) + "\n", encoding="utf-8")

    def load(self, overrides=None):
        return load(self.project, overrides)

    def problems(self, overrides=None):
        with pytest.raises(InputError) as error:
            self.load(overrides)
        assert error.value.problems
        return error.value.problems

    def problem(self, overrides=None):
        (only,) = self.problems(overrides)
        return only


@pytest.fixture
def frame(tmp_path):
    """Two storeys on a grid of 1, 2, 3 at 4.5 m and A, B at 5 m; SLU and SLV1 to SLV8 at both ends of each member."""
    return Files(tmp_path, TEMPLATES)


@pytest.fixture
def beam(tmp_path):
    """Loads the starter beam, 5 m on bearings 30 cm wide, with other forces in SLU."""
    path = Path(shutil.copy(TEMPLATES / "beam.toml", tmp_path))

    def with_forces(**slu):
        return load(path, {"forces.members.P1-A1-A2.SLU": slu} if slu else {}).forces.members["P1-A1-A2"]

    return with_forces
