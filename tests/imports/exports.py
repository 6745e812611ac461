"""A project's members and forces as ETABS, SAP2000 and SAF would export them.

The forces go through the vectors that act on a cut, and from there by each program's own definitions. The import does
not work with those vectors, so the two do not share a slip of sign.
"""

import itertools
from dataclasses import dataclass

import numpy as np
import openpyxl

X, _, Z = np.eye(3)
TONF = 9806.65


@dataclass
class Bar:
    name: str
    member: object
    start: np.ndarray
    end: np.ndarray
    turned: bool
    """By a right angle, with the sides of its section swapped."""
    actions: dict
    """By combination: the station, and the force and the moment on the face that looks towards its end."""

    @property
    def axes(self):
        """1, 2 and 3."""
        first = (self.end - self.start) / np.linalg.norm(self.end - self.start)
        second = X if abs(first[2]) > 0.5 else Z
        second = np.cross(first, second) if self.turned else second
        return first, second, np.cross(first, second)

    @property
    def sides(self):
        """Along 2 and along 3."""
        profile = self.member.profile
        along_z = abs(self.axes[1] @ own_axes(self.member)[2]) > 0.5
        return (profile.h, profile.b) if along_z else (profile.b, profile.h)


def own_axes(member):
    if member.kind == "beam":
        x = np.append(member.direction, 0)
        return x, np.cross(Z, x), Z
    return Z, *np.pad(member.plan_axes, ((0, 0), (0, 1)))


def bars_of(project, seed=0):
    """Some are drawn backwards, some turned, and some meshed."""
    random, bars = np.random.default_rng(seed), []
    for name, member in project.frame.structure.members.items():
        x, y, z = own_axes(member)
        origin = np.array([*member.start, member.top] if member.kind == "beam" else [*member.centre, member.bottom])
        for ends in itertools.pairwise(np.linspace(0, member.length, random.integers(2, 5))):
            sense = random.choice([1, -1])
            stations = np.linspace(*ends[::sense], 3)
            actions = {}
            for combination, values in zip(
                project.forces.combinations, project.forces.members[name].at(stations), strict=True
            ):
                actions[combination.name] = [
                    (abs(at - stations[0]), -sense * (n * x + vy * y + vz * z), sense * (t * x - my * y + mz * z))
                    for at, (n, vy, vz, t, my, mz) in zip(stations, values, strict=True)
                ]
            start, end = (origin + at * x for at in stations[[0, -1]])
            bars.append(Bar(str(len(bars) + 1), member, start, end, bool(random.integers(2)), actions))
    return bars


def joints_of(bars):
    points = dict.fromkeys(tuple(point.round(3).tolist()) for bar in bars for point in (bar.start, bar.end))
    names = {point: str(number) for number, point in enumerate(points, start=1)}
    return names, [[names[tuple(point.round(3).tolist())] for point in (bar.start, bar.end)] for bar in bars]


def csi_rows(bar, force, length):
    one, two, three = bar.axes
    for name, actions in bar.actions.items():
        for at, f, m in actions:
            forces, moments = [f @ one, f @ two, f @ three], [m @ one, -m @ two, m @ three]
            values = [at / length, *(v / force for v in forces), *(v / force / length for v in moments)]
            yield [name, "Combination", None, *(round(float(value), 6) for value in values)]


RESULTS = ["Station", "P", "V2", "V3", "T", "M2", "M3"]


