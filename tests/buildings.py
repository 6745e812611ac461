"""Ordinary buildings from a seed, sized by rule of thumb. `python tests/buildings.py SEED` prints one.

The sizing is that of a first sketch, in kN and m. It uses nothing of rcdraw, so now and then it falls short.
"""

import math
import random
import sys
from itertools import accumulate

LETTERS = "ABCD"
SOILS = {"A": (1.0, 0.30), "B": (1.2, 0.42), "C": (1.45, 0.47)}
"""The amplification, and the end of the plateau."""
CONCRETES = {"C25/30": 14_200, "C28/35": 15_900, "C32/40": 18_100, "C35/45": 19_800}
"""fcd."""
SEISMIC_WEIGHT = 11.0
"""Of a square metre of floor, with its share of the members and the infill."""
FLOOR_LOAD = 10.5
"""Factored."""


def building(seed: int) -> str:
    """The project file."""
    sketch = Sketch(random.Random(seed))
    parts = sketch.settings(seed), sketch.plan(), sketch.uprights(), sketch.beams(), sketch.loads()
    return "\n".join(block for part in parts for block in part)


def cm(size):
    return 5 * math.ceil(round(size * 20, 6))


def entry(table, **keys):
    lines = (f"{key} = {value!r}".replace("'", '"').replace("True", "true") for key, value in keys.items())
    return "\n".join((f"[[{table}]]", *lines, ""))


