"""The steps of an analysis, in order."""

from dataclasses import dataclass

import numpy as np

from rcdraw_design.actions import LoadCase, combine
from rcdraw_design.analysis.dynamics import Dynamics, floor_weights
from rcdraw_design.analysis.editions import ACTIONS
from rcdraw_design.analysis.gravity import gravity_cases, gravity_forces, uneven
from rcdraw_design.analysis.limits import seismic_checks, seismic_omissions
from rcdraw_design.analysis.loading import Loading
from rcdraw_design.analysis.model import build_model
from rcdraw_design.analysis.results import Analysis
from rcdraw_design.analysis.seismic import CASES, Quake
from rcdraw_design.analysis.solver import Solver
from rcdraw_design.analysis.stations import Stations
from rcdraw_design.analysis.takedown import Takedown
from rcdraw_design.checking.checks import Omission
from rcdraw_design.checking.omissions import sways_along
from rcdraw_design.codes import Edition
from rcdraw_design.model.forces import MemberForces
from rcdraw_design.model.frame import Frame

SECONDARY = 1e-4
"""What is left, in the earthquake, of the bending stiffness of a secondary member."""


@dataclass(frozen=True, eq=False)
class Solution:
    """The load cases before they are combined."""

    cases: list[LoadCase]
    members: dict[str, MemberForces]
    takedown: Takedown
    quake: Quake | None


def solve(frame: Frame, code: Edition, loading: Loading) -> Solution:
    model = build_model(frame, loading.points)
    takedown = Takedown(model, loading)
    solver = Solver(model, code.concrete.ecm, loading.stiffness)
    stations, gravity = Stations(model, uneven(takedown)), gravity_cases(takedown)
    cases, forces = [one.case for one in gravity], gravity_forces(solver, stations, takedown, gravity)
    if loading.earthquake is None or not model.swaying:
        return Solution(cases, stations.members(forces), takedown, None)
    action = ACTIONS[code.basis.code](code, loading.earthquake)
    weights = floor_weights(takedown, action.mass_share)
    dynamics, whole = Dynamics(solver, *weights), None
    shares = np.array([SECONDARY if sways_along(frame, element.member.name) else 1.0 for element in model.elements])
    if shares.min() < 1:
        dynamics, whole = Dynamics(Solver(model, code.concrete.ecm, loading.stiffness, shares), *weights), dynamics
    quake = Quake(action, dynamics, whole)
    members = stations.members(np.concatenate([forces, quake.forces(stations)]))
    return Solution(cases + CASES, members, takedown, quake)


def analyse(frame: Frame, code: Edition, loading: Loading) -> Analysis:
    """Raises InputError for a mechanism, a member that is not connected, or a load that stands on nothing."""
    solution = solve(frame, code, loading)
    forces = combine(solution.cases, solution.members, code.basis.code)
    totals = {source: sum(mass.weight for mass in loads.masses) for source, loads in solution.takedown.loads.items()}
    idle = solution.takedown.idle_beams() if loading.slabs else ()
    omissions = (Omission("open_bays", idle),) if idle else ()
    if (quake := solution.quake) is None:
        return Analysis(loading, forces, totals, None, (), omissions)
    checks = tuple(seismic_checks(quake, forces))
    return Analysis(loading, forces, totals, quake.response(), checks, (*omissions, *seismic_omissions(quake)))
