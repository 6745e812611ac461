"""A small design made by hand: two spans on three columns, one of which goes on for another storey."""

from pathlib import Path

import numpy as np

from cage.bars import SHAPES, UPRIGHT, bent, hoop, put, squared, straight, tie
from rcdraw.cage.model import Cage
from rcdraw.cage.solids import solids
from rcdraw.model import Design, Project
from rcdraw.options.presentation import Presentation
from rcdraw_design.checking.checks import Calc, Check, Cure, Omission
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.forces import Forces
from rcdraw_design.topology import connect
from topology.members import beam, column, structure

ACROSS = np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])
"""The plane of a stirrup in a beam along X."""
KG_PER_M = {8: 0.39458, 16: 1.57834, 20: 2.46615}

PASSING = Check(
    "B1",
    "beam.bending",
    Calc("MEd", 120e6),
    Calc("MRd", 150e6, "{F}·{z}", {"F": 375e3, "z": 400}, "§4.1.2.3.4"),
    "Nmm",
    "top",
    200.0,
    "SLV",
)
FAILING = Check("B2", "cage.clash", Calc("n", 1.0), Calc("nmax", 0.0), cure=Cure("clash", first="A", second="S1"))


def small_design(name="Casa", line="A", language="en", checks=(PASSING,), extra=()):
    members = [column("C1", 0, 0, stack="S1"), column("C2", 4000, 0, stack="S2"), column("C3", 10000, 0, stack="S3")]
    members += [column("U1", 0, 0, storey=2, stack="S1")]
    members += [beam("B1", (0, 0), (4000, 0), line=line), beam("B2", (4000, 0), (10000, 0))]
    frame = connect(structure(*members))
    bars = (
        put(straight(20, 10000), (0, -60, 2560), (0, 60, 2560), host=line),
        squared(hoop(240, 440), [(x, 0, 2750) for x in (1000, 2000, 5000)], ACROSS, host=line),
        squared(hoop(240, 440), [(6000, 0, 2750)], ACROSS * [[-1], [-1], [1]], host=line),
        put(straight(16, 1500), (100, 100, -600), axes=UPRIGHT, host="S1"),
        put(straight(16, 4000), (-100, 100, 0), (-100, -100, 0), axes=UPRIGHT, host="S1"),
        squared(hoop(330, 330), [(0, 0, z) for z in (1500, 2900, 4500)], host="S1"),
        squared(tie(330), [(4000, 0, 1500)], host="S2", role="tie"),
        put(bent(16, (2000, 200), (90,)), (10000, -150, 100), axes=UPRIGHT[[0, 2, 1]] * [[1], [1], [-1]], host="S3"),
        put(straight(16, 1500), (10100, 100, 0), axes=UPRIGHT, host="S3"),
        *extra,
    )
    cage = Cage(bars, solids(frame, {stack.name: (700, 200) for stack in frame.stacks}))
    basis = Basis(concrete="C28/35", cover=30.0)
    project = Project(name, Path("p.toml"), basis, frame, Forces((), {}), Presentation(language))
    return Design(project, cage, tuple(checks), (Omission("foundations", ("C1",)),), {})


def with_every_shape(**options):
    extra = [
        put(shape, (0, 0, 8000 + 100 * n), host="S3", role="stirrup" if shape.closed else "main")
        for n, shape in enumerate(SHAPES.values())
    ]
    return small_design(extra=extra, **options)
