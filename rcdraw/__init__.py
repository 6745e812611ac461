"""rcdraw."""
