"""Seismic design and detailing of reinforced concrete to the Italian codes.

The names in `__all__` are the public API. Every other name and module is internal and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rcdraw.api import check, compare, design, load, write
    from rcdraw.calculator import section
    from rcdraw_design.errors import InputError

__all__ = ["InputError", "check", "compare", "design", "load", "section", "write"]

_HOMES = {"InputError": "rcdraw_design.errors", "section": "rcdraw.calculator"}


def __getattr__(name: str) -> Any:
    """Import on first use, so that the command line starts at once."""
    if name not in __all__:
        raise AttributeError(f"module 'rcdraw' has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, "rcdraw.api")), name)


def __dir__() -> list[str]:
    return __all__
