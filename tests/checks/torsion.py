"""A twisted beam and a rib, with bars laid by the tests."""

from dataclasses import replace

import numpy as np

from checks.beams import BEARINGS, FAR, layer
from checks.projects import checked, hoops, project, rod
from rcdraw_design.model.placed import Placed
from topology.members import beam


def bars(side=12, pitch=100, bottom=(20, 20, 20), levels=(2750,)):
    web = [rod(side, y, z, *FAR) for y in (-100, 100) for z in levels]
    main = *layer(2950, 16, 16, width=200), *layer(2550, *bottom, width=200)
    return {"LB": Placed((*main, *web), (), hoops(np.arange(200, 5801, pitch), 240, 440, (0, 2750)))}


def twisted(torque=20, load=None, placed=None, n=0, flange=None, **basis):
    """On bearings. Unless it has another `load`, its shear is 20 kN all along."""
    loads = {"U": {"B": (load or {"my": (0, 120)}) | {"t": (torque, torque), "n": n}}}
    members = [beam("B", (0, 0), (6000, 0), flange=flange)]
    return checked(project(members, loads, BEARINGS, concrete="C25/30", **basis), placed or bars())


def ribbed(load, rib=True, **basis):
    members = [replace(beam("B", (0, 0), (6000, 0), 160, 300), rib=rib)]
    return project(members, {"U": {"B": load}}, BEARINGS, concrete="C25/30", **basis)


def rib(load=None, **options):
    placed = Placed((*layer(2960, 14, 14, width=70), *layer(2740, 14, 14, width=70)))
    return checked(ribbed(load or {"qz": 5}, **options), {"LB": placed})
