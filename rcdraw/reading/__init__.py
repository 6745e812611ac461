"""What every reader shares: files, cells, numbers, units and names as people write them, and the limits. Internal."""
