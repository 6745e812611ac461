"""The seismic action of the older codes, which know a site by its zone."""

from rcdraw.report.book import Book
from rcdraw.report.notation import maths, number
from rcdraw.report.subject import Subject
from rcdraw.report.table import facts
from rcdraw_design.analysis.editions import ACTIONS
from rcdraw_design.analysis.loading import Earthquake
from rcdraw_design.analysis.results import Response


def is_zoned(subject: Subject) -> bool:
    return "zone" in ACTIONS[subject.project.basis.code].needs


def has_behaviour_factor(subject: Subject) -> bool:
    return ACTIONS[subject.project.basis.code].dissipative


def write_zone(book: Book, subject: Subject, earthquake: Earthquake, response: Response) -> None:
    own = response.spectrum
    if has_behaviour_factor(subject):
        text = subject.say("zone.spectrum", zone=earthquake.zone, soil=earthquake.soil)
        values = {"ag (g)": own.ag / earthquake.importance, "γI": earthquake.importance, "S": own.ss, "ST": own.st}
        values |= {"TB (s)": own.tb, "TC (s)": own.tc, "TD (s)": own.td}
    else:
        text = subject.say("zone.coefficient", zone=earthquake.zone)
        values = {"C": own.ag, "ε": own.ss, "β": own.f0, "I": own.st, "λ": response.drift_spectrum.f0}
    book.paragraph(text, lead=True)
    facts(book, [(maths(name), number(value)) for name, value in values.items()], 0.25)
