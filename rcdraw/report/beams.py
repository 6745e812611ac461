"""The chapter on beams."""

from rcdraw.report import equilibrium
from rcdraw.report.beam_plots import line_plot
from rcdraw.report.book import Book
from rcdraw.report.members import member_table, open_group, write_checks, write_rules
from rcdraw.report.plans import labelled_view, views
from rcdraw.report.subject import Group, Subject
from rcdraw.report.table import Cell, Column, table
from rcdraw.report.working import Aside
from rcdraw.sheets.style import level_text
from rcdraw_design.checking.checks import Check

MOST_SPANS = 6
"""In one plot."""


def write_beams(book: Book, subject: Subject) -> None:
    say, groups = subject.say, subject.groups_of("beam")
    if not groups:
        return
    book.turn()
    book.heading(0, say("beams"))
    book.paragraph(say("beams.text"))
    write_rules(book, subject, groups, _explain)
    plans = {view.storey: view for view in views(subject)}
    for storey in subject.structure.storeys:
        here = {group: [h.name for h in group.hosts if h.members[0].storey == storey.name] for group in groups}
        if not any(here.values()):
            continue
        book.heading(1, say("storey.title", name=storey.name, level=level_text(storey.level)))
        if storey.name in plans:
            book.picture(labelled_view(subject, plans[storey.name]), say("plan.caption"))
        own = [group for group, names in here.items() if group.hosts[0].name in names]
        elsewhere = [
            (", ".join(names), group.hosts[0].name, Cell("", page_of=group.anchor))
            for group, names in here.items()
            if names and group not in own
        ]
        columns = [Column(say("beams.earlier"), 13, "left"), Column(say("equal_to"), 3, "left")]
        table(book, [*columns, Column(say("page_short"), 1)], elsewhere)
        for group in own:
            _write_group(book, subject, group)


def _write_group(book: Book, subject: Subject, group: Group) -> None:
    open_group(book, subject, group, 2)
    steels = [subject.span_steel(beam.name) for beam in group.leader.members]
    parts = -(-len(steels) // MOST_SPANS)
    for part in range(parts):
        some = steels[part * len(steels) // parts : (part + 1) * len(steels) // parts]
        book.picture(line_plot(subject, some), subject.say("beams.caption", name=group.leader.name))
    write_checks(book, subject, group, _explain)
    member_table(book, subject, group)


def _explain(subject: Subject, check: Check) -> Aside | None:
    if check.rule == "beam.bending" and not check.capacity.expression:
        return equilibrium.resistance(subject, subject.span_steel(check.member), check)
    if check.rule.endswith("_stress") and not check.demand.expression:
        return equilibrium.stress(subject, subject.span_steel(check.member), check)
    return None
