"""Check records, the formulas that make them, and the checker of a whole structure."""
