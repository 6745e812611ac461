"""Choices of a project that change its outputs, and nothing in its design."""
