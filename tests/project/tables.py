"""A force table in the forms that spreadsheets give it."""

import numpy as np
import openpyxl


def values(project):
    return np.array([forces.values for forces in project.forces.members.values()])


def commas(rows):
    return [[cell.replace(".", ",") for cell in row] for row in rows]


def save_workbook(frame, *sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the model"])
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(frame.table.with_name("forces.xlsx"))
    frame.edit("frame-forces.csv", "forces.xlsx")


def numeric(rows):
    return [[*row[:2], *map(float, row[2:])] for row in rows]


BARE = ["member", "combination", "x", "N", "Vy", "Vz", "T", "My", "Mz"]
UNITS = ["", "", "m", "kN", "kN", "kN", "kN-m", "[kNm]", "kN·m"]
