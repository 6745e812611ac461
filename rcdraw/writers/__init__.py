"""The files other than drawings. Each writer takes a design and a path, and only reads the cage."""
