"""Beam-column joints: what the beams ask of them, and their checks."""
