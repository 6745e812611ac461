"""A portal frame, with forces."""

from imports.exports import sap2000


def portal():
    """SAP2000 tables of two columns and a beam with end offsets, under 20 kN/m and an earthquake by spectrum."""
    tables = {title: rows[:2] for title, rows in sap2000([]).items()} | {
        title: rows for title, rows in sap2000([]).items() if title.startswith(("Material", "Program"))
    }
    tables["Joint Coordinates"] += [[n, "GLOBAL", x, 0, z] for n, x, z in ((1, 0, 0), (2, 0, 3), (3, 5, 3), (4, 5, 0))]
    tables["Connectivity - Frame"] += [["L", 1, 2, "No"], ["B", 2, 3, "No"], ["R", 4, 3, "No"]]
    tables["Frame Section Assignments"] += [[name, name, "Default"] for name in "LBR"]
    tables["Frame Section Properties 01 - General"] += [[name, "Cls è", "Rectangular", 0.5, 0.3] for name in "LBR"]
    forces = tables["Element Forces - Frames"]
    for step, case, factor, swing in ((None, "SLU", 1.4, 0), ("Max", "SISMA", 1, 1), ("Min", "SISMA", 1, -1)):
        for x in (0.25, 1.0, 2.5, 4.0, 4.75):
            shear, moment = 20 * x - 50, -30 + 50 * x - 10 * x**2
            values = 0, factor * shear + swing * 16, 0, 0, 0, factor * moment + swing * abs(40 - 16 * x)
            forces.append(["B", case, "Combination", step, x, *values])
        for name, sense in (("L", -1), ("R", 1)):
            for x in (0, 1.5, 2.75):
                moment = factor * sense * (15 - 15 * x) + swing * abs(50 - 30 * x)
                values = (
                    -50 * factor + swing * 16,
                    factor * sense * 15 + swing * 30,
                    swing * 2,
                    0,
                    swing * (6 - 2 * x),
                    moment,
                )
                forces.append([name, case, "Combination", step, x, *values])
    forces.append(["B", "MODAL", "LinModal", "Mode", 0, *[999] * 6])
    return tables
