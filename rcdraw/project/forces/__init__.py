"""Forces from another program: read, matched with the project and held against statics. `gather` runs the steps."""
