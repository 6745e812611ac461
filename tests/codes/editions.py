"""The editions in C25/30 and B450C, and the column that their check values use."""

import numpy as np

from rcdraw_design.codes import edition
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.materials import bar_area
from rcdraw_design.model.placed import Core, Holding

CORE = Core(332, 332, 3 * bar_area(8), 3 * bar_area(8))
"""400 x 400 under 30 mm of cover, with a hoop and two ties of 8 mm."""
BARS = 152.0 * np.array([(y, z) for y in (-1, 0, 1) for z in (-1, 0, 1) if y or z])
ALL_HELD = Holding.of(BARS, np.ones(8, dtype=bool))
CORNERS_HELD = Holding.of(BARS, BARS.all(axis=1))


def ntc2018(ductility="B", **basis):
    return edition(Basis("ntc2018", ductility, **basis))


def ntc2008(ductility="B", **basis):
    return edition(Basis("ntc2008", ductility, **basis))
