"""An import, and what can be read back from its files."""

import csv
import re
import tomllib
from dataclasses import replace

import pytest

import rcdraw
from places import TEMPLATES
from rcdraw.imports.importer import import_model
from rcdraw.project.document import Document
from rcdraw.project.geometry.structure import build_frame, build_structure
from rcdraw.project.schema.geometry import Geometry
from rcdraw.reading.problems import Problems

STARTER = TEMPLATES / "frame.toml"
ANSWERS = {"ductility": "B", "concrete": "C28/35", "cover_mm": 25, "system": "frame", "period_s": 0.3, "tc_s": 0.5}
ANSWERS |= {"q": 3, "soil": "B", "F0": 2.5, "tc_star_s": 0.3, "category": "H", "span": "two-way"}
ANSWERS |= {"G1_kN_m2": 1.5, "G2_kN_m2": 0.5, "Q_kN_m2": 0.5}


class Outcome:
    def __init__(self, model, folder=None, **options):
        self.path = (folder or model.parent) / "p.toml"
        self.summary = "\n".join(import_model(model, self.path, **options).summary)
        self.text = self.path.read_text(encoding="utf-8")
        self.keys = tomllib.loads(self.text)
        self.elements = self.rows("elements")
        self.reasons = {row["name"]: row["left_out"] for row in self.elements if row["left_out"]}
        self.frame = self._frame()
        self.members = self.frame.structure.members
        assert {name for row in self.elements for name in row["members"].split()} == set(self.members)
        assert all(row["members"] or row["left_out"] for row in self.elements)

    def rows(self, table):
        with self.path.with_name(f"p-{table}.csv").open(encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def _frame(self):
        keys = tomllib.loads(self.text.replace('"? ', '"'))
        geometry = Geometry.model_validate({name: keys[name] for name in keys if name in Geometry.model_fields})
        problems = Problems()
        structure = build_structure(geometry, Document(self.path, self.text, keys), problems)
        assert structure, problems.error()
        return build_frame(structure)

    def completed(self, overrides=None):
        """With every proposal confirmed and every blank filled in."""
        text = self.text.replace('"? ', '"').replace('slv = { ag_g = "?"', "slv = { ag_g = 0.1")
        text = text.replace('sld = { ag_g = "?"', "sld = { ag_g = 0.04")
        self.path.write_text(re.sub(r'(\w+) = "\?"', lambda m: f'{m[1]} = "{ANSWERS[m[1]]}"', text), encoding="utf-8")
        return rcdraw.load(self.path, overrides)


def refusal(model, folder=None):
    folder = folder or model.parent
    before = set(folder.iterdir())
    with pytest.raises(rcdraw.InputError) as error:
        import_model(model, folder / "p.toml")
    assert set(folder.iterdir()) == before
    return str(error.value)


def shapes(structure):
    """All that makes the members, by name, to the millimetre."""
    found = {}
    for name, member in structure.members.items():
        place = (
            (*member.start, *member.end, member.carried)
            if member.kind == "beam"
            else (*member.centre, member.angle * 1e3)
        )
        found[name] = (
            member.kind,
            replace(member.profile, h=round(member.profile.h)),
            pytest.approx((*place, member.bottom, member.top), abs=1.5),
        )
    return found


def assert_same_members(found, wanted):
    assert set(found.members) == set(wanted.members), set(found.members) ^ set(wanted.members)
    own = {name: (*shape[:2], shape[2].expected) for name, shape in shapes(found).items()}
    different = {name: (own[name], shape) for name, shape in shapes(wanted).items() if own[name] != shape}
    assert not different, different


def tally(done, *classes):
    """For each class, how many elements it has and how many of them are imported."""
    return [
        (
            len(own := [row for row in done.elements if re.fullmatch(kind, row["class"])]),
            sum(bool(row["members"]) for row in own),
        )
        for kind in classes
    ]
