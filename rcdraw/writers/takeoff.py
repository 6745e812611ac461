"""`takeoff.csv`, and the names that the quantities go by in every output."""

from pathlib import Path

from rcdraw.cage.takeoff import Entry, Quantities, takeoff
from rcdraw.model import Design
from rcdraw.writers.tables import Cell, write_csv

MEMBER = ("member", "kind", "storey", "host")
STEEL = ("main_kg", "links_kg", "steel_kg")
AMOUNTS = ("concrete_m3", "formwork_m2", *STEEL, "kg_per_m3")


def amounts(quantities: Quantities) -> dict[str, float]:
    masses = (round(float(mass), 3) for mass in (quantities.main, quantities.links, quantities.steel))
    values = round(quantities.concrete, 4), round(quantities.formwork, 3), *masses, round(quantities.intensity, 1)
    return dict(zip(AMOUNTS, values, strict=True))


def steel_amounts(quantities: Quantities) -> dict[str, float]:
    return {key: value for key, value in amounts(quantities).items() if key in STEEL}


def member_cells(entry: Entry) -> dict[str, Cell]:
    names = entry.member.name, entry.member.kind, entry.member.storey, entry.host
    return {**dict(zip(MEMBER, names, strict=True)), **amounts(entry.quantities)}


def write_takeoff_csv(design: Design, path: Path) -> None:
    write_csv(path, MEMBER + AMOUNTS, (list(member_cells(entry).values()) for entry in takeoff(design).members))
