"""The construction drawings."""
