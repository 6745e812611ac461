"""`rcdraw takeoff`."""

from pathlib import Path
from typing import Annotated

import typer


def takeoff(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="An IFC model with reinforcement.", readable=False)],
    folder: Annotated[
        Path | None, typer.Option("-o", "--out", metavar="DIR", help="Write the schedule and the takeoff there.")
    ] = None,
) -> None:
    """Measure the bars and kg/m³ of anyone's IFC model.

    Exit status 1 says that some element could not be measured.
    """
    from rcdraw.foreign.measure import measure
    from rcdraw.foreign.tables import FILES, summary_lines, write_tables
    from rcdraw.output.delivery import check_folder, deliver

    if folder:
        check_folder(folder)
    measurement = measure(model)
    lines = summary_lines(measurement, model.name, with_marks=folder is None)
    if folder:
        delivery = deliver(folder, lambda stage: write_tables(measurement, stage), FILES)
        lines += ["", f"Wrote to {folder}: {', '.join(FILES)}"]
        lines += [f"Kept a file of yours that was in the way as {path}" for path in delivery.set_aside]
    typer.echo("\n".join(lines))
    raise typer.Exit(1 if measurement.skipped else 0)