class Sketch:
    def __init__(self, rng):
        self.count = rng.randint(2, 8)
        self.heights = [rng.choice([3.2, 3.4, 3.6]), *[rng.choice([3.0, 3.1, 3.2])] * (self.count - 1)]
        self.xs, self.ys = (self._bays(rng, rng.randint(*bays)) for bays in ((2, 4), (1, 3)))
        self.code = rng.choice(["ntc2018"] * 4 + ["ntc2008"])
        self.ductility = rng.choice("ABB")
        self.concrete = rng.choice(list(CONCRETES)[self.count // 4 :][:3])
        self.cover = rng.choice([25, 30, 30, 35, 35, 40, 45])
        self.ag, self.soil = rng.randint(6, 25) / 100, rng.choice("ABBC")
        self.span = rng.choice(["y", "y", "x", "two-way"])
        self.flush, self.stepped = rng.random() < 0.3, rng.random() < 0.6 and self.count > 3
        self.flat = rng.random() < 0.5 and self.ductility == "B" and self.span == "y" and len(self.xs) > 2
        self.balcony = rng.choice([None, None, "slab", "beams"])
        self.setback = rng.random() < 0.25 and self.count > 2
        self.wall_bay = self.ys.index(min(self.ys))
        self.walls = rng.random() < 0.6 and self.count > 3 and self.wall_thickness() <= 40
        self.walls = self.walls and sum(self.xs) > sum(self.ys)
        self.setback = self.setback and not self.walls
        self.balcony_line = 2 if self.walls else 1
        if self.balcony == "beams" and (self.flat or (self.walls and len(self.xs) < 3)):
            self.balcony = "slab"
        self.last = f"{LETTERS[len(self.ys)]}{len(self.xs) + 1}"

    @staticmethod
    def _bays(rng, count):
        usual = rng.uniform(3.6, 6.2)
        return [min(max(round(usual + rng.uniform(-0.8, 0.8), 1), 3.0), 7.0) for _ in range(count)]

    def storeys(self, first, last):
        return f"P{first}:P{last}" if last > first else f"P{first}"

    def acceleration(self, coefficient):
        """Elastic, in g, at the period C·H^0.75."""
        amplification, corner = SOILS[self.soil]
        return 2.45 * self.ag * amplification * min(corner / (coefficient * sum(self.heights) ** 0.75), 1.0)

    def shear(self, storey, coefficient=0.075):
        """Elastic, under a triangle of forces."""
        above = sum(range(storey, self.count + 1)) / sum(range(self.count + 1))
        weight = SEISMIC_WEIGHT * sum(self.xs) * sum(self.ys) * self.count
        return 0.85 * self.acceleration(coefficient) * weight * above

    def wall_thickness(self):
        """Two walls take the shear, doubled by capacity design, on struts at 0.08 fcd."""
        shear = self.shear(1, 0.05) / 2.4
        return cm(max(shear / (0.08 * CONCRETES[self.concrete] * (self.ys[self.wall_bay] + 0.4)), 0.3))

    def sway_moment(self, storey):
        """In an inner column, with a fifth more for the accidental torsion."""
        q = 4.1 if self.ductility == "A" else 2.8
        columns = min(len(self.xs) * (len(self.ys) + 1), len(self.ys) * (len(self.xs) + 1))
        return 1.2 * self.shear(storey) / q / columns * self.heights[storey - 1] / 2

    def beam(self, axis, storey):
        """Width and depth, for about 0.9 % of steel at the supports."""
        along, across = (self.xs, self.ys) if axis == "x" else (self.ys, self.xs)
        share = 0.65 if self.span == "two-way" else 0.2 if self.span == axis else 1.0
        gravity = (FLOOR_LOAD * share * max(across) / (1 if len(across) > 1 else 2) + 10) * max(along) ** 2 / 13
        moment = max(gravity, 0.6 * gravity + 0.85 * self.sway_moment(storey))
        for width in (30, 35, 40):
            depth = cm(max(math.sqrt(moment / (3200 * width / 100)) + self.cover / 1000 + 0.02, max(along) / 12, 0.45))
            if depth <= width + 25:
                break
        return width, depth

    def column(self, storey):
        """Square: a third of its squash load, stronger than its beams, and deep enough to anchor their bars."""
        area = max(self.xs) * max(self.ys) / (1 if len(self.ys) > 1 else 2)
        axial = SEISMIC_WEIGHT * area * (self.count - storey + 1)
        width, depth = (size / 100 for size in map(max, self.beam("x", storey), self.beam("y", storey)))
        bending = (1.5 * self.sway_moment(storey) / (0.16 * CONCRETES[self.concrete])) ** (1 / 3)
        # NTC 2018 (7.4.27) for the thinnest through bars, Ø14, under the roof.
        tensile = 0.3 * float(self.concrete[1:3]) ** (2 / 3)
        passing = (1.54 if self.ductility == "A" else 1.1) / tensile * (self.code == "ntc2018")
        anchoring = max(depth - 0.1, width + 0.1, passing)
        return cm(max(math.sqrt(axial / (0.35 * CONCRETES[self.concrete])), bending, anchoring))

    def tiers(self):
        step = self.count // 2 + 1
        return [(1, step), (step + 1, self.count)] if self.stepped else [(1, self.count)]

    def settings(self, seed):
        yield f'format = 1\nname = "Edificio {seed}"\ncode = "{self.code}"\nductility = "{self.ductility}"'
        yield f'concrete = "{self.concrete}"\ncover_mm = {self.cover}\n'
        yield f"[seismic]\nslv = {{ ag_g = {self.ag}, F0 = 2.45, tc_star_s = 0.30 }}"
        yield f'sld = {{ ag_g = {0.38 * self.ag:.3f}, F0 = 2.50, tc_star_s = 0.27 }}\nsoil = "{self.soil}"\n'

    def plan(self):
        xs = [f"{index + 1} = {x:.1f}" for index, x in enumerate(accumulate([0, *self.xs]))]
        ys = [f"{LETTERS[index]} = {y:.1f}" for index, y in enumerate(accumulate([0, *self.ys]))]
        ys = ["Z = -1.5", *ys] if self.balcony else ys
        yield f"[grid]\nx_m = {{ {', '.join(xs)} }}\ny_m = {{ {', '.join(ys)} }}\n"
        yield "[storeys]"
        yield from (f"P{index + 1} = {{ level_m = {z:.1f} }}" for index, z in enumerate(accumulate(self.heights)))
        yield ""

    def uprights(self):
        side = self.column(1)
        for first, last in self.tiers():
            side = max(self.column(first), side - 10)
            yield entry("columns", at=f"A1:{self.last}", storeys=self.storeys(first, last), section_cm=f"{side}x{side}")
        end = self.last[1]
        if self.setback:
            yield entry("columns", at=f"A{end}:{self.last}", storeys=f"P{self.count}", omit=True)
        if self.walls:
            ends = [[letter + line for letter in LETTERS[self.wall_bay :][:2]] for line in ("1", end)]
            yield entry("columns", at=[point for pair in ends for point in pair], omit=True)
            thickness = max(self.wall_thickness(), self.beam("y", 1)[0])
            yield entry("walls", along=["-".join(pair) for pair in ends], thickness_cm=thickness, extend_cm=[25, 25])

    def beams(self):
        across = f"2:{len(self.xs)}" if self.walls and len(self.ys) == 1 else f"1:{self.last[1]}"
        for first, last in self.tiers():
            for axis, lines in (("x", f"A:{self.last[0]}"), ("y", across)):
                section = "{}x{}".format(*self.beam(axis, first))
                yield entry("beams", along=lines, storeys=self.storeys(first, last), section_cm=section)
        if self.flat:
            depth = 2 * math.ceil(max(max(self.ys) * 5, 24 + self.cover / 10) / 2)
            yield entry("beams", along="2", section_cm=f"60x{depth}")
        if self.flush:
            yield entry("beams", along="A", flush="-y")
            yield entry("beams", along=self.last[0], flush="+y")
        if self.balcony == "beams":
            yield from (entry("beams", **keys) for keys in self._cantilevers(self.balcony_line))

    def _cantilevers(self, line):
        for first, last in self.tiers():
            if first < self.count:
                storeys = self.storeys(first, min(last, self.count - 1))
                section = "{}x{}".format(*self.beam("y", first))
                yield {"along": [f"Z{n}-A{n}" for n in (line, line + 1)], "storeys": storeys, "section_cm": section}

    def loads(self):
        floors, slab = self.storeys(1, self.count - 1), {"G1_kN_m2": 3.0, "span": self.span}
        yield entry("floors", storeys=floors, G2_kN_m2=2.5, Q_kN_m2=2.0, category="A", **slab)
        yield entry("floors", storeys=f"P{self.count}", G2_kN_m2=1.8, Q_kN_m2=1.0, category="snow", **slab)
        if self.balcony:
            line, slab["span"] = self.balcony_line, "y" if self.balcony == "slab" else "x"
            place = {"at": f"Z{line}:A{line + 1}", "storeys": floors, "balcony": True}
            yield entry("floors", **place, G2_kN_m2=1.2, Q_kN_m2=4.0, category="A", **slab)
        yield entry("line_loads", along="perimeter", storeys=floors, G2_kN_m=6.0)


if __name__ == "__main__":
    print(building(int(sys.argv[1])))
