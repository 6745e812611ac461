"""From the floors to the beams, and from the beams to the ground."""

import random
from dataclasses import replace

import numpy as np
import pytest

from analysis.models import TEXTBOOK, box, case, floor, kept, project, solved, storeys
from buildings import building
from rcdraw.project import load
from rcdraw.project.forces.statics import check_building
from rcdraw_design.checking.checks import Omission
from rcdraw_design.model.forces import MY, MZ, VY, VZ, N, T

FIXED_ENDS = replace(TEXTBOOK, columns=1e6, torsion=1e-9, axial=1e7)
BALCONY = "grid.y_m.Z = -1.5\n"


def carried(solution, name, beam):
    shears = case(solution, name, beam)[:, VZ]
    return shears[0] - shears[-1]


def reactions(subject, solution, name):
    """The whole load and the point at which it acts, from the forces in the feet."""
    total, moment = 0.0, np.zeros(2)
    for upright in (stack.members[0] for stack in subject.frame.stacks if not stack.carrier):
        foot = case(solution, name, upright.name)[0]
        total += foot[N]
        moment += foot[N] * np.divide(upright.centre, 1e3) + foot[[MZ, MY]] @ upright.plan_axes
    return total, *moment / total


@pytest.mark.parametrize(
    ("span", "long", "short"), [('"y"', 120, 0), ('"x"', 0, 120), (90, 120, 0), ('"two-way"', 80, 40)]
)
def test_what_each_beam_of_a_panel_carries(span, long, short):
    solution = solved(kept(box() + floor(10, span=span)))
    loads = [carried(solution, "G2", f"P1-{beam}") for beam in ("A1-A2", "B1-B2", "A1-B1", "A2-B2")]
    assert loads == pytest.approx([long, long, short, short], abs=1e-4)


def test_a_two_way_panel_gives_triangles_and_trapezoids_with_their_forces_at_the_faces():
    solution, peak = solved(kept(box() + floor(10, span='"two-way"')), stiffness=FIXED_ENDS), 20
    end = -5 * peak * 4**2 / 96
    assert case(solution, "G2", "P1-A1-B1", 0)[MY] == pytest.approx(end, rel=1e-4)
    assert case(solution, "G2", "P1-A1-B1", 2)[MY] == pytest.approx(peak * 4**2 / 32, rel=1e-4)
    face = [20 - peak * 0.2**2 / 4, end + 20 * 0.2 - peak * 0.2**3 / 12]
    assert case(solution, "G2", "P1-A1-B1", 0.2)[[VZ, MY]] == pytest.approx(face, rel=1e-4)
    trapezoid = -peak * 6**2 / 12 * (1 - 2 / 3**2 + 1 / 3**3)
    assert case(solution, "G2", "P1-A1-A2", 0)[MY] == pytest.approx(trapezoid, rel=1e-4)


def test_a_point_load_makes_the_shear_jump():
    text = "points.P = { x_m = 2.0, y_m = 0.0 }\n" + box() + floor(0) + '[[point_loads]]\nat = "P"\nG2_kN = 54'
    forces = case(solved(kept(text), stiffness=FIXED_ENDS), "G2", "P1-A1-A2")
    assert forces[:, [VZ, MY]] == pytest.approx(np.array([[40, -48], [40, 32], [-14, 32], [-14, -24]]), rel=1e-4)


def test_own_weight_and_infill():
    subject = kept(box() + floor(0) + '[[line_loads]]\nalong = "perimeter"\nG2_kN_m = 6')
    solution = solved(subject)
    assert reactions(subject, solution, "G1") == pytest.approx((25 * (20 * 0.15 + 12 * 0.16), 3, 2))
    assert reactions(subject, solution, "G2") == pytest.approx((120, 3, 2))


def test_a_later_floor_replaces_an_earlier_one():
    subject = kept(box(xs=(0, 6, 10)) + floor(10) + floor(0, more='at = "A2:B3"'))
    assert reactions(subject, solved(subject), "G2") == pytest.approx((240, 3, 2))


