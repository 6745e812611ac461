"""Published lecture examples of shear and torsion, for C25/30 and B450C.

Expected values are recalculated from the published inputs, which round fcd and the areas of the bars. Where the
published figure is a misprint, a comment gives it.
"""

import numpy as np
import pytest

import rcdraw
from rcdraw_design.codes import edition
from rcdraw_design.codes.allowable import Allowable
from rcdraw_design.model.basis import Basis
from rcdraw_design.model.structure import Profile

CODE, STRESSES = edition(Basis(code="ntc2008")), Allowable(Basis())
BEAM = {"size_cm": "30x50", "edge_mm": 50, "code": "ntc2008"}
CAGE = BEAM | {"top": "3d14", "bottom": "3d14", "sides": "1d14"}
SLAB = {"size_cm": "20x24", "edge_mm": 20, "bottom": "4d10", "v_kn": 20}
TUBE = CODE.torsion.tube(Profile(300, 500), 50)
ANGLES = np.array([1.0, 1.5, 2.0, 2.5])


def near(value):
    return pytest.approx(value, rel=0.005)


def near_for_rounded_leg(value):
    """A leg of 8 mm has 50.27 mm², 0.53 % more than the 50 of the examples."""
    return pytest.approx(value, rel=0.006)


def working(result, *symbols):
    values = {step.symbol: step.value for step in result.working}
    return [values[symbol] for symbol in symbols]


def scaled(result, key):
    return next(pair.scaled for pair in result.comparison if pair.key == key)


def test_slab_without_stirrups():
    result = rcdraw.section(**SLAB, code="ntc2008")
    k, ratio, least = working(result, "k", "ρl", "vmin")
    assert (result.vrd_kN, k, ratio, least * 200 * 220 / 1e3) == near((26.9512, 1.95346, 0.00713636, 21.0232))


def test_slab_allowable():
    result = rcdraw.section(**SLAB, code="dm1996-ta")
    assert (*working(result, "τc0"), result.vrd_kN, scaled(result, "vrd_kN")) == near((0.6, 23.76, 33.264))


def test_beam_d8_150():
    assert CODE.shear.strut_resistance(300, 450, ANGLES[::3]).value / 1e3 == near([430.11, 296.628])
    assert CODE.shear.steel_resistance(450, 100, 150, ANGLES[::3]).value / 1e3 == near([105.651, 264.128])
    result = rcdraw.section(**CAGE, stirrups="d8/15")
    assert (result.cot_theta, result.vrd_kN) == near_for_rounded_leg((2.5, 264.128))


def test_beam_d8_150_allowable():
    result = rcdraw.section(**CAGE | {"code": "dm1996-ta"}, stirrups="d8/15")
    assert working(result, "τc1", "Vc1", "Vs") == near([1.82857, 222.171, 69.1942])
    assert scaled(result, "vrd_kN") == near(96.8719)


def test_beam_d8_100():
    assert CODE.shear.strut_resistance(300, 450, ANGLES).value / 1e3 == near([430.11, 397.025, 344.088, 296.628])
    assert CODE.shear.steel_resistance(450, 100, 100, ANGLES).value / 1e3 == near([158.476, 237.715, 316.953, 396.191])
    result = rcdraw.section(**CAGE, stirrups="d8/10")
    assert (result.cot_theta, result.vrd_kN) == near((2.1043, 333.481))


def test_design_150kN():
    assert CODE.shear.flattest_angle(150e3, 300, 450, np.inf) == near(5.55477)  # Published: 5.69, for d = 460.
    design = BEAM | {"find": "steel", "v_kn": 150, "cot_theta": 2}
    shifted, with_bars = rcdraw.section(**design), rcdraw.section(**design, truss_tension="bars")
    assert (shifted.stirrups_mm2_per_m, shifted.shift_mm, with_bars.sides_mm2) == near((473.256, 405, 383.338))


def test_design_400kN():
    # Published: 1.555, 1623 and 795, for d = 460. The suggested Ø8/6 is not enough.
    result = rcdraw.section(**BEAM, find="steel", v_kn=400, cot_theta="largest", truss_tension="bars")
    assert (result.cot_theta, result.stirrups_mm2_per_m, result.sides_mm2) == near((1.47052, 1716.43, 751.606))
    assert result.passed
    assert not rcdraw.section(**CAGE, v_kn=400, stirrups="d8/6").passed