def sap2000(bars):
    """By title: the headings, the units and the rows. In kN and m."""
    names, ends = joints_of(bars)
    return {
        "Program Control": [["ProgramName", "Version", "CurrUnits"], ["Text"] * 3, ["SAP2000", "23.3.1", "KN, m, C"]],
        "Joint Coordinates": [
            ["Joint", "CoordSys", "XorR", "Y", "Z"],
            ["Text", "Text", "m", "m", "m"],
            *([name, "GLOBAL", *(at / 1000 for at in point)] for point, name in names.items()),
        ],
        "Connectivity - Frame": [
            ["Frame", "JointI", "JointJ", "IsCurved"],
            ["Text", "Text", "Text", "Yes/No"],
            *([bar.name, *own, "No"] for bar, own in zip(bars, ends, strict=True)),
        ],
        "Frame Section Assignments": [
            ["Frame", "AnalSect", "MatProp"],
            ["Text"] * 3,
            *([bar.name, f"Sezione {bar.sides}", "Default"] for bar in bars),
        ],
        "Frame Local Axes Assignments 1 - Typical": [
            ["Frame", "Angle"],
            ["Text", "Degrees"],
            *([bar.name, 90] for bar in bars if bar.turned),
        ],
        "Frame Section Properties 01 - General": [
            ["SectionName", "Material", "Shape", "t3", "t2"],
            ["Text", "Text", "Text", "m", "m"],
            *(
                [f"Sezione {sides}", "Cls è", "Rectangular", *(side / 1000 for side in sides)]
                for sides in sections(bars)
            ),
        ],
        "Material Properties 01 - General": [
            ["Material", "Type"],
            ["Text"] * 2,
            ["Cls è", "Concrete"],
            ["S275", "Steel"],
        ],
        "Material Properties 03b - Concrete Data": [["Material", "Fc"], ["Text", "KN/m2"], ["Cls è", 28000]],
        "Element Forces - Frames": [
            ["Frame", "OutputCase", "CaseType", "StepType", *RESULTS],
            [*["Text"] * 4, "m", *["KN"] * 3, *["KN-m"] * 3],
            *([bar.name, *row] for bar in bars for row in csi_rows(bar, 1e3, 1e3)),
        ],
    }


def sections(bars):
    return dict.fromkeys(bar.sides for bar in bars)


def etabs(bars):
    """In tonf and m, with coordinates in mm and sections in cm, whatever Program Control says."""
    names, ends = joints_of(bars)
    tables = {
        "Program Control": [["ProgramName", "Version", "CurrUnits"], [], ["ETABS", "22.0.0", "kip, in, F"]],
        "Point Object Connectivity": [
            ["UniqueName", "Story", "X", "Y", "Z"],
            [None, None, "mm", "mm", "mm"],
            *([int(name), storey_at(bars, point[2]), *point] for point, name in names.items()),
        ],
        "Frame Assignments - Section Properties": [
            ["Story", "Label", "UniqueName", "Shape", "Section Property"],
            [],
            *(
                [bar.member.storey, f"F{bar.name}", int(bar.name), "Concrete Rectangular", str(bar.sides)]
                for bar in bars
            ),
        ],
        "Frame Assignments - Local Axes": [
            ["UniqueName", "Angle"],
            [None, "deg"],
            *([b.name, 90] for b in bars if b.turned),
        ],
        "Frame Section Property Definitions - Concrete Rectangular": [
            ["Name", "Material", "Depth", "Width"],
            [None, None, "cm", "cm"],
            *([str(sides), "4000Psi", *(side / 10 for side in sides)] for sides in sections(bars)),
        ],
    }
    for kind in ("Beam", "Column"):
        own = [(bar, joints) for bar, joints in zip(bars, ends, strict=True) if bar.member.kind == kind.lower()]
        tables[f"{kind} Object Connectivity"] = [
            ["Unique Name", "Story", f"{kind}Bay", "UniquePtI", "UniquePtJ"],
            [],
            *([bar.name, bar.member.storey, f"F{bar.name}", *joints] for bar, joints in own),
        ]
        tables[f"Element Forces - {kind}s"] = [
            ["Story", kind, "Unique Name", "Output Case", "Case Type", "Step Type", *RESULTS],
            [*[None] * 6, "m", *["tonf"] * 3, *["tonf-m"] * 3],
            *(
                [bar.member.storey, f"F{bar.name}", bar.name, *row]
                for bar, _ in own
                for row in csi_rows(bar, TONF, 1e3)
            ),
        ]
    return tables


