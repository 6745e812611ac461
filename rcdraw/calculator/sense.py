"""Flags that are each well formed, but together ask no question, or one that cannot be answered."""

from rcdraw.calculator.case import Case
from rcdraw_design.errors import InputError


def require_sense(case: Case) -> None:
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
    if case.profile.round:
        raise InputError("--find: it serves rectangles, T and L. For a circle, try some bars with --ring.")
    if not any((loads.n, loads.my, loads.mz, loads.shear, loads.torque)):
        raise InputError("--find: there is no force to design for. Give --my-knm, --n-kn, --v-kn or --t-knm.")
    if loads.mz is not None and case.find != "symmetric":
        raise InputError("--mz-knm: steel for two moments is found by --find symmetric.")
    if case.truss.stirrups and loads.shear is None and loads.torque is None:
        raise InputError("--stirrups: there is nothing for them to carry. Give --v-kn or --t-knm.")
