"""Each sample is designed once for all the tests."""

from functools import cache
from pathlib import Path

import rcdraw

SAMPLES = Path(__file__).parents[1] / "samples"


@cache
def sample_design(name):
    return rcdraw.design(SAMPLES / f"{name}.toml")
