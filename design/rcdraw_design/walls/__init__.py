"""Rectangular walls: what they must carry, the choice of their bars, and the checks of the bars as placed."""
