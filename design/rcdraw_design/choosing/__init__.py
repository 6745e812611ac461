"""What the choosers of all members share, and the order in which they work."""
