"""What the chapters on beams, columns and walls share: which checks are written out, and which are tabulated."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from rcdraw.report.book import Book
from rcdraw.report.families import STRENGTH, by_rule, family, ratio_cell, telling, worst_by
from rcdraw.report.notation import fixed
from rcdraw.report.subject import Group, Subject
from rcdraw.report.table import Cell, Column, table
from rcdraw.report.working import Aside, tabulate, tabulate_briefly, write_out
from rcdraw_design.checking.checks import Check
from rcdraw_design.model.structure import Member

Explainer = Callable[[Subject, Check], Aside | None]
ALWAYS = ("bending", "shear", "hierarchy", "joint")
NOTABLE = 0.7
"""The other strength families are written out from this ratio on."""
CLOSE = 0.9
"""From this one on, every rule of strength is."""
MOST_NAMES = 6


def bars_label(diameters: Iterable[float]) -> str:
    """`4Ø20+2Ø16`."""
    counts = sorted(Counter(diameters).items(), reverse=True)
    return "+".join(f"{count}Ø{diameter:g}" for diameter, count in counts) or "–"


def write_general(book: Book, subject: Subject) -> None:
    book.heading(0, subject.say("general"), ["whole"])
    book.paragraph(subject.say("general.text"))
    tabulate(book, subject, subject.general_checks)
    for check in subject.general_checks if subject.full else by_rule(subject.general_checks):
        if subject.full or _has_working(check):
            write_out(book, subject, check)


def write_rules(book: Book, subject: Subject, groups: Sequence[Group], explain: Explainer | None = None) -> None:
    """Every rule once, where it governs among these groups, so that each line of the later tables can be followed."""
    if subject.full:
        return
    book.heading(1, subject.say("rules"))
    book.paragraph(subject.say("rules.text"), lead=True)
    plain = []
    for check in by_rule(check for group in groups for check in group.checks):
        if (aside := explain(subject, check) if explain else None) or _has_working(check):
            write_out(book, subject, check, aside)
        else:
            plain.append(check)
    tabulate(book, subject, plain)


def _has_working(check: Check) -> bool:
    return bool(check.demand.inputs or check.capacity.inputs or not check.passed)


def open_group(book: Book, subject: Subject, group: Group, level: int) -> None:
    names = [host.name for host in group.hosts]
    key = f"group.{group.kind}" + ".many" * (len(names) > 1)
    book.heading(level, subject.say(key, names=subject.listing(names, MOST_NAMES)), [group.anchor])


def write_checks(book: Book, subject: Subject, group: Group, explain: Explainer | None = None) -> None:
    governing, prominent = by_rule(group.checks), subject.prominent(group)
    leading, worst = worst_by(governing, family), telling(governing)

    def shown(check: Check) -> bool:
        kind = family(check)
        notable = prominent and (kind in ALWAYS or (kind in STRENGTH and check.ratio >= NOTABLE))
        close = prominent and kind in STRENGTH and check.ratio >= CLOSE
        return not check.passed or check is worst or close or (notable and leading[kind] is check)

    written = group.checks if subject.full else [check for check in governing if shown(check)]
    if written:
        book.label(subject.say("checks.all" if subject.full else "checks.governing"))
    for check in written:
        write_out(book, subject, check, explain(subject, check) if explain else None)
    if prominent and not subject.full and (rest := [check for check in governing if not shown(check)]):
        book.label(subject.say("checks.other"))
        tabulate(book, subject, [check for check in rest if family(check) in STRENGTH])
        tabulate_briefly(book, subject, [check for check in rest if family(check) not in STRENGTH])


def member_table(book: Book, subject: Subject, group: Group, bars: Sequence[str] = ()) -> None:
    """A row for each member with its greatest ratio of each family. `bars` has a label for each member of a host."""
    say = subject.say
    members = [pair for host in group.hosts for pair in enumerate[Member](host.members)]
    present = {name for _, member in members for name in subject.families(member.name)}
    others = [name for name in (*STRENGTH[2:], "anchorage", "detail") if name in present]
    columns = [Column(say("member"), 23, "left"), Column(say("section"), 13, "left")]
    columns += [Column(say("bars"), 22, "left")] * bool(bars)
    for side in ("moment", "shear"):
        columns += [Column(say(f"{side}.demand"), 11), Column(say(f"{side}.capacity"), 11), Column("D/C", 8.5)]
    columns += [Column(say(f"family.{name}.short"), 11) for name in others]
    rows = []
    for index, member in members:
        own = subject.families(member.name)
        row: list[str | Cell] = [member.name, member.profile.label, *bars[index : index + 1]]
        row += [*_sides(own.get("bending"), "Nmm"), *_sides(own.get("shear"), "N")]
        rows.append([*row, *(ratio_cell(own.get(name)) for name in others)])
    book.label(say("checks.members"))
    table(book, columns, rows, 6.5)


def _sides(check: Check | None, unit: str) -> list[str | Cell]:
    if check is None or check.unit != unit:
        return ["–", "–", ratio_cell(check)]
    values = [check.shown(side.value)[0] for side in (check.demand, check.capacity)]
    return [*(fixed(value, int(abs(value) < 1000)) for value in values), ratio_cell(check)]
