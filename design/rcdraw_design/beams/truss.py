"""The truss that carries shear and torsion in a web: the slope of its struts, and its pull along the beam."""

import math
from dataclasses import dataclass
from functools import cached_property

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.checking.formula import formula
from rcdraw_design.codes import Edition
from rcdraw_design.codes.ntc2018.torsion import Tube
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.structure import Profile

SIDE_SPACING = 350.0
"""The widest, between the bars up the side of a twisted beam."""
CLOSEST_SIDES = 150.0
"""Bars any closer to the corners would be taken for another layer of the top or the bottom."""
LEAST_EDGE = 16.0
"""From the outside of a stirrup to the axis of a corner bar."""


@dataclass(frozen=True)
class Truss:
    code: Edition
    profile: Profile
    twisted: bool

    @property
    def edge(self) -> float:
        return self.code.basis.cover + LEAST_EDGE

    @property
    def height(self) -> float:
        """Between the corner bars, at most."""
        return self.profile.h - 2 * self.edge

    @cached_property
    def tube(self) -> Tube:
        """As it is taken before the bars are placed."""
        return self.code.torsion.tube(self.profile, self.edge)

    @cached_property
    def shifted(self) -> bool:
        """Whether the moments are shifted for the pull of the shear. They are wherever side bars find no room."""
        return self.code.basis.truss_tension == "shift" or self.height < 2 * CLOSEST_SIDES

    @property
    def pulls(self) -> bool:
        """Whether the bars take a tension besides that of bending."""
        return self.twisted or not self.shifted

    @cached_property
    def side_bars(self) -> int:
        """The fewest on each side."""
        return max(self.twisted * (math.ceil(self.height / SIDE_SPACING) - 1), int(not self.shifted))

    @cached_property
    def flattest(self) -> float:
        """The largest cot θ that the edition and the engineer allow."""
        code, chosen = self.code, self.code.basis.cot_theta
        allowed = min(code.shear.flattest, code.torsion.flattest if self.twisted else math.inf)
        return allowed if isinstance(chosen, str) else min(chosen, allowed)

    def angle(self, shear: float, torque: float) -> float:
        """The cot θ to design for. Stirrups fall and bars rise with it, so their sum is least where they are equal."""
        if self.code.basis.cot_theta != "balanced":
            return self.flattest
        if not self.pulls:
            return self._free_angle(shear)
        from_shear, from_torsion = (pull.value for pull in self.tensions(shear, torque, 1.0, self.tube))
        stirrups = from_torsion + shear * (self.profile.b + self.profile.h - 4 * self.edge) / self.height
        return min(max(round(math.sqrt(stirrups / max(from_shear + from_torsion, 1.0)), 1), 1.0), self.flattest)

    def _free_angle(self, shear: float) -> float:
        """Steeper struts shorten the shift, and cost nothing while the least stirrups still carry the shear."""
        rules, basis, depth = self.code.beams, self.code.basis, self.profile.h - 2 * self.edge
        widest = min(rules.pitch(self.profile.h).value, basis.link_pitches[-1])
        least = max(rules.least_links(self.profile.b, depth).value, 2 * bar_area(min(basis.link_diameters)) / widest)
        cot = self.code.shear.link_rate(shear, max(depth, 1.0), 1.0) / least
        return min(max(math.ceil(10 * cot) / 10, 1.0), self.flattest)

    def tensions(self, shear: Values, torque: Values, cot: float, tube: Tube) -> tuple[Calc, Calc]:
        """The pull of the shear, unless the moments are shifted for it, and that of the torque."""
        web = self.code.shear.web_tension(shear * (not self.shifted), cot)
        return web, self.code.torsion.tension(torque * self.twisted, tube, cot)

    def pull(self, tensions: tuple[Calc, Calc]) -> Calc:
        """The whole of it, at the middle of the web."""
        if self.twisted and not self.shifted:
            return formula("F", "{Fv} + {Ft}", {"Fv": tensions[0], "Ft": tensions[1]})
        return tensions[self.twisted]

    def side_steel(self, tensions: tuple[Calc, Calc]) -> Calc:
        """On both sides together: half the pull of the shear, and that of the torque as far as the corners leave it."""
        terms = ["{Fv}/2"] * (not self.shifted) + ["{ks}·{Ft}"] * self.twisted
        inputs = {"Fv": tensions[0], "Ft": tensions[1], "ks": self._side_share, "fyd": self.code.steel.fyd}
        return formula("Asl,min", f"({' + '.join(terms)})/{{fyd}}", inputs, tensions[self.twisted].clause)

    def face_pull(self, tensions: tuple[Calc, Calc]) -> Values:
        """What the side bars leave to the top bars, and as much to the bottom ones."""
        return (tensions[0].value / 2 + (1 - self._side_share) * tensions[1].value) / 2

    @cached_property
    def _side_share(self) -> float:
        """The part of the perimeter that is nearer to a side bar than to a corner."""
        width = max(self.profile.b - 2 * self.edge, 0.0)
        return self.height / (self.height + width) * self.side_bars / (self.side_bars + 1)
