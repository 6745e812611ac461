"""Projects with pins, and what their cages hold. Everything is measured on the cage."""

import tomllib
from collections import Counter
from functools import cache

import numpy as np

import rcdraw
from places import SAMPLES
from rcdraw.cage.wall_survey import survey_host
from sample_designs import sample_design


@cache
def pinned(text="", sample="frame", **overrides):
    """`text` is what stands under [bars]."""
    if not text and not overrides:
        return sample_design(sample)
    own = {f'bars."{name}"': table for name, table in tomllib.loads(text).items()}
    return rcdraw.design(rcdraw.load(SAMPLES / f"{sample}.toml", own | overrides))


def placed(design, member):
    frame = design.project.frame
    host, index = frame.spans.get(member) or frame.lifts[member]
    return survey_host(host, design.cage.by_host[host.name]), host, index


def cut(bars, x, chosen=lambda points: True):
    """Counts by diameter."""
    section = bars.cut(np.array([float(x)]))
    return dict(Counter(bars.diameters[(section.areas[0] > 0) & chosen(section.points[0])].astype(int).tolist()))


def face(design, beam, top):
    """At the left end, the middle and the right end."""
    bars, line, index = placed(design, beam)
    span = line.spans[index]
    middle, (start, end) = (span.beam.top + span.beam.bottom) / 2, span.faces
    return [
        cut(bars, x, lambda points: (points[:, 1] > middle) == top) for x in (start + 5, (start + end) / 2, end - 5)
    ]


def at_head(design, upright):
    bars, stack, index = placed(design, upright)
    return cut(bars, stack.lifts[index].soffit - 5)


def links(design, beam):
    bars, line, index = placed(design, beam)
    return bars.links.between(*line.spans[index].faces), line.spans[index].faces


def cage_of(design):
    """Each group of bars with its mark, in order."""
    return [
        (
            b.host,
            b.role,
            design.cage.marks[b.shape],
            b.shape,
            (b.axes.round(6) + 0).tolist(),
            b.origins.round(3).tolist(),
        )
        for b in design.cage.bars
    ]
