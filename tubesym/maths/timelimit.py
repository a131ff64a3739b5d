"""A time limit for pure-Python work such as SymPy's. It works on any thread, on Windows and in a browser."""

import ctypes
import signal
import sys
import threading
import time
from collections.abc import Callable
from importlib import import_module
from types import FrameType
from typing import TypeVar

T = TypeVar("T")

_IS_IN_A_BROWSER, _BROWSER_SLOWNESS = sys.platform == "emscripten", 4
_RETRY_SECONDS = 0.05  # an interruption can be put off or swallowed, so it is repeated until the work ends


class _TimeIsUp(BaseException):
    """Not an Exception, so that SymPy's own `except Exception` clauses let it through."""


def seconds_used() -> float:
    """Of the processor. A browser's count for less, so that it finds the same formulas and proofs in its slower way."""
    return time.process_time() / (_BROWSER_SLOWNESS if _IS_IN_A_BROWSER else 1)


def _is_importing(frame: FrameType | None) -> bool:
    """An import cut short would leave a half-built module behind."""
    while frame is not None and frame.f_code is not within.__code__:
        if "importlib" in frame.f_code.co_filename:
            return True
        frame = frame.f_back
    return False


def _by_an_alarm(seconds: float, work: Callable[[], T]) -> T | None:
    """A browser has no threads. There the page's worker lends an alarm, which rings until it is switched off."""
    set_alarm, is_running = import_module("tubesym_clock").set_alarm, True

    def ring(_: int, frame: FrameType | None) -> None:
        if is_running and not _is_importing(frame):
            set_alarm(_RETRY_SECONDS)
            raise _TimeIsUp

    signal.signal(signal.SIGALRM, ring)
    try:
        set_alarm(seconds * _BROWSER_SLOWNESS)
        return work()
    except _TimeIsUp:
        return None
    finally:
        is_running = False
        set_alarm(0)


def within(seconds: float, work: Callable[[], T]) -> T | None:
    """The result of `work`, or None if it is still running after `seconds`. Calls must not be nested.

    They are seconds of the processor, so that a busy machine gives the same results as an idle one.
    """
    if _IS_IN_A_BROWSER:
        return _by_an_alarm(max(seconds, _RETRY_SECONDS), work)
    thread, deadline = threading.get_ident(), time.process_time() + seconds
    finished, lock = threading.Event(), threading.Lock()

    def watch() -> None:
        pause = seconds
        while not finished.wait(pause):
            pause = max(deadline - time.process_time(), _RETRY_SECONDS)
            if time.process_time() < deadline:
                continue
            with lock:
                if not finished.is_set() and not _is_importing(sys._current_frames().get(thread)):
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(_TimeIsUp))

    def stand_down() -> None:
        with lock:
            finished.set()

    result = None
    try:
        try:
            threading.Thread(target=watch, daemon=True).start()
            result = work()
        finally:
            stand_down()
    except _TimeIsUp:
        stand_down()
    return result
