"""Project files and their force tables. Internal."""

from rcdraw.project.reader import load

__all__ = ["load"]
