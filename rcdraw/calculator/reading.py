"""From the flags about forces, the truss and the method to the parts of a `Case`."""

import math
from dataclasses import replace

from rcdraw.calculator.case import Case, Loads, Truss
from rcdraw.calculator.guards import blaming, refuse, require_within
from rcdraw.notation import parse_stirrups
from rcdraw_design.basis import Basis
from rcdraw_design.codes import EDITIONS, Edition, allowable, edition
from rcdraw_design.errors import InputError
from rcdraw_design.sections import Law
from rcdraw_design.structure import Profile

LARGEST_FORCE = 1e9
FINDS = ("steel", "symmetric", "depth")


def read_code(basis: Basis) -> Edition:
    if basis.code not in EDITIONS:
        raise InputError(f"--code: {basis.code!r} is not a code edition. Write one of {', '.join(EDITIONS)}.")
    return edition(basis)


def read_law(code: Edition, profile: Profile, shape: str | None, limit: float | None) -> Law:
    if isinstance(code, allowable.Allowable):
        refuse("allowable stresses take the materials as linear. Leave it out.", law=shape, steel_limit=limit)
        return code.beam_law(profile)
    if shape not in (None, "parabola", "block"):
        raise InputError(f"--law: {shape!r} is not a law for the concrete. Write parabola or block.")
    if limit is not None:
        require_within("--steel-limit", limit, 0.003, 0.2, "the strain as a fraction (0.01 for 1 %)")
    return replace(
        code.law, shape="block" if shape == "block" else "parabola", steel_limit=limit or code.law.steel_limit
    )


def read_loads(
    n_kn: float,
    my_knm: float | None,
    mz_knm: float | None,
    v_kn: float | None,
    t_knm: float | None,
    q_kn_m: float | None,
    point_kn: float | None,
    point_mm: float | None,
) -> Loads:
    require_within("--n-kn", n_kn, -LARGEST_FORCE, LARGEST_FORCE, "the axial force in kN")
    my, mz = (_force(flag, moment, 1e6, "the moment in kNm") for flag, moment in (("my", my_knm), ("mz", mz_knm)))
    shear, torque = _force("v", v_kn, 1e3, "the shear in kN"), _force("t", t_knm, 1e6, "the torque in kNm")
    loads = Loads(n_kn * 1e3, my, mz, shear and abs(shear), torque and abs(torque))
    if loads.shear is None:
        reason = "there is no shear to reduce. Give that at the face of the support with --v-kn."
        refuse(reason, q_kn_m=q_kn_m, point_kn=point_kn, point_mm=point_mm)
        return loads
    if q_kn_m is not None:
        require_within("--q-kn-m", q_kn_m, 0, LARGEST_FORCE, "the uniform load in kN/m")
    if point_kn is not None and point_mm is not None:
        require_within("--point-kn", point_kn, 0, loads.shear / 1e3, "the part of --v-kn that is due to the load")
        require_within("--point-mm", point_mm, 1, 100_000, "the distance in mm from the support to the load")
    else:
        refuse("a load near the support needs both --point-kn and --point-mm.", point_kn=point_kn, point_mm=point_mm)
    return replace(loads, spread=q_kn_m or 0.0, point=(point_kn or 0.0) * 1e3, distance=point_mm or 0.0)


def _force(name: str, value: float | None, factor: float, meaning: str) -> float | None:
    if value is None:
        return None
    require_within(f"--{name}-{meaning.split()[-1].lower()}", value, -LARGEST_FORCE, LARGEST_FORCE, meaning)
    return value * factor


def read_truss(stirrups: str | None, alpha_deg: float | None, cot_theta: str | float | None, pull: str | None) -> Truss:
    with blaming("--stirrups"):
        links = None if stirrups is None else parse_stirrups(str(stirrups))
    if alpha_deg is not None:
        require_within("--alpha-deg", alpha_deg, 45, 90, "the angle between the stirrups and the axis")
    if pull not in (None, "shift", "bars"):
        raise InputError(f"--truss-tension: {pull!r} is not a way to take it. Write shift or bars.")
    lean = round(math.tan(math.radians(90 - (alpha_deg or 90))), 12)
    return Truss(links, lean, _angle(cot_theta), pull == "bars")


def _angle(given: str | float | None) -> str | float:
    if given in (None, "balanced", "largest"):
        return given or "balanced"
    try:
        return float(str(given).replace(",", "."))
    except ValueError:
        raise InputError(f"--cot-theta: {given!r} is not an angle. Write balanced, largest or a number.") from None


def require_sense(case: Case) -> None:
    """Refuse what is well formed flag by flag, but asks no question or one that cannot be answered."""
    loads, truss, profile = case.loads, case.truss, case.profile
    if case.find is not None:
        _require_findable(case)
    elif loads.torque is not None and truss.stirrups is None:
        raise InputError("--t-knm: torsion needs closed stirrups. Give them with --stirrups, or use --find steel.")
    if loads.torque is not None and (truss.lean or (truss.stirrups and truss.stirrups.legs == 1)):
        raise InputError("--t-knm: torsion needs upright closed stirrups. Leave out --alpha-deg, and give two legs.")
    if truss.side_bars and loads.shear is None:
        raise InputError("--truss-tension: there is no shear to cause it. Give it with --v-kn.")
    if (loads.spread or loads.point) and not case.code.shear.relieves_supports:
        raise InputError(f"--q-kn-m, --point-kn: {case.code.title} has no reduction near supports. Leave them out.")
    if links := truss.stirrups:
        if links.diameter >= case.edge:
            raise InputError(f"--stirrups: {links.diameter} mm does not fit in the edge. Raise --edge-mm.")
        if (links.legs or 2) * links.diameter * 2 > profile.b:
            raise InputError(f"--stirrups: {links.legs or 2} legs do not fit in {profile.label}. Use fewer.")


def _require_findable(case: Case) -> None:
    loads = case.loads
    if case.find not in FINDS:
        raise InputError(f"--find: {case.find!r} is nothing to find. Write one of {', '.join(FINDS)}.")
    if case.profile.round:
        raise InputError("--find: it serves rectangles, T and L. For a circle, try some bars with --ring.")
    if not any((loads.n, loads.my, loads.mz, loads.shear, loads.torque)):
        raise InputError("--find: there is no force to design for. Give --my-knm, --n-kn, --v-kn or --t-knm.")
    if loads.mz is not None and case.find != "symmetric":
        raise InputError("--mz-knm: steel for two moments is found by --find symmetric.")
    if case.x_limit is not None:
        require_within("--x-limit", case.x_limit, 0.05, 0.65, "the largest x/d")
    if case.truss.stirrups and loads.shear is None and loads.torque is None:
        raise InputError("--stirrups: there is nothing for them to carry. Give --v-kn or --t-knm.")
