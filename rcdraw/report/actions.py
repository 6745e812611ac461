"""The chapter on loads, the earthquake, the analysis and the combinations."""

import math

import numpy as np

from rcdraw.report.book import Book
from rcdraw.report.chart import Area, Chart, extent, legend
from rcdraw.report.figure import ACCENT, DEMAND, GOOD, GREY, INK, WIDTH, Figure
from rcdraw.report.notation import fixed, maths, number
from rcdraw.report.subject import Subject
from rcdraw.report.table import Column, Row, facts, side_by_side, table
from rcdraw.report.zones import has_behaviour_factor, is_zoned, write_zone
from rcdraw_design.actions.cases import FACTORS
from rcdraw_design.analysis import Analysis
from rcdraw_design.analysis.loading import Earthquake, Loading, Weight
from rcdraw_design.analysis.results import Response
from rcdraw_design.analysis.spectrum import Spectrum
from rcdraw_design.model.structure import Point

LONGEST_PERIOD = 4.0
ENOUGH_MASS = 0.99
"""The table of modes stops when they have moved this much of the mass in every direction."""


def write_actions(book: Book, subject: Subject) -> None:
    book.heading(0, subject.say("actions"))
    if (analysis := subject.project.analysis) is None:
        _given(book, subject)
    else:
        _loads(book, subject, analysis)
        _model(book, subject, analysis.loading)
        if analysis.response and (earthquake := analysis.loading.earthquake):
            _site(book, subject, earthquake, analysis.response)
            if has_behaviour_factor(subject):
                _behaviour(book, subject, earthquake, analysis.response)
            _modes(book, subject, analysis.response)
            _storeys(book, subject, earthquake, analysis.response)
    _combinations(book, subject)


def _given(book: Book, subject: Subject) -> None:
    say, seismic = subject.say, subject.project.basis.seismic
    book.heading(1, say("given.forces"))
    book.paragraph(say("given.text"))
    if subject.frame.stacks and subject.code.has_ductility_demand:
        values = {"q0": seismic.q0, "q": seismic.q, "period": seismic.period, "tc": seismic.tc}
        rows = [(say(key), number(value) if value else say("not_given")) for key, value in values.items()]
        facts(book, [(say("system"), subject.term("system", seismic.system)), *rows], 0.55)


def _loads(book: Book, subject: Subject, analysis: Analysis) -> None:
    say, loading = subject.say, analysis.loading
    book.heading(1, say("loads"))
    book.paragraph(say("loads.text", weight=number(loading.unit_weight * 1e6)))

    def row(storeys: tuple[str, ...], where: str, weight: Weight, factor: float) -> Row:
        values = (fixed(value * factor, 2) for value in (weight.g1, weight.g2, weight.q))
        return (
            subject.listing(storeys, 12),
            where,
            *values,
            subject.term("category", weight.category) if weight.q else "–",
        )

    slabs, lines = [], []
    for slab in loading.slabs:
        way = say("two_way") if slab.span is None else say("one_way", angle=number(round(math.degrees(slab.span), 1)))
        where = " – ".join(map(_point, slab.region)) if slab.region else say("whole_floor")
        slabs.append(row(slab.storeys, "; ".join([where, way, *[say("balcony")] * slab.balcony]), slab.weight, 1e3))
    for line in loading.lines:
        where = " – ".join(map(_point, line.line)) if line.line else say("perimeter")
        lines.append(
            row(
                line.storeys,
                say("through", line=where) if line.line and not all(line.bounded) else where,
                line.weight,
                1.0,
            )
        )
    points = [row(point.storeys, _point(point.point), point.weight, 1e-3) for point in loading.points]
    for key, unit, rows in (("slabs", "kN/m²", slabs), ("line_loads", "kN/m", lines), ("point_loads", "kN", points)):
        columns = [Column(say(key), 40, "left"), Column(say("position"), 52, "left")]
        columns += [Column(f"{maths(name)} ({unit})", 17) for name in ("G1", "G2", "Qk")]
        table(book, [*columns, Column(say("category"), 34, "left")], rows)
    shares = FACTORS[subject.project.basis.code].psi
    factors = {str(category): [fixed(factor, 1) for factor in psi] for category, psi in shares.items()}
    totals = [
        (subject.term("category", name), fixed(total / 1e3), *factors.get(name, "–––"))
        for name, total in analysis.totals.items()
    ]
    columns = [Column(say("action"), 6, "left"), Column(say("total_load"), 2)]
    table(book, [*columns, *(Column(maths(f"ψ{index}"), 1) for index in range(3))], totals)


