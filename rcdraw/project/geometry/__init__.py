"""From the grid, the storeys and the entries of a project to its members. `structure` runs the steps."""
