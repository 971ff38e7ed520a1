"""The `isomac` command."""

import signal
import sys

from ._native import run_command


def main() -> None:
    """Runs the command with this process's arguments, and exits."""
    # Python's handler only sets a flag, which native code would never look at.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(run_command(["isomac", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
