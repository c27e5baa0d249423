"""Finds the program and runs it, without a shell."""
from __future__ import annotations

import os
import signal
import subprocess
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ._errors import FrbBayesError, InputError

BAD_INPUT = 2
SECONDS_TO_STOP = 3


def program() -> str:
    """The program that the wheel carries, unless FRBBAYES_PROGRAM names another."""
    bundled = os.path.join(os.path.dirname(__file__), "program", "frbbayes.exe" if os.name == "nt" else "frbbayes")
    path = os.environ.get("FRBBAYES_PROGRAM") or bundled
    if not os.path.isfile(path):
        raise FrbBayesError(f"There is no program {path}. Install the frbbayes wheel, or set FRBBAYES_PROGRAM to a program.")
    return path


def run(arguments: list[str]) -> str:
    """What the command printed. If anything interrupts the wait, the command is stopped first."""
    if any("\0" in argument for argument in arguments):
        raise InputError("An argument holds a null character. Remove it.")

    # .NET's debugging channels are files in the temporary folder, which a stopped program would leave behind.
    environment = {"DOTNET_EnableDiagnostics": "0", **os.environ}
    child = None
    try:
        with _interrupts_held():
            child = subprocess.Popen(
                [program(), *arguments], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                env=environment, encoding="utf-8", errors="replace",
            )
        output, errors = child.communicate()
    except BaseException:
        if child is not None:
            _stop(child)
        raise

    if child.returncode == 0:
        return output
    problems = [line.removeprefix("error: ") for line in errors.splitlines() if line.startswith("error: ")]
    if child.returncode == BAD_INPUT:
        raise InputError("\n".join(problems) or errors.strip())
    ending = f"was stopped by signal {-child.returncode}" if child.returncode < 0 else f"failed with code {child.returncode}"
    raise FrbBayesError("\n".join(problems) or f"frbbayes {ending}. {errors}".strip())


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl-C waits until the block ends. Inside Popen it would leave a child that nobody knows of."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return
    held = []
    signal.signal(signal.SIGINT, lambda number, frame: held.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if held:
            handler(signal.SIGINT, None)


def _stop(child: subprocess.Popen[str]) -> None:
    try:
        if os.name == "posix":
            child.send_signal(signal.SIGINT)
        child.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.communicate()
