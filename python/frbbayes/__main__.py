"""The frbbayes command."""
import os
import signal
import subprocess
import sys

from ._process import program


def main() -> None:
    command = [program(), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(command[0], command)

    # Windows cannot replace a process. Ctrl-C reaches the child too, and stopping is left to it.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
