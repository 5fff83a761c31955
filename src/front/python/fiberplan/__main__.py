"""The `fiberplan` command."""

import signal
import sys

from fiberplan import _native


def main() -> int:
    # The command answers Ctrl-C itself. Python's handler would raise once it has.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["fiberplan", *sys.argv[1:]], _native.__file__)


if __name__ == "__main__":
    sys.exit(main())
