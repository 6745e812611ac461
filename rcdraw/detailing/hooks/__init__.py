"""Hooks that anchor bars in a joint and miss everything else there."""
