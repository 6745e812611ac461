"""Designing the variants, on all the cores."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from rcdraw.comparison.outcome import Outcome, evaluate
from rcdraw.comparison.variants import Variant
from rcdraw.process.child import Lost, can_start, child, cores

MOST_PROCESSES = 8
"""Each holds a whole building in memory."""


def run(variants: Sequence[Variant]) -> Iterator[Outcome]:
    """The variants are dealt out to the processes in turn. One that takes its process down is the only one lost."""
    count = min(cores(), len(variants), MOST_PROCESSES) if can_start() else 1
    if count == 1:
        yield from _evaluated(variants)
        return
    with ExitStack() as stack:
        streams = [_started(variants[first::count], stack) for first in range(count)]
        for index, variant in enumerate(variants):
            try:
                yield next(streams[index % count])
            except Lost:
                streams[index % count] = _started(variants[index + count :: count], stack)
                yield Outcome(variant, "error", problems=("its process was ended, perhaps for lack of memory.",))


def _started(variants: Sequence[Variant], stack: ExitStack) -> Iterator[Outcome]:
    try:
        return stack.enter_context(child(_evaluated, variants)) if variants else iter(())
    except OSError:
        return _evaluated(variants)


def _evaluated(variants: Sequence[Variant]) -> Iterator[Outcome]:
    return map(evaluate, variants)
