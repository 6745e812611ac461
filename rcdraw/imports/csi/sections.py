"""Materials and frame sections."""

from collections.abc import Sequence

from rcdraw.imports.csi.files import Tables
from rcdraw.imports.materials import is_concrete, is_vouched, strength_of
from rcdraw.imports.pieces import Section, tee
from rcdraw.reading.names import key
from rcdraw_design.model.structure import Profile

_ETABS = "Frame Section Property Definitions - "
_SHAPED = ("Concrete Rectangular", "Concrete Circle", "Concrete Tee")
_SIZES = ("t3", "Depth", "Diameter", "Total Depth"), ("t2", "Width", "Total Width"), ("tf", "Flange Thickness")
_WEBS = ("tw", "Web Thickness At Tip", "Web Thickness")


class Materials:
    def __init__(self, tables: Tables, vouched: Sequence[str]) -> None:
        self._vouched = vouched
        general = ("Material Properties 01 - General", "Material Properties - General")
        self._types = tables.lookup(general, ("Material", "Name"), ("Type",))
        self._strengths: dict[str, float] = {}
        for table in tables.all("Material Properties 03b - Concrete Data", "Material Properties - Concrete Data"):
            self._strengths |= zip(table.texts("Material"), table.numbers("stress", "Fc").tolist(), strict=True)

    def fault(self, name: str, presumed: bool = False) -> str:
        """Why it is not concrete. `presumed` holds where only the name could speak against it."""
        kind = self._types.get(name, "")
        if is_vouched(name, self._vouched) or key(kind) == "concrete" or name in self._strengths:
            return ""
        if kind:
            return f"its material is {kind.lower()}"
        return (
            ""
            if presumed or is_concrete(name)
            else f"its material, {name or 'which is not given'}, is not known to be concrete"
        )

    def strength(self, name: str) -> float | None:
        return self._strengths.get(name) or strength_of(name)


class Sections:
    def __init__(self, tables: Tables, materials: Materials) -> None:
        self._materials = materials
        self._defined: dict[str, tuple[str, str, Profile | None, bool]] = {}
        general = tables.all("Frame Section Properties 01 - General", _ETABS + "Summary")
        for table in (*general, *tables.all(*(_ETABS + shape for shape in _SHAPED))):
            table.check_distinct("SectionName", "Name")
            shapes = table.texts("Shape") if table in general else [table.title.partition("- ")[2]] * len(table.rows)
            sizes = zip(
                *(table.numbers("size", *names, default=0.0).round(1).tolist() for names in (*_SIZES, _WEBS)),
                strict=True,
            )
            names, made_of = table.texts("SectionName", "Name"), table.texts("Material", required=False)
            for name, material, shape, size in zip(names, made_of, shapes, sizes, strict=True):
                self._defined[name] = material, shape, _profile(shape, *size), "concrete" in key(shape)

    def of(self, name: str, material: str = "", shape: str = "") -> Section:
        """`material` and `shape` are what the assignment says."""
        if not name:
            return Section(None, "the file assigns no section to it")
        if name not in self._defined:
            if "steel" in key(shape):
                return Section(None, "its material is steel", concrete=False)
            return Section(None, f"the file does not define its section {name}" + f" ({shape})" * bool(shape))
        own, shape, profile, presumed = self._defined[name]
        material = own if key(material) in ("", "default") else material
        if fault := self._materials.fault(material, presumed):
            return Section(None, fault, concrete=False)
        if profile is None:
            known = _profile(shape, 2, 2, 1, 1)
            return Section(
                None,
                f"the file gives no sizes for its section {name}" if known else f"its section is of the shape {shape}",
            )
        return Section(profile, strength=self._materials.strength(material))


def _profile(shape: str, depth: float, width: float, slab: float, web: float) -> Profile | None:
    match key(shape).removeprefix("concrete"):
        case "rectangular" if depth > 0 and width > 0:
            return Profile(width, depth)
        case "circle" if depth > 0:
            return Profile(depth, depth, round=True)
        case "tee" if min(depth, width, slab, web) > 0:
            return tee(depth, width, slab, web)
    return None
