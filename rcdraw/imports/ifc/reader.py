"""From an IFC file to a model, turned so that most of it follows the axes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from rcdraw.imports.ifc.isolation import read_isolated
from rcdraw.imports.ifc.records import Item, Mesh
from rcdraw.imports.ifc.shapes import fit
from rcdraw.imports.model import FOUNDATION, OTHER, SLAB, Element, Model, Panel, Post, Prop, UnfitError, leave_out
from rcdraw.imports.pieces import plan
from rcdraw.reading.names import listing
from rcdraw_design.model.structure import Array, Point

NEAR_ORIGIN = 500_000.0
THICKEST_SLAB = 600.0
WIDEST_PROP = 1500.0
"""An outline that is wider both ways is that of a bent wall, and says nothing of where the wall is."""
Slab = tuple[shapely.Geometry, float, float]
"""Its plan, its underside and its top."""


def read_ifc(path: Path, vouched: Sequence[str]) -> Model:
    contents, meshes = read_isolated(path, vouched)
    model = Model(contents.schema, storeys=contents.storeys, grid=contents.grid)
    slabs: list[Slab] = []
    walls: set[Element] = set()
    items = contents.items
    cast = [
        mesh for i, mesh in meshes.items() if isinstance(mesh, Mesh) and items[i].concrete and items[i].role == "wall"
    ]
    plans = shapely.STRtree([_hull(mesh.triangles) for mesh in cast])
    for index, item in enumerate(contents.items):
        element, mesh = model.add(item.id, item.name, item.kind, _reason(item)), meshes.get(index, "")
        element.strength = item.strength
        if not isinstance(mesh, Mesh):
            leave_out([element], mesh)
        elif item.role == "slab":
            _add_slab(model, slabs, item, mesh.triangles)
        else:
            _add_member(model, element, item, mesh.triangles, plans)
            walls.update([element] * (item.role == "wall"))
    if contents.broken:
        model.note(f"The file names entities that it does not define ({contents.broken}). Members may be missing.")
    if presumed := sum(item.presumed for item in contents.items):
        model.note(f"Elements without a material are taken for concrete: {presumed}.")
    if len(covers := {item.cover for item in contents.items if item.concrete and item.role != "slab"}) == 1:
        model.cover = covers.pop()
    _deepen(model, slabs)
    _align(model)
    model.panels = [_panel(post) for post in model.posts if post.elements[0] in walls]
    model.posts = [post for post in model.posts if post.elements[0] not in walls]
    return model


def _reason(item: Item) -> str:
    if not item.role:
        return FOUNDATION if item.kind in ("IfcFooting", "IfcPile") else OTHER
    if item.role == "slab":
        return SLAB
    if not item.concrete:
        return f"its material is {item.material}" if item.material else "it has no material, and no sign of concrete"
    return "it has an opening" if item.role == "wall" and item.pierced else ""


def _add_member(model: Model, element: Element, item: Item, triangles: Array, walls: shapely.STRtree) -> None:
    try:
        if not element.reason:
            piece = fit(triangles, element, item.role, walls)
            if isinstance(piece, Post):
                model.posts.append(piece)
            else:
                model.girders.append(piece)
            return
    except UnfitError as error:
        element.reason = str(error)
    points, hull = triangles.reshape(-1, 3), _hull(triangles)
    if item.role in ("column", "wall") and 0 < 2 * hull.area < WIDEST_PROP * hull.length / 2:
        outline = [*map(plan, shapely.get_coordinates(hull)[:-1])]
        model.props.append(Prop(outline, float(points[:, 2].min()), float(points[:, 2].max()), item.concrete))


def _hull(triangles: Array) -> shapely.Geometry:
    return shapely.multipoints(triangles.reshape(-1, 3)[:, :2]).convex_hull


def _add_slab(model: Model, slabs: list[Slab], item: Item, triangles: Array) -> None:
    bottom, top = float(triangles[..., 2].min()), float(triangles[..., 2].max())
    if top - bottom <= THICKEST_SLAB:
        if any(abs(top - level) < THICKEST_SLAB for _, level in model.storeys):
            model.floors.append(top)
        if item.concrete:
            faces = triangles[(triangles[..., 2] < bottom + 1).all(axis=1), :, :2]
            slabs.append((shapely.geometrycollections(shapely.polygons(faces)), bottom, top))


def _deepen(model: Model, slabs: Sequence[Slab]) -> None:
    """Exporters give the concrete that a beam shares with its slab to the slab."""
    raised = []
    for index, girder in enumerate(model.girders):
        middle = shapely.Point(np.add(girder.start, girder.end) / 2)
        over = [top for shape, bottom, top in slabs if abs(bottom - girder.top) < 10 and shape.distance(middle) < 10]
        if over and not girder.profile.flange:
            profile = replace(girder.profile, h=float(round(girder.profile.h + max(over) - girder.top)))
            model.girders[index] = replace(girder, top=max(over), profile=profile)
            raised.append(girder.elements[0].name or girder.elements[0].id)
    if raised:
        model.note(f"Beams under a concrete slab are deepened to its top: {listing(dict.fromkeys(raised), 4)}.")


def _align(model: Model) -> None:
    """Turn the pieces to the axes, and bring them near the origin if they are turned or far from it."""
    posts, girders = model.posts, model.girders
    if not posts and not girders:
        return
    spans = np.array([np.subtract(girder.end, girder.start) for girder in girders]).reshape(-1, 2)
    angles = np.array([*np.arctan2(spans[:, 1], spans[:, 0]), *(post.angle for post in posts)])
    weights = np.array([*np.hypot(*spans.T), *(max(p.profile.b, p.profile.h) * (not p.profile.round) for p in posts)])
    angles = (angles + math.pi / 4) % (math.pi / 2) - math.pi / 4
    options = np.unique(np.append(angles.round(7), 0.0))
    options = options[np.argsort(np.abs(options), kind="stable")]
    votes = np.array([weights[np.abs(np.sin(2 * (angles - option))) < 2e-5].sum() for option in options])
    model.angle = math.radians(round(math.degrees(options[votes.argmax()]), 5))
    cos, sin = math.cos(model.angle), math.sin(model.angle)
    turn = np.array([[cos, -sin], [sin, cos]])
    points = np.array([post.centre for post in posts] or [girder.start for girder in girders])
    lowest = min([post.bottom for post in posts] or [girder.top for girder in girders])
    moved = model.angle or np.abs(points).max() > NEAR_ORIGIN
    origin = ((points @ turn).min(axis=0) @ turn.T).round(1) if moved else np.zeros(2)
    rise = 0.0 if -NEAR_ORIGIN < lowest < 8 * NEAR_ORIGIN else float(round(lowest))
    model.origin = (*plan(origin), rise)

    def local(point: Point) -> Point:
        return plan((np.array(point) - origin) @ turn)

    model.posts = [
        replace(p, centre=local(p.centre), angle=p.angle - model.angle, bottom=p.bottom - rise, top=p.top - rise)
        for p in posts
    ]
    model.girders = [replace(g, start=local(g.start), end=local(g.end), top=g.top - rise) for g in girders]
    model.props = [
        replace(p, outline=[*map(local, p.outline)], bottom=p.bottom - rise, top=p.top - rise) for p in model.props
    ]
    model.grid = [(name, local(start), local(end)) for name, start, end in model.grid]
    model.storeys = [(name, level - rise) for name, level in model.storeys]
    model.floors = [level - rise for level in model.floors]


def _panel(post: Post) -> Panel:
    """The longer side of a fitted wall is its `b`."""
    half = np.array([math.cos(post.angle), math.sin(post.angle)]) * post.profile.b / 2
    first, second = post.centre - half, post.centre + half
    corners = [(*first, post.bottom), (*second, post.bottom), (*second, post.top), (*first, post.top)]
    return Panel(post.elements[0], np.array(corners), post.profile.h)
