"""What passes from the process that reads a model to the one that imports it."""

from dataclasses import dataclass

from rcdraw_design.model.structure import Array, Point


@dataclass(frozen=True)
class Item:
    id: str
    name: str
    kind: str
    role: str
    """beam, column, wall, member or slab; empty for any other class."""
    material: str = ""
    concrete: bool = False
    presumed: bool = False
    """It is taken for concrete since nothing says otherwise."""
    strength: float | None = None
    cover: float | None = None
    bearing: bool | None = None
    """What a wall says of being load-bearing."""
    pierced: bool = False

    @property
    def needs_mesh(self) -> bool:
        return self.concrete or self.role in ("column", "slab") or bool(self.bearing)


@dataclass(frozen=True)
class Contents:
    schema: str
    items: list[Item]
    storeys: list[tuple[str, float]]
    grid: list[tuple[str, Point, Point]]
    broken: int
    """References to entities that the file does not define."""


@dataclass(frozen=True, eq=False)
class Mesh:
    triangles: Array
    """Indexed by triangle, corner and axis of the world, in mm."""


Record = Contents | int | Mesh | str
