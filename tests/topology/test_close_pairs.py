from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest

from rcdraw_design.topology.plan import close_pairs


@pytest.mark.parametrize("gap", [-1, 0, 2])
@pytest.mark.parametrize("reach", [(40, 10, 10), (10, 40, 10), (10, 10, 40)])
def test_the_sweep_finds_what_trying_every_pair_finds(gap, reach):
    rng = np.random.default_rng(0)
    low = rng.integers(reach, size=(60, 3))
    high = low + rng.integers(1, 9, size=(60, 3))
    members = [SimpleNamespace(bottom=a[2], top=b[2]) for a, b in zip(low, high, strict=True)]
    outlines = [(a[:2], b[:2]) for a, b in zip(low, high, strict=True)]
    near = [(i, j) for i, j in combinations(range(60), 2) if max(*(low[i] - high[j]), *(low[j] - high[i])) < gap]
    assert near and close_pairs(members, outlines, gap) == near
