"""The chapter on columns and joints."""

from rcdraw.report.book import Book
from rcdraw.report.column_plots import domains_plot, hierarchy_plot
from rcdraw.report.members import bars_label, member_table, open_group, write_checks, write_rules
from rcdraw.report.notation import ratio_text
from rcdraw.report.subject import Group, Subject
from rcdraw_design.columns.demand import lift_demands
from rcdraw_design.columns.steel import FOOT, HEAD, LiftSteel
from rcdraw_design.frame import Stack

ENDS = {"foot": FOOT, "head": HEAD}


def write_columns(book: Book, subject: Subject) -> None:
    say, groups = subject.say, subject.groups_of("column")
    if not groups:
        return
    book.turn()
    book.heading(0, say("columns"))
    book.paragraph(say("columns.text"))
    if hierarchy := [check for group in groups for check in group.checks if check.rule == "column.strong_column"]:
        book.heading(1, say("family.hierarchy"))
        book.picture(hierarchy_plot(subject, hierarchy), say("hierarchy.caption"))
    write_rules(book, subject, groups)
    for group in groups:
        open_group(book, subject, group, 1)
        assert isinstance(group.leader, Stack)
        member_table(
            book, subject, group, [bars_label(steel.bars(HEAD)[1]) for steel in _steels(subject, group.leader)]
        )
        _domains(book, subject, group)
        write_checks(book, subject, group)


def _steels(subject: Subject, stack: Stack) -> list[LiftSteel]:
    return [LiftSteel(demand, subject.placed(stack)) for demand in lift_demands(subject.context, stack)]


def _domains(book: Book, subject: Subject, group: Group) -> None:
    """At the end section that governs the group; in a full report, at that of every member."""
    bending = [check for check in group.checks if check.rule == "column.bending" and check.place in ENDS]
    members = dict.fromkeys(check.member for check in bending)
    for names in [{name} for name in members] if subject.project.presentation.report == "full" else [set(members)]:
        if check := max((c for c in bending if c.member in names), key=lambda c: c.ratio, default=None):
            stack, index = subject.frame.lifts[check.member]
            if figure := domains_plot(subject, _steels(subject, stack)[index], ENDS[check.place], check):
                caption = subject.say("domains.caption", where=subject.where(check), ratio=ratio_text(check))
                book.picture(figure, caption)
