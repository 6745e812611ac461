"""Signals that ask the process to end: let them unwind the stack, or make them wait."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import NoReturn

SIGNALS = tuple(number for number in signal.Signals if number.name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"))


class Interrupted(BaseException):
    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.signal = signal.Signals(number)


@contextmanager
def interruptible() -> Iterator[None]:
    """Such a signal raises `Interrupted`. Unless the block catches that, the signal then has its usual effect.

    A signal that the host program handles or ignores is left to it.
    """
    free = [number for number in SIGNALS if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler)]
    try:
        with _handled(free, _interrupt):
            yield
    except Interrupted as stop:
        if stop.signal in free:
            signal.raise_signal(stop.signal)
        raise


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Such a signal waits for the end of the block."""
    waiting: list[int] = []
    try:
        # A handler that was not set from Python cannot be put back.
        with _handled([number for number in SIGNALS if signal.getsignal(number) is not None], waiting.append):
            yield
    finally:
        if waiting:
            signal.raise_signal(waiting[0])


def _interrupt(number: int) -> NoReturn:
    raise Interrupted(number)


@contextmanager
def _handled(numbers: Sequence[int], handler: Callable[[int], None]) -> Iterator[None]:
    with ExitStack() as stack:
        # Only the main thread may set handlers, and only it runs them.
        for number in numbers if threading.current_thread() is threading.main_thread() else ():
            stack.callback(signal.signal, number, signal.getsignal(number))
            signal.signal(number, lambda received, _: handler(received))
        yield
