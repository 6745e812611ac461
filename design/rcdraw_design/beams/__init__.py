"""Beam lines: their demands, the choice of their bars, and the checks of the bars placed."""
