"""What the hoops and ties of a wall's edge must do."""

from collections.abc import Iterator
from dataclasses import dataclass

from rcdraw_design.checking.checks import Calc, Unit
from rcdraw_design.model.forces import N
from rcdraw_design.model.placed import Core, Holding
from rcdraw_design.walls.demand import WallDemand

Condition = tuple[str, Calc | None, Calc | None, Unit]
"""A rule, its demand and capacity, and their unit."""


@dataclass(frozen=True, eq=False)
class Confinement:
    """Of an edge in one storey."""

    demand: WallDemand
    index: int
    bars: tuple[float, float]
    """The thinnest and the thickest vertical bar of the edge."""
    web_ratio: float
    base_resistance: float
    """The least MRd at the base."""

    def conditions(
        self, critical: bool, core: Core, link: float, holding: Holding, pitch: float
    ) -> Iterator[Condition]:
        demand, (thinnest, thickest), spacing = self.demand, self.bars, Calc("s", pitch)
        code, profile = demand.code, demand.uprights[self.index].profile
        yield "wall.hoop_diameter", code.columns.least_link_diameter(thickest, critical), Calc("φst", link), "mm"
        yield "wall.hoop_pitch", spacing, code.columns.pitch(thinnest), "mm"
        if not critical:
            return
        yield "wall.critical_pitch", spacing, code.walls.critical_pitch(profile.b, thinnest), "mm"
        for rule, found, limit in code.walls.holding(holding):
            yield rule, found, limit, "mm" if found.symbol == "i" else ""
        for rule, least, found in code.walls.least_hoops(core, pitch):
            yield rule, least, found, ""
        axial = float(demand.at_foot(self.index)[demand.seismic, N].max()) / (profile.area * code.concrete.fcd)
        share = demand.base_moment / max(self.base_resistance, 1.0)
        needed = code.walls.confinement_demand(axial, self.web_ratio, share, profile.b, core.b)
        yield "wall.confinement", needed, code.columns.confinement(core, holding, pitch), ""
