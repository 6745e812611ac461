"""Linear analysis of a frame with rigid floors, under gravity and the earthquake."""

from rcdraw_design.analysis.loading import Loading
from rcdraw_design.analysis.results import Analysis
from rcdraw_design.analysis.run import analyse

__all__ = ["Analysis", "Loading", "analyse"]
