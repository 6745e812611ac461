"""The steps from a project file to its outputs, as other programs call them."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from rcdraw.model import Design, Project
from rcdraw.output.delivery import check_folder
from rcdraw.output.kinds import select_kinds, write_outputs
from rcdraw.output.revisions import read_register, revised
from rcdraw.process.collector import seldom_collected
from rcdraw.project import load

__all__ = ["check", "compare", "design", "load", "write"]


@seldom_collected()
def design(project: Project | str | PathLike[str]) -> Design:
    """Choose, place and check the bars of a loaded project, or of the project file at a path.

    A check that fails is no error: see `passed` on the result. Raises InputError when the input cannot be used.
    """
    from rcdraw import pipeline

    return pipeline.design(project if isinstance(project, Project) else load(project))


@seldom_collected()
def check(subject: Design | Project | str | PathLike[str], /) -> dict[str, Any]:
    """The contents of `results.json` for a design, or for a project, which is designed first. Writes nothing."""
    from rcdraw.writers.results import results

    return results(subject if isinstance(subject, Design) else design(subject))


def write(
    design: Design,
    folder: str | PathLike[str],
    *,
    only: str | Iterable[str] | None = None,
    previous: str | PathLike[str] | None = None,
) -> list[Path]:
    """Write the outputs of a design, or only those of some kinds, and return their paths.

    They appear all together or not at all. `previous` is the folder of the set issued earlier, whose marks and
    revisions are carried on. Raises InputError when a folder cannot be used.
    """
    if previous is not None:
        design = revised(design, read_register(Path(previous)))
    return write_outputs(design, Path(folder), select_kinds(only)).written


def compare(
    projects: str | PathLike[str] | Iterable[str | PathLike[str]],
    vary: Mapping[str, object] | None = None,
    *,
    folder: str | PathLike[str] | None = None,
) -> list[dict[str, Any]]:
    """Design each project file with each combination of the values in `vary`, and return a record for each variant.

    With a `folder`, the outputs are written there too. A variant that fails or is refused says so in its `status`.
    Raises InputError when no variant can be used.
    """
    from rcdraw import comparison
    from rcdraw.comparison.variants import listed, variants_of

    paths = [Path(projects)] if isinstance(projects, str | PathLike) else list(map(Path, projects))
    variants = variants_of(paths, {key: listed(values) for key, values in (vary or {}).items()})
    if folder is not None:
        check_folder(Path(folder))
    found = comparison.compare(variants)
    if folder is not None:
        comparison.write_comparison(found, Path(folder))
    return found.records()