def test_a_bay_without_its_edge_beam_is_listed_until_it_is_loaded():
    text = box(xs=(0, 6, 10)) + '[[beams]]\nalong = "3"\nomit = true\n' + floor(10)
    assert Omission("open_bays", ("P1-A2-A3", "P1-B2-B3")) in project(text).analysis.omissions
    subject = project(text + floor(10, more='at = "A2:B3"\nbalcony = true'))
    assert "open_bays" not in {omission.topic for omission in subject.analysis.omissions}
    assert reactions(subject, solved(subject), "G2") == pytest.approx((400, 5, 2))


def balcony(span, q=0.0):
    return BALCONY + box() + floor(0, span=span, g1=3) + floor(8, q, more='at = "Z1:A2"\nbalcony = true')


def test_a_balcony_that_continues_the_joists_lifts_the_beam_behind_but_not_with_its_variable_load():
    solution, uplift = solved(kept(balcony('"y"', 8))), 72 * 0.75 / 4
    for name, behind in (("G2", -uplift), ("Q(A)", 0)):
        loads = [carried(solution, name, beam) for beam in ("P1-A1-A2", "P1-B1-B2")]
        assert loads == pytest.approx([72 + uplift, behind], abs=1e-4)


def test_a_balcony_across_the_joists_twists_its_beam():
    subject = kept(balcony('"x"'))
    solution = solved(subject)
    assert np.abs(case(solution, "G2", "P1-A1-A2")[:, T]) == pytest.approx(36 * 0.75, rel=1e-4)
    assert reactions(subject, solution, "G2") == pytest.approx((72, 3, -0.75))


def random_floor(rng):
    """A skew quadrilateral beside a rectangle, and a balcony. Returns their areas and centres too."""
    a, b, reach = rng.uniform(3, 7), rng.uniform(3, 7), rng.uniform(1, 2)
    c, d = (a + rng.uniform(3, 6), rng.uniform(0, 1)), (a + rng.uniform(3, 6), b + rng.uniform(-0.5, 1.5))
    points = {"A": (0, 0), "B": (a, 0), "C": c, "D": d, "E": (a, b), "F": (0, b), "Z": (a, -reach)}
    text = "".join(f"points.{name} = {{ x_m = {x}, y_m = {y} }}\n" for name, (x, y) in points.items()) + storeys(1)
    text += 'columns = [{ at = ["A", "B", "C", "D", "E", "F"], section_cm = "50x50" }]\n'
    text += 'beams = [{ along = ["A-B-C-D-E-F-A", "B-E"], section_cm = "30x50" }]\n'
    triangles = np.array([[points[name] for name in names] for names in ("ABE", "AEF", "BCD", "BDE")])
    areas = [*np.abs(np.linalg.det(triangles[:, 1:] - triangles[:, :1])) / 2, a * reach]
    return text, np.array(areas), np.array([*triangles.mean(axis=1), (a / 2, -reach / 2)])


@pytest.mark.parametrize("seed", range(16))
def test_the_ground_carries_every_floor_load_where_it_lies(seed):
    rng = random.Random(seed)
    text, areas, centres = random_floor(rng)
    span = ['"x"', '"y"', rng.uniform(0, 180), '"two-way"'][seed % 4]
    subject = project(text + floor(5, span=span, g1=3) + floor(5, more='at = "A:Z"\nbalcony = true'))
    solution = solved(subject, unit_weight=0.0)
    total, *centre = reactions(subject, solution, "G2")
    assert total == pytest.approx(5 * areas.sum(), rel=1e-4)
    # Yield lines leave out the twisting of the slab, which a skew panel needs for its balance.
    assert centre == pytest.approx(areas @ centres / areas.sum(), abs=0.1 if seed % 4 == 3 else 2e-3)
    weights = areas * [8, 8, 8, 8, 5]
    assert solution.quake.dynamics.centres[0] / 1e3 == pytest.approx(weights @ centres / weights.sum(), abs=2e-3)


