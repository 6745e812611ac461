"""From the flags about forces, the truss and the method to the parts of a `Case`."""

import math
from dataclasses import replace

from rcdraw.calculator.case import Loads, Truss
from rcdraw.calculator.guards import refuse
from rcdraw.text.notation import parse_stirrups
from rcdraw_design.codes import Edition, allowable
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Profile
from rcdraw_design.sections import Law


def read_law(code: Edition, profile: Profile, shape: str | None, limit: float | None) -> Law:
    if isinstance(code, allowable.Allowable):
        refuse("allowable stresses take the materials as linear. Leave it out.", law=shape, steel_limit=limit)
        return code.beam_law(profile)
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
    my, mz, torque = (moment and moment * 1e6 for moment in (my_knm, mz_knm, t_knm))
    loads = Loads(n_kn * 1e3, my, mz, v_kn and abs(v_kn) * 1e3, torque and abs(torque))
    if loads.shear is None:
        reason = "there is no shear to reduce. Give that at the face of the support with --v-kn."
        refuse(reason, q_kn_m=q_kn_m, point_kn=point_kn, point_mm=point_mm)
        return loads
    if point_kn is None or point_mm is None:
        refuse("a load near the support needs both --point-kn and --point-mm.", point_kn=point_kn, point_mm=point_mm)
    elif point_kn * 1e3 > loads.shear:
        raise InputError(f"--point-kn: it is a part of --v-kn. Give a number from 0 to {loads.shear / 1e3:g}.")
    return replace(loads, spread=q_kn_m or 0.0, point=(point_kn or 0.0) * 1e3, distance=point_mm or 0.0)


def read_truss(stirrups: str | None, alpha_deg: float | None, cot_theta: str | float | None, pull: str | None) -> Truss:
    links = None if stirrups is None else parse_stirrups(stirrups)
    lean = round(math.tan(math.radians(90 - (alpha_deg or 90))), 12)
    return Truss(links, lean, "balanced" if cot_theta is None else cot_theta, pull == "bars")
