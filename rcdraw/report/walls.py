"""The chapter on walls."""

from rcdraw.report.book import Book
from rcdraw.report.members import member_table, open_group, write_checks, write_rules
from rcdraw.report.subject import Subject


def write_walls(book: Book, subject: Subject) -> None:
    say, groups = subject.say, subject.groups_of("wall")
    if not groups:
        return
    book.turn()
    book.heading(0, say("walls"))
    book.paragraph(say("walls.text"))
    write_rules(book, subject, groups)
    for group in groups:
        open_group(book, subject, group, 1)
        write_checks(book, subject, group)
        member_table(book, subject, group)
