"""The chapters on the structure, the code and the materials."""

from collections import defaultdict

from rcdraw.report.book import Book
from rcdraw.report.notation import fixed, maths, number
from rcdraw.report.subject import Subject
from rcdraw.report.table import Column, facts, table
from rcdraw.report.verdict import program
from rcdraw.sheets.style import level_text
from rcdraw_design.model.structure import Member

KINDS = ("beam", "column", "wall")


def write_structure(book: Book, subject: Subject) -> None:
    say, structure, project = subject.say, subject.structure, subject.project
    members = list(structure.members.values())
    book.heading(0, say("structure"))
    book.paragraph(say("structure.text", program=program(), file=project.path.name))
    columns = [Column(say("storey"), 1.2, "left"), Column(say("level"), 1), Column(say("height"), 1)]
    below, rows = structure.base, []
    for storey in structure.storeys:
        counts = (str(sum(m.storey == storey.name and m.kind == kind for m in members)) for kind in KINDS)
        rows.append((storey.name, level_text(storey.level), fixed((storey.level - below) / 1000, 2), *counts))
        below = storey.level
    table(book, [*columns, *(Column(say(f"kind.{kind}"), 1) for kind in KINDS)], rows)
    grids = (("X", structure.grid_x), ("Y", structure.grid_y))
    spacings = (
        (axis, ";  ".join(f"{name}\u00a0=\u00a0{fixed(at / 1000, 2)}" for name, at in grid)) for axis, grid in grids
    )
    facts(book, [(say("grid", axis=axis), lines) for axis, lines in spacings if lines], 0.22)
    alike: dict[tuple[str, str], list[Member]] = defaultdict(list)
    for member in members:
        alike[member.kind, _section(subject, member)].append(member)
    columns = [Column(say("kind"), 18, "left"), Column(say("section.cm"), 48, "left"), Column(say("count"), 14)]
    sections = (
        (say(f"kind.{kind}"), label, str(len(same)), subject.listing(list(dict.fromkeys(m.storey for m in same)), 14))
        for (kind, label), same in sorted(alike.items())
    )
    table(book, [*columns, Column(say("storeys"), 80, "left")], sections)


def _section(subject: Subject, member: Member) -> str:
    parts = [member.profile.label]
    if flange := member.profile.flange:
        whole = member.profile.b + flange.left + flange.right
        parts.append(subject.say("flange", size=f"{whole / 10:g}x{flange.depth / 10:g}"))
    return ", ".join(parts + [subject.say("secondary")] * member.secondary)


def write_materials(book: Book, subject: Subject) -> None:
    say, code, basis = subject.say, subject.code, subject.project.basis
    concrete, steel, law = code.concrete, code.steel, code.law
    book.heading(0, say("materials.chapter"))
    book.heading(1, say("code"))
    sources = [subject.term("source", title) for title in (code.title, code.circular) if title]
    cited = {check.clause.partition(" §")[0] for check in subject.design.checks if check.clause.startswith("EN")}
    if code.superseded and any(check.clause.startswith("NTC 2018") for check in subject.design.checks):
        cited.add("NTC 2018.borrowed")
    book.bullets([*sources, *(subject.term("source", title) for title in sorted(cited))])
    book.paragraph(say(f"ductility.{code.ductility or 'none'}"))
    book.heading(1, say("materials"))
    columns = [Column("", 95, "left"), Column("", 18, "left"), Column("", 20), Column("", 14, "left")]
    strengths = {"Rck": concrete.rck, "fck": concrete.fck, "fcd": concrete.fcd, "fctm": concrete.fctm}
    strengths |= {"fctd": concrete.fctd, "Ecm": concrete.ecm}
    strains = {"εc2": law.eps_c2 * 1e3, "εcu": law.eps_cu * 1e3}
    for title, values in (
        (say("concrete", name=concrete.name), strengths | strains),
        (say("steel", name=steel.name), {"fyk": steel.fyk, "fyd": steel.fyd, "Es": steel.es}),
    ):
        rows = [
            (_sentence(subject.glossary[name]), maths(name), number(value), "‰" if name in strains else "MPa")
            for name, value in values.items()
        ]
        table(book, [columns[0]._replace(title=title), *columns[1:]], rows, 8)
    book.heading(1, say("durability"))
    facts(
        book,
        [
            (say("exposure"), f"{basis.exposure} ({say(f'environment.{basis.environment}')})"),
            (say("cover"), f"{basis.cover:g} mm"),
            (say("aggregate"), f"{basis.aggregate:g} mm"),
            (say("stock"), f"{basis.stock / 1000:g} m"),
        ],
        0.55,
    )


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
