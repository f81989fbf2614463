"""Putting off Ctrl-C for the few moments at which it would do harm."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from ._native import set_interrupt_handler


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Holds Ctrl-C back until the block has ended."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return
    frames: list[FrameType | None] = []
    set_interrupt_handler(lambda _, frame: frames.append(frame))
    try:
        yield
    finally:
        set_interrupt_handler(handler)
        if frames:
            handler(signal.SIGINT, frames[0])
