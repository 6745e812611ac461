"""The cage of a wall. Coordinates are those of its stack: x the level, y across the wall and z along it."""

from rcdraw.detailing.walls.links import WallLinks
from rcdraw.detailing.walls.upright import WallBars

__all__ = ["WallBars", "WallLinks"]
