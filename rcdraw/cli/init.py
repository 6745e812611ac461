"""`rcdraw init`."""

from pathlib import Path
from typing import Annotated

import typer

from rcdraw_design.errors import InputError


def init(
    kind: Annotated[str | None, typer.Argument(metavar="[KIND]", help="building (the default), frame or beam.")] = None,
    path: Annotated[
        Path | None, typer.Argument(metavar="[PATH]", help="The file or folder to write. Default: project.toml.")
    ] = None,
) -> None:
    """Write a commented project to start from."""
    from rcdraw.project.starter import KINDS, write_starter

    if kind is not None and path is None and kind.lower() not in KINDS and _is_path(kind):
        path, kind = Path(kind), None
    kind = (kind or KINDS[0]).lower()
    if kind not in KINDS:
        raise InputError(f"{kind!r} is not a kind of project. Choose {', '.join(KINDS)} or a name that ends in .toml.")
    files = write_starter(kind, path or Path())
    project = f'"{files[0]}"' if " " in str(files[0]) else files[0]
    typer.echo(f"Wrote {' and '.join(map(str, files))}. Next: rcdraw build {project}")


def _is_path(word: str) -> bool:
    return any(sign in word for sign in "./\\") or Path(word).is_dir()