def storey_at(bars, level):
    return next(
        (b.member.storey for b in bars if b.member.kind == "column" and b.member.bottom < level <= b.member.top), "Base"
    )


def workbook(path, sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def csi_workbook(path, tables):
    return workbook(path, {f"T{n}": [[f"TABLE:  {title}"], *rows] for n, (title, rows) in enumerate(tables.items())})


def csi_text(path, tables, mark="."):
    def pair(name, value):
        text = str(value).replace(".", mark) if isinstance(value, float) else str(value)
        return f'{name}="{text}"' if " " in text else f"{name}={text}"

    lines = ["File C:\\modello.s2k was saved on m/d/yy", " "]
    for title, (header, _, *rows) in sorted(tables.items()):
        lines.append(f'TABLE:  "{title.upper()}"')
        for row in rows:
            pairs = [pair(name, value) for name, value in zip(header, row, strict=True) if value is not None]
            lines.append("   " + "   ".join(pairs[:6]) + f" _\r\n        {'   '.join(pairs[6:])}" * (len(pairs) > 6))
        lines.append(" ")
    path.write_bytes("\r\n".join([*lines, "END TABLE DATA"]).encode("cp1252"))
    return path


def saf(bars, up="Z"):
    """Its z is the axis 2. With Y vertical, our (x, y, z) is the file's (z, x, y)."""
    names, ends = joints_of(bars)
    order = [0, 1, 2] if up == "Z" else [1, 2, 0]
    coordinates = [f"Coordinate {axis} [m]" for axis in "XYZ"]
    results = []
    for bar in bars:
        x, z, _ = bar.axes
        y = np.cross(z, x)
        for name, actions in bar.actions.items():
            for index, (at, f, m) in reversed(list(enumerate(actions, start=1))):
                values = np.array([at, f @ x, -f @ y, -f @ z, m @ x / 1e3, -m @ y / 1e3, m @ z / 1e3]) / 1e3
                results.append(
                    ["On beam", f"B{bar.name}", "Load combination", name, None, index, *values.round(6).tolist()]
                )
    return {
        "Model": [
            ["Global coordinate system", f"{up} vertical"],
            ["LCS of cross-section", "ZYX"],
            ["System of units", "Metric"],
        ],
        "StructuralMaterial": [["Name", "Type", "Quality"], ["M1", "Concrete", "C28/35"]],
        "StructuralCrossSection": [
            ["Name", "Material", "Cross-section Type", "Shape", "Parameters [mm]"],
            *([str(sides), "M1", "Parametric", "Rectangle", "{:g};{:g}".format(*sides)] for sides in sections(bars)),
        ],
        "StructuralPointConnection": [
            ["Name", *coordinates],
            *([f"N{name}", *(point[axis] / 1000 for axis in order)] for point, name in names.items()),
        ],
        "StructuralCurveMember": [
            ["Name", "Cross section", "Nodes", "Segments", "LCS", "LCS Rotation [deg]", *coordinates],
            *(
                [f"B{bar.name}", str(bar.sides), "N{};N{}".format(*own), "Line", *saf_axes(bar, order)]
                for bar, own in zip(bars, ends, strict=True)
            ),
        ],
        "ResultInternalForce1D": [
            [
                *(
                    "Result on",
                    "Member",
                    "Result for",
                    "Load combination",
                    "Combination key",
                    "Index",
                    "Section at [m]",
                ),
                *("N [kN]", "Vy [kN]", "Vz [kN]", "Mx [kNm]", "My [kNm]", "Mz [kNm]"),
            ],
            *results,
        ],
    }


def saf_axes(bar, order):
    """Three ways to say the same."""
    x, z, _ = bar.axes
    y = np.cross(z, x)
    ways = [("Z by vector", 0, z), ("y by point", 0, bar.start / 1000 + y), ("z by vector", 90, y)]
    system, angle, aim = ways[int(bar.name) % 3]
    return system, angle, *aim[order].tolist()
