"""The steel, or the depth and the steel, that given forces need."""

import math
from dataclasses import replace

import numpy as np

from rcdraw.calculator.bending import check_bending
from rcdraw.calculator.case import Case
from rcdraw.calculator.geometry import DEEPEST, corner
from rcdraw.calculator.result import ENLARGE, Page
from rcdraw.calculator.web import Web
from rcdraw.calculator.web_design import design_web
from rcdraw_design.checking.checks import Calc, Unit, Values, next_size
from rcdraw_design.checking.formula import formula
from rcdraw_design.codes.allowable import Allowable
from rcdraw_design.sections.sizing import TwoFaces, equal_bars, first_true

MOST_STEEL = 0.04
"""Of the concrete area: on one face, or on both together when they are equal."""
DEPTH_STEP = 50.0


def find(case: Case) -> tuple[Page, Case | None]:
    """The working, and the section with the steel found for bending, if there is any such."""
    page = Page()
    if case.find == "depth":
        if (depth := _find_depth(page, case)) is None:
            return page, None
        case = _deepened(case, depth)
    loads, found = case.loads, None
    web, chord = (Page(), 0.0) if loads.shear is None and loads.torque is None else design_web(case)
    if (loads.n or loads.my or loads.mz or chord) and (found := _find_bars(page, case, chord)):
        page.add(check_bending(found))
    page.add(web)
    return page, found


def _deepened(case: Case, depth: float) -> Case:
    return replace(case, profile=replace(case.profile, h=depth))


def _faces(case: Case) -> TwoFaces:
    return TwoFaces(case.profile.outline, case.edge, case.law, (case.loads.my or 0.0) >= 0)


def _x_limit(case: Case) -> Calc:
    """x/d: by default that of a ductile section, or that at which both allowable stresses are reached."""
    if case.x_limit is not None:
        return Calc("ξmax", case.x_limit)
    if isinstance(case.code, Allowable):
        inputs = {"n": case.code.stresses.modular_ratio, "σc": case.law.peak, "σs": case.law.fyd}
        return formula("ξmax", "{n}·{σc}/({n}·{σc} + {σs})", inputs)
    return Calc("ξmax", 0.45 if case.code.concrete.fck <= 50 else 0.35)


def _find_depth(page: Page, case: Case) -> float | None:
    """The least round depth that needs no compression steel, and whose struts hold."""

    def enough(depth: float) -> bool:
        trial = _deepened(case, depth)
        faces, web, loads = _faces(trial), Web(trial), case.loads
        limit = faces.at(_x_limit(case).value * faces.depth)
        bends = limit.moment >= abs(loads.my or 0.0) + loads.n * faces.arm and limit.force >= loads.n
        return bool(bends) and web.strut_usage(web.chosen_angle() or max(web.angles[0], 1.0)) <= 1

    flange = case.profile.flange
    shallowest = max(3 * case.edge, flange.depth + case.edge if flange else 0.0)
    least = first_true(lambda depths: np.array([enough(depth) for depth in depths]), shallowest, DEEPEST)
    if least is None:
        page.failures.append(f"No depth up to {DEEPEST:g} mm is enough. Widen the section.")
        return None
    page.topic = "depth"
    page.show(Calc("hmin", least, "least depth without compression steel at which the struts hold"), "mm")
    depth = page.figures["depth_mm"] = next_size(least - 1e-3, DEPTH_STEP)
    page.show(Calc("h", depth, f"next multiple of {DEPTH_STEP:g}"), "mm")
    return depth


def _find_bars(page: Page, case: Case, chord: float) -> Case | None:
    """`chord` is an area to add to each face."""
    page.topic = "bending"
    found = None
    if case.find != "symmetric":
        trial = Page("bending")
        areas = _TwoFaces(trial, case).areas() if case.loads.n or case.loads.my else (0.0, 0.0)
        found = areas and _reinforced(trial, case, areas[0] + chord, areas[1] + chord)
        if found and not check_bending(found).failures:
            page.add(trial)
        else:
            found = None
            page.notes.append("No tension steel balances the section within the limit on x/d: the faces are equal.")
    equal = found is None
    if (found := found or _equal_faces(page, case, chord)) is None:
        page.failures.append(f"No likely amount of steel carries these forces. {ENLARGE}")
        return None
    top, bottom = page.figures["top_mm2"], page.figures["bottom_mm2"] = found.row(1).sum(), found.row(-1).sum()
    most = formula("As,max", f"{MOST_STEEL}·{{Ac}}", {"Ac": case.profile.area})
    page.require(
        "bending.greatest_steel", Calc("As", top + bottom if equal else max(top, bottom)), most, "mm²", ENLARGE
    )
    axis = "x_sagging_mm" if (case.loads.my or 0.0) >= 0 else "x_hogging_mm"
    if equal and case.x_limit is not None and (x := check_bending(found).figures.get(axis)):
        page.require("bending.axis", Calc("x/d", x / case.web[1]), _x_limit(case), "", ENLARGE)
    return found


