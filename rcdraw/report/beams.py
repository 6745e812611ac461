"""The chapter on beams."""

from rcdraw.report.beam_plots import line_plot, span_steels
from rcdraw.report.book import Book
from rcdraw.report.equilibrium import equilibrium
from rcdraw.report.members import member_table, open_group, write_checks, write_rules
from rcdraw.report.plans import labelled_view, views
from rcdraw.report.subject import Subject
from rcdraw.report.working import Aside
from rcdraw_design.checks import Check
from rcdraw_design.frame import Line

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
        own = [(group, line) for group in groups for line in group.hosts if _storey(line) == storey.name]
        if not own:
            continue
        book.heading(1, say("storey.title", name=storey.name, level=f"{storey.level / 1000:+.2f}"))
        if storey.name in plans:
            book.picture(labelled_view(subject, plans[storey.name]), say("plan.caption"))
        if earlier := [f"{line.name} = {g.hosts[0].name}" for g, line in own if _storey(g.hosts[0]) != storey.name]:
            book.paragraph(say("beams.earlier", names="; ".join(earlier)))
        for group in (group for group, line in own if line is group.hosts[0]):
            open_group(book, subject, group, 2)
            assert isinstance(group.leader, Line)
            steels = span_steels(subject, group.leader)
            parts = -(-len(steels) // MOST_SPANS)
            for part in range(parts):
                some = steels[part * len(steels) // parts : (part + 1) * len(steels) // parts]
                book.picture(line_plot(subject, some), say("beams.caption", name=group.leader.name))
            member_table(book, subject, group)
            write_checks(book, subject, group, _explain)


def _storey(host: object) -> str:
    return host.storey if isinstance(host, Line) else ""


def _explain(subject: Subject, check: Check) -> Aside | None:
    if check.rule != "beam.bending" or check.capacity.expression:
        return None
    line, index = subject.frame.spans[check.member]
    return equilibrium(subject, span_steels(subject, line)[index], check)
