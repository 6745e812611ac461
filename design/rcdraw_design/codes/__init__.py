"""The code editions. Each is a value that supplies factors, limits and formulas, with their clauses."""

from functools import lru_cache

from rcdraw_design.codes.allowable import Allowable
from rcdraw_design.codes.circ1997 import Circ1997
from rcdraw_design.codes.dm1996 import Dm1996
from rcdraw_design.codes.ntc2008 import Ntc2008
from rcdraw_design.codes.ntc2018 import Edition
from rcdraw_design.codes.opcm3431 import Opcm3431
from rcdraw_design.errors import InputError
from rcdraw_design.model.basis import Basis

__all__ = ["EDITIONS", "Edition", "edition"]

EDITIONS: dict[str, type[Edition]] = {
    "ntc2018": Edition,
    "ntc2008": Ntc2008,
    "opcm3431": Opcm3431,
    "circ1997": Circ1997,
    "dm1996": Dm1996,
    "dm1996-ta": Allowable,
}


@lru_cache(maxsize=64)
def edition(basis: Basis) -> Edition:
    if basis.code not in EDITIONS:
        raise InputError(f"{basis.code!r} is not a code edition. Write one of {', '.join(EDITIONS)}.")
    return EDITIONS[basis.code](basis)
