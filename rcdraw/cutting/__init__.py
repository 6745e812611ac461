"""Cutting the bars from stock lengths with the least waste."""
