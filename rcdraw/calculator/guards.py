"""Errors of input that name their flag."""

from rcdraw_design.errors import InputError


def flag_of(argument: str) -> str:
    return "--" + argument.replace("_", "-")


def refuse(reason: str, **options: object) -> None:
    """Raise for those of the options that were given."""
    if flags := [flag_of(name) for name, value in options.items() if value is not None]:
        raise InputError(f"{', '.join(flags)}: {reason}")
