"""The order list and the cutting plan as tables. Their names and columns are keys of the wording `schedule`."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rcdraw.cutting.plan import Order, Pattern, cutting_plan
from rcdraw.model import Design
from rcdraw.writers.tables import Cell
from rcdraw_symbols import words

ORDER = ("diameter_mm", "stock_mm", "stock_bars", "least_bars", "ordered_kg", "offcuts_kg", "offcuts_percent")
CUTTING = ("diameter_mm", "stock_mm", "stock_bars", "cuts", "offcut_mm")


class Table(NamedTuple):
    name: str
    columns: Sequence[str]
    rows: Sequence[Mapping[str, Cell]]
    total: Mapping[str, Cell]


def cutting_tables(design: Design) -> list[Table]:
    """For the workbook."""
    orders, say = cutting_plan(design), words("schedule", design.project.presentation.language)
    rows: list[dict[str, Cell]] = []
    for order in orders:
        for pattern in order.patterns:
            cuts = " + ".join(cut_texts(pattern, say))
            cells: list[Cell] = [order.diameter, order.stock, pattern.bars, cuts, pattern.offcut]
            rows.append(dict(zip(CUTTING, cells, strict=True)))
    total = {"stock_bars": sum(order.bars for order in orders)}
    return [order_table(orders), Table("cutting", CUTTING, rows, total)]


def order_table(orders: Sequence[Order]) -> Table:
    rows = [{"diameter_mm": order.diameter, "stock_mm": order.stock, **_amounts([order])} for order in orders]
    return Table("order", ORDER, rows, _amounts(orders))


def cut_texts(pattern: Pattern, say: Mapping[str, str]) -> list[str]:
    return [say["cut"].format(**cut._asdict()) for cut in pattern.cuts]


def _amounts(orders: Sequence[Order]) -> dict[str, Cell]:
    mass, waste = sum(order.mass for order in orders), sum(order.waste for order in orders)
    counts = sum(order.bars for order in orders), sum(order.bound for order in orders)
    figures = round(float(mass), 1), round(float(waste), 1), round(100 * waste / mass, 1) if mass else 0.0
    return dict(zip(ORDER[2:], (*counts, *figures), strict=True))
