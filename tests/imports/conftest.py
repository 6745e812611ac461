import pytest

import rcdraw
from imports.outcome import STARTER
from rcdraw.imports.ifc import isolation


@pytest.fixture(autouse=True)
def kernel_in_this_process(request, monkeypatch):
    """A process for each model would take most of the time."""
    if "isolated" not in request.node.name:
        monkeypatch.setattr(isolation, "can_start", lambda: False)


@pytest.fixture(scope="session")
def starter():
    """Two storeys on a grid of 1, 2, 3 and A, B, with forces that balance."""
    return rcdraw.load(STARTER)
