"""Each sample is designed once for all the tests."""

from functools import cache

import rcdraw
from places import SAMPLES


@cache
def sample_design(name):
    return rcdraw.design(SAMPLES / f"{name}.toml")
