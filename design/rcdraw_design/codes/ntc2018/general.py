"""Materials, cover and the service limit states."""

from typing import ClassVar

import numpy as np

from rcdraw_design.checking.checks import Calc, Values
from rcdraw_design.codes.rules import Rules
from rcdraw_design.model.forces import Situation


class GeneralRules(Rules):
    modular_ratio = 15.0
    placing_tolerance = 10.0
    covers: ClassVar = {"ordinary": (25, 35, 20), "aggressive": (30, 40, 30), "very aggressive": (35, 45, 40)}
    """By environment: fck of Cmin and of C0, and the cover of a beam or column at C0."""

    def least_strength(self, seismic: bool = True) -> Calc | None:
        return self.calc("fck,min", "20", "7.4.2.1") if seismic else self.calc("fck,min", "16", "4.1")

    def least_yield(self) -> Calc | None:
        """Only B450C may be used in a dissipative structure."""
        return self.calc("fyk(B450C)", "450", "7.4.2.2")

    def least_cover(self, plate: bool) -> Calc:
        """Without the placing tolerance. A plate is a wall or a slab."""
        lowest, reference, cover = self.covers[self.basis.environment]
        strength = round(self.concrete.fck)  # Rck30 is C25/30, though its fck is 24.9.
        weaker = 5 * (strength < reference) + 5 * (strength < lowest)
        return self.calc("cmin", "{c0} + {Δc}", "C4.1.6.1.3", c0=cover - 5 * plate, Δc=weaker)

    def concrete_stress_limit(self, situation: Situation) -> Calc | None:
        factor = {"characteristic": 0.60, "quasi-permanent": 0.45}.get(situation)
        return None if factor is None else self.calc("σc,max", f"{factor}·{{fck}}", "4.1.2.2.5.1")

    def steel_stress_limit(self, situation: Situation) -> Calc | None:
        return self.calc("σs,max", "0.8·{fyk}", "4.1.2.2.5.2") if situation == "characteristic" else None

    def crack_limit(self, situation: Situation) -> Calc | None:
        frequent, lasting = {"ordinary": (0.4, 0.3), "aggressive": (0.3, 0.2), "very aggressive": (0.2, 0.2)}[
            self.basis.environment
        ]
        width = {"frequent": frequent, "quasi-permanent": lasting}.get(situation)
        return None if width is None else self.calc("wlim", str(width), "4.1.2.2.4")

    def crack_width(
        self,
        stress: Values,
        ratio: Values,
        diameter: Values,
        cover: Values,
        pitch: Values,
        cracked_depth: Values,
        bent: Values = True,
    ) -> Calc:
        """`ratio` is ρeff and `cracked_depth` is h - x. The load is taken as long-lasting, kt = 0.4.

        A section that is not `bent` is in tension throughout, and takes k2 = 1.
        """
        wide = pitch > 5 * (cover + diameter / 2)
        inputs = {
            "c": cover,
            "k2": np.where(bent, 0.5, 1.0),
            "φ": diameter,
            "ρeff": ratio,
            "ht": cracked_depth * wide,
        }
        spacing = self.calc("sr,max", "max(3.4·{c} + 0.425·0.8·{k2}·{φ}/{ρeff}; 1.7·0.75·{ht})", "C4.1.2.2.4", **inputs)
        strain = "max({σs} − 0.4·{fctm}/{ρeff}·(1 + {Es}/{Ecm}·{ρeff}); 0.6·{σs})/{Es}"
        return self.calc("wk", "{sr_max}·" + strain, "C4.1.2.2.4", sr_max=spacing, σs=stress, ρeff=ratio)