class _TwoFaces:
    """The tension and the compression steel, from moments about the former."""

    def __init__(self, page: Page, case: Case) -> None:
        self.page, self.case, self.faces, self.n = page, case, _faces(case), case.loads.n
        self.given = {"MEd": abs(case.loads.my or 0.0), "NEd": self.n, "σs_max": case.law.fyd}
        self.given |= {"ys": self.faces.arm, "d": self.faces.depth, "c": case.edge}

    def areas(self) -> tuple[float, float] | None:
        """None where the axial force leaves no tension for the steel."""
        if (moment := self._step("Ms", "{MEd} + {NEd}·{ys}", "Nmm")) <= 0:
            other = self._step("As'", "−{Ms}/(({d} − {c})·{σs_max})", "mm²")
            main = self._step("As", "−{NEd}/{σs_max} − {As'}", "mm²")
        elif areas := self._with_concrete(moment):
            main, other = areas
        else:
            return None
        if self.n < 0:
            # Each face holds its share of the tension even when the moment is absent.
            other = max(other, self._step("As',N", "−{NEd}·{ys}/(({d} − {c})·{σs_max})", "mm²"))
        return (main, other) if main >= 0 else None

    def _with_concrete(self, moment: float) -> tuple[float, float] | None:
        limit = self.faces.at(self.page.show(_x_limit(self.case)).value * self.faces.depth)
        doubly = bool(moment > limit.moment * (1 + 1e-6))
        state = limit if doubly else self.faces.balancing(moment, float(limit.x))
        self._state("x", state.x, "ξmax·d" if doubly else "depth of the neutral axis at which Mc = Ms", "mm")
        self._state("Fc", state.force, "force of the concrete", "N")
        self._state("Mc", state.moment, "its moment about the tension steel", "Nmm")
        self._state("σs", state.tension_stress, "stress of the tension steel", "MPa")
        other = 0.0
        if doubly:
            if state.compression_stress <= 0:
                return None
            self._state("σs'", state.compression_stress, "stress of the compression steel", "MPa")
            other = self._step("As'", "({Ms} − {Mc})/(({d} − {c})·{σs'})", "mm²")
        main = self._step("As", "({Fc}" + " + {As'}·{σs'}" * doubly + " − {NEd})/{σs}", "mm²")
        excess = self.case.least_steel().value * limit.tension_stress + self.n - limit.force
        if limit.compression_stress > 0 and (area := float(excess / limit.compression_stress)) > other:
            other = self._state("As'", area, "to keep within ξmax with As,min in tension", "mm²")
        return main, other

    def _step(self, symbol: str, expression: str, unit: Unit) -> float:
        self.given[symbol] = float(self.page.show(formula(symbol, expression, self.given), unit).value)
        return self.given[symbol]

    def _state(self, symbol: str, value: Values, meaning: str, unit: Unit) -> float:
        self.given[symbol] = float(self.page.show(Calc(symbol, value, meaning), unit).value)
        return self.given[symbol]


def _reinforced(page: Page, case: Case, main: float, other: float, equal: bool = False) -> Case:
    """With these areas on the tension face and on the other, raised to the minimum and to the next whole mm²."""
    least = page.show(case.least_steel(), "mm²").value
    areas = [math.floor(area) + 1.0 if area else 0.0 for area in (max(main, least), max(other, least * equal))]
    bottom, top = areas if (case.loads.my or 0.0) >= 0 else areas[::-1]
    return replace(case, bars=np.column_stack([_corners(case), np.repeat([top, bottom], 2) / 2]))


def _corners(case: Case) -> list[tuple[float, float]]:
    y, z = corner(case.profile, case.edge)
    return [(-y, z), (y, z), (-y, -z), (y, -z)]


def _equal_faces(page: Page, case: Case, chord: float) -> Case | None:
    loads, profile = case.loads, case.profile
    points, largest = np.array(_corners(case)), MOST_STEEL * profile.area
    bar = equal_bars(profile.outline, points, case.law, loads.n, loads.my or 0.0, loads.mz, largest)
    if bar is None:
        return None
    area = page.show(Calc("As", 2 * bar, "least area of each face that carries the forces"), "mm²").value
    bare, unit = (case.code.columns.greatest_compression(profile, steel) for steel in (0.0, 1.0))
    if bare and unit:
        area = max(area, (loads.n - bare.value) / (unit.value - bare.value) / 2)
    return _reinforced(page, case, area + chord, area + chord, equal=True)