def test_design_400kN_published_angle():
    result = rcdraw.section(**BEAM, find="steel", v_kn=400, cot_theta=1.555, truss_tension="bars")
    assert (result.stirrups_mm2_per_m, result.sides_mm2, *working(result, "VRcd")) == near((1623.17, 794.787, 391.349))
    assert "VRcd" in result.failure


def test_minimum_steel():
    result = rcdraw.section(**BEAM, find="steel", my_knm=1, v_kn=1)
    assert working(result, "As,min", "(Asw/s)min", "smax") == near([200.067, 450, 333.333])
    assert (result.bottom_mm2, result.stirrups_mm2_per_m) == near((200.067, 450))


def test_torsion_check():
    rules = CODE.torsion
    assert rules.wall(Profile(300, 500), 1).value == near(93.75)
    assert [calc.value for calc in TUBE] == near([100, 80_000, 1200])
    assert rules.strut_resistance(TUBE, ANGLES).value / 1e6 == near([56.64, 52.2831, 45.312, 39.0621])
    assert rules.link_resistance(TUBE, 333, 1000, ANGLES).value / 1e6 == near([20.8485, 31.2727, 41.6969, 52.1212])
    assert rules.bar_resistance(TUBE, 1230, ANGLES).value / 1e6 == near([64.1732, 42.7821, 32.0866, 25.6693])
    result = rcdraw.section(**CAGE, stirrups="d8/15", t_knm=0)
    assert (result.cot_theta, *working(result, "TRcd"), result.trd_kNm) == near((1.75445, 48.7346, 36.5775))


def test_torsion_allowable():
    result = rcdraw.section(**CAGE | {"code": "dm1996-ta"}, stirrups="d8/15", t_knm=10)
    assert working(result, "Tc1", "Tl") == near([29.28, 41.82])
    assert (result.trd_kNm, scaled(result, "trd_kNm")) == pytest.approx((13.5864, 19.021), rel=0.01)
    assert STRESSES.torsion.link_resistance(TUBE, 333, 1000, 1.0).value / 1e6 == near(13.5864)


def test_torsion_sizing():
    design = BEAM | {"t_knm": 26, "cot_theta": 2}
    trials = [rcdraw.section(**design | {"size_cm": size}, find="steel") for size in ("30x40", "30x50")]
    assert [working(trial, "Ak,min", "Ak") for trial in trials] == [near([45_904, 60_000]), near([45_904, 80_000])]
    assert working(rcdraw.section(**design, find="depth"), "hmin", "h") == near([100 + 45_904 / 200, 350])


def test_torsion_design():
    assert CODE.torsion.flattest_angle(26e6 / CODE.torsion.strut_resistance(TUBE, 1.0).value, np.inf) == near(4.11384)
    result = rcdraw.section(**BEAM, find="steel", t_knm=26, cot_theta=2)
    (leg,) = working(result, "Ast/s")
    assert (leg, result.perimeter_mm2, 50_000 / leg) == near((207.641, 996.678, 240.8))
    # Published: a pitch of 250 mm, which is 4 % short.
    assert "TRsd" in rcdraw.section(**CAGE, stirrups="d8/25", t_knm=26, cot_theta=2).failure


def test_torsion_design_d8_200():
    result = rcdraw.section(**BEAM, find="steel", t_knm=26, stirrups="d8/20")
    found = (result.cot_theta, *working(result, "Ast/s"), result.perimeter_mm2)
    assert found == near_for_rounded_leg((1.66113, 250, 827.805))


def test_shear_with_torsion():
    result = rcdraw.section(**BEAM, find="steel", v_kn=150, t_knm=26, cot_theta=2, truss_tension="bars")
    found = (*working(result, "η"), result.stirrups_mm2_per_m / 2, result.sides_mm2 + result.perimeter_mm2)
    assert found == near((1.00973, 444.269, 1380.02))
    assert [check.rule for check in result.checks if not check.passed] == ["combined.strut"]
