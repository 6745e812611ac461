"""The forces of frames and piers, turned to our signs. Our z is the local 2, and our y the opposite of the local 3."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from rcdraw.imports.csi.files import Tables
from rcdraw.imports.model import Loading, Model
from rcdraw.imports.results import enveloped, result_rows
from rcdraw.imports.tables import Table
from rcdraw.reading.names import key, listing
from rcdraw.reading.units import Quantity
from rcdraw_design.errors import InputError
from rcdraw_design.model.structure import Array

_COMPONENTS: tuple[tuple[str, Quantity, int], ...] = (
    ("P", "force", -1),
    ("V3", "force", 1),
    ("V2", "force", -1),
    ("T", "moment", 1),
    ("M3", "moment", 1),
    ("M2", "moment", -1),
)
"""The source of our N, Vy, Vz, T, My and Mz, with its sign."""
_SUFFIX = re.compile(r"(.*) (max|min)", re.IGNORECASE)
_MODAL = re.compile(r"mode|linmodal|linmod(eigen|ritz)|.*buckling")


class Forces:
    def __init__(self, tables: Tables, model: Model) -> None:
        self._model = model
        self._hints = _hints(tables)
        self._cases = tables.lookup(
            ("Load Case Definitions", "Load Case Definitions - Summary"), ("Case", "Name"), ("Type",)
        )
        self._modal: dict[str, None] = {}

    def read(self, table: Table, owners: Sequence[str], x: Array) -> dict[str, dict[str, Array]]:
        """By owner and loading. `owners` and `x` have a value for each row."""
        values = np.column_stack([sign * table.numbers(quantity, name) for name, quantity, sign in _COMPONENTS])
        groups: dict[tuple[str, str], dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        known: dict[tuple[str, ...], tuple[str, str]] = {}
        labels = zip(
            table.texts("OutputCase", "Load Case/Combo"),
            *(
                table.texts(*names, required=False)
                for names in (["CaseType"], ["StepType"], ["StepNum", "Step Number"])
            ),
            strict=True,
        )
        for row, (owner, label) in enumerate(zip(owners, labels, strict=True)):
            if not owner or not label[0]:
                raise InputError(f"{table.place(row)}: the member or the case is blank. Export the table again.")
            name, bound = known[label] if label in known else known.setdefault(label, self._loading(*label))
            if name:
                groups[owner, name][bound].append(row)
        found: dict[str, dict[str, Array]] = defaultdict(dict)
        for (owner, name), bounds in groups.items():
            found[owner][name] = self._rows(table, name, bounds, x, values)
        return found

    def _loading(self, name: str, kind: str, step: str, number: str) -> tuple[str, str]:
        """Its name, which is empty for a mode, and which bound of an envelope the row is."""
        if not step and not kind and (match := _SUFFIX.fullmatch(name)):
            name, step = match[1], match[2]
        kind = kind or self._cases.get(name, "")
        if any(_MODAL.fullmatch(key(text)) for text in (step, kind)) or (
            not kind and re.fullmatch(r"(?i)modal ?\d*", name)
        ):
            self._modal[name] = None
            return "", ""
        bound = key(step) if key(step) in ("max", "min") else ""
        hint = f"{kind} {self._hints.get(name, '')}".strip()
        if number and not bound:
            name = f"{name} step {number}"
        self._model.loadings.setdefault(name, Loading(name, key(kind) in ("combination", ""), hint=hint))
        return name, bound

    def _rows(self, table: Table, name: str, bounds: dict[str, list[int]], x: Array, values: Array) -> Array:
        loading = self._model.loadings[name]
        rows = [row for own in bounds.values() for row in own]
        if set(bounds) == {""}:
            return result_rows(x[rows], values[rows])
        positive = (values[rows] * [sign for *_, sign in _COMPONENTS] >= 0).all()
        if set(bounds) == {"max"} and positive and loading.form != "envelope":
            self._model.loadings[name] = Loading(name, False, "unsigned", loading.hint)
            return result_rows(x[rows], values[rows], -values[rows])
        if not {"max", "min"} <= set(bounds) or loading.form == "unsigned":
            raise InputError(f"{table.place(rows[0])}: {name} has only one of its Max and Min rows. Export both.")
        self._model.loadings[name] = Loading(name, loading.combination, "envelope", loading.hint)
        high, low = (np.array(bounds[bound])[np.argsort(x[bounds[bound]], kind="stable")] for bound in ("max", "min"))
        if len(high) == len(low) and np.allclose(x[high], x[low]):
            return result_rows(x[high], values[high], values[low])
        if not np.array_equal(np.unique(x[high]), np.unique(x[low])):
            raise InputError(f"{table.place(rows[0])}: the Max and Min of {name} have other stations. Export all rows.")
        return enveloped(x[rows], values[rows])

    def close(self) -> None:
        if self._modal:
            self._model.note(f"The modal rows of {listing(self._modal)} are no design forces, and are left out.")


def _hints(tables: Tables) -> dict[str, str]:
    """What is known of each load case, and of the cases in each combination."""
    patterns = ("Load Pattern Definitions",), ("LoadPat", "Name"), ("DesignType", "Type")
    cases = ("Load Case Definitions", "Load Case Definitions - Summary"), ("Case", "Name"), ("DesignType", "Type")
    hints = tables.lookup(*patterns)
    for name, kind in tables.lookup(*cases).items():
        hints[name] = f"{hints.get(name, '')} {kind}"
    for table in tables.all("Combination Definitions", "Load Combination Definitions"):
        parts = table.texts("CaseName", "Load Name", required=False)
        for name, part in zip(table.texts("ComboName", "Name"), parts, strict=True):
            hints[name] = f"{hints.get(name, '')} {hints.get(part, '')}"
    return hints
