"""The section calculator: `rcdraw.section` and `rcdraw section`."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from rcdraw.notation import parse_bars, parse_flange, parse_size
from rcdraw_design.basis import Basis
from rcdraw_design.checks import TOLERANCE
from rcdraw_design.codes import edition
from rcdraw_design.errors import InputError
from rcdraw_design.materials import bar_area
from rcdraw_design.sections import Law, Section, axial_limits, bend, first_yield, resistance
from rcdraw_design.structure import Array, Flange, Profile

Bar = tuple[float, float, int]
"""y, z and diameter."""

LEFT_SHARE = {"both": 0.5, "left": 1.0, "right": 0.0}
SENSES = (0.0, math.pi)
LARGEST_FORCE = 1e9


@dataclass(frozen=True)
class SectionResult:
    """Figures about bending are None where the section cannot carry the axial force, or nothing was asked."""

    code: str
    concrete: str
    steel: str
    law: str
    fcd_MPa: float
    fyd_MPa: float
    steel_mm2: float
    n_kN: float
    nrd_tension_kN: float
    """Negative."""
    nrd_compression_kN: float
    mrd_sagging_kNm: float | None = None
    mrd_hogging_kNm: float | None = None
    x_sagging_mm: float | None = None
    """Depth of the neutral axis from the compressed face."""
    x_hogging_mm: float | None = None
    first_yield_sagging_kNm: float | None = None
    first_yield_hogging_kNm: float | None = None
    med_kNm: float | None = None
    """Length of the moment that was given."""
    mrd_kNm: float | None = None
    """Resistance in its direction."""
    ratio: float | None = None
    failure: str | None = None
    """Why the section fails, and the cure."""

    @property
    def passed(self) -> bool:
        return self.failure is None

    def to_dict(self) -> dict[str, Any]:
        return {**asdict(self), "passed": self.passed}


def section(
    *,
    size_cm: str,
    edge_mm: float,
    top: str | None = None,
    bottom: str | None = None,
    sides: str | None = None,
    ring: str | None = None,
    flange_cm: str | None = None,
    overhang: str = "both",
    concrete: str = Basis.concrete,
    steel: str = Basis.steel,
    code: str = Basis.code,
    law: str = "parabola",
    steel_limit: float | None = None,
    steel_modulus_mpa: float = Basis.steel_modulus,
    n_kn: float = 0.0,
    my_knm: float | None = None,
    mz_knm: float | None = None,
) -> SectionResult:
    """The bending resistance of one section. The arguments are the flags of `rcdraw section`.

    `my_knm` alone is checked with the neutral axis horizontal; with `mz_knm`, even zero, the axis is free to turn.
    Raises InputError for a section that cannot be built. One that is too weak is a result that has not `passed`.
    """
    _require_within("--edge-mm", edge_mm, 1, 1000, "the distance in mm from the face to the axis of the bars")
    _require_within("--steel-modulus-mpa", steel_modulus_mpa, 180_000, 220_000, "Es in MPa")
    _require_within("--n-kn", n_kn, -LARGEST_FORCE, LARGEST_FORCE, "the axial force in kN")
    for flag, moment in (("--my-knm", my_knm), ("--mz-knm", mz_knm)):
        if moment is not None:
            _require_within(flag, moment, -LARGEST_FORCE, LARGEST_FORCE, "the moment in kNm")
    rules = edition(Basis(code=code, concrete=concrete, steel=steel, steel_modulus=steel_modulus_mpa))
    profile = _profile(size_cm, flange_cm, overhang)
    bars = np.array(_bars(profile, edge_mm, top=top, bottom=bottom, sides=sides, ring=ring), dtype=float)
    _require_room(bars, edge_mm)
    areas = [bar_area(diameter) for diameter in bars[:, 2]]
    model = Section(profile.outline, bars[:, :2], areas, _law(rules.law, law, steel_limit))
    tension, compression = axial_limits(model)
    result = SectionResult(
        code=code,
        concrete=rules.concrete.name,
        steel=rules.steel.name,
        law=law,
        fcd_MPa=rules.concrete.fcd,
        fyd_MPa=rules.steel.fyd,
        steel_mm2=float(sum(areas)),
        n_kN=float(n_kn),
        nrd_tension_kN=float(tension) / 1e3,
        nrd_compression_kN=float(compression) / 1e3,
    )
    result = _with_resistances(result, model)
    if result.passed and (my_knm is not None or mz_knm is not None):
        return _with_check(result, model, my_knm or 0.0, mz_knm)
    return result


def _with_resistances(result: SectionResult, model: Section) -> SectionResult:
    ultimate = bend(model, result.n_kN * 1e3, SENSES)
    if not ultimate.possible.all():
        limit, cure = (
            (result.nrd_compression_kN, "Enlarge the section or add bars.")
            if result.n_kN > 0
            else (result.nrd_tension_kN, "Add bars.")
        )
        return replace(result, failure=f"N = {result.n_kN:g} kN is beyond the axial capacity, {limit:.1f} kN. {cure}")
    if ultimate.moment.min() <= 0:
        return replace(result, failure=_off_centre(result))
    moments, depths = (ultimate.moment / 1e6).tolist(), ultimate.depth.tolist()
    yields = np.maximum(first_yield(model, result.n_kN * 1e3, SENSES).moment / 1e6, 0.0).tolist()
    return replace(
        result,
        mrd_sagging_kNm=moments[0],
        mrd_hogging_kNm=moments[1],
        x_sagging_mm=depths[0],
        x_hogging_mm=depths[1],
        first_yield_sagging_kNm=yields[0],
        first_yield_hogging_kNm=yields[1],
    )


def _with_check(result: SectionResult, model: Section, my: float, mz: float | None) -> SectionResult:
    demand = math.hypot(my, mz or 0.0)
    if mz is None:
        capacity = result.mrd_sagging_kNm if my >= 0 else result.mrd_hogging_kNm
    else:
        capacity = float(resistance(model, result.n_kN * 1e3, my, mz)) / 1e6
    if not capacity:
        return replace(result, med_kNm=demand, failure=_off_centre(result))
    failure = f"MEd = {demand:.1f} kNm exceeds MRd = {capacity:.1f} kNm. Add bars or enlarge the section."
    ratio = demand / capacity
    return replace(
        result, med_kNm=demand, mrd_kNm=capacity, ratio=ratio, failure=failure if ratio > 1 + TOLERANCE else None
    )


def _off_centre(result: SectionResult) -> str:
    return (
        f"With these bars the section cannot carry N = {result.n_kN:g} kN at its centroid. "
        "Add bars on the weaker side or enlarge the section."
    )


def _law(default: Law, shape: str, steel_limit: float | None) -> Law:
    if shape not in ("parabola", "block"):
        raise InputError(f"--law: {shape!r} is not a law for the concrete. Write parabola or block.")
    if steel_limit is not None:
        _require_within("--steel-limit", steel_limit, 0.003, 0.2, "the strain as a fraction (0.01 for 1 %)")
    shaped = replace(default, shape="block" if shape == "block" else "parabola")
    return replace(shaped, steel_limit=steel_limit or default.steel_limit)


def _profile(size_cm: str, flange_cm: str | None, overhang: str) -> Profile:
    with _blaming("--size-cm"):
        profile = parse_size(str(size_cm))
    if overhang not in LEFT_SHARE:
        raise InputError(f"--overhang: {overhang!r} is not a side. Write both for a T, or left or right for an L.")
    if flange_cm is None:
        if overhang != "both":
            raise InputError("--overhang: there is no flange. Give it with --flange-cm, as 80x12.")
        return profile
    with _blaming("--flange-cm"):
        width, depth = parse_flange(str(flange_cm))
        if profile.round:
            raise InputError("a circle has no flange. Leave it out.")
        if width <= profile.b or depth >= profile.h:
            raise InputError(f"it must be wider and shallower than the web, {profile.label}. Give its whole width.")
    left = (width - profile.b) * LEFT_SHARE[overhang]
    return replace(profile, flange=Flange(depth, left, width - profile.b - left))


def _bars(profile: Profile, edge: float, **groups: str | None) -> list[Bar]:
    """The bars in place. Those of the top and the bottom are spread evenly over the web."""
    allowed = ("ring",) if profile.round else ("top", "bottom", "sides")
    flags = ", ".join(f"--{name}" for name in allowed)
    diameters: dict[str, list[int]] = {name: [] for name in groups}
    for name, text in groups.items():
        if text is None:
            continue
        with _blaming(f"--{name}"):
            if name not in allowed:
                raise InputError(f"it does not suit the section {profile.label}. Give the bars with {flags}.")
            diameters[name] = [diameter for count, diameter in parse_bars(str(text)) for _ in range(count)]
    if not any(diameters.values()):
        raise InputError(f"The section has no bars. Give them with {flags}, as 3d20.")
    y, z = profile.b / 2 - edge, profile.h / 2 - edge
    if min(y, z) <= 0:
        raise InputError(f"--edge-mm: {edge:g} mm reaches the middle of the section {profile.label}. Make it smaller.")
    if profile.round:
        return _ring(diameters["ring"], y)
    bars: list[Bar] = []
    for row, level in ((diameters["top"], z), (diameters["bottom"], -z)):
        places = np.linspace(-y, y, len(row)) if len(row) != 1 else np.zeros(1)
        bars += [(place, level, diameter) for place, diameter in zip(places, _largest_outside(row), strict=True)]
    column = _largest_outside(diameters["sides"])
    levels = np.linspace(-z, z, len(column) + 2)[1:-1]
    return bars + [(side, level, d) for side in (-y, y) for level, d in zip(levels, column, strict=True)]


def _largest_outside(diameters: list[int]) -> list[int]:
    falling = sorted(diameters, reverse=True)
    return falling[::2] + falling[1::2][::-1]


def _ring(diameters: list[int], radius: float) -> list[Bar]:
    """Evenly spaced from the top, with each diameter spread round the whole circle."""
    turns = sorted((i / diameters.count(d), -d) for d in set(diameters) for i in range(diameters.count(d)))
    step = math.tau / len(turns)
    return [(radius * math.sin(i * step), radius * math.cos(i * step), -d) for i, (_, d) in enumerate(turns)]


def _require_room(bars: Array, edge: float) -> None:
    y, z, diameter = bars.T
    if edge <= diameter.max() / 2:
        raise InputError(
            f"--edge-mm: at {edge:g} mm, bars of {diameter.max():g} mm are not inside the concrete. "
            "Give the distance in mm from the face to the axis of the bars."
        )
    for i in range(1, len(bars)):
        if (np.hypot(y[:i] - y[i], z[:i] - z[i]) < (diameter[:i] + diameter[i]) / 2 - 1e-9).any():
            raise InputError(
                f"Bars of {diameter[i]:g} mm overlap their neighbours. "
                "Use fewer and larger bars, a larger section or a smaller --edge-mm."
            )


def _require_within(flag: str, value: object, least: float, most: float, meaning: str) -> None:
    if not isinstance(value, Real) or not least <= float(value) <= most:
        raise InputError(f"{flag}: {value!r} cannot be used. Give {meaning}, a number from {least:g} to {most:g}.")


@contextmanager
def _blaming(flag: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{flag}: {problem}" for problem in error.problems)) from None