@pytest.mark.parametrize("span", ['"x"', '"two-way"'])
def test_a_panel_with_a_re_entrant_corner(span):
    text = f"""
grid = {{ x_m = {{ 1 = 0, 2 = 3, 3 = 7 }}, y_m = {{ A = 0, B = 3, C = 6 }} }}
{storeys(1)}
columns = [{{ at = ["A1", "A3", "B3", "B2", "C2", "C1"], section_cm = "40x40" }}]
beams = [{{ along = "A1-A3-B3-B2-C2-C1-A1", section_cm = "30x50" }}]
"""
    subject = kept(text + floor(10, span=span))
    expected = 300, (21 * 3.5 + 9 * 1.5) / 30, (21 * 1.5 + 9 * 4.5) / 30
    assert reactions(subject, solved(subject), "G2") == pytest.approx(expected, rel=1e-4)


def test_patterns_give_the_envelope_of_a_continuous_beam():
    """Three equal spans: the coefficients of any handbook."""
    text = f"""
grid.x_m = {{ 1 = 0, 2 = 5, 3 = 10, 4 = 15 }}
{storeys(1)}
bearings = [{{ at = "A1:A4", width_cm = 30 }}]
beams = [{{ along = "A", section_cm = "30x20" }}]
line_loads = [{{ along = "A", G1_kN_m = 8.5, Q_kN_m = 20, category = "B" }}]
"""
    forces = project(text, site="").forces
    rows = forces.rows("characteristic")
    outer, inner = (
        forces.members[f"P1-{n}"].at(np.array([2500, 5000]))[rows, :, MY] / 25e6 for n in ("A1-A2", "A2-A3")
    )
    assert outer[:, 0].max() == pytest.approx(0.075 * 10 + 0.1 * 20, rel=0.005)
    assert outer[:, 1].min() == pytest.approx(-0.1 * 10 - 7 / 60 * 20, rel=0.005)
    assert (inner[:, 0].min(), inner[:, 0].max()) == pytest.approx((0.25 - 0.05 * 20, 0.25 + 0.075 * 20), rel=0.005)


def test_a_building_of_mixed_use_has_few_combinations_and_every_use_is_patterned():
    uses = ["F", "D", "B", "A", "H", "snow"]
    floors = "".join(floor(5, 4, category=use, more=f'storeys = "P{n}"') for n, use in enumerate(uses, 1))
    subject = project(box(6, xs=(0, 5, 10, 15)) + floors)
    forces, solution = subject.forces, solved(subject)
    assert len(forces.combinations) < 250
    for storey, use in enumerate(uses[:4], 1):
        name = f"P{storey}-A2-A3"
        sagging = forces.members[name].at(np.array([2500.0]))[forces.rows("characteristic"), 0, MY].max() / 1e6
        permanent, whole = (sum(case(solution, c, name, 2.5)[MY] for c in cs) for cs in (["G1", "G2"], [f"Q({use})"]))
        assert sagging > permanent + 1.05 * whole


@pytest.mark.parametrize("seed", range(8))
def test_an_ordinary_building_is_in_balance(seed, tmp_path):
    (tmp_path / "p.toml").write_text(building(seed), encoding="utf-8")
    subject = load(tmp_path / "p.toml")
    solution, analysis = solved(subject), subject.analysis
    assert all(check.passed for check in analysis.checks)
    assert len(subject.forces.combinations) <= 110
    check_building(subject.frame, subject.forces)
    for name in ("G1", "G2"):
        assert reactions(subject, solution, name)[0] == pytest.approx(analysis.totals[name] / 1e3)
    lowest = [stack.members[0] for stack in subject.frame.stacks]
    for axis, name in enumerate(("Ex", "Ey")):
        shear = -sum(case(solution, name, u.name)[0, [VY, VZ]] @ u.plan_axes[:, axis] for u in lowest)
        # Peaks that do not come together add up to more than the peak of their sum.
        assert (
            0.999 < shear * 1e3 / analysis.response.storeys[0].shear[axis] / analysis.response.amplification[axis] < 1.2
        )
