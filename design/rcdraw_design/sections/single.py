"""One case of a small section, in plain floats: numpy takes longer to be called than this takes to run.

The stages, the integration and the names are those of `planes`, and a test holds the two together.
"""

import math
from functools import cache
from itertools import pairwise

from rcdraw_design.sections.law import Law
from rcdraw_design.sections.planes import LAST_STAGE, first_stage, gauss_rule
from rcdraw_design.sections.roots import find_root
from rcdraw_design.sections.section import Batch


def balance_one(batch: Batch, law: Law, n: float, angle: float, tolerance: float) -> tuple[float, ...] | None:
    """My, Mz, depth, concrete force and curvature, or None where `n` cannot be carried."""
    tension, compression = (limit.item() for limit in batch.axial_limits(law))
    if not tension <= n <= compression:
        return None
    plane, span = _Plane(batch, law, angle), compression - tension
    ends = first_stage(law), LAST_STAGE, (tension - n) / span, (compression - n) / span
    stage = find_root(lambda stage: (plane.sums(*plane.strains(stage), False)[0] - n) / span, *ends, tolerance)
    x, reach = plane.strains(stage)
    force, concrete, by_depth, across = plane.sums(x, reach, True)
    about, cos, sin = force * plane.top - by_depth, math.cos(angle), math.sin(angle)
    return about * cos - across * sin, about * sin + across * cos, x, concrete, law.eps_c2 / reach


class _Plane:
    def __init__(self, batch: Batch, law: Law, angle: float) -> None:
        cos, sin, ring = math.cos(angle), math.sin(angle), batch.ring
        points = zip(batch.y.ravel().tolist(), batch.z.ravel().tolist(), strict=True)
        turned = [(z * cos + y * sin, y * cos - z * sin) for y, z in points]
        top = max(turned[:ring])[0]
        self.law, self.top, self.height = law, top, top - min(turned[:ring])[0]
        self.edges = []
        for start, end in pairwise(turned[:ring]):
            if rise := end[0] - start[0]:
                upper, lower = (end, start) if rise > 0 else (start, end)
                self.edges.append((top - upper[0], abs(rise), upper[1], lower[1] - upper[1], law.plateau * rise))
        bars = zip(turned[ring:], batch.areas.ravel().tolist(), strict=True)
        self.bars = [(top - level, offset, area) for (level, offset), area in bars if area]
        self.deepest_bar = max([0.0, *(bar[0] for bar in self.bars)])

    def strains(self, stage: float) -> tuple[float, float]:
        law, x = self.law, self.height * stage / (1 - abs(stage))
        ratio = law.eps_c2 / law.eps_cu
        pulled = (self.deepest_bar - x) * law.eps_c2 / law.steel_limit + 1e-30 if law.steel_limit else -math.inf
        return x, max(x * ratio, x - self.height * (1 - ratio), pulled)

    def sums(self, x: float, reach: float, moments: bool) -> tuple[float, float, float, float]:
        """The force, that of the concrete, and the force times depth and times offset, exact only if asked for."""
        law, block = self.law, self.law.shape == "block"
        plateau, rule = x * law.block_depth if block else x - reach, _rule(block, law.exponent == 2, moments)
        total = by_depth = by_offset = 0.0
        for start, drop, upper, run, edge_force in self.edges:
            if start >= x:
                continue
            flat, curved = min(max((plateau - start) / drop, 0.0), 1.0), min((x - start) / drop, 1.0)
            for flat_along, curved_along, flat_weight, curved_weight in rule:
                along = flat * flat_along + curved * curved_along
                depth, offset = start + drop * along, upper + run * along
                force = (flat * flat_weight + curved * curved_weight) * offset * edge_force
                if depth > plateau and not block:
                    force *= 1 - ((depth - plateau) / reach) ** law.exponent
                total, by_depth, by_offset = total + force, by_depth + force * depth, by_offset + force * offset / 2
        concrete, slope, fyd = total, law.es * law.eps_c2 / reach, law.fyd
        for depth, offset, area in self.bars:
            stress = (x - depth) * slope
            force = area * (fyd if stress > fyd else -fyd if stress < -fyd else stress)
            total, by_depth, by_offset = total + force, by_depth + force * depth, by_offset + force * offset
        return total, concrete, by_depth, by_offset


@cache
def _rule(block: bool, quadratic: bool, moments: bool) -> list[tuple[float, ...]]:
    """For each Gauss point, what the ends of the flat and of the curved part add to its place, then to its weight."""
    rows = [[*row, 0.0][:2] for row in gauss_rule(block, quadratic, moments).tolist()]
    return [(*place, *weight) for place, weight in zip(rows, rows[len(rows) // 2 :], strict=False)]