def _point(point: Point) -> str:
    return f"({fixed(point[0] / 1000, 2)};\u00a0{fixed(point[1] / 1000, 2)})"


def _model(book: Book, subject: Subject, loading: Loading) -> None:
    shares = {kind: f"{getattr(loading.stiffness, kind):.0%}" for kind in ("beams", "columns", "walls")}
    book.heading(1, subject.say("model"))
    book.paragraph(subject.say("model.text", **shares))


def _site(book: Book, subject: Subject, earthquake: Earthquake, response: Response) -> None:
    book.heading(1, subject.say("site.action"))
    (write_zone if is_zoned(subject) else _hazards)(book, subject, earthquake, response)
    book.picture(_spectra(subject, response, _drift_state(subject, earthquake)), subject.say("spectra.caption"))


def _drift_state(subject: Subject, earthquake: Earthquake) -> str:
    return "SLO" if earthquake.slo and not is_zoned(subject) else "SLD"


def _hazards(book: Book, subject: Subject, earthquake: Earthquake, response: Response) -> None:
    say = subject.say
    book.paragraph(say("site.text", soil=earthquake.soil, topography=earthquake.topography), lead=True)
    hazards = {"SLV": earthquake.slv, "SLD": earthquake.sld, "SLO": earthquake.slo}
    rows = []
    for state, hazard in hazards.items():
        if hazard:
            own = Spectrum.of(hazard, earthquake.soil, earthquake.topography)
            values = (own.ag, own.f0, hazard.tc_star, own.ss, own.st, own.tb, own.tc, own.td)
            rows.append((state, *(fixed(value, 3) for value in values)))
    titles = [maths(title) for title in ("ag (g)", "F0", "TC* (s)", "SS", "ST", "TB (s)", "TC (s)", "TD (s)")]
    table(book, [Column(say("limit_state"), 1.3, "left"), *(Column(title, 1) for title in titles)], rows)


def _spectra(subject: Subject, response: Response, state: str) -> Figure:
    spectrum, service, q = response.spectrum, response.drift_spectrum, response.behaviour.q
    longest = max(LONGEST_PERIOD, *response.periods)
    periods = np.union1d(np.linspace(0, longest, 161), [spectrum.tb, spectrum.tc, service.tb, service.tc])
    curves = [
        (spectrum.elastic(periods), ACCENT, subject.say("spectrum.elastic", state="SLV")),
        (spectrum.design(periods, q), DEMAND, subject.say("spectrum.design", q=fixed(q, 2))),
        (service.elastic(periods), GOOD, subject.say("spectrum.elastic", state=state)),
    ]
    if not has_behaviour_factor(subject):
        curves = [
            (spectrum.design(periods, q), DEMAND, subject.say("spectrum.coefficient")),
            (service.elastic(periods), GOOD, subject.say("spectrum.drift")),
        ]
    figure = Figure(62)
    chart = Chart(figure, Area(13, 5, WIDTH - 15, 50), (0.0, longest), extent(*(values for values, _, _ in curves)))
    chart.x_axis("T (s)")
    chart.y_axis(maths("Se, Sd (g)"))
    for period in response.periods:
        figure.line(chart.at(period, chart.y), GREY, 0.15, dashed=True)
    for values, colour, _ in curves:
        figure.line(chart.at(periods, values), colour, 0.45)
    own = np.array(response.periods)
    figure.dots(chart.at(own, spectrum.design(own, q)).tolist(), 1.5, INK)
    chart.frame()
    legend(figure, 13, 2.6, [(colour, name) for _, colour, name in curves])
    return figure


def _behaviour(book: Book, subject: Subject, earthquake: Earthquake, response: Response) -> None:
    say, own = subject.say, response.behaviour
    book.heading(1, say("behaviour"))
    origin = say("declared" if earthquake.system else "found")
    rows = [
        (say("system"), f"{subject.term('system', own.system)} ({origin})"),
        (say("wall_shares"), "X: {:.0%}; Y: {:.0%}".format(*own.wall_shares)),
        (say("torsional_ratio"), fixed(own.torsional_ratio, 2)),
        (say("regular_in_plan"), say("yes" if earthquake.regular_in_plan else "no")),
        (say("regular_in_height"), say("yes" if earthquake.regular_in_height else "no")),
        (say("q0"), fixed(own.q0, 2)),
        (say("q_limit"), f"{maths(own.limit.formula)} = {own.limit.numbers} = {fixed(own.limit.value, 2)}"),
        (say("q"), fixed(own.q, 2)),
    ]
    facts(book, rows, 0.5)
    if own.q < own.limit.value - 0.005 and not earthquake.q:
        book.paragraph(say("q_lowered"))


