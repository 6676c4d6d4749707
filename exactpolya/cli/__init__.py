"""The command line: arguments, files and terminal output. It holds no mathematics."""

import io
import sys
from collections.abc import Sequence

from exactpolya.cli.status import Status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command as the work of this process, and give its exit status."""
    sys.set_int_max_str_digits(0)  # SymPy prints with str(); input has limits of its own
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        from exactpolya.cli.app import run

        return run(arguments)
    except KeyboardInterrupt:
        return Status.INTERRUPTED
