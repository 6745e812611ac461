"""The chapter on walls."""

import numpy as np

from rcdraw.report import interaction
from rcdraw.report.book import Book
from rcdraw.report.members import member_table, open_group, write_checks, write_rules
from rcdraw.report.notation import fixed, maths, number, substituted
from rcdraw.report.subject import Subject
from rcdraw.report.table import facts
from rcdraw.report.wall_plots import envelope_plot
from rcdraw.report.working import Aside
from rcdraw_design.checking.checks import Check
from rcdraw_design.model.frame import Stack
from rcdraw_design.walls.demand import WallDemand
from rcdraw_design.walls.envelopes import envelopes
from rcdraw_design.walls.placed import PlacedWall
from rcdraw_design.walls.steel import LiftSteel


def write_walls(book: Book, subject: Subject) -> None:
    say, groups = subject.say, subject.groups_of("wall")
    if not groups:
        return
    book.turn()
    book.heading(0, say("walls"))
    book.paragraph(say("walls.text"))
    write_rules(book, subject, groups, _explain)
    for group in groups:
        open_group(book, subject, group, 1)
        _envelopes(book, subject, subject.frame.lifts[group.leader.members[0].name][0])
        write_checks(book, subject, group, _explain)
        member_table(book, subject, group)


def _envelopes(book: Book, subject: Subject, stack: Stack) -> None:
    placed = subject.placed(stack)
    assert isinstance(placed, PlacedWall)
    found = envelopes(WallDemand(subject.context, stack), placed)
    book.picture(envelope_plot(subject, stack, found), subject.say("walls.caption", name=stack.name))
    factor = found.shear_factor
    working = filter(None, (maths(factor.formula), substituted(factor), number(factor.value)))
    lengths = {"walls.critical": found.critical_height, "walls.shift": found.shift}
    rows = [(subject.say(key), f"{fixed(length / 1000, 2)} m") for key, length in lengths.items() if length]
    facts(book, [*rows, (subject.say("walls.factor"), " = ".join(working))], 0.27)


def _explain(subject: Subject, check: Check) -> Aside | None:
    if check.rule != "wall.bending":
        return None
    stack, index = subject.frame.lifts[check.member]
    placed = subject.placed(stack)
    assert isinstance(placed, PlacedWall)
    lift = LiftSteel(WallDemand(subject.context, stack), placed, index)
    at = int(np.abs(lift.levels - lift.upright.bottom - (check.at or 0.0)).argmin())
    return interaction.resistance(subject, lift.section(at), placed.diameters[lift.anchored_areas[at] > 0], check)
