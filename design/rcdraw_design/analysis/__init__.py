"""Linear analysis of a frame with rigid floors, under gravity and the earthquake.

`run.analyse` is not imported here: it brings in SciPy, which a project with given forces can do without.
"""

from rcdraw_design.analysis.results import Analysis

__all__ = ["Analysis"]
