"""The keys of a project file of format 1.

The file has four parts that are valid or not on their own, so that a fault in one does not hide those of the others.
"""

from rcdraw.project.schema.actions import Actions
from rcdraw.project.schema.bars import OwnBars
from rcdraw.project.schema.geometry import Geometry
from rcdraw.project.schema.settings import Settings


class ProjectFile(OwnBars, Actions, Geometry, Settings):
    """The whole file."""
