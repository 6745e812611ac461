"""The chapter on columns and joints."""

from rcdraw.report import interaction
from rcdraw.report.book import Book
from rcdraw.report.column_plots import domains_plot, hierarchy_plot
from rcdraw.report.families import worst_by
from rcdraw.report.members import bars_label, member_table, open_group, write_checks, write_rules
from rcdraw.report.notation import ratio_text
from rcdraw.report.subject import Group, Subject
from rcdraw.report.working import Aside
from rcdraw_design.checking.checks import Check
from rcdraw_design.columns.steel import FOOT, HEAD, LAP

ENDS = {"foot": FOOT, "head": HEAD}
PLACES = {**ENDS, "lap": LAP}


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
    write_rules(book, subject, groups, _explain)
    for group in groups:
        open_group(book, subject, group, 1)
        _domains(book, subject, group)
        write_checks(book, subject, group, _explain)
        steels = [subject.lift_steel(upright.name) for upright in group.leader.members]
        member_table(book, subject, group, [bars_label(steel.bars(HEAD)[1]) for steel in steels])


def _domains(book: Book, subject: Subject, group: Group) -> None:
    """At the end section that governs the group; in a full report, at that of every member."""
    bending = (check for check in group.checks if check.rule == "column.bending" and check.place in ENDS)
    for check in worst_by(bending, lambda check: check.member if subject.full else "").values():
        if figure := domains_plot(subject, subject.lift_steel(check.member), ENDS[check.place], check):
            book.picture(figure, subject.say("domains.caption", where=subject.where(check), ratio=ratio_text(check)))


def _explain(subject: Subject, check: Check) -> Aside | None:
    if check.rule != "column.bending" or check.place not in PLACES:
        return None
    steel, at = subject.lift_steel(check.member), PLACES[check.place]
    return interaction.resistance(subject, steel.section(at), steel.bars(at)[1], check)