def _modes(book: Book, subject: Subject, response: Response) -> None:
    say, moved, rows = subject.say, np.zeros(3), []
    book.heading(1, say("modes"))
    for index, mode in enumerate(response.modes, start=1):
        if moved.min() < ENOUGH_MASS:
            moved += mode.masses
            ordinate = fixed(float(response.spectrum.design(mode.period, response.behaviour.q)), 4)
            rows.append(
                (str(index), fixed(mode.period, 3), ordinate, *(fixed(100 * m, 1) for m in (*mode.masses, *moved)))
            )
    book.paragraph(say("modes.text", count=len(response.modes), shown=len(rows)), lead=True)
    titles = [
        "T (s)",
        maths("Sd (g)"),
        *(f"{maths(sum_ + name)} (%)" for sum_ in ("", "Σ") for name in ("MX", "MY", "MRZ")),
    ]
    table(book, [Column(say("mode"), 0.7, "left"), *(Column(title, 1) for title in titles)], rows)


def _storeys(book: Book, subject: Subject, earthquake: Earthquake, response: Response) -> None:
    say = subject.say
    book.heading(1, say("response"))
    values = {"eccentricity": f"{earthquake.eccentricity:.0%}", "state": _drift_state(subject, earthquake)}
    values |= {axis: fixed(factor, 3) for axis, factor in zip("xy", response.amplification, strict=True)}
    text = say("response.text" if has_behaviour_factor(subject) else "response.coefficient", **values)
    book.paragraph(f"{say(f'method.{earthquake.method}')} {text}", lead=True)
    titles = [("W", "kN"), ("xG", "m"), ("yG", "m")]
    titles += [
        (name.format(axis), unit)
        for name, unit in (("V{}", "kN"), ("Mt{}", "kNm"), ("θ{}", ""), ("dr{}/h", "‰"))
        for axis in "XY"
    ]
    columns = [
        Column(maths(name) + (f" ({unit})" if unit else ""), 1.15 if len(unit) != 2 and name[0] in "Md" else 1)
        for name, unit in titles
    ]
    rows = [
        (
            *(storey.name, fixed(storey.weight / 1e3), *(fixed(at / 1e3, 2) for at in storey.centre)),
            *(*(fixed(shear / 1e3) for shear in storey.shear), *(fixed(torque / 1e6) for torque in storey.torque)),
            *(*(fixed(theta, 3) for theta in storey.theta), *(fixed(drift * 1e3, 2) for drift in storey.drift)),
        )
        for storey in reversed(response.storeys)
    ]
    table(book, [Column(say("storey"), 1, "left"), *columns], rows, 6.5)
    _by_hand(book, subject, response)


def _by_hand(book: Book, subject: Subject, response: Response) -> None:
    """The rough figure against which an engineer judges the result of a program."""
    say, weight, rows = subject.say, sum(storey.weight for storey in response.storeys) / 1e3, []
    for axis, period, shear in zip("XY", response.periods, response.storeys[0].shear, strict=True):
        ordinate = float(response.spectrum.design(period, response.behaviour.q))
        figures = fixed(period, 3), fixed(ordinate, 4), fixed(weight), fixed(ordinate * weight), fixed(shear / 1e3)
        rows.append((axis, *figures, fixed(shear / 1e3 / (ordinate * weight), 2)))
    book.paragraph(say("by_hand"), lead=True)
    titles = (
        maths("T1 (s)"),
        maths("Sd(T1) (g)"),
        "W (kN)",
        f"{maths('Sd')}·W (kN)",
        f"{maths('Vb')} (kN)",
        maths("Vb/(Sd·W)"),
    )
    table(book, [Column(say("direction"), 1, "left"), *(Column(title, 1) for title in titles)], rows)


def _combinations(book: Book, subject: Subject) -> None:
    say, combinations = subject.say, subject.project.forces.combinations
    book.heading(1, say("combinations"))
    formed = "combinations.formed" if has_behaviour_factor(subject) else "combinations.coefficient"
    book.paragraph(
        say(formed if subject.project.analysis else "combinations.given", count=len(combinations)), lead=True
    )
    for situation in dict.fromkeys(combination.situation for combination in combinations):
        names = [combination.name for combination in combinations if combination.situation == situation]
        column = Column(f"{subject.term('situation', situation)} ({len(names)})", 1, "left")
        side_by_side(book, [column], [[name] for name in names], 6.5, 3 if max(map(len, names)) < 48 else 2)
