"""Errors of input that name their flag."""

from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real

from rcdraw_design.errors import InputError


def refuse(reason: str, **options: object) -> None:
    """Raise for those of the options that were given."""
    if flags := [f"--{name.replace('_', '-')}" for name, value in options.items() if value is not None]:
        raise InputError(f"{', '.join(flags)}: {reason}")


def require_within(flag: str, value: object, least: float, most: float, meaning: str) -> None:
    if not isinstance(value, Real) or not least <= float(value) <= most:
        raise InputError(f"{flag}: {value!r} cannot be used. Give {meaning}, a number from {least:g} to {most:g}.")


@contextmanager
def blaming(flag: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(*(f"{flag}: {problem}" for problem in error.problems)) from None
