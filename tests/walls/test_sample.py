"""samples/wall.toml, from its load cases to its outputs."""

import numpy as np
import pytest

import rcdraw
from places import assert_audited, needs_auditor
from rcdraw.text.wording import cure_text
from rcdraw_design.model.materials import bar_area
from rcdraw_design.walls.envelopes import envelopes
from walls.projects import SAMPLE, failing, found, load, sample, steel_of


def variant(old, new):
    table = (SAMPLE.parent / "wall-forces.csv").as_posix()
    text = SAMPLE.read_text(encoding="utf-8").replace("wall-forces.csv", table).replace('"ntc2008"', '"ntc2018"')
    return rcdraw.design(load(text.replace(old, new)))


def test_it_passes_with_the_published_edge_steel():
    assert sample().passed
    bars = [lift.edge_steel(0) / bar_area(20) for lift in steel_of(sample()).lifts]
    assert bars[:4] == pytest.approx([26, 26, 22, 16], rel=0.1)
    assert bars == sorted(bars, reverse=True)
    assert bars[-1] <= 14


def test_its_web_is_raised_for_sliding():
    """The example goes from 29.4 cm², which shear asks for, to 49.8 cm²."""
    base = steel_of(sample()).lifts[0]
    assert base.web_ratio * 300 * base.web_length / 100 == pytest.approx(49.8, rel=0.1)
    assert 0.9 < found(sample(), "wall.sliding").ratio <= 1
    assert not any(bars.role == "inclined" for bars in sample().cage.bars)


def test_no_bar_is_lapped_in_the_critical_zone():
    zones = sample().zones["A1-A2"]
    assert zones.critical == ((0, 3600),)
    assert min(start for start, _ in zones.laps) >= 3600


def test_its_envelopes_lie_between_the_analysis_and_the_resistance():
    steel = steel_of(sample())
    found = envelopes(steel.demand, steel.placed)
    for envelope in (found.moment, found.shear):
        assert (np.diff(envelope.levels) >= 0).all()
        assert (envelope.analysis <= envelope.design + 1).all()
        assert (envelope.design <= envelope.resistance).all()
    assert (found.moment.design[0], found.shear.design[0], found.shift) == pytest.approx(
        (18_721e6, 3114.2e3, 4400), 1e-3
    )


def test_under_ntc2018_its_web_crushes_until_it_has_the_thickness_named():
    thin = variant("", "")
    assert failing(thin) == {"wall.shear.strut"}
    (crushing,) = thin.failures
    # 1870 kN without the gain from the axial force.
    assert crushing.capacity.value / crushing.capacity.inputs["αc"] == pytest.approx(1870e3, rel=1e-3)
    assert cure_text(crushing, "en") == "make the wall 500 mm thick or more"
    assert variant("thickness_cm = 30", "thickness_cm = 50").passed


@needs_auditor
def test_its_outputs_pass_an_independent_audit(tmp_path):
    rcdraw.write(sample(), tmp_path, only=["ifc", "schedule", "takeoff"])
    assert_audited(tmp_path, "--cover", "25", "--only", "mass,clash,cover")
